package fn

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

// Operator is the body of a function of two values.
type Operator = func(env *Env, a, b value.Value) (value.Value, error)

// Body is the code of a function. It must not keep or change the slice args.
type Body = func(env *Env, args []value.Value) (value.Value, error)

// Variadic is the MaxArgs of a function that takes any number of arguments.
const Variadic = -1

// A Declaration is a scalar function. Package builtin makes a builtin.Function of it.
type Declaration struct {
	Name             string
	MinArgs, MaxArgs int
	Params           []value.Kinds // the last one repeats
	Result           Result
	Traits           Traits
	Body             Body
	// Title, if set, has the arguments checked before Body is called, and names the function in the error.
	Title string
}

// Result is what is certain about the value of a function or an aggregate, whatever its arguments.
type Result struct {
	Kinds value.Kinds
	Items value.Kinds // of the items, if Kinds has lists; else none
	// NonNegative says that a number is never below zero. A float may still be NaN, as abs(NaN) is.
	NonNegative bool
}

// Traits are what the compiler may assume about a function or an aggregate. builtin.Traits describes each.
type Traits uint8

// The traits.
const (
	Strict Traits = 1 << iota
	Total
	ReadsGraph
	Volatile
	Hosted
	Safe
)

// Declare returns a function whose body checks its own arguments.
func Declare(name string, body Body, params ...value.Kinds) Declaration {
	return Declaration{Name: name, MinArgs: len(params), MaxArgs: len(params), Params: params, Body: body}
}

// Typed returns a Strict function whose body sees only arguments of the given kinds.
func Typed(name string, body Body, params ...value.Kinds) Declaration {
	f := Declare(name, body, params...).With(Strict)
	f.Title = name
	return f
}

// Nullable is Typed for a body that is also given nulls, and so is not Strict.
func Nullable(name string, body Body, params ...value.Kinds) Declaration {
	f := Declare(name, body)
	for _, param := range params {
		f.Params = append(f.Params, param|kinds.Null)
	}
	f.MinArgs, f.MaxArgs, f.Title = len(params), len(params), name
	return f
}

// Gives declares the kinds of the result.
func (f Declaration) Gives(result value.Kinds) Declaration {
	f.Result = resultOf(result)
	return f
}

// GivesListOf declares that the result is a list of such items.
func (f Declaration) GivesListOf(items value.Kinds) Declaration {
	f.Result = Result{Kinds: kinds.List, Items: items}
	return f
}

// OrNull adds null to the declared result.
func (f Declaration) OrNull() Declaration {
	f.Result.Kinds |= kinds.Null
	return f
}

// NonNegative declares that the result is never below zero.
func (f Declaration) NonNegative() Declaration {
	f.Result.NonNegative = true
	return f
}

func resultOf(set value.Kinds) Result {
	if set.Has(value.ListKind) {
		return Result{Kinds: set, Items: kinds.Any}
	}
	return Result{Kinds: set}
}

// Optional lets a call leave out the last n arguments.
func (f Declaration) Optional(n int) Declaration {
	f.MinArgs -= n
	return f
}

// Variadic lets a call repeat the last argument.
func (f Declaration) Variadic() Declaration {
	f.MaxArgs = Variadic
	return f
}

// As registers f under a name of the library's own. Its messages keep the name that users know it by.
func (f Declaration) As(name string) Declaration {
	f.Name = name
	return f
}

// With adds traits.
func (f Declaration) With(traits Traits) Declaration {
	f.Traits |= traits
	return f
}

// Unary makes a body of a function of one value that cannot fail.
func Unary(f func(value.Value) value.Value) Body {
	return func(_ *Env, args []value.Value) (value.Value, error) { return f(args[0]), nil }
}

// Binary makes a body of an operator.
func Binary(f Operator) Body {
	return func(env *Env, args []value.Value) (value.Value, error) { return f(env, args[0], args[1]) }
}
