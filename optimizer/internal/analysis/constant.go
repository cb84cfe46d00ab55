package analysis

import (
	"context"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// evaluation bounds the work and the result of one call. One that needs more, or fails, is left for the machine.
var evaluation = budget.Limits{Memory: 1 << 16, Steps: 1 << 16}

// Apply evaluates e on the values of its operands, if that can be done now.
func (o *Context) Apply(e ir.Expr, args []value.Value) (value.Value, bool) {
	switch e := e.(type) {
	case *ir.List:
		return value.List(args), true
	case *ir.Map:
		entries := make([]value.Entry, len(args))
		for i, v := range args {
			entries[i] = value.Entry{Key: e.Keys[i], Value: v}
		}
		return value.Map(entries), true
	case *ir.Compare:
		return builtin.Compare(e.Op, e.Rules, args[0], args[1]), true
	case *ir.IsNull:
		return value.Bool(args[0].IsNull()), true
	case *ir.Not:
		return value.Bool(args[0].IsFalse()), args[0].Kind() == value.BoolKind
	case *ir.HasLabel:
		return value.Null, args[0].IsUnknown()
	case *ir.Property:
		v, _ := args[0].Get(e.Name)
		return v, args[0].IsUnknown() || args[0].Kind() == value.MapKind
	case *ir.Call:
		return o.applyFunction(e.Func, args)
	default:
		return value.Null, false
	}
}

func (o *Context) applyFunction(name string, args []value.Value) (value.Value, bool) {
	f := o.Library.Function(name)
	// The machine loops over a range without making it.
	if f == nil || f.Traits&(builtin.Volatile|builtin.Hosted) != 0 || name == ir.FuncRange {
		return value.Null, false
	}
	env := builtin.Env{Context: context.Background(), Budget: new(budget.Budget)}
	env.Budget.Start(env.Context, evaluation)
	v, err := f.Apply(&env, args)
	return v, err == nil
}
