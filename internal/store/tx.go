package store

import (
	"context"
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Tx is the next state of a Store, in the making. It reads its own writes, and
// stays readable after Commit. After an error it must be rolled back.
type Tx struct {
	Snapshot
	ctx     context.Context
	store   *Store // nil once the transaction is over
	before  *Snapshot
	owner   *owner
	touched [2][]uint32 // the records that settle has not seen
	tally   Changes

	ownsCounts bool
	bulk       bool // a table went straight into the base
}

// Changes counts what a transaction did.
type Changes struct {
	NodesCreated, NodesDeleted       int
	EdgesCreated, EdgesDeleted       int
	PropertiesSet, PropertiesRemoved int
	LabelsAdded, LabelsRemoved       int
}

// Changes returns what tx has done so far.
func (tx *Tx) Changes() Changes { return tx.tally }

// maxElements keeps ids, and positions in an adjacency, within an int32.
const maxElements = math.MaxInt32

func (tx *Tx) makeRoom(element schema.Element, count int) error {
	if limit := tx.limit(element); count > maxElements-limit || int64(count) > maxSerial-tx.Serial(element, uint32(limit)) {
		return diag.Errorf(diag.Limit, diag.Span{}, "a graph holds at most %d %ss", maxElements, element)
	}
	return nil
}

// CreateNode adds a node. A null key is adopted from a property, or generated.
func (tx *Tx) CreateNode(key value.Value, labels []Symbol, properties []Property) (value.NodeID, error) {
	if err := checkStorable(properties...); err != nil {
		return value.NoNode, err
	}
	return tx.createNode(key, labels, properties)
}

func (tx *Tx) createNode(key value.Value, labels []Symbol, properties []Property) (value.NodeID, error) {
	if !key.IsNull() && !isKey(key) {
		return value.NoNode, diag.Failf(diag.TypeError, "the key of a node must be a string or an integer, not a %v", key.Kind())
	}
	if !key.IsNull() && tx.keyTaken(key) {
		duplicate := &DuplicateKey{Key: key}
		return value.NoNode, &diag.Error{Kind: diag.Runtime, Class: diag.ConstraintViolation, Message: duplicate.Error(), Cause: duplicate}
	}
	id, r, err := tx.create(schema.Node, properties)
	if err != nil {
		return value.NoNode, err
	}
	tx.tally.NodesCreated++
	for _, label := range labels {
		tx.label(r, label, true)
	}
	tx.put(schema.Node, id, r, keySymbol, key)
	tx.adoptKey(value.NodeID(id), r)
	return value.NodeID(id), nil
}

// CreateEdge adds an edge.
func (tx *Tx) CreateEdge(source value.NodeID, edgeType Symbol, target value.NodeID, properties []Property) (value.EdgeID, error) {
	if err := checkStorable(properties...); err != nil {
		return value.NoEdge, err
	}
	return tx.createEdge(source, edgeType, target, properties)
}

func (tx *Tx) createEdge(source value.NodeID, edgeType Symbol, target value.NodeID, properties []Property) (value.EdgeID, error) {
	if !tx.HasNode(source) || !tx.HasNode(target) {
		return value.NoEdge, diag.Failf(diag.EntityNotFound, "an end of the new edge does not exist, or was deleted")
	}
	if edgeType == Any {
		return value.NoEdge, diag.Failf(diag.ArgumentError, "an edge needs a type")
	}
	id, r, err := tx.create(schema.Edge, properties)
	if err != nil {
		return value.NoEdge, err
	}
	r.labels, r.source, r.target = []Symbol{edgeType}, source, target
	tx.tally.EdgesCreated++
	tx.recount(schema.Edge, edgeType, 1)
	for _, listed := range [...]Symbol{Any, edgeType} {
		tx.linksOf(source).add(Outgoing, listed, target, value.EdgeID(id))
		tx.linksOf(target).add(Incoming, listed, source, value.EdgeID(id))
	}
	return value.EdgeID(id), nil
}

func (tx *Tx) create(element schema.Element, properties []Property) (uint32, *record, error) {
	if err := tx.makeRoom(element, 1); err != nil {
		return 0, nil, err
	}
	id, r := uint32(tx.limit(element)), &record{properties: make([]Property, 0, len(properties)+1)}
	tx.added[element]++
	tx.own(element, id, r)
	tx.recount(element, Any, 1)
	for _, p := range properties {
		tx.put(element, id, r, p.Name, p.Value)
	}
	return id, r, nil
}

// SetProperty sets a property of a node or an edge. A null removes it.
func (tx *Tx) SetProperty(element schema.Element, id uint32, name Symbol, v value.Value) error {
	if err := checkStorable(Property{name, v}); err != nil {
		return err
	}
	r, err := tx.edit(element, id)
	if err != nil {
		return err
	}
	tx.put(element, id, r, name, v)
	if int(id) < tx.base.limit(element) {
		if !slices.Contains(tx.rewritten[element], name) {
			tx.rewritten[element] = append(slices.Clip(tx.rewritten[element]), name)
		}
		if element == schema.Edge {
			tx.linksOf(r.source).edited, tx.linksOf(r.target).edited = true, true
		}
	}
	if element == schema.Node && slices.Contains(keyProperties[:], tx.symbols.Name(name)) {
		tx.adoptKey(value.NodeID(id), r)
	}
	return nil
}

// SetLabel adds a label to a node, or removes it.
func (tx *Tx) SetLabel(node value.NodeID, label Symbol, present bool) error {
	r, err := tx.edit(schema.Node, uint32(node))
	if err != nil {
		return err
	}
	if !present && label != Unknown {
		tx.observeUnlabelled(node, label)
	}
	tx.label(r, label, present)
	return nil
}

// DeleteEdge deletes an edge, if it is still there.
func (tx *Tx) DeleteEdge(edge value.EdgeID) {
	if r := tx.delete(schema.Edge, uint32(edge)); r != nil {
		tx.tally.EdgesDeleted++
		tx.linksOf(r.source).holes, tx.linksOf(r.target).holes = true, true
	}
}

// DeleteNode deletes a node, if it is still there. Unless detach deletes its edges too,
// they must be gone by the time of the commit.
func (tx *Tx) DeleteNode(node value.NodeID, detach bool) {
	if detach {
		for _, edge := range tx.edgesOf(node) {
			tx.DeleteEdge(edge)
		}
	}
	if tx.delete(schema.Node, uint32(node)) != nil {
		tx.tally.NodesDeleted++
	}
}

func (tx *Tx) edgesOf(node value.NodeID) (edges []value.EdgeID) {
	if int(node) >= tx.NodeLimit() {
		return nil
	}
	for _, side := range [...]Side{Outgoing, Incoming} {
		packed, loose := tx.Neighbours(node, side, Any)
		edges = append(append(edges, packed.Edges...), loose.Edges...)
	}
	return edges
}

func (tx *Tx) delete(element schema.Element, id uint32) *record {
	if !tx.hasLabel(element, id, Any) {
		return nil
	}
	r := tx.record(element, id)
	r.deleted = true
	tx.recount(element, Any, -1)
	for _, label := range r.labels {
		tx.recount(element, label, -1)
	}
	return r
}

// EditCatalog returns the transaction's own copy of the catalog.
func (tx *Tx) EditCatalog() *schema.Catalog {
	*tx.indexed = catalogIndex{} // the caller may change anything
	if tx.catalog == tx.before.catalog {
		tx.catalog = tx.catalog.Clone()
	}
	return tx.catalog
}
