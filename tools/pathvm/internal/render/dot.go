package render

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/pathvm/pathvm"
)

// dotEncoder draws each node and edge of a result once, wherever in its cells they are.
type dotEncoder struct {
	numbers map[any]int // of nodes, by key
	nodes   []pathvm.Node
	drawn   map[int64]bool // edges, by id
	edges   []byte
}

// What a drawing has room for.
const (
	maxProperties = 4
	maxLineWidth  = 40
)

func (e *dotEncoder) begin(b []byte, _ []string) []byte {
	*e = dotEncoder{numbers: map[any]int{}, drawn: map[int64]bool{}}
	return b
}

func (e *dotEncoder) row(b []byte, row pathvm.Row) ([]byte, error) {
	values, err := row.Values()
	Elements(values, e.addNode, e.addEdge)
	return b, err
}

func (e *dotEncoder) addNode(node pathvm.Node) {
	if n := e.number(node.Key); len(node.Labels)+len(node.Properties) > 0 {
		e.nodes[n] = node
	}
}

func (e *dotEncoder) addEdge(edge pathvm.Edge) {
	if !e.drawn[edge.ID] {
		e.drawn[edge.ID] = true
		e.edges = fmt.Appendf(e.edges, "  n%d -> n%d [label=%s];\n", e.number(edge.From), e.number(edge.To), dotLabel(EdgeLines(edge), `\n`))
	}
}

// Elements visits the nodes and edges anywhere in a value of a row.
func Elements(v any, node func(pathvm.Node), edge func(pathvm.Edge)) {
	switch v := v.(type) {
	case pathvm.Node:
		node(v)
	case pathvm.Edge:
		edge(v)
	case pathvm.Path:
		for _, n := range v.Nodes {
			node(n)
		}
		for _, e := range v.Edges {
			edge(e)
		}
	case []any:
		for _, item := range v {
			Elements(item, node, edge)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			Elements(v[key], node, edge)
		}
	}
}

func (e *dotEncoder) number(key any) int {
	n, ok := e.numbers[key]
	if !ok {
		n = len(e.nodes)
		e.numbers[key], e.nodes = n, append(e.nodes, pathvm.Node{Key: key})
	}
	return n
}

func (e *dotEncoder) end(b []byte, _ Stats) []byte {
	b = append(b, `digraph result {
  rankdir=LR;
  node [shape=box, style="rounded,filled", fillcolor="#e8f0fe", color="#5b7db1", fontname=Helvetica, fontsize=11];
  edge [color="#5f6368", fontname=Helvetica, fontsize=9];
`...)
	for n, node := range e.nodes {
		b = fmt.Appendf(b, "  n%d [label=%s];\n", n, dotLabel(NodeLines(node), `\n`))
	}
	return append(append(b, e.edges...), "}\n"...)
}

// EdgeLines describes an edge: its type, and a few properties.
func EdgeLines(edge pathvm.Edge) []string {
	return append([]string{edge.Type}, properties(edge.Properties, nil)...)
}

// NodeLines describes a node: its name or key, its labels, and a few properties.
func NodeLines(node pathvm.Node) []string {
	title := node.Key
	if name, ok := node.Properties["name"].(string); ok {
		title = name
	}
	lines := []string{shorten(fmt.Sprint(title))}
	if len(node.Labels) > 0 {
		lines = append(lines, shorten(":"+strings.Join(node.Labels, ":")))
	}
	return append(lines, properties(node.Properties, title)...)
}

// properties gives a line for each of the first few, apart from one that repeats the title.
func properties(all map[string]any, title any) []string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if title != nil && all[name] == title {
			title = nil
			continue
		}
		if len(lines) == maxProperties {
			return append(lines, "…")
		}
		lines = append(lines, shorten(fmt.Sprint(name, ": ", all[name])))
	}
	return lines
}

func shorten(line string) string { return runewidth.Truncate(line, maxLineWidth, "…") }

// Graphviz reads escapes and HTML entities in a label.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dotLabel quotes lines as one label, with ending after each.
func dotLabel(lines []string, ending string) string {
	var label strings.Builder
	for _, line := range lines {
		label.WriteString(dotEscaper.Replace(escape(line, "")) + ending)
	}
	return `"` + strings.TrimSuffix(label.String(), `\n`) + `"`
}
