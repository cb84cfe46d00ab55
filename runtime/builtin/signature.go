package builtin

import (
	"errors"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// call is the body of a Function.
type call = func(env *Env, args []value.Value) (value.Value, error)

// The sets of kinds that parameters take.
const (
	aBoolean  value.Kinds = 1 << value.BoolKind
	anInteger value.Kinds = 1 << value.IntKind
	aNumber               = value.Numbers
	aString   value.Kinds = 1 << value.StringKind
	aList     value.Kinds = 1 << value.ListKind
	aMap      value.Kinds = 1 << value.MapKind
	aNode     value.Kinds = 1 << value.NodeKind
	anEdge    value.Kinds = 1 << value.EdgeKind
	aPath     value.Kinds = 1 << value.PathKind
	aDuration value.Kinds = 1 << value.DurationKind
	anInstant             = value.Instants
	anElement             = aNode | anEdge
	anyValue              = value.AnyKind
)

// typed returns a Strict function whose body sees only arguments of the given kinds.
func typed(name string, body call, params ...value.Kinds) Function {
	return Function{name, len(params), len(params), Strict, func(env *Env, args []value.Value) (value.Value, error) {
		for i := range args {
			if kinds := params[min(i, len(params)-1)]; !kinds.Has(args[i].Kind()) {
				return value.Null, wrongKind(name, kinds, args[i])
			}
		}
		return body(env, args)
	}}
}

// optional lets a call leave out the last n arguments.
func (f Function) optional(n int) Function {
	f.MinArgs -= n
	return f
}

// variadic lets a call repeat the last argument.
func (f Function) variadic() Function {
	f.MaxArgs = Variadic
	return f
}

// as registers f under a name of the library's own. Its messages keep the name that users know it by.
func (f Function) as(name string) Function {
	f.Name = name
	return f
}

// with adds traits.
func (f Function) with(traits Traits) Function {
	f.Traits |= traits
	return f
}

// unary makes a body of a function of one value that cannot fail.
func unary(f func(value.Value) value.Value) call {
	return func(_ *Env, args []value.Value) (value.Value, error) { return f(args[0]), nil }
}

// binary makes a body of an operator.
func binary(f func(env *Env, a, b value.Value) (value.Value, error)) call {
	return func(env *Env, args []value.Value) (value.Value, error) { return f(env, args[0], args[1]) }
}

func wrongKind(function string, want value.Kinds, got value.Value) error {
	return kindMismatch{want, got.Kind()}.in(function)
}

// kindMismatch is the cause of an error about an argument's kind.
type kindMismatch struct {
	want value.Kinds
	got  value.Kind
}

func (k kindMismatch) Error() string {
	return "expects " + describeKinds(k.want) + ", not " + aOrAn(k.got)
}

func (k kindMismatch) in(function string) error {
	err := diag.Failf(diag.TypeError, "%s %v", function, k)
	err.Cause = k
	return err
}

// ApplyAs is Apply for a function that the user knows by another name.
func (f *Function) ApplyAs(name ir.Spelling, env *Env, args []value.Value) (value.Value, error) {
	result, err := f.Apply(env, args)
	if err != nil && name != "" && f.Traits&Hosted == 0 {
		if mismatch, ok := errors.AsType[kindMismatch](err); ok {
			err = mismatch.in(string(name))
		}
	}
	return result, err
}

func badArgument(format string, args ...any) error {
	return diag.Failf(diag.ArgumentError, format, args...)
}

func describeKinds(kinds value.Kinds) string {
	var names []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		if kinds.Has(kind) {
			names = append(names, aOrAn(kind))
		}
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func aOrAn(kind value.Kind) string {
	switch kind {
	case value.NullKind, value.EmptyKind:
		return kind.String()
	case value.IntKind, value.EdgeKind:
		return "an " + kind.String()
	default:
		return "a " + kind.String()
	}
}

// listOf returns the list of f for each item.
func listOf[T any](items []T, f func(T) value.Value) value.Value {
	values := make([]value.Value, len(items))
	for i, item := range items {
		values[i] = f(item)
	}
	return value.List(values)
}
