package builtin

import (
	"errors"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// call is the body of a Function.
type call = func(env *Env, args []value.Value) (value.Value, error)

// declare returns a function whose body checks its own arguments.
func declare(name string, body call, params ...value.Kinds) Function {
	return Function{Name: name, MinArgs: len(params), MaxArgs: len(params), Call: body, Params: params}
}

// typed returns a Strict function whose body sees only arguments of the given kinds.
func typed(name string, body call, params ...value.Kinds) Function {
	return declare(name, func(env *Env, args []value.Value) (value.Value, error) {
		for i := range args {
			if want := params[min(i, len(params)-1)]; !want.Has(args[i].Kind()) {
				return value.Null, wrongKind(name, want, args[i])
			}
		}
		return body(env, args)
	}, params...).with(Strict)
}

// gives declares the kinds of the result.
func (f Function) gives(result value.Kinds) Function {
	f.Result = resultOf(result)
	return f
}

// givesListOf declares that the result is a list of such items.
func (f Function) givesListOf(items value.Kinds) Function {
	f.Result = Result{Kinds: kinds.List, Items: items}
	return f
}

// orNull adds null to the declared result.
func (f Function) orNull() Function {
	f.Result.Kinds |= kinds.Null
	return f
}

// nonNegative declares that the result is never below zero.
func (f Function) nonNegative() Function {
	f.Result.NonNegative = true
	return f
}

func resultOf(set value.Kinds) Result {
	if set.Has(value.ListKind) {
		return Result{Kinds: set, Items: kinds.Any}
	}
	return Result{Kinds: set}
}

// aggregate returns an aggregate whose accumulator checks its own arguments.
func aggregate(name string, accumulator func() Accumulator, params ...value.Kinds) Aggregate {
	return Aggregate{Name: name, MinArgs: len(params), MaxArgs: len(params), New: accumulator, Params: params}
}

// optional lets a call leave out the last n arguments.
func (a Aggregate) optional(n int) Aggregate {
	a.MinArgs -= n
	return a
}

// gives declares the kinds of the result.
func (a Aggregate) gives(result value.Kinds) Aggregate {
	a.Result = resultOf(result)
	return a
}

// nonNegative declares that the result is never below zero.
func (a Aggregate) nonNegative() Aggregate {
	a.Result.NonNegative = true
	return a
}

// folds names the plain aggregate that a agrees with on numbers.
func (a Aggregate) folds(fold Fold) Aggregate {
	a.Fold = fold
	return a
}

// retaining declares that the accumulator keeps every first argument.
func (a Aggregate) retaining() Aggregate {
	a.Retains = true
	return a
}

// with adds traits.
func (a Aggregate) with(traits Traits) Aggregate {
	a.Traits = a.Traits.plus(traits)
	return a
}

func (t Traits) plus(more Traits) Traits {
	if more&Total != 0 {
		more |= Safe
	}
	return t | more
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
	f.Traits = f.Traits.plus(traits)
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

func describeKinds(set value.Kinds) string {
	var names []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		if set.Has(kind) {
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
