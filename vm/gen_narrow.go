package vm

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// kernel is a condition that narrows a whole selection at once.
type kernel struct {
	source  ir.Expr
	guards  []ir.Expr // if one is true, every neighbour passes
	op      opcode    // else this tests each one; opJump fails them all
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
	k = kernel{source: term, op: opJump}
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
		k.op, k.name = opKeepLabel, test.Label
		return k, g.candidate(test.Of) == opKeepNode
	case *ir.Compare:
		subject, relation := test.Left, test.Op
		if k.operand = test.Right; g.fixed(subject) {
			subject, relation, k.operand = test.Right, relation.Flip(), test.Left
		}
		k.op, k.x = g.candidate(subject), comparison(relation, test.Rules)
		if property, ok := subject.(*ir.Property); ok && g.candidate(property.Of) != opJump {
			k.op, k.name = opKeepEdgeProp, property.Name
			if g.candidate(property.Of) == opKeepNode {
				k.op = opKeepNodeProp
			}
		}
		return k, k.op != opJump && g.fixed(k.operand)
	default:
		return k, false
	}
}

// candidate returns the kernel that compares e, if e is the edge or the node under test, or else opJump.
func (g *pathGenerator) candidate(e ir.Expr) opcode {
	switch w, ok := e.(*ir.Walk); {
	case !ok || w.Cursor != g.p.Cursor || w.Back != 0:
		return opJump
	case w.Part == ir.WalkEdge:
		return opKeepEdge
	case w.Part == ir.WalkNode:
		return opKeepNode
	default:
		return opJump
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
		g.op(instr{op: k.op, x: k.x, b: g.name(k.name), c: g.value(k.operand), to: none})
		g.place(passed)
		g.span = outer
	}
	g.cursors[g.p.Cursor] = cursor{search: g.search}
}

// sift does the same with scalar code, one neighbour at a time.
func (g *pathGenerator) sift(scalars []ir.Expr, none label) {
	if len(scalars) == 0 {
		return
	}
	next, tried := g.here(), g.label()
	g.op(instr{op: opTry, to: tried})
	g.unlessAll(scalars, next)
	g.op(instr{op: opKeep})
	g.jump(next)
	g.place(tried)
	g.op(instr{op: opKept, to: none})
}

// restrict narrows the selection by all of cond.
func (g *pathGenerator) restrict(cond ir.Expr, none label) {
	kernels, scalars := g.split(cond, false)
	g.narrow(kernels, none)
	g.sift(scalars, none)
}
