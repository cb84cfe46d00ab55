package optimizer

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// pass is one rewrite. It sets one of the functions, according to what it works on.
type pass struct {
	name, summary string
	program       func(*optimizer)
	block         func(*optimizer, *ir.Block)       // inner blocks first
	expr          func(*optimizer, ir.Expr) ir.Expr // inner expressions first
	path          func(*site)
}

// optimizer is the state of one call of Optimize.
type optimizer struct {
	Options
	program *ir.Program
	pass    *pass
	scope   *scope // of the block that is being rewritten
	site    site

	// What the program holds anywhere, so that nobody looks for it in vain.
	searches, nested, writes, impure bool

	facts   map[*ir.Var]*fact
	cursors map[*ir.Cursor]*ir.Path
	settled map[*ir.Filter]bool

	remarked []diag.Span
}

// scope places a block in the program.
type scope struct {
	block  *ir.Block
	owner  ir.Node  // nil for the program's body
	rest   ir.Block // what follows the owner, if that is an operator
	parent *scope
}

func (o *optimizer) run(p *pass) {
	if p.program != nil {
		p.program(o)
	} else {
		o.runBlock(scope{block: &o.program.Body})
	}
}

func (o *optimizer) runBlock(s scope) {
	o.Budget.Pace()
	s.parent, o.scope = o.scope, &s
	if o.nested {
		for i, op := range *s.block {
			o.runInside(op, (*s.block)[i+1:])
		}
		o.eachColumn(func(e *ir.Expr) { o.runInside(*e, nil) })
	}
	switch p := o.pass; {
	case p.block != nil:
		p.block(o, s.block)
	case p.expr != nil:
		for _, op := range *s.block {
			ir.Operands(op, o.rewrite)
		}
		o.eachColumn(o.rewrite)
	default:
		o.eachSite(s.block, p.path)
	}
	o.scope = s.parent
}

func (o *optimizer) runInside(n ir.Node, rest ir.Block) {
	o.Budget.Pace()
	ir.Blocks(n, func(b *ir.Block) { o.runBlock(scope{block: b, owner: n, rest: rest}) })
	ir.Operands(n, func(e *ir.Expr) { o.runInside(*e, nil) })
}

func (o *optimizer) rewrite(e *ir.Expr) {
	switch (*e).(type) {
	case *ir.Var, *ir.Const:
	default:
		o.Budget.Pace()
		ir.Operands(*e, o.rewrite)
		*e = o.pass.expr(o, *e)
	}
}

// eachColumn visits the program's columns if they follow the current block.
func (o *optimizer) eachColumn(visit func(*ir.Expr)) {
	if o.scope == nil || o.scope.owner == nil {
		for i := range o.program.Columns {
			visit(&o.program.Columns[i].Value)
		}
	}
}

// inside reports whether b is the current block or encloses it.
func (o *optimizer) inside(b *ir.Block) bool {
	for s := o.scope; s != nil; s = s.parent {
		if s.block == b {
			return true
		}
	}
	return false
}

func (o *optimizer) remark(at ir.Node, text string) {
	if o.Remark != nil {
		o.remarked = append(o.remarked, at.Where())
		o.Remark(o.pass.name, at.Where(), text)
	}
}

// attempt returns a copy of f's condition that cannot fail, or nil if f has one already or it would cost too much.
func (o *optimizer) attempt(f *ir.Filter) ir.Expr {
	if o.settled[f] || o.hasSubquery(f) {
		return nil
	}
	o.settle(f)
	return o.safely(o.clone(f.Cond))
}

// settle notes that an attempt at f would gain nothing more.
func (o *optimizer) settle(f *ir.Filter) {
	if o.settled == nil {
		o.settled = map[*ir.Filter]bool{}
	}
	o.settled[f] = true
}

// safely returns cond, made true wherever testing it would fail.
func (o *optimizer) safely(cond ir.Expr) ir.Expr {
	f := o.judge(cond)
	if !f.is(boolean) {
		cond = negation(negation(cond)) // so that the wrong kind of value fails inside the Attempt
	} else if !f.fails {
		return cond
	}
	return &ir.Attempt{Span: cond.Where(), Cond: cond}
}

// clone copies e, and learns about the variables that the copy defines.
func (o *optimizer) clone(e ir.Expr) ir.Expr {
	e = ir.Clone(e)
	o.learn(e)
	return e
}
