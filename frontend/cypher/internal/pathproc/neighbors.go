package pathproc

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// apoc.neighbors gives the nodes up to a distance, at that distance, or for each distance; or it counts them.
var neighborProcedures = []*Procedure{
	neighbors("tohop", field("node", kinds.Node), eachEnd),
	neighbors("tohop.count", field("value", kinds.Int), countEnds),
	neighbors("athop", field("node", kinds.Node), func(c *call, p *ir.Path) { eachEnd(c, farthest(p)) }),
	neighbors("athop.count", field("value", kinds.Int), func(c *call, p *ir.Path) { countEnds(c, farthest(p)) }),
	neighbors("byhop", field("nodes", kinds.List), func(c *call, p *ir.Path) {
		c.block = append(c.block, &ir.Unwind{Span: c.span, Var: c.yield(0), List: c.byDistance(p, ir.FuncCollect, &ir.List{Span: c.span})})
	}),
	neighbors("byhop.count", field("value", kinds.List), func(c *call, p *ir.Path) { c.define(0, c.byDistance(p, ir.FuncCount, ir.Int(0))) }),
}

// neighbors returns a procedure that reads, with give, a breadth-first search that meets each node once.
func neighbors(name string, output builtin.Field, give func(*call, *ir.Path)) *Procedure {
	return &Procedure{
		Name: "apoc.neighbors." + name, MinArgs: 1, Outputs: []builtin.Field{output},
		Inputs: []builtin.Field{field("node", kinds.Node), field("relTypes", kinds.String), field("distance", convertible)},
		shape:  []string{"relTypes", "distance"}, operands: []string{"node"}, converts: true,
		build: func(c *call) {
			types, distance := c.text("relTypes"), c.integer("distance", 1)
			if types == "" || distance < 1 { // not even a count of 0, as in APOC
				c.block = append(c.block, &ir.Filter{Span: c.span, Cond: truth(false)})
			}
			group := ir.Group{Steps: parseRelationshipFilter([]string{types}), Min: ir.Int(1), Max: ir.Int(max(1, distance))}
			give(c, &ir.Path{Span: c.span, From: c.node("node"), Groups: []ir.Group{group}, Unique: nodeGlobal, Order: ir.BreadthFirst})
		},
	}
}

func farthest(p *ir.Path) *ir.Path {
	p.Last().Min = ir.Clone(p.Last().Max)
	return p
}

func eachEnd(c *call, p *ir.Path) {
	p.Last().Node = c.yields[0]
	c.block = append(c.block, p)
}

func countEnds(c *call, p *ir.Path) {
	count := ir.AggregateCall{Span: c.span, Var: c.yield(0), Func: ir.FuncCount}
	c.block = append(c.block, &ir.Apply{Span: c.span, Body: ir.Block{p, &ir.Aggregate{Span: c.span, Calls: []ir.AggregateCall{count}}}})
}

// byDistance lists an aggregate of the ends at each distance. Beyond the farthest end it lists none.
func (c *call) byDistance(p *ir.Path, aggregate string, none ir.Expr) ir.Expr {
	distance, level, i := c.variable(), c.variable(), c.variable()
	p.Length, p.Last().Node = c.variable(), c.variable()
	levels := c.bind(&ir.Collect{Span: c.span, Value: level, Body: ir.Block{
		p,
		&ir.Aggregate{
			Span: c.span, Keys: []ir.Binding{{Var: distance, Value: p.Length}},
			Calls: []ir.AggregateCall{{Span: c.span, Var: level, Func: aggregate, Args: []ir.Expr{p.Last().Node}}},
		},
		&ir.Sort{Span: c.span, Keys: []ir.SortKey{{Value: distance}}},
	}})
	most, _ := ir.IntConst(p.Last().Max)
	return &ir.Comprehension{
		Span: c.span, Var: i, List: c.apply(ir.FuncRange, ir.Int(0), ir.Int(most-1)),
		Value: c.apply(ir.FuncCoalesce, c.apply(ir.FuncIndex, levels, i), none),
	}
}
