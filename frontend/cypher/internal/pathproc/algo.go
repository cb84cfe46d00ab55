package pathproc

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// APOC's searches for a way from one node to another, or back to itself.
var algoProcedures = []*Procedure{
	cheapest("dijkstra", 4, weightInput, defaultWeightInput, field("numberOfWantedPaths", convertible)),
	cheapest("dijkstraWithDefaultWeight", 5, weightInput, defaultWeightInput),
	// A* differs from Dijkstra's search only in speed, so the coordinates are not read.
	cheapest("aStar", 6, weightInput, field("latPropertyName", kinds.String), field("lonPropertyName", kinds.String)),
	{
		Name: "apoc.algo.aStarConfig", MinArgs: 4, Inputs: between(configInput), Outputs: weightedPath,
		shape: []string{typesInput.Name, "weight", "default"}, operands: ends, unread: []string{"x", "y", "pointPropName"}, converts: true,
		build: func(c *call) { c.cheapestPaths(c.setting("weight", value.String("distance")).Str(), "default", 1) },
	},
	{
		Name: "apoc.algo.allSimplePaths", MinArgs: 4, Inputs: between(field("maxNodes", convertible)), Outputs: []builtin.Field{pathOutput},
		shape: []string{typesInput.Name, "maxNodes"}, operands: ends, converts: true, build: allSimplePaths,
	},
	{
		Name: "apoc.nodes.cycles", MinArgs: 1, Inputs: []builtin.Field{field("nodes", kinds.List), configInput}, Outputs: []builtin.Field{pathOutput},
		shape: []string{"relTypes", "maxDepth"}, operands: []string{"nodes"}, converts: true, build: cycles,
	},
}

var (
	typesInput         = field("relTypesAndDirections", kinds.String)
	weightInput        = field("weightPropertyName", kinds.String)
	defaultWeightInput = field("defaultWeight", kinds.Number)
	weightedPath       = []builtin.Field{pathOutput, field("weight", kinds.Float)}
	ends               = []string{"startNode", "endNode"}
)

// between returns the inputs of a search between two nodes.
func between(more ...builtin.Field) []builtin.Field {
	return slices.Concat([]builtin.Field{field(ends[0], kinds.Node), field(ends[1], kinds.Node), typesInput}, more)
}

func cheapest(name string, minArgs int, more ...builtin.Field) *Procedure {
	return &Procedure{
		Name: "apoc.algo." + name, MinArgs: minArgs, Inputs: between(more...), Outputs: weightedPath,
		shape:    []string{typesInput.Name, weightInput.Name, defaultWeightInput.Name, "numberOfWantedPaths"},
		operands: ends, converts: true,
		build: func(c *call) {
			c.cheapestPaths(c.text(weightInput.Name), defaultWeightInput.Name, c.integer("numberOfWantedPaths", 1))
		},
	}
}

// route is the pattern of the simple paths between the two ends. From a node to itself that is the empty path.
func (c *call) route() *ir.Path {
	group := ir.Group{Steps: parseRelationshipFilter([]string{c.text(typesInput.Name)}), Min: ir.Int(0)}
	return &ir.Path{Span: c.span, From: c.node(ends[0]), To: c.node(ends[1]), Groups: []ir.Group{group}, Unique: ir.Simple}
}

// cheapestPaths ranks by a property of the edges. Where that is missing it takes the setting named by fallback.
func (c *call) cheapestPaths(property, fallback string, wanted int64) {
	p := c.route()
	p.Selector.Keep = ir.AnyShortest
	if wanted != 1 {
		p.Selector = ir.Selector{Keep: ir.KShortest, Count: ir.Int(max(0, wanted))}
	}
	p.Cost = &ir.Property{Span: c.span, Of: p.Walk(ir.WalkEdge, 0), Name: property}
	switch weight, _ := constant(c.settings[fallback]); {
	case weight.IsNumber():
		p.Cost = c.apply(ir.FuncCoalesce, p.Cost, &ir.Const{Span: c.span, Value: weight})
	case !weight.IsNull():
		c.fail(fallback, "must be a number, not %.60s", weight)
	}
	c.giveWithEmptyPath(p)
}

// giveWithEmptyPath gives the paths and totals of p between different ends, and the empty path between equal ones.
// With that case apart, every path of the search has an edge to weigh, as in *WSHORTEST.
func (c *call) giveWithEmptyPath(p *ir.Path) {
	ends := func(op ir.Relation) ir.Op { return &ir.Filter{Span: c.span, Cond: c.compare(p.From, op, p.To)} }
	searched, empty := ir.Branch{Body: ir.Block{ends(ir.Ne), p}}, ir.Branch{Body: ir.Block{ends(ir.Eq)}}
	p.Last().Min = ir.Int(1)
	union := &ir.Union{Span: c.span}
	output := func(v *ir.Var, ofSearched, ofEmpty ir.Expr) {
		union.Vars, searched.Values, empty.Values = append(union.Vars, v), append(searched.Values, ofSearched), append(empty.Values, ofEmpty)
	}
	if c.yields[0] != nil {
		p.Path = c.variable()
		output(c.yields[0], p.Path, c.apply(ir.FuncPath, p.From))
	}
	if c.yields[1] != nil {
		p.Total = c.variable()
		output(c.yields[1], c.apply("toFloat", p.Total), &ir.Const{Span: c.span, Value: value.Float(0)})
	}
	union.Branches = []ir.Branch{searched, empty}
	c.block = append(c.block, union)
}

// allSimplePaths counts edges in maxNodes, as APOC does despite the name.
func allSimplePaths(c *call) {
	p := c.route()
	p.Last().Max, p.Path = ir.Int(max(0, c.integer("maxNodes", 0))), c.yields[0]
	c.block = append(c.block, p)
}

// cycles gives, for each node and each of its successors, a shortest way back.
func cycles(c *call) {
	step := func() ir.Step {
		arcs := []ir.Arc{{Direction: ir.Out}}
		for i, edgeType := range c.texts("relTypes") {
			arcs = append(arcs[:i], ir.Arc{Type: edgeType, Direction: ir.Out})
		}
		return ir.Step{Arcs: arcs}
	}
	start, edge, successor := c.variable(), c.variable(), c.variable()
	out := c.oneHop(start, step())
	out.Last().Edge, out.Last().Node = edge, successor
	back := &ir.Path{
		Span: c.span, From: successor, To: start, Groups: []ir.Group{{Steps: []ir.Step{step()}, Min: ir.Int(0)}},
		Unique: ir.Simple, Selector: ir.Selector{Keep: ir.AnyShortest}, Path: c.variable(),
	}
	if depth := c.integer("maxDepth", noLimit); depth >= 0 {
		back.Last().Max = ir.Int(depth)
	}
	c.block = append(c.block,
		&ir.Unwind{Span: c.span, Var: start, List: c.apply("nodeList", c.operand("nodes"))},
		&ir.Apply{Span: c.span, Body: ir.Block{out, &ir.Distinct{Span: c.span, Keys: []ir.Expr{successor}}}},
		back)
	c.define(0, c.apply(ir.FuncPath, start, edge, back.Path))
}
