// Package pass defines a pass, and runs one over a program.
package pass

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// Pass is one rewrite. It sets one of the functions, according to what it works on.
type Pass struct {
	Name, Summary string
	// Formerly lists the names under which the pass, or one that it replaced, was released.
	Formerly []string
	// After lists the passes whose work this one builds on. Without them it is still right, but finds less to do.
	After []*Pass

	Program func(*analysis.Context)
	Block   func(*analysis.Context, *ir.Block)       // inner blocks first
	Expr    func(*analysis.Context, ir.Expr) ir.Expr // inner expressions first
	Path    func(*analysis.Site)
	// Methodical says that Path only chooses a method, and so may visit a pattern that is irutil.Planned.
	Methodical bool
	// Joins says that the pass plans joins. It leaves a program alone that is Joined, whose estimates would now be others.
	Joins bool
}

// Run applies the pass to the whole program.
func (p *Pass) Run(o *analysis.Context) {
	if o.PassName = p.Name; p.Program != nil {
		p.Program(o)
	} else {
		p.runBlock(o, analysis.Scope{Block: &o.Program.Body})
	}
}

// RunOn applies the pass to some operators that stand apart from the program, within the current block.
func (p *Pass) RunOn(o *analysis.Context, ops *ir.Block) {
	p.runBlock(o, analysis.Scope{Block: ops, Owner: &ir.Collect{}})
}

func (p *Pass) runBlock(o *analysis.Context, s analysis.Scope) {
	o.Budget.Pace()
	s.Parent, o.Scope = o.Scope, &s
	if o.HasBlocks {
		for i, op := range *s.Block {
			p.runInside(o, op, (*s.Block)[i+1:])
		}
		o.EachColumn(func(e *ir.Expr) { p.runInside(o, *e, nil) })
	}
	switch {
	case p.Block != nil:
		p.Block(o, s.Block)
	case p.Expr != nil:
		rewrite := func(e *ir.Expr) { p.rewrite(o, e) }
		for _, op := range *s.Block {
			ir.Operands(op, rewrite)
		}
		o.EachColumn(rewrite)
	default:
		o.EachSite(s.Block, func(s *analysis.Site) {
			if p.Methodical || !irutil.Planned(s.Path) {
				p.Path(s)
			}
		})
	}
	o.Scope = s.Parent
}

func (p *Pass) runInside(o *analysis.Context, n ir.Node, rest ir.Block) {
	o.Budget.Pace()
	ir.Blocks(n, func(b *ir.Block) { p.runBlock(o, analysis.Scope{Block: b, Owner: n, Rest: rest}) })
	ir.Operands(n, func(e *ir.Expr) { p.runInside(o, *e, nil) })
}

func (p *Pass) rewrite(o *analysis.Context, e *ir.Expr) {
	switch (*e).(type) {
	case *ir.Var, *ir.Const:
	default:
		o.Budget.Pace()
		ir.Operands(*e, func(operand *ir.Expr) { p.rewrite(o, operand) })
		*e = p.Expr(o, *e)
	}
}
