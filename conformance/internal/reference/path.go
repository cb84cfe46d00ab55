package reference

import (
	"maps"
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// walk is a path that is being matched.
type walk struct {
	nodes []value.NodeID
	edges []value.EdgeID
	cost  value.Value
	group int
	taken int // steps in that group
	row   row // with the variables of the groups before
}

func (w *walk) end() value.NodeID { return w.nodes[len(w.edges)] }

func (w *walk) read(part ir.Part, back int) value.Value {
	switch at := len(w.edges) - back; {
	case part == ir.WalkNode && at >= 0:
		return value.Node(w.nodes[at])
	case part == ir.WalkEdge && at >= 1:
		return value.Edge(w.edges[at-1])
	case part == ir.WalkDepth:
		return value.Int(int64(len(w.edges)))
	case part == ir.WalkPath:
		return value.Path(w.nodes, w.edges)
	case part == ir.WalkCost:
		return w.cost
	default:
		return value.Null
	}
}

// matcher lists the paths of one pattern for one row, shortest first.
type matcher struct {
	*evaluator
	*ir.Path
	used    map[[2]int]bool
	queue   []walk
	results []walk
}

func (e *evaluator) paths(p *ir.Path, r row) (rows []row) {
	m := matcher{evaluator: e, Path: p, used: map[[2]int]bool{}}
	for _, start := range items(e.eval(p.From, r)) {
		if start.IsUnknown() || !e.env.Graph.HasNode(start.Node()) {
			continue
		}
		w := walk{nodes: []value.NodeID{start.Node()}, cost: value.Int(0), row: r}
		if weight := e.eval(p.StartCost, m.seeing(w)); !weight.IsNull() {
			w.cost = m.add(w.cost, weight)
		}
		if p.Unique.Of != ir.Nodes || m.claim(int(w.end()), 0) {
			m.queue = append(m.queue, w)
		}
	}
	for i := 0; i < len(m.queue); i++ {
		m.arrive(m.queue[i])
	}
	for _, w := range m.selected(r) {
		rows = append(rows, w.row.with(p.Length, w.read(ir.WalkDepth, 0)).with(p.Total, w.cost).with(p.Path, w.read(ir.WalkPath, 0)))
	}
	return rows[:min(len(rows), e.count(p.Limit, r, len(rows)))]
}

// seeing returns the row in which the pattern's conditions judge w.
func (m *matcher) seeing(w walk) row {
	walks := map[*ir.Cursor]*walk{}
	maps.Copy(walks, w.row.walks)
	walks[m.Cursor] = &w
	return row{w.row.vars, walks}
}

// maxLength ends a walk that goes round for ever, before its copies fill the memory.
const maxLength = 200

// arrive lets w leave its group, and take another step in it.
func (m *matcher) arrive(w walk) {
	if m.walksLeft--; m.walksLeft < 0 || len(w.edges) > maxLength {
		failf("there are too many paths to list")
	}
	g := &m.Groups[w.group]
	rounds, whole := w.taken, true
	if !g.Open {
		rounds, whole = w.taken/len(g.Steps), w.taken%len(g.Steps) == 0
	}
	if whole && rounds >= m.count(g.Min, w.row, 0) && m.passes(g.Emit, m.seeing(w)) {
		m.leave(w, g)
	}
	if rounds >= m.count(g.Max, w.row, math.MaxInt) || w.taken > 0 && !m.passes(g.Continue, m.seeing(w)) {
		return
	}
	if m.Unique.Of == ir.Departures && !m.claim(int(w.end()), len(w.edges)) {
		return
	}
	phase := w.taken
	if phase >= g.Lead {
		phase = g.Lead + (phase-g.Lead)%(len(g.Steps)-g.Lead)
	}
	for edge := range value.EdgeID(maxEdgeID) {
		if far, ok := m.cross(g.Steps[phase].Arcs, w.end(), edge); ok {
			m.step(w, g.Steps[phase], edge, far)
		}
	}
}

// maxEdgeID bounds the graphs, whose edges are all tried at every step.
const maxEdgeID = 64

func (m *matcher) cross(arcs []ir.Arc, from value.NodeID, edge value.EdgeID) (value.NodeID, bool) {
	graph := m.env.Graph
	for i := 0; graph.HasEdge(edge) && i < len(arcs); i++ {
		switch source, target := graph.Ends(edge); {
		case arcs[i].Type != "" && arcs[i].Type != graph.Symbols().Name(graph.Type(edge)):
		case arcs[i].Direction&ir.Out != 0 && source == from:
			return target, true
		case arcs[i].Direction&ir.In != 0 && target == from:
			return source, true
		}
	}
	return value.NoNode, false
}

func (m *matcher) step(before walk, step ir.Step, edge value.EdgeID, node value.NodeID) {
	w := before
	w.nodes, w.edges, w.taken = append(slices.Clone(w.nodes), node), append(slices.Clone(w.edges), edge), w.taken+1
	if m.Cost != nil {
		w.cost = m.add(w.cost, m.eval(m.Cost, m.seeing(w)))
	}
	switch {
	case !m.passes(step.Admit, m.seeing(w)):
	case m.Unique == ir.Trail && slices.Contains(before.edges, edge):
	case m.Unique == ir.Simple && slices.Contains(before.nodes, node):
	case m.Unique.Of == ir.Edges && !m.claim(int(edge), len(w.edges)):
	case m.Unique.Of == ir.Nodes && !m.claim(int(node), len(w.edges)):
	default:
		m.queue = append(m.queue, w)
	}
}

func (m *matcher) add(cost, weight value.Value) value.Value {
	if !weight.IsNumber() || weight.Float() < 0 {
		failf("%v is no weight", weight)
	}
	return must(builtin.Add(m.env, cost, weight))
}

// claim marks an element for the whole search. No graph here is large enough for Recent to forget.
func (m *matcher) claim(id, depth int) bool {
	if m.Unique.Within != ir.PerLevel {
		depth = 0
	}
	taken := m.used[[2]int{id, depth}]
	m.used[[2]int{id, depth}] = true
	return !taken || m.Unique.Within == ir.PerPath
}

func (m *matcher) leave(w walk, g *ir.Group) {
	var nodes, edges []value.Value
	for back := w.taken; back >= 0; back-- {
		if nodes = append(nodes, w.read(ir.WalkNode, back)); back < w.taken {
			edges = append(edges, w.read(ir.WalkEdge, back))
		}
	}
	w.row = w.row.with(g.Node, value.Node(w.end())).with(g.Edge, w.read(ir.WalkEdge, 0)).
		with(g.Nodes, value.List(nodes)).with(g.Edges, value.List(edges))
	if w.group, w.taken = w.group+1, 0; w.group < len(m.Groups) {
		m.arrive(w)
	} else if m.To == nil || m.eval(m.To, w.row).Equal(value.Node(w.end())) {
		m.results = append(m.results, w)
	}
}

func (m *matcher) selected(r row) (kept []walk) {
	keep, k := m.Selector.Keep, 1
	if keep == ir.Every {
		return m.results
	}
	if keep == ir.KShortest || keep == ir.KGroups {
		k = m.count(m.Selector.Count, r, math.MaxInt)
	}
	rank := func(w walk) value.Value {
		if m.Cost != nil {
			return w.cost
		}
		return w.read(ir.WalkDepth, 0)
	}
	slices.SortStableFunc(m.results, func(a, b walk) int { return value.Compare(rank(a), rank(b)) })
	ranks := map[value.NodeID][]value.Value{} // one for each path, or for each group of ties
	for _, w := range m.results {
		known := ranks[w.end()]
		ties := len(known) > 0 && value.Equivalent(known[len(known)-1], rank(w))
		if !ties || keep == ir.AnyShortest || keep == ir.KShortest {
			known = append(known, rank(w))
		}
		if ranks[w.end()] = known; len(known) <= k {
			kept = append(kept, w)
		}
	}
	return kept
}
