package store

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// record is all the data of an element that was made or changed since the base was packed.
type record struct {
	owner          *owner
	deleted        bool
	labels         []Symbol // an edge has one: its type
	source, target value.NodeID
	properties     []Property
}

func (r *record) get(name Symbol) value.Value {
	for i := range r.properties {
		if r.properties[i].Name == name {
			return r.properties[i].Value
		}
	}
	return value.Null
}

func (r *record) hasLabel(label Symbol) bool {
	return !r.deleted && (label == Any || slices.Contains(r.labels, label))
}

// links is how the edges of a node differ from the base.
type links struct {
	owner *owner
	// added lists new edges by side, under their type and under Any. States share the arrays:
	// only the one writer appends, and only beyond what any reader sees.
	added  [2][]typedList
	holes  bool // an edge was deleted
	edited bool // an edge of the base changed, so its Numbers are out of date
}

type typedList struct {
	edgeType Symbol
	nodes    []value.NodeID
	edges    []value.EdgeID
}

func (tx *Tx) edit(element schema.Element, id uint32) (*record, error) {
	if !tx.hasLabel(element, id, Any) {
		return nil, diag.Failf(diag.EntityNotFound, "the %v does not exist, or was deleted", element)
	}
	return tx.record(element, id), nil
}

// record returns the element's data in a form that tx may change.
func (tx *Tx) record(element schema.Element, id uint32) *record {
	if r := tx.records[element].get(id); r != nil && r.owner == tx.owner {
		return r
	}
	r := &record{properties: tx.propertiesAndKey(element, id)}
	if edge := value.EdgeID(id); element == schema.Edge {
		r.labels = []Symbol{tx.Type(edge)}
		r.source, r.target = tx.Ends(edge)
	} else {
		r.labels = tx.Labels(value.NodeID(id))
	}
	tx.own(element, id, r)
	return r
}

func (tx *Tx) own(element schema.Element, id uint32, r *record) {
	r.owner = tx.owner
	tx.records[element].set(tx.owner, id, r)
	tx.touched[element] = append(tx.touched[element], id)
	tx.changes++
}

func (tx *Tx) put(element schema.Element, id uint32, r *record, name Symbol, v value.Value) {
	at := slices.IndexFunc(r.properties, func(p Property) bool { return p.Name == name })
	switch {
	case v.IsUnknown() && at < 0:
		return
	case v.IsUnknown():
		r.properties = slices.Delete(r.properties, at, at+1)
		tx.tally.PropertiesRemoved++
		return
	case at < 0:
		r.properties = append(r.properties, Property{name, v})
	default:
		r.properties[at].Value = v
	}
	tx.base.recent.add(recentKey(element, name, v), id)
	if name != keySymbol {
		tx.tally.PropertiesSet++
	}
}

// label never changes r.labels in place, since Labels hands it out.
func (tx *Tx) label(r *record, label Symbol, present bool) {
	switch at := slices.Index(r.labels, label); {
	case label == Any:
	case present && at < 0:
		r.labels = append(slices.Clip(r.labels), label)
		tx.tally.LabelsAdded++
		tx.recount(schema.Node, label, 1)
	case !present && at >= 0:
		r.labels = slices.Concat(r.labels[:at], r.labels[at+1:])
		tx.tally.LabelsRemoved++
		tx.recount(schema.Node, label, -1)
	}
}

func (tx *Tx) recount(element schema.Element, label Symbol, by int) {
	if !tx.ownsCounts {
		tx.counts, tx.ownsCounts = [2][]int{slices.Clone(tx.counts[0]), slices.Clone(tx.counts[1])}, true
	}
	for len(tx.counts[element]) <= int(label) {
		tx.counts[element] = append(tx.counts[element], 0)
	}
	tx.counts[element][label] += by
}

func (tx *Tx) linksOf(node value.NodeID) *links {
	l := tx.links.get(uint32(node))
	switch {
	case l == nil:
		l = &links{owner: tx.owner}
	case l.owner != tx.owner:
		l = &links{tx.owner, [2][]typedList{slices.Clone(l.added[0]), slices.Clone(l.added[1])}, l.holes, l.edited}
	default:
		return l
	}
	tx.links.set(tx.owner, uint32(node), l)
	return l
}

func (l *links) add(side Side, edgeType Symbol, far value.NodeID, edge value.EdgeID) {
	at := slices.IndexFunc(l.added[side], func(list typedList) bool { return list.edgeType == edgeType })
	if at < 0 {
		at, l.added[side] = len(l.added[side]), append(l.added[side], typedList{edgeType: edgeType})
	}
	list := &l.added[side][at]
	list.nodes, list.edges = append(list.nodes, far), append(list.edges, edge)
}

func (l *links) list(side Side, edgeType Symbol) List {
	for _, list := range l.added[side] {
		if list.edgeType == edgeType {
			return List{Nodes: list.nodes, Edges: list.edges}
		}
	}
	return List{}
}
