package lower

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// FindAggregate returns the first call of an aggregate in e, or nil.
func (x *Exprs) FindAggregate(e syntax.Expr) (found *syntax.Call) {
	syntax.Inspect(e, func(e syntax.Expr) bool {
		if call, ok := e.(*syntax.Call); ok && found == nil && x.Library.Aggregate(x.Target(call.Name.Text)) != nil {
			found = call
		}
		return found == nil
	})
	return found
}

// Aggregating lowers e, adding its aggregate calls to group and leaving their variables
// in their place. Equal calls share a variable.
func (x *Exprs) Aggregating(group *ir.Aggregate, e syntax.Expr) ir.Expr {
	outer := x.group
	x.group = group
	lowered := x.Expr(e)
	x.group = outer
	return lowered
}

func (x *Exprs) aggregate(e *syntax.Call, aggregate *builtin.Aggregate) ir.Expr {
	group := x.group
	if group == nil {
		panic(x.Errorf(e.Span, "the aggregate %s cannot be used here", e.Name.Text))
	}
	if !e.Star {
		x.CheckArity(e.Name, len(e.Args), max(1, aggregate.MinArgs), aggregate.MaxArgs)
	} else if aggregate.Name != ir.FuncCount || e.Distinct {
		panic(x.Errorf(e.Span, "expected an expression as the argument of %s, found *", e.Name.Text))
	}
	x.group = nil
	call := ir.AggregateCall{Span: e.Span, Func: aggregate.Name, Args: x.Each(e.Args), Distinct: e.Distinct}
	x.group = group
	for _, earlier := range group.Calls {
		if earlier.Func == call.Func && earlier.Distinct == call.Distinct && ir.Same(&ir.List{Items: earlier.Args}, &ir.List{Items: call.Args}) {
			return earlier.Var
		}
	}
	call.Var = &ir.Var{Span: e.Span}
	group.Calls = append(group.Calls, call)
	return call.Var
}

// Lift rewrites e, which reads the rows before group, to read the rows after it. Each part that equals a
// key becomes the key's variable. Each other variable from outside e and group becomes what loose returns.
func Lift(group *ir.Aggregate, e ir.Expr, loose func(*ir.Var) ir.Expr) ir.Expr {
	visible := map[*ir.Var]bool{}
	define := func(v **ir.Var) { visible[*v] = true }
	ir.Defines(group, define)
	var lift func(ir.Node)
	replace := func(e *ir.Expr) {
		for _, key := range group.Keys {
			if _, constant := key.Value.(*ir.Const); !constant && ir.Same(*e, key.Value) {
				*e = key.Var
				return
			}
		}
		if v, ok := (*e).(*ir.Var); ok && !visible[v] {
			*e = loose(v)
			return
		}
		lift(*e)
	}
	lift = func(n ir.Node) {
		ir.Defines(n, define)
		ir.Blocks(n, func(b *ir.Block) {
			for _, op := range *b {
				lift(op)
			}
		})
		ir.Operands(n, replace)
	}
	replace(&e)
	return e
}
