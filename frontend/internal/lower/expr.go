// Package lower is what the three dialects share in translating to IR: scopes,
// the common expressions, function calls and the extraction of aggregates.
//
// A frontend fills in one [Exprs] for each statement:
//
//	x := &lower.Exprs{Library: env.Library, Scope: new(lower.Scope), Operators: operators, Functions: functions}
//	x.Own = func(e syntax.Expr) ir.Expr { ... its own nodes, and exceptions ...; return x.Shared(e) }
//
// To lower the items of a projection that may aggregate:
//
//	group := &ir.Aggregate{Keys: ...}
//	item := x.Aggregating(group, tree) // each aggregate call is now a variable of group
//	item = lower.Lift(group, item, func(v *ir.Var) ir.Expr { ... v is neither a key nor aggregated ... })
//
// As in package syntax, an error is a panic with a *diag.Error: the frontend's
// Lower method defers syntax.Catch.
package lower

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Exprs lowers the expressions of one statement.
type Exprs struct {
	Library   *builtin.Library
	Budget    *budget.Budget // may be nil
	Warnings  *diag.Warnings // may be nil
	Scope     *Scope
	Operators Operators
	Functions *Functions
	Class     diag.Class // of semantic errors

	// Own lowers every expression, and calls Shared for those that it has no rule for.
	// It must lower the dialect's own nodes, and Slice.
	Own func(syntax.Expr) ir.Expr
	// Truth, if set, is applied to what is used as a condition.
	Truth func(ir.Expr) ir.Expr
	// Iterates, if set, is told of a variable that runs over a list, before its uses are lowered.
	Iterates func(item *ir.Var, list ir.Expr)

	group  *ir.Aggregate // where aggregate calls go; nil where there may be none
	copied int           // nodes made by Clone
}

// Errorf returns a semantic error at span.
func (x *Exprs) Errorf(span diag.Span, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Semantic, span, format, args...).WithClass(x.Class)
}

// Expr lowers e, which may be nil.
func (x *Exprs) Expr(e syntax.Expr) ir.Expr {
	if e == nil {
		return nil
	}
	x.Budget.Pace()
	return x.Own(e)
}

// Each lowers several expressions.
func (x *Exprs) Each(list []syntax.Expr) []ir.Expr {
	lowered := make([]ir.Expr, len(list))
	for i, e := range list {
		lowered[i] = x.Expr(e)
	}
	return lowered
}

// Condition lowers e, which may be nil, for use as a condition.
func (x *Exprs) Condition(e syntax.Expr) ir.Expr {
	if e == nil || x.Truth == nil {
		return x.Expr(e)
	}
	return x.Truth(x.Expr(e))
}

// Declare binds name to a new variable in the current scope.
func (x *Exprs) Declare(name syntax.Name) *ir.Var {
	x.Budget.Pace()
	v := &ir.Var{Span: name.Span, Name: name.Text}
	x.Scope.Bind(name.Text, v)
	return v
}

// Resolve returns the variable called name, or fails.
func (x *Exprs) Resolve(name syntax.Name) *ir.Var {
	v := x.Scope.Lookup(name.Text)
	if v == nil {
		panic(x.Errorf(name.Span, "variable %s is not defined%s", name.Text, diag.DidYouMean(name.Text, x.Scope.Names())))
	}
	return v
}

// Nested runs lower in a new scope within the current one, where no aggregate may be called.
func (x *Exprs) Nested(lower func()) {
	scope, group := x.Scope, x.group
	x.Scope, x.group = &Scope{Parent: scope}, nil
	lower()
	x.Scope, x.group = scope, group
}

