package jsongraph

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/runtime/value"
)

// isAPOC reports whether an object with these members is a node or a relationship as apoc.export.json
// writes them, and not a flat row that happens to have such a type.
func isAPOC(members []item) bool {
	var typed, marked, foreign bool
	for _, member := range members {
		switch strings.ToLower(member.name) {
		case "type":
			typed = slices.Contains([]string{`"node"`, `"relationship"`}, strings.ToLower(string(member.text)))
		case "labels", "properties", "start", "end":
			marked = true
		case "id", "label":
		default:
			foreign = true
		}
	}
	return typed && (marked || !foreign)
}

func (r *reader) addAPOC(it item) error {
	object, err := r.object(it)
	if err != nil {
		return err
	}
	var kind, id, label, start, end string
	var labels []string
	var properties []value.Entry
	for _, member := range object.Entries() {
		ok := true
		switch v := member.Value; strings.ToLower(member.Key) {
		case "type":
			kind = literal.Spell(v)
		case "id":
			id, ok = nameIn(v)
		case "label":
			label, ok = nameIn(v)
		case "start":
			start, ok = endIn(v)
		case "end":
			end, ok = endIn(v)
		case "labels":
			ok = v.IsNull() || v.Kind() == value.ListKind
			for _, item := range v.List() {
				labels, ok = append(labels, item.Str()), ok && item.Kind() == value.StringKind
			}
		case "properties":
			properties, ok = v.Entries(), v.IsNull() || v.Kind() == value.MapKind
		default:
			r.warnOnce(it.line, `%s is left out, since APOC's exports keep properties under "properties"`, member.Key)
		}
		if !ok {
			return record.Errorf(it.line, "in APOC's exports %q cannot be %s", member.Key, literal.Quote(literal.Spell(member.Value)))
		}
	}
	switch strings.ToLower(kind) {
	case "node":
		return r.graph.AddNode(it.line, id, append(labels, label), properties)
	case "relationship":
		r.graph.AddEdge(it.line, start, end, label, properties)
		return nil
	}
	return record.Errorf(it.line, `expected "type" to be "node" or "relationship", as APOC exports them, but it is %s`, literal.Quote(kind))
}

// nameIn returns an id or a label that is written as a string or as a number.
func nameIn(v value.Value) (string, bool) {
	return literal.Spell(v), v.IsNull() || v.IsNumber() || v.Kind() == value.StringKind
}

// endIn returns the id of an end, which APOC writes as a node and Memgraph as its id alone.
func endIn(v value.Value) (string, bool) {
	for _, member := range v.Entries() {
		if strings.EqualFold(member.Key, "id") {
			return nameIn(member.Value)
		}
	}
	return nameIn(v)
}
