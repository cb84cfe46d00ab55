package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Verify checks the rules that the comments of this package lay down: that the program is a tree,
// that each variable is defined once and read where it is visible, and that each pattern makes sense.
// An error is a bug in a frontend or a pass, never in a query.
func Verify(p *Program) error {
	v := verifier{seen: map[Node]bool{}, defined: map[*Var]bool{}, visible: map[*Var]bool{}}
	v.block(p.Body)
	for _, c := range p.Columns {
		v.required(c.Value, "a column")
	}
	return errors.Join(v.problems...)
}

type verifier struct {
	problems []error
	seen     map[Node]bool
	defined  map[*Var]bool
	visible  map[*Var]bool
	scope    []*Var // the visible variables, in order of definition
	cursors  []*Cursor
}

func (v *verifier) expect(ok bool, format string, args ...any) {
	if !ok {
		v.problems = append(v.problems, fmt.Errorf("ir: "+format, args...))
	}
}

func (v *verifier) define(vars ...*Var) {
	for _, x := range vars {
		if x != nil {
			v.expect(!v.defined[x], "variable %q is defined twice", x.Name)
			v.defined[x] = true
			v.show(x)
		}
	}
}

func (v *verifier) defineAll(n Node) { Defines(n, func(x **Var) { v.define(*x) }) }

func (v *verifier) show(vars ...*Var) {
	for _, x := range vars {
		v.visible[x], v.scope = true, append(v.scope, x)
	}
}

// hide ends the visibility of all but the first keep variables, and returns them.
func (v *verifier) hide(keep int) []*Var {
	hidden := slices.Clone(v.scope[keep:])
	for _, x := range hidden {
		delete(v.visible, x)
	}
	v.scope = v.scope[:keep]
	return hidden
}

func (v *verifier) once(n Node) {
	v.expect(!v.seen[n], "a %T appears twice in the tree", n)
	v.seen[n] = true
}

func (v *verifier) operands(n Node) { Operands(n, func(e *Expr) { v.required(*e, "an operand") }) }

func (v *verifier) block(b Block) {
	outer := len(v.scope)
	fromOutside := func(exprs ...Expr) {
		hidden := v.hide(outer)
		v.exprs(exprs...)
		v.show(hidden...)
	}
	for _, op := range b {
		v.once(op)
		switch op := op.(type) {
		case *Aggregate:
			v.operands(op)
			v.hide(outer)
			v.defineAll(op)
		case *Limit:
			fromOutside(op.Skip, op.Count)
		case *Sort:
			for _, key := range op.Keys {
				v.required(key.Value, "a sort key")
			}
			fromOutside(op.Top)
		case *Apply:
			v.block(op.Body)
		case *Optional:
			v.optional(op)
		case *Union:
			v.union(op)
		case *Path:
			v.path(op)
		default:
			v.operands(op)
			v.defineAll(op)
			v.row(op)
		}
	}
}

var actionArity = [...]int{3, 4, 3, 2, 2, 2, 2, 1, 1}

func (v *verifier) row(op Op) {
	switch op := op.(type) {
	case *Scan:
		v.expect((op.By == AllNodes) == (op.Value == nil), "a scan needs a value exactly if it is a lookup")
	case *Write:
		v.expect(len(op.Args) == actionArity[op.Action], "%v has %d arguments", op.Action, len(op.Args))
	}
}

func (v *verifier) optional(op *Optional) {
	outer := len(v.scope)
	v.block(op.Body)
	matched := v.hide(outer)
	for _, x := range matched {
		delete(v.defined, x) // Else may define them again
	}
	v.block(op.Else)
	v.hide(outer)
	for _, x := range matched {
		v.defined[x] = true
	}
	v.show(matched...)
}

func (v *verifier) union(op *Union) {
	outer := len(v.scope)
	for _, b := range op.Branches {
		v.block(b.Body)
		v.expect(len(b.Values) == len(op.Vars), "a branch gives %d values for %d variables", len(b.Values), len(op.Vars))
		v.exprs(b.Values...)
		v.hide(outer)
	}
	v.defineAll(op)
}

