package lower

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// Functions maps a dialect's function names, in any letter case, to the library's.
type Functions struct {
	targets map[string]string
	names   []string
}

// NewFunctions takes each function or aggregate of the dialect, spelled as in its manual, with its
// name in the library. One that Exprs.Own lowers maps to "", so that it is still suggested.
func NewFunctions(targets map[string]string) *Functions {
	f := &Functions{make(map[string]string, len(targets)), slices.Sorted(maps.Keys(targets))}
	for name, target := range targets {
		f.targets[strings.ToLower(name)] = target
	}
	return f
}

// Names returns the dialect's names, sorted.
func (f *Functions) Names() []string { return slices.Clone(f.names) }

// Target returns the library's name for one of the dialect's own functions, or "".
func (f *Functions) Target(name string) string { return f.targets[strings.ToLower(name)] }

// Target returns the library's name for what the dialect calls name, or "". The host's functions come first.
func (x *Exprs) Target(name string) string {
	if hosted := x.Library.HostFunction(name); hosted != nil {
		return hosted.Name
	}
	return x.Functions.Target(name)
}

// ResultOf returns the declared result of the library's function or aggregate.
func (x *Exprs) ResultOf(target string) builtin.Result {
	if function := x.Library.Function(target); function != nil {
		return function.Result
	}
	if aggregate := x.Library.Aggregate(target); aggregate != nil {
		return aggregate.Result
	}
	return builtin.Result{Kinds: kinds.Any, Items: kinds.Any}
}

func (x *Exprs) call(e *syntax.Call) ir.Expr {
	target := x.Target(e.Name.Text)
	if target == "" {
		known := slices.Values(slices.Concat(x.Functions.names, x.Library.HostFunctions()))
		panic(x.Errorf(e.Name.Span, "unknown function %s%s", e.Name.Text, diag.DidYouMean(e.Name.Text, known)))
	}
	return x.CallAs(e, target)
}

// CallAs lowers e as a call of the library's function or aggregate target.
func (x *Exprs) CallAs(e *syntax.Call, target string) ir.Expr {
	if aggregate := x.Library.Aggregate(target); aggregate != nil {
		return x.aggregate(e, aggregate)
	}
	function := x.Library.Function(target)
	if function == nil {
		panic(x.Errorf(e.Name.Span, "function %s is not supported", e.Name.Text))
	}
	x.CheckScalarCall(e, function.MinArgs, function.MaxArgs)
	return CallFor(e, target, x.Each(e.Args)...)
}

// CallFor returns a call of the library's function that does the work of e, and has e's name in messages.
func CallFor(e *syntax.Call, function string, args ...ir.Expr) ir.Expr {
	return &ir.Call{Span: e.Span, Func: function, Args: args, As: ir.Spelling(e.Name.Text)}
}

// CheckScalarCall fails unless e is a plain call with a number of arguments in the given range.
func (x *Exprs) CheckScalarCall(e *syntax.Call, least, most int) {
	if e.Distinct || e.Star {
		panic(x.Errorf(e.Span, "%s is not an aggregate, so it takes neither DISTINCT nor *", e.Name.Text))
	}
	x.CheckArity(e.Name, len(e.Args), least, most)
}

// CheckArity fails unless given is in the range. most may be builtin.Variadic.
func (x *Exprs) CheckArity(callee syntax.Name, given, least, most int) {
	if given >= least && (given <= most || most == builtin.Variadic) {
		return
	}
	expected := fmt.Sprintf("%d to %d arguments", least, most)
	if most == least || most == builtin.Variadic {
		expected = fmt.Sprintf("%d argument", least)
		if least != 1 {
			expected += "s"
		}
	}
	if most == builtin.Variadic {
		expected = "at least " + expected
	}
	panic(x.Errorf(callee.Span, "%s takes %s, not %d", callee.Text, expected, given))
}

// ArgumentOf returns the argument of e if it is a call of function, or else nil.
func ArgumentOf(function string, e ir.Expr) ir.Expr {
	if call, ok := e.(*ir.Call); ok && call.Func == function {
		return call.Args[0]
	}
	return nil
}
