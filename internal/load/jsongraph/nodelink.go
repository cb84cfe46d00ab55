package jsongraph

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/runtime/value"
)

var edgeListNames = []string{"links", "edges", "rels", "relationships"}

// holdsGraph reports whether an object with these members has a whole graph in it, and is not a row.
func holdsGraph(members []item) bool {
	hasEdges := slices.ContainsFunc(edgeListNames, func(name string) bool { return opens(members, name, "[{") })
	return opens(members, "nodes", "[{") && (hasEdges || len(members) == 1 || opens(members, "directed", "tf"))
}

// element is a node or an edge of node-link JSON.
type element struct {
	line   int
	object value.Value
}

// addGraph reads an object with a list of nodes and one of edges. They are APOC's, in its
// formats JSON and JSON_ID_AS_KEYS, or else those of node-link JSON, as NetworkX and D3 have it.
func (r *reader) addGraph(members []item) error {
	var nodes, edges []element
	directed, apoc := true, opens(members, "rels", "[{")
	for _, member := range members {
		list := &edges
		switch {
		case member.name == "nodes":
			list = &nodes
		case member.name == "directed":
			directed = string(member.text) != "false"
			continue
		case !slices.Contains(edgeListNames, member.name):
			if member.text[0] == '[' && bytes.ContainsAny(member.text[1:], "[{") {
				r.warnOnce(member.line, `%s is left out: only "nodes", and "links" or "edges", are read`, member.name)
			}
			continue
		}
		err := member.each(func(it item) error {
			if apoc {
				return r.addAPOC(it)
			}
			object, err := r.object(it)
			if it.name != "" { // the nodes are listed by id
				object = value.Map(append([]value.Entry{{Key: "id", Value: value.String(it.name)}}, object.Entries()...))
			}
			*list = append(*list, element{it.line, object})
			return err
		})
		if err != nil {
			return err
		}
	}
	if !directed && len(edges) > 0 {
		r.graph.Undirected = edges[0].line
	}
	return r.addNodeLink(nodes, edges)
}

func (r *reader) addNodeLink(nodes, edges []element) error {
	ends := make([][2]value.Value, len(edges))
	properties := make([][]value.Entry, len(edges))
	for i, e := range edges {
		names := [2]string{"source", "target"}
		if get(e.object, "source").IsNull() || get(e.object, "target").IsNull() {
			names = [2]string{"from", "to"}
		}
		for side, name := range names {
			if ends[i][side] = get(e.object, name); ends[i][side].Kind() == value.MapKind { // D3 puts the node in the place of its id
				ends[i][side] = get(ends[i][side], "id")
			}
			if ends[i][side].IsNull() {
				return missing(e, `an edge of node-link JSON needs a "source" and a "target"`)
			}
		}
		properties[i] = slices.DeleteFunc(slices.Clone(e.object.Entries()), func(p value.Entry) bool { return slices.Contains(names[:], p.Key) })
	}
	ids, err := nodeIDs(nodes)
	if err != nil {
		return err
	}
	for i, n := range nodes {
		if err := r.graph.AddNode(n.line, ids[i], nil, n.object.Entries()); err != nil {
			return err
		}
	}
	byPosition := arePositions(ends, ids)
	if byPosition && !get(nodes[0].object, "id").IsNull() {
		r.warn(edges[0].line, "the ends of edges are not ids of nodes, so they are read as positions in the list of nodes")
	}
	for i, e := range edges {
		source, target := literal.Spell(ends[i][0]), literal.Spell(ends[i][1])
		if byPosition {
			source, target = ids[ends[i][0].Int()], ids[ends[i][1].Int()]
		}
		r.graph.AddEdge(e.line, source, target, "", properties[i])
	}
	return nil
}

// missing reports an element that lacks something, unless the reason is that it is Cytoscape's.
func missing(e element, message string) error {
	if get(e.object, "data").Kind() == value.MapKind {
		message = "this is Cytoscape JSON, which is not supported; convert it to GraphML or node-link JSON"
	}
	return record.Errorf(e.line, "%s", message)
}

// nodeIDs returns the nodes' ids. If they have none, it returns their keys or names if those are distinct, or else their positions.
func nodeIDs(nodes []element) ([]string, error) {
	ids := make([]string, len(nodes))
	hasID := slices.ContainsFunc(nodes, func(n element) bool { return !get(n.object, "id").IsNull() })
	for _, name := range []string{"id", "key", "name"} {
		distinct := map[string]bool{"": true}
		for i, n := range nodes {
			ids[i] = literal.Spell(get(n.object, name))
			distinct[ids[i]] = true
		}
		if hasID || len(distinct) > len(nodes) {
			return ids, nil
		}
	}
	for i, n := range nodes {
		if !get(get(n.object, "data"), "id").IsNull() {
			return nil, missing(n, "the node has no id")
		}
		ids[i] = strconv.Itoa(i)
	}
	return ids, nil
}

// arePositions reports whether the ends count into the list of nodes, as they do in older files:
// all are positions in it, and not all are ids.
func arePositions(ends [][2]value.Value, ids []string) bool {
	known := make(map[string]bool, len(ids))
	for _, id := range ids {
		known[id] = true
	}
	unknown := false
	for _, pair := range ends {
		for _, end := range pair {
			if end.Kind() != value.IntKind || end.Int() < 0 || end.Int() >= int64(len(ids)) {
				return false
			}
			unknown = unknown || !known[value.KeyText(end)]
		}
	}
	return unknown
}
