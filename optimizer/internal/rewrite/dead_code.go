package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var DeadCode = &pass.Pass{
	Name:     "dead-code",
	Formerly: []string{"needs"},
	Summary:  "drops the values, lists and paths that nobody reads",
	After:    []*pass.Pass{CountRows},
	Program: func(o *analysis.Context) {
		l := liveness{Context: o, read: make(map[*ir.Var]bool)}
		o.EachColumn(l.expr)
		l.block(&o.Program.Body, nil)
	},
}

// liveness sweeps a program backwards, so that it meets every reading of a variable before its definition.
type liveness struct {
	*analysis.Context
	read map[*ir.Var]bool
}

func (l *liveness) block(b *ir.Block, owner ir.Node) {
	l.Scope = &analysis.Scope{Block: b, Owner: owner, Parent: l.Scope}
	for i, op := range slices.Backward(*b) {
		if let, ok := op.(*ir.Let); ok && !l.read[let.Var] && !l.Fails(let.Value) && !l.HasEffect(let) {
			(*b)[i] = nil
			continue
		}
		p, isPath := op.(*ir.Path)
		if isPath && irutil.Planned(p) { // its conditions read none of its variables
			l.dropOutputs(p)
		}
		if l.inside(op); isPath {
			l.dropOutputs(p)
		}
	}
	*b = slices.DeleteFunc(*b, func(op ir.Op) bool { return op == nil })
	l.Scope = l.Scope.Parent
}

func (l *liveness) dropOutputs(p *ir.Path) {
	ir.Defines(p, func(v **ir.Var) {
		// Planning the joins may call for a node or an edge again, which should then have the name that the user gave it.
		if !l.read[*v] && (l.Ordered || irutil.Planned(p) || !irutil.IsChain(p) && *v != p.Last().Node || !l.InferVar(*v).Is(kinds.Element)) {
			*v = nil
		}
	})
	for i := 0; p.Fallback != nil && i < len(p.Fallback.Values); i++ {
		if *p.Outputs()[i] == nil {
			p.Fallback.Values[i] = nil
		}
	}
	irutil.DropUnreadAccumulators(p)
}

func (l *liveness) inside(n ir.Node) {
	ir.Operands(n, l.expr)
	ir.Blocks(n, func(b *ir.Block) { l.block(b, n) })
}

func (l *liveness) expr(e *ir.Expr) {
	if v, ok := (*e).(*ir.Var); ok {
		l.read[v] = true
	} else {
		l.inside(*e)
	}
}
