package cypher

import (
	"cmp"
	"slices"
	"strings"

	"maps"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// APOC nests the nodes of paths as maps. A child is listed under its edge's type, and has that edge's properties
// as "type.name". These functions give the roots, and the frontend makes procedures of them.
func init() {
	fn.Register(
		fn.Nullable("apoc.paths.toJsonTree", nesting((*forest).alongArrows), kinds.List, kinds.Bool, kinds.Map).GivesListOf(kinds.Map).With(fn.ReadsGraph),
		fn.Nullable("apoc.convert.toTree", nesting((*forest).alongPaths), kinds.List, kinds.Bool, kinds.Map).GivesListOf(kinds.Map).With(fn.ReadsGraph),
	)
}

type forest struct {
	env       *fn.Env
	lowerCase bool
	config    value.Value
	parents   map[value.NodeID]*branch // the one branch of each node that takes further children
	linked    map[link]bool
	bytes     int64
}

// A branch is a node in one place of a tree.
type branch struct {
	node     value.NodeID
	edge     value.EdgeID // from its parent; NoEdge at a root
	children []*branch
}

type link struct {
	parent *branch
	edge   value.EdgeID
}

// nesting takes paths, whether to write types in lower case, and the settings nodes, rels and sortPaths.
func nesting(grow func(f *forest, routes, longestFirst []*value.Route) (roots []value.NodeID)) fn.Body {
	return func(env *fn.Env, args []value.Value) (_ value.Value, err error) {
		if err := cmp.Or(requireItems("a tree of paths", args[0], kinds.Path), env.Produce(16*args[0].Size())); err != nil {
			return value.Null, err
		}
		if len(args[0].List()) == 0 {
			return value.List([]value.Value{value.Map(nil)}), nil
		}
		var routes []*value.Route
		for _, path := range args[0].List() {
			routes = append(routes, path.Route())
		}
		sorted := slices.Clone(routes)
		if sorts, _ := args[2].Get("sortPaths"); !sorts.IsFalse() {
			slices.SortStableFunc(sorted, func(a, b *value.Route) int { return len(b.Edges) - len(a.Edges) })
		}
		f := &forest{env: env, lowerCase: !args[1].IsFalse(), config: args[2], parents: map[value.NodeID]*branch{}, linked: map[link]bool{}}
		roots := grow(f, routes, sorted)
		trees := make([]value.Value, len(roots))
		for i := 0; err == nil && i < len(roots); i++ {
			trees[i], err = f.show(f.parents[roots[i]], 0)
		}
		return value.List(trees), err
	}
}

// alongArrows puts the target of each edge under its source. A node that was placed before is a leaf in later places.
// The roots are the nodes that were met before any edge to them.
func (f *forest) alongArrows(_, routes []*value.Route) []value.NodeID {
	roots, targets := map[value.NodeID]bool{}, map[value.NodeID]bool{}
	meet := func(node value.NodeID) *branch {
		if !targets[node] {
			roots[node] = true
		}
		return f.parent(node)
	}
	for _, route := range routes {
		if len(route.Edges) == 0 {
			meet(route.Nodes[0])
		}
		for _, edge := range route.Edges {
			source, target := f.env.Graph.Ends(edge)
			if child := f.attach(meet(source), edge, target); f.parents[target] == nil {
				f.parents[target] = child
			}
			targets[target] = true
		}
	}
	return slices.Sorted(maps.Keys(roots))
}

// alongPaths puts each node under the one before it in its path. The roots are the starts of the paths.
func (f *forest) alongPaths(routes, longestFirst []*value.Route) (roots []value.NodeID) {
	for _, route := range longestFirst {
		f.parent(route.Nodes[0])
		for i, edge := range route.Edges {
			if child := f.attach(f.parent(route.Nodes[i]), edge, route.Nodes[i+1]); child != nil {
				f.parents[child.node] = child
			}
		}
	}
	seen := map[value.NodeID]bool{}
	for _, route := range routes {
		if start := route.Nodes[0]; !seen[start] {
			roots, seen[start] = append(roots, start), true
		}
	}
	return roots
}

func (f *forest) parent(node value.NodeID) *branch {
	if f.parents[node] == nil {
		f.parents[node] = &branch{node: node, edge: value.NoEdge}
	}
	return f.parents[node]
}

// attach returns the new child, or nil if the parent has one by that edge already.
func (f *forest) attach(parent *branch, edge value.EdgeID, node value.NodeID) *branch {
	if f.linked[link{parent, edge}] {
		return nil
	}
	child := &branch{node: node, edge: edge}
	parent.children, f.linked[link{parent, edge}] = append(parent.children, child), true
	return child
}

// deepestTree keeps the recursion over a tree, here and in whatever reads it, far from the end of the stack.
const deepestTree = 5000

func (f *forest) show(b *branch, depth int) (value.Value, error) {
	if depth > deepestTree {
		return value.Null, diag.Errorf(diag.Limit, diag.Span{}, "a tree of paths cannot be deeper than %d levels", deepestTree)
	}
	labels := f.env.Labels(value.Node(b.node))
	slices.Sort(labels)
	entries := append(f.entries(value.Node(b.node), "", "nodes", labels), value.Entry{Key: "_type", Value: value.String(strings.Join(labels, ":"))})
	if b.edge != value.NoEdge {
		name := f.typeName(b.edge)
		entries = append(entries, f.entries(value.Edge(b.edge), name+".", "rels", []string{name})...)
	}
	f.bytes += int64(len(entries)) * 3 * value.Bytes
	if err := cmp.Or(f.env.Afford(f.bytes, 1), f.env.Spend(len(entries))); err != nil {
		return value.Null, err
	}
	byType := map[string][]value.Value{}
	for _, child := range b.children {
		shown, err := f.show(child, depth+1)
		if err != nil {
			return value.Null, err
		}
		name := f.typeName(child.edge)
		byType[name] = append(byType[name], shown)
	}
	for name, children := range byType {
		entries = append(entries, value.Entry{Key: name, Value: value.List(children)})
	}
	return value.Map(entries), nil
}

func (f *forest) typeName(edge value.EdgeID) string {
	if f.lowerCase {
		return strings.ToLower(f.env.Type(edge))
	}
	return f.env.Type(edge)
}

// entries returns an element's ids and properties. The setting may have a list for one of its labels: the
// properties to keep, or with a minus sign those to leave out.
func (f *forest) entries(element value.Value, prefix, setting string, labels []string) []value.Entry {
	filters, _ := f.config.Get(setting)
	var listed []value.Value
	for _, label := range slices.Backward(labels) {
		if list, found := filters.Get(label); found {
			listed = list.List()
		}
	}
	sign := ""
	if len(listed) == 0 || strings.HasPrefix(listed[0].Str(), "-") {
		sign = "-"
	}
	entries := []value.Entry{{Key: prefix + "_id", Value: f.env.ID(element)}, {Key: prefix + "_elementId", Value: f.env.ElementID(element)}}
	properties, _ := f.env.Properties(element) // fails only on other kinds
	for _, p := range properties {
		if slices.ContainsFunc(listed, value.String(sign+p.Key).Equal) == (sign == "") {
			entries = append(entries, value.Entry{Key: prefix + p.Key, Value: p.Value})
		}
	}
	return entries
}
