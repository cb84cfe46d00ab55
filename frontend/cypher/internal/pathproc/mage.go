package pathproc

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

var mageProcedures = []*Procedure{
	mage("expand", mageExpand, field("result", value.PathKind)).taking(
		field("relationshipFilter", value.ListKind), field("labelFilter", value.ListKind),
		field("minHops", value.IntKind), field("maxHops", value.IntKind)),
	mage("subgraph_nodes", mageSubgraphNodes, field("nodes", value.NodeKind)),
	mage("subgraph_all", func(c *call) { c.subgraph(c.reach()) }, field("nodes", value.ListKind), field("rels", value.ListKind)),
	{
		Name: "path.create", MinArgs: 1, operands: []string{startInput.Name, "rel"}, build: mageCreate,
		Inputs:  []builtin.Field{field(startInput.Name, value.NodeKind), configInput},
		Outputs: []builtin.Field{field("path", value.PathKind)},
	},
}

func mage(name string, build func(*call), outputs ...builtin.Field) *Procedure {
	return &Procedure{
		Name: "path." + name, Inputs: []builtin.Field{startInput, configInput}, Outputs: outputs, MinArgs: 1,
		shape:    []string{"minHops", "maxHops", "relationshipFilter", "labelFilter", "filterStartNode"},
		operands: []string{startInput.Name},
		build:    build,
	}
}

func mageCreate(c *call) {
	edges := c.apply(ir.FuncCoalesce, c.operand("rel"), &ir.List{Span: c.span})
	c.block = append(c.block, &ir.Let{Span: c.span, Var: c.yield(0), Value: c.apply("path.follow", c.operand(startInput.Name), edges)})
}

func mageExpand(c *call) {
	least, most := c.levels("minHops", "maxHops", func(int64) bool { return false })
	s := c.mageSearch(max(1, least), most, false)
	s.path.Unique, s.path.Path = ir.Trail, c.yields[0]
	c.block = append(c.block, s.finish())
}

func mageSubgraphNodes(c *call) {
	p := c.reach()
	p.Last().Node = c.yields[0]
	c.block = append(c.block, p)
}

// reach is the search that visits each node once.
func (c *call) reach() *ir.Path {
	least, most := c.levels("minHops", "maxHops", func(hops int64) bool { return hops < 0 })
	s := c.mageSearch(least, most, c.flag("filterStartNode", true))
	s.path.Unique, s.path.Order, s.spareStart = nodeGlobal, ir.BreadthFirst, true
	return s.finish()
}

func (c *call) mageSearch(least int64, most ir.Expr, filterStart bool) *search {
	var labels labelStep
	for _, entry := range c.texts("labelFilter") {
		labels.add(entry, func(label string) labelSet { return labelSet{label} })
	}
	plain, mutual := parseMageArcs(c.texts("relationshipFilter"))
	s := c.newSearch(c.starts(true), []ir.Step{{Arcs: slices.Concat(plain, mutual)}}, least, most)
	s.judges = []judge{labelFilter{steps: []labelStep{labels}, filterStart: filterStart}}
	if len(mutual) > 0 {
		s.admit(func() ir.Expr { return s.crossesOneOf(plain, mutual) })
	}
	return s
}

// parseMageArcs sets apart the entries written <T>, which need an edge each way.
func parseMageArcs(entries []string) (plain, mutual []ir.Arc) {
	if len(entries) == 0 {
		return []ir.Arc{{Direction: ir.Both}}, nil
	}
	for _, entry := range entries {
		entry, in := strings.CutPrefix(entry, "<")
		entry, out := strings.CutSuffix(entry, ">")
		switch {
		case in && out:
			mutual = append(mutual, ir.Arc{Type: entry, Direction: ir.Out})
		case in:
			plain = append(plain, ir.Arc{Type: entry, Direction: ir.In})
		case out:
			plain = append(plain, ir.Arc{Type: entry, Direction: ir.Out})
		default:
			plain = append(plain, ir.Arc{Type: entry, Direction: ir.Both})
		}
	}
	return plain, mutual
}

// crossesOneOf holds if the step fits a plain arc, or a mutual one that an edge answers.
func (s *search) crossesOneOf(plain, mutual []ir.Arc) ir.Expr {
	var alternatives []ir.Expr
	for _, arc := range plain {
		alternatives = append(alternatives, s.crosses(arc))
	}
	for _, arc := range mutual {
		back := s.oneHop(s.path.Walk(ir.WalkNode, 0), arc.Type)
		back.To = s.path.Walk(ir.WalkNode, 1)
		alternatives = append(alternatives, and(s.crosses(arc), &ir.Exists{Span: s.span, Body: ir.Block{back}}))
	}
	return or(alternatives...)
}

func (s *search) crosses(arc ir.Arc) ir.Expr {
	edge := func() ir.Expr { return s.path.Walk(ir.WalkEdge, 0) }
	leaves := func(back int) ir.Expr {
		return s.compare(s.apply("startNode", edge()), ir.Eq, s.path.Walk(ir.WalkNode, back))
	}
	return and(
		or(truth(arc.Type == ""), &ir.HasLabel{Span: s.span, Of: edge(), Label: arc.Type}),
		or(truth(arc.Direction != ir.Out), leaves(1)),
		or(truth(arc.Direction != ir.In), leaves(0)),
	)
}
