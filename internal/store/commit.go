package store

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// overlayShare bounds the overlay to one part in so many of the base.
const overlayShare = 8

// Commit checks the constraints and publishes the new state. If it fails, nothing changes.
// The new state may have other ids than tx.
func (tx *Tx) Commit() error {
	defer tx.Rollback()
	touched := tx.touched
	if err := tx.settle(); err != nil {
		return err
	}
	if err := tx.checkConstraints(touched); err != nil {
		return err
	}
	next := tx.Snapshot
	if next.changes*overlayShare > next.base.size() || next.base.recent.size > next.base.size()*overlayShare {
		if next.pack(); next.isSparse() {
			next.rebase(next.base.compacted())
		}
	}
	next.base.adjacency() // the writer pays for it, not the first reader
	tx.store.current.Store(&next)
	return nil
}

// Rollback ends the transaction without a trace. After Commit it does nothing.
func (tx *Tx) Rollback() {
	if tx.store != nil {
		<-tx.store.writer
		tx.store = nil
	}
}

// settle checks the records touched since its last call, and enters what they show in the catalog.
func (tx *Tx) settle() error {
	var facts []fact
	for _, element := range [...]schema.Element{schema.Node, schema.Edge} {
		for _, id := range tx.touched[element] {
			if err := tx.ctx.Err(); err != nil {
				return err
			}
			r := tx.records[element].get(id)
			if r.deleted {
				if element == schema.Node && len(tx.edgesOf(value.NodeID(id))) > 0 {
					return diag.Failf(diag.ConstraintViolation, "cannot delete a node that still has edges; detach it, or delete them too")
				}
				continue
			}
			facts = facts[:0]
			key := r.get(keySymbol)
			for _, p := range r.properties {
				facts = append(facts, fact{name: p.Name, unkeyed: !p.Value.Equal(key)})
				facts[len(facts)-1].note(p.Value)
			}
			if tx.observe(element, r.labels, facts); element == schema.Edge {
				tx.observeEnds(r.labels[0], tx.Labels(r.source), tx.Labels(r.target), r.source == r.target)
			}
		}
		tx.touched[element] = nil
	}
	return nil
}
