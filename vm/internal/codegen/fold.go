package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// fold adds the whole selection of the search to the aggregate that follows it. It may narrow the selection if that has weights.
func (g *pathGenerator) fold() {
	a, spec, folded := g.aggregate.aggregate(), isa.FoldSpec{Table: g.aggregate.slot}, g.label()
	if g.options.Profile {
		g.emit(isa.Instr{Op: isa.OpCountRow, A: g.operator, B: g.search, X: 1})
	}
	grouped := slices.ContainsFunc(a.Keys, func(key ir.Binding) bool { return g.p.Varies(g.onResult(key.Value)) })
	g.onLists(func() {
		spec.Weights = g.foldWeights(folded)
		if !grouped {
			g.selectGroup(g.aggregate)
		}
		if spec.ByStart = g.p.Plan.Driver == ir.Sweep && len(g.p.Groups) > 1 && len(a.Keys) == 1 && a.Keys[0].Value == ir.Expr(g.p.Groups[0].Node); spec.ByStart {
			spec.Keys = []int32{g.newColumn()}
		}
		for i := len(spec.Keys); grouped && i < len(a.Keys); i++ {
			spec.Keys = append(spec.Keys, g.column(g.onResult(a.Keys[i].Value)))
		}
		for _, c := range a.Calls {
			input, outer := isa.FoldInput{Source: isa.FoldRows}, g.at(c)
			if len(c.Args) > 0 {
				input = g.foldInput(g.onResult(c.Args[0]), grouped || c.Distinct)
			}
			spec.Inputs, g.span = append(spec.Inputs, input), outer
		}
	})
	g.Folds = append(g.Folds, spec)
	g.op(isa.Instr{Op: isa.OpFold, B: int32(len(g.Folds) - 1)})
	g.place(folded)
}

// foldWeights computes the weights of the aggregate: in its registers, or else in the columns that it returns.
// It drops the neighbours that have none.
func (g *pathGenerator) foldWeights(none label) (columns []int32) {
	for i, weight := range g.aggregate.aggregate().Weights {
		fixed := g.aggregate.table.Weights[i]
		if weight = g.onResult(weight); !g.p.Varies(weight) {
			g.weigh(fixed, weight, none)
			continue
		}
		g.move(fixed, g.constant(value.Int(1)))
		columns = append(columns, g.column(weight))
		g.op(isa.Instr{Op: isa.OpKeepTrue, C: columns[len(columns)-1], X: 1, To: none})
	}
	return columns
}

// foldInput says where an aggregate finds its argument. The commonest need no column.
func (g *pathGenerator) foldInput(arg ir.Expr, needsColumn bool) isa.FoldInput {
	switch property, isProperty := arg.(*ir.Property); {
	case needsColumn:
	case !g.p.Varies(arg):
		return isa.FoldInput{Source: isa.FoldRegister, Operand: g.value(arg)}
	case g.isTried(arg, ir.WalkDepth) && !g.p.Plan.Driver.Batches():
		return isa.FoldInput{Source: isa.FoldLength}
	case isProperty && g.isTried(property.Of, ir.WalkNode) && g.sumsOnly() && g.aggregate.table.Weights == nil:
		return isa.FoldInput{Source: isa.FoldNodeProperty, Operand: g.name(property.Name)}
	}
	return isa.FoldInput{Source: isa.FoldColumn, Operand: g.column(arg)}
}

func (g *pathGenerator) sumsOnly() bool {
	return !slices.ContainsFunc(g.aggregate.table.Calls, func(c isa.AggregateSpec) bool { return c.Fold != builtin.FoldSum && c.Fold != builtin.FoldCount })
}

// onResult returns a copy of e that reads the neighbours in hand instead of the pattern's variables.
func (g *pathGenerator) onResult(e ir.Expr) ir.Expr {
	p := g.p
	return ir.RewriteExpr(ir.Clone(e), func(e ir.Expr) ir.Expr {
		v, ok := e.(*ir.Var)
		if !ok {
			return e
		}
		if part := slices.Index([]*ir.Var{ir.WalkNode: p.Last().Node, ir.WalkEdge: p.Last().Edge, ir.WalkDepth: p.Length, ir.WalkCost: p.Total}, v); part >= 0 {
			return &ir.Walk{Span: v.Span, Cursor: p.Cursor, Part: ir.Part(part)}
		}
		if s := p.Summary; s != nil && v == s.Element {
			return &ir.Walk{Span: v.Span, Cursor: p.Cursor, Part: elementPart(s)}
		}
		if p.Plan.Driver == ir.Sweep && v == p.Groups[0].Node {
			return &ir.Walk{Span: v.Span, Cursor: p.Cursor, Part: ir.WalkNode, Back: 1}
		}
		if i := slices.IndexFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.Var == v }); i >= 0 {
			return &ir.Walk{Span: v.Span, Cursor: p.Cursor, Part: ir.WalkAccumulator, Index: i}
		}
		return e
	})
}
