package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// kernel is a condition that narrows a whole selection at once.
type kernel struct {
	source  ir.Expr
	guards  []ir.Expr  // if one is true, every neighbour passes
	op      isa.Opcode // else this tests each one; opJump fails them all
	x       uint8
	name    string
	operand ir.Expr
}

// split sorts the conjuncts of cond into kernels and scalar code. Once a conjunct has been
// put off (or from the start, if early), only kernels with plain operands may overtake it.
func (g *pathGenerator) split(cond ir.Expr, early bool) (kernels []kernel, scalars []ir.Expr) {
	for _, term := range ir.Conjuncts(cond) {
		k, ok := g.kernel(term)
		if ok && (!early && scalars == nil || plain(k.operand) && plain(k.guards...)) {
			kernels = append(kernels, k)
		} else {
			scalars = append(scalars, term)
		}
	}
	return kernels, scalars
}

// plain reports whether the expressions only read and compare values, and the properties of elements in hand.
func plain(exprs ...ir.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e ir.Expr) bool {
		return ir.Contains(e, func(n ir.Node) bool {
			switch n := n.(type) {
			case *ir.Const, *ir.Param, *ir.Var, *ir.Walk, *ir.IsNull, *ir.Compare:
				return false
			case *ir.Property:
				_, ofPath := n.Of.(*ir.Walk)
				_, ofVar := n.Of.(*ir.Var)
				return !ofPath && !ofVar
			default:
				return true
			}
		})
	})
}

func (g *pathGenerator) kernel(term ir.Expr) (k kernel, ok bool) {
	k = kernel{source: term, op: isa.OpJump}
	terms := []ir.Expr{term}
	if or, ok := term.(*ir.Or); ok {
		terms = or.Terms
	}
	for len(terms) > 0 && g.fixed(terms[0]) {
		k.guards, terms = append(k.guards, terms[0]), terms[1:]
	}
	if len(terms) != 1 {
		return k, len(terms) == 0
	}
	switch test := terms[0].(type) {
	case *ir.HasLabel:
		k.op, k.name = isa.OpKeepLabel, test.Label
		return k, g.candidate(test.Of) == isa.OpKeepNode
	case *ir.Compare:
		subject, relation := test.Left, test.Op
		if k.operand = test.Right; g.fixed(subject) {
			subject, relation, k.operand = test.Right, relation.Flip(), test.Left
		}
		k.op, k.x = g.candidate(subject), isa.Comparison(relation, test.Rules)
		if property, ok := subject.(*ir.Property); ok && g.candidate(property.Of) != isa.OpJump {
			k.op, k.name = isa.OpKeepEdgeProp, property.Name
			if g.candidate(property.Of) == isa.OpKeepNode {
				k.op = isa.OpKeepNodeProp
			}
		}
		return k, k.op != isa.OpJump && g.fixed(k.operand)
	default:
		return k, false
	}
}

// candidate returns the kernel that compares e, if e is the edge or the node under test, or else opJump.
func (g *pathGenerator) candidate(e ir.Expr) isa.Opcode {
	switch w, ok := e.(*ir.Walk); {
	case !ok || w.Cursor != g.p.Cursor || w.Back != 0:
		return isa.OpJump
	case w.Part == ir.WalkEdge:
		return isa.OpKeepEdge
	case w.Part == ir.WalkNode:
		return isa.OpKeepNode
	default:
		return isa.OpJump
	}
}

// fixed reports whether e is the same for every neighbour in a list.
func (g *pathGenerator) fixed(e ir.Expr) bool {
	return !g.p.Sees(e, func(w *ir.Walk) bool { return w.Back == 0 }) && g.pure(e)
}

// narrow runs kernels on the selection, and jumps to none if nothing is left.
func (g *pathGenerator) narrow(kernels []kernel, none label) {
	g.cursors[g.p.Cursor] = cursor{search: g.search, ahead: 1}
	for _, k := range kernels {
		outer, passed := g.at(k.source), g.label()
		for _, guard := range k.guards {
			next := g.label()
			g.unless(guard, next)
			g.jump(passed)
			g.place(next)
		}
		g.op(isa.Instr{Op: k.op, X: k.x, B: g.name(k.name), C: g.value(k.operand), To: none})
		g.place(passed)
		g.span = outer
	}
	g.cursors[g.p.Cursor] = cursor{search: g.search}
}

// narrowEach does the same with scalar code, one neighbour at a time.
func (g *pathGenerator) narrowEach(scalars []ir.Expr, none label) {
	if len(scalars) == 0 {
		return
	}
	next, tried := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpTry, To: tried})
	g.unlessAll(scalars, next)
	g.op(isa.Instr{Op: isa.OpKeep})
	g.jump(next)
	g.place(tried)
	g.op(isa.Instr{Op: isa.OpKept, To: none})
}

// restrict narrows the selection by all of cond.
func (g *pathGenerator) restrict(cond ir.Expr, none label) {
	kernels, scalars := g.split(cond, false)
	g.narrow(kernels, none)
	g.narrowEach(scalars, none)
}
