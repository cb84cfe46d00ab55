package page

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// drawing shows nodes in columns, so that most edges lead from left to right.
type drawing struct {
	Width, Height int
	Nodes         []*drawnNode
	Edges         []*drawnEdge
	partial       bool
}

// shape is what nodes and edges share.
type shape struct {
	X, Y    float64
	Name    string
	Tooltip string
	Rows    []int // that hold it
}

func (s *shape) inRow(row int) {
	if !slices.Contains(s.Rows, row) {
		s.Rows = append(s.Rows, row)
	}
}

type drawnNode struct {
	shape
	key    any
	column int
}

type drawnEdge struct {
	shape
	Curve    string
	id       int64
	from, to *drawnNode
}

const (
	mostNodes, mostEdges    = 60, 200
	nodeRadius              = 8
	columnWidth, slotHeight = 150, 64
)

// addNode returns nil if there is no room.
func (d *drawing) addNode(n pathvm.Node, row int) *drawnNode {
	at := slices.IndexFunc(d.Nodes, func(drawn *drawnNode) bool { return drawn.key == n.Key })
	if at < 0 && len(d.Nodes) == mostNodes {
		d.partial = true
		return nil
	} else if at < 0 {
		at, d.Nodes = len(d.Nodes), append(d.Nodes, &drawnNode{key: n.Key})
	}
	drawn := d.Nodes[at]
	if drawn.inRow(row); drawn.Name == "" || len(n.Labels)+len(n.Properties) > 0 { // the end of an edge is a bare key
		lines := render.NodeLines(n)
		drawn.Name, drawn.Tooltip = runewidth.Truncate(lines[0], 18, "…"), strings.Join(lines, "\n")
	}
	return drawn
}

func (d *drawing) addEdge(e pathvm.Edge, row int) {
	at := slices.IndexFunc(d.Edges, func(drawn *drawnEdge) bool { return drawn.id == e.ID })
	from, to := d.addNode(pathvm.Node{Key: e.From}, row), d.addNode(pathvm.Node{Key: e.To}, row)
	if from == nil || to == nil || at < 0 && len(d.Edges) == mostEdges {
		d.partial = true
		return
	} else if at < 0 {
		named := shape{Name: runewidth.Truncate(e.Type, 14, "…"), Tooltip: strings.Join(render.EdgeLines(e), "\n")}
		at, d.Edges = len(d.Edges), append(d.Edges, &drawnEdge{shape: named, id: e.ID, from: from, to: to})
	}
	d.Edges[at].inRow(row)
}

func (d *drawing) layOut() {
	d.chooseColumns()
	heights, tallest := map[int]int{}, 0
	for _, n := range d.Nodes {
		heights[n.column]++
		tallest = max(tallest, heights[n.column])
	}
	const margin = 30 // for the edges that bend
	d.Width, d.Height = len(heights)*columnWidth, tallest*slotHeight+2*margin
	filled := map[int]int{}
	for _, n := range d.Nodes {
		n.X = (float64(n.column) + 0.5) * columnWidth
		n.Y = margin + (float64(tallest-heights[n.column])/2+float64(filled[n.column])+0.5)*slotHeight
		filled[n.column]++
	}
	oneType := !slices.ContainsFunc(d.Edges, func(e *drawnEdge) bool { return e.Name != d.Edges[0].Name })
	parallel := map[[2]*drawnNode]int{}
	for _, e := range d.Edges {
		ends := [2]*drawnNode{e.from, e.to}
		e.route(parallel[ends])
		if parallel[ends]++; oneType {
			e.Name = ""
		}
	}
}

// chooseColumns puts each node to the right of all that lead to it, apart from those that close a cycle.
func (d *drawing) chooseColumns() {
	var finished []*drawnNode // by a depth-first search, whose reverse is a topological order
	seen := map[*drawnNode]bool{}
	var visit func(*drawnNode)
	visit = func(n *drawnNode) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, e := range d.Edges {
			if e.from == n {
				visit(e.to)
			}
		}
		finished = append(finished, n)
	}
	for _, n := range d.Nodes {
		visit(n)
	}
	for i, n := range slices.Backward(finished) {
		for _, e := range d.Edges {
			if e.from == n && slices.Contains(finished[:i], e.to) {
				e.to.column = max(e.to.column, n.column+1)
			}
		}
	}
	if len(d.Edges) == 0 { // fill rows, not one long column
		for i, n := range d.Nodes {
			n.column = i % 6
		}
	}
}

// route bends an edge round the columns that it passes, and away from the earlier ones between the same ends.
func (e *drawnEdge) route(earlier int) {
	a, b := e.from, e.to
	if a == b {
		reach := float64(36 + 8*min(earlier, 4))
		e.Curve = fmt.Sprintf("M%.0f %.0fc-22 -%.0f 34 -%.0[3]f 12 0", a.X-6, a.Y-6, reach)
		e.X, e.Y = a.X, a.Y-reach
		return
	}
	bend := float64(18 * min(earlier, 4))
	if b.column != a.column+1 {
		bend += min(90, 25*math.Abs(float64(b.column-a.column))+15)
	}
	length := math.Hypot(b.X-a.X, b.Y-a.Y)
	x, y := (a.X+b.X)/2+bend*(b.Y-a.Y)/length, (a.Y+b.Y)/2-bend*(b.X-a.X)/length
	rim := func(n *drawnNode) string {
		part := nodeRadius / math.Hypot(x-n.X, y-n.Y)
		return fmt.Sprintf("%.0f %.0f", n.X+(x-n.X)*part, n.Y+(y-n.Y)*part)
	}
	e.Curve = fmt.Sprintf("M%sQ%.0f %.0f %s", rim(a), x, y, rim(b))
	e.X, e.Y = math.Round((a.X+b.X)/4+x/2), math.Round((a.Y+b.Y)/4+y/2)
}
