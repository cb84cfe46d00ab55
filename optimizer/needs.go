package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var needs = &pass{
	name:    "needs",
	summary: "drops the values, lists and paths that nobody reads",
	program: func(o *optimizer) {
		l := liveness{optimizer: o, read: make(map[*ir.Var]bool)}
		o.eachColumn(l.expr)
		l.block(&o.program.Body, nil)
	},
}

// liveness sweeps a program backwards, so that it meets every reading of a variable before its definition.
type liveness struct {
	*optimizer
	read map[*ir.Var]bool
}

func (l *liveness) block(b *ir.Block, owner ir.Node) {
	l.scope = &scope{block: b, owner: owner, parent: l.scope}
	for i, op := range slices.Backward(*b) {
		if let, ok := op.(*ir.Let); ok && !l.read[let.Var] && !l.fails(let.Value) && !l.hasEffect(let) {
			(*b)[i] = nil
			continue
		}
		l.inside(op)
		if p, ok := op.(*ir.Path); ok {
			ir.Defines(p, func(v **ir.Var) {
				if !l.read[*v] {
					*v = nil
				}
			})
		}
	}
	*b = slices.DeleteFunc(*b, func(op ir.Op) bool { return op == nil })
	l.scope = l.scope.parent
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
