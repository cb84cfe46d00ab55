package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// observeEnds makes what the catalog says of the ends of edges hold for one more, whose ends have those labels.
func (tx *Tx) observeEnds(edgeType Symbol, source, target []Symbol, loop bool) {
	for _, name := range [...]string{"", tx.symbols.Name(edgeType)} {
		var known *schema.Ends
		if label := tx.catalog.Label(schema.Edge, name); label != nil {
			known = label.Ends
		}
		if ends := tx.widenEnds(known, [2][]Symbol{source, target}, loop); ends != known {
			tx.EditCatalog().Ensure(schema.Edge, name).Ends = ends
		}
	}
}

// widenEnds returns known itself if that covers the edge.
func (tx *Tx) widenEnds(known *schema.Ends, labels [2][]Symbol, loop bool) *schema.Ends {
	has := func(side int, name string) bool {
		return slices.ContainsFunc(labels[side], func(label Symbol) bool { return tx.symbols.Name(label) == name })
	}
	covers := known != nil && (known.Loops || !loop)
	for side := 0; covers && side < len(labels); side++ {
		covers = !slices.ContainsFunc(known.Labels[side], func(name string) bool { return !has(side, name) })
	}
	if covers {
		return known
	}
	ends := &schema.Ends{Loops: loop || known != nil && known.Loops}
	for side := range labels {
		for _, label := range labels[side] {
			if name := tx.symbols.Name(label); known == nil || slices.Contains(known.Labels[side], name) {
				ends.Labels[side] = append(ends.Labels[side], name)
			}
		}
	}
	return ends
}

// observePackedEnds is observeEnds for the edges of a layout from first on.
func (tx *Tx) observePackedEnds(l *layout, first int) {
	type shape struct {
		edgeType       Symbol
		source, target uint32 // sets of labels
		loop           bool
	}
	seen, last := map[shape]bool{}, shape{}
	for id := first; id < len(l.sources); id++ {
		source, target := l.sources[id], l.targets[id]
		if source == value.NoNode {
			continue
		}
		next := shape{edgeType: l.edgeType(value.EdgeID(id)), loop: source == target}
		if len(l.labelSets) > 1 {
			next.source, next.target = l.labelSet[source], l.labelSet[target]
		}
		if next != last && !seen[next] {
			seen[next] = true
			tx.observeEnds(next.edgeType, l.labelSets[next.source], l.labelSets[next.target], next.loop)
		}
		last = next
	}
}

// observeUnlabelled widens the catalog for the edges of a node that has lost a label.
func (tx *Tx) observeUnlabelled(node value.NodeID, label Symbol) {
	name := tx.symbols.Name(label)
	for i := range tx.catalog.Labels {
		for side := range Side(2) {
			l := tx.catalog.Labels[i]
			if l.Ends == nil || !slices.Contains(l.Ends.Labels[side], name) {
				continue
			}
			if packed, loose := tx.Neighbours(node, side, tx.symbols.Lookup(l.Name)); len(packed.Nodes)+len(loose.Nodes) > 0 {
				ends := *l.Ends
				ends.Labels[side] = slices.DeleteFunc(slices.Clone(ends.Labels[side]), func(other string) bool { return other == name })
				tx.EditCatalog().Labels[i].Ends = &ends
			}
		}
	}
}

// HasLoops reports whether an edge of the type, or Any, may end where it starts.
func (s *Snapshot) HasLoops(edgeType Symbol) bool {
	if edgeType == Unknown {
		return false
	}
	label := s.catalog.Label(schema.Edge, s.symbols.Name(edgeType))
	return label == nil || label.Ends == nil || label.Ends.Loops
}
