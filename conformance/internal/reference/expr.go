package reference

import (
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

func (e *evaluator) passes(cond ir.Expr, r row) bool {
	return cond == nil || truth(e.eval(cond, r)).IsTrue()
}

func truth(v value.Value) value.Value {
	if v.Kind() != value.BoolKind && !v.IsUnknown() {
		failf("%v is no truth value", v)
	}
	return v
}

func (e *evaluator) evalAll(exprs []ir.Expr, r row) []value.Value {
	values := make([]value.Value, len(exprs))
	for i, x := range exprs {
		values[i] = e.eval(x, r)
	}
	return values
}

func (e *evaluator) eval(x ir.Expr, r row) value.Value {
	switch x := x.(type) {
	case nil:
		return value.Null
	case *ir.Const:
		return x.Value
	case *ir.Param:
		return e.params[x.Name]
	case *ir.Var:
		return r.vars[x]
	case *ir.Walk:
		return r.walks[x.Cursor].read(x.Part, x.Back)
	case *ir.Property:
		return must(e.env.Property(e.eval(x.Of, r), x.Name))
	case *ir.HasLabel:
		return must(e.env.HasLabel(e.eval(x.Of, r), x.Label))
	case *ir.Compare:
		return builtin.Compare(x.Op, x.Rules, e.eval(x.Left, r), e.eval(x.Right, r))
	case *ir.And:
		return connect(e.evalAll(x.Terms, r), value.False)
	case *ir.Or:
		return connect(e.evalAll(x.Terms, r), value.True)
	case *ir.Not:
		return not(e.eval(x.Of, r))
	case *ir.IsNull:
		return value.Bool(e.eval(x.Of, r).IsNull())
	case *ir.Call:
		return must(e.library.Function(x.Func).Apply(e.env, e.evalAll(x.Args, r)))
	case *ir.Case:
		for _, arm := range x.Arms {
			if e.passes(arm.When, r) {
				return e.eval(arm.Then, r)
			}
		}
		return e.eval(x.Else, r)
	case *ir.Bind:
		return e.eval(x.Body, r.with(x.Var, e.eval(x.Value, r)))
	case *ir.List:
		return value.List(e.evalAll(x.Items, r))
	case *ir.Map:
		var entries []value.Entry
		for i, v := range e.evalAll(x.Values, r) {
			entries = append(entries, value.Entry{Key: x.Keys[i], Value: v})
		}
		return value.Map(entries)
	case *ir.Masked:
		return e.eval(x.Of, r).Through(x.View)
	case *ir.Comprehension, *ir.Quantified, *ir.Reduce:
		return e.overList(x, r)
	case *ir.Exists:
		return value.Bool(len(e.block(x.Body, r)) > 0)
	case *ir.Subquery:
		return append(e.column(x.Value, e.block(x.Body, r)), value.Null)[0]
	case *ir.Collect:
		return value.List(e.column(x.Value, e.block(x.Body, r)))
	default:
		panic(fmt.Sprintf("reference: no rule for %T", x))
	}
}

func (e *evaluator) column(x ir.Expr, rows []row) (values []value.Value) {
	for _, r := range rows {
		values = append(values, e.eval(x, r))
	}
	return values
}

// connect is And if false decides it, and Or if true does.
func connect(terms []value.Value, decisive value.Value) value.Value {
	for _, outcome := range []value.Value{decisive, value.Null, value.Empty} {
		if slices.ContainsFunc(terms, func(v value.Value) bool { return truth(v).Equal(outcome) }) {
			return outcome
		}
	}
	return not(decisive)
}

func not(v value.Value) value.Value {
	if truth(v).IsUnknown() {
		return v
	}
	return value.Bool(v.IsFalse())
}

func (e *evaluator) overList(x ir.Expr, r row) value.Value {
	each := func(v *ir.Var, list ir.Expr) (rows []row, known bool) {
		values := e.eval(list, r)
		if !values.IsUnknown() && values.Kind() != value.ListKind {
			failf("%v is no list", values)
		}
		for _, item := range values.List() {
			rows = append(rows, r.with(v, item))
		}
		return rows, !values.IsUnknown()
	}
	switch x := x.(type) {
	case *ir.Comprehension:
		if rows, known := each(x.Var, x.List); known {
			return value.List(e.column(x.Value, slices.DeleteFunc(rows, func(r row) bool { return !e.passes(x.Cond, r) })))
		}
	case *ir.Quantified:
		if rows, known := each(x.Var, x.List); known {
			return quantify(x.Quantifier, e.column(x.Cond, rows))
		}
	case *ir.Reduce:
		if rows, known := each(x.Var, x.List); known {
			total := e.eval(x.Init, r)
			for _, item := range rows {
				total = e.eval(x.Step, item.with(x.Total, total))
			}
			return total
		}
	}
	return value.Null
}

func quantify(q ir.Quantifier, outcomes []value.Value) value.Value {
	switch q {
	case ir.All:
		return connect(outcomes, value.False)
	case ir.Any:
		return connect(outcomes, value.True)
	case ir.None:
		return not(connect(outcomes, value.True))
	}
	matches := len(slices.DeleteFunc(slices.Clone(outcomes), func(v value.Value) bool { return !v.IsTrue() }))
	if matches <= 1 && slices.ContainsFunc(outcomes, value.Value.IsNull) {
		return value.Null
	}
	return value.Bool(matches == 1)
}