func (v *verifier) path(p *Path) {
	if len(p.Groups) == 0 {
		v.expect(false, "a path has no groups")
		return
	}
	v.required(p.From, "the start of a path")
	v.exprs(p.To, p.Limit, p.Selector.Count, p.Plan.MaxCost)
	if f := p.Fallback; f != nil {
		outer := len(v.scope)
		v.block(f.Body)
		v.exprs(f.Values...)
		v.hide(outer)
		fits := func(output **Var, value Expr) bool { return *output == nil || value != nil }
		v.expect(slices.EqualFunc(p.Outputs(), f.Values, fits), "a fallback lacks a value")
	}
	for i := range p.Groups {
		v.required(p.Groups[i].Min, "the least length of a group")
		v.exprs(p.Groups[i].Max)
	}
	v.cursors = append(v.cursors, p.Cursor)
	v.exprs(p.Cost, p.StartCost)
	for _, a := range p.Accumulators {
		v.required(a.Init, "the first value of an accumulator")
		v.required(a.Step, "the step of an accumulator")
	}
	if p.Summary != nil {
		v.exprs(p.Summary.Rising)
	}
	if b := p.Plan.Backward; b != nil {
		v.exprs(b.Step.Admit, b.Cost)
	}
	for i := range p.Groups {
		g := &p.Groups[i]
		v.expect(g.Lead < len(g.Steps) && (g.Open || g.Lead == 0), "a group has no steps to repeat, or a lead without being open")
		for _, step := range g.Steps {
			v.exprs(step.Admit)
		}
		v.exprs(g.Emit, g.Continue)
		v.define(g.Node, g.Edge, g.Edges, g.Nodes)
	}
	v.cursors = v.cursors[:len(v.cursors)-1]
	v.define(p.Length, p.Total, p.Path)
	for _, a := range p.Accumulators {
		v.define(a.Var)
	}
	if p.Summary != nil {
		v.define(p.Summary.Element)
	}
	v.method(p)
}

// method checks that the uniqueness, selector, order and plan of p go together.
func (v *verifier) method(p *Path) {
	selects := p.Selector.Keep != Every
	v.expect(!selects || p.Unique.Within == PerPath, "a selector needs paths that do not compete for elements")
	v.expect(p.Unique.Of == Nothing || p.Unique.Within == PerPath || p.Order != AnyOrder, "uniqueness %v needs an order", p.Unique)
	v.expect(p.Unique.Of != Departures || p.Unique.Within == PerLevel || p.Unique.Within == Global, "uniqueness %v does not exist", p.Unique)
	v.expect(p.Cost != nil || p.Total == nil && p.StartCost == nil, "a path has a total but no cost")
	v.expect(!p.Selector.Greedy || len(p.Groups) == 1 && p.Settles(), "a greedy selector must keep any or all shortest paths of one group")
	v.expect(p.Plan.Driver != BFS && p.Plan.Driver != Dijkstra || p.Memoryless(), "%v needs a pattern without memory", p.Plan.Driver)
	v.expect((p.Plan.Driver == StateSearch) == (p.Summary != nil), "a state search and a summary need each other")
	_, sweeps := p.From.(*EveryNode)
	v.expect(sweeps == (p.Plan.Driver == Sweep), "a sweep and a start from all nodes need each other")
	v.expect(!p.Plan.Prune && !p.Plan.BothEnds || p.To != nil, "the plan needs a known end")
	v.expect(!p.Plan.BothEnds || (p.Settles() || p.Memoryless() && p.Cost != nil) && !p.Selector.Greedy && p.Groups[0].Continue == nil, "the pattern cannot be searched from both ends")
}

func (v *verifier) required(e Expr, what string) {
	v.expect(e != nil, "%s is missing", what)
	v.exprs(e)
}

func (v *verifier) exprs(list ...Expr) {
	for _, e := range list {
		switch e := e.(type) {
		case nil:
		case *Var:
			v.expect(e != nil && v.visible[e], "variable %s is read where it is not visible", Format(e))
		default:
			v.once(e)
			v.expr(e)
		}
	}
}

func (v *verifier) expr(e Expr) {
	defer v.hide(len(v.scope))
	switch e := e.(type) {
	case *Walk:
		v.expect(e.Cursor != nil && slices.Contains(v.cursors, e.Cursor), "%s is read outside its pattern", Format(e))
	case *HashJoin:
		v.operands(e)
		v.block(e.Body)
		v.expect(len(e.Table().Keys) == len(e.Probes) && len(e.Table().Calls) <= 1, "a hash join does not fit its table")
	case *Bind:
		v.binder(e, []Expr{e.Value}, e.Body)
	case *Comprehension:
		v.expect(e.Value != nil, "a comprehension has no value")
		v.binder(e, []Expr{e.List}, e.Cond, e.Value)
	case *Quantified:
		v.binder(e, []Expr{e.List}, e.Cond)
	case *Reduce:
		v.binder(e, []Expr{e.Init, e.List}, e.Step)
	default:
		Blocks(e, func(b *Block) { v.block(*b) })
		v.operands(e)
	}
}

func (v *verifier) binder(e Expr, outside []Expr, inside ...Expr) {
	v.exprs(outside...)
	v.defineAll(e)
	v.exprs(inside...)
}