// Shared lowers a node of package syntax.
func (x *Exprs) Shared(e syntax.Expr) ir.Expr {
	span := e.Where()
	switch e := e.(type) {
	case *syntax.Null:
		return &ir.Const{Span: span}
	case *syntax.Bool:
		return &ir.Const{Span: span, Value: value.Bool(e.Value)}
	case *syntax.Int:
		return &ir.Const{Span: span, Value: value.Int(e.Value)}
	case *syntax.Float:
		return &ir.Const{Span: span, Value: value.Float(e.Value)}
	case *syntax.String:
		return Text(span, e.Value)
	case *syntax.Param:
		return &ir.Param{Span: span, Name: e.Text}
	case *syntax.Variable:
		return x.Resolve(syntax.Name(*e))
	case *syntax.List:
		return &ir.List{Span: span, Items: x.Each(e.Items)}
	case *syntax.Map:
		return x.Map(span, e.Entries)
	case *syntax.Property:
		return &ir.Property{Span: span, Of: x.Expr(e.Of), Name: e.Key.Text}
	case *syntax.Index:
		return Call(span, ir.FuncIndex, x.Expr(e.Of), x.Expr(e.At))
	case *syntax.Unary:
		return x.Operators.Unary[e.Op](span, x.Expr(e.Operand))
	case *syntax.Binary:
		return x.Operators.Binary[e.Op](span, x.Expr(e.Left), x.Expr(e.Right))
	case *syntax.Call:
		return x.call(e)
	case *syntax.Case:
		return x.conditional(e)
	case *syntax.Comprehension:
		return x.comprehension(e)
	case *syntax.Reduce:
		return x.reduce(e)
	}
	panic(x.Errorf(span, "this expression cannot be used here"))
}

// Map lowers the entries of a map. Of a repeated key, the last value counts.
func (x *Exprs) Map(span diag.Span, entries []syntax.Entry) *ir.Map {
	m, places := &ir.Map{Span: span}, map[string]int{}
	for _, entry := range entries {
		v := x.Expr(entry.Value)
		if at, repeated := places[entry.Key.Text]; repeated {
			m.Values[at] = v
			continue
		}
		places[entry.Key.Text] = len(m.Keys)
		m.Keys, m.Values = append(m.Keys, entry.Key.Text), append(m.Values, v)
	}
	return m
}

func (x *Exprs) conditional(e *syntax.Case) ir.Expr {
	branches := func(test func(syntax.Expr) ir.Expr) ir.Expr {
		c := &ir.Case{Span: e.Span}
		for _, branch := range e.Branches {
			c.Arms = append(c.Arms, ir.Arm{When: test(branch.When), Then: x.Expr(branch.Then)})
		}
		if c.Else = x.Expr(e.Else); c.Else == nil {
			c.Else = &ir.Const{Span: e.Span}
		}
		return c
	}
	if e.Subject == nil {
		return branches(x.Condition)
	}
	return Once(x.Expr(e.Subject), func(subject *ir.Var) ir.Expr {
		return branches(func(when syntax.Expr) ir.Expr {
			return &ir.Compare{Span: when.Where(), Rules: x.Operators.Rules, Left: subject, Right: x.Expr(when)}
		})
	})
}

var quantifiers = map[string]ir.Quantifier{"all": ir.All, "any": ir.Any, "none": ir.None, "single": ir.Single}

func (x *Exprs) comprehension(e *syntax.Comprehension) ir.Expr {
	c := &ir.Comprehension{Span: e.Span, List: x.Expr(e.List)}
	x.Nested(func() {
		c.Var = x.item(e.Var, c.List)
		c.Cond = x.Condition(e.Filter)
		if c.Value = x.Expr(e.Result); c.Value == nil {
			c.Value = c.Var
		}
	})
	if quantifier, ok := quantifiers[e.Quantifier]; ok {
		return &ir.Quantified{Span: e.Span, Quantifier: quantifier, Var: c.Var, List: c.List, Cond: c.Cond}
	}
	return c
}

func (x *Exprs) reduce(e *syntax.Reduce) ir.Expr {
	r := &ir.Reduce{Span: e.Span, Init: x.Expr(e.Initial), List: x.Expr(e.List)}
	x.Nested(func() {
		r.Total, r.Var = x.Declare(e.Total), x.item(e.Var, r.List)
		r.Step = x.Expr(e.Step)
	})
	return r
}

func (x *Exprs) item(name syntax.Name, list ir.Expr) *ir.Var {
	v := x.Declare(name)
	if x.Iterates != nil {
		x.Iterates(v, list)
	}
	return v
}
