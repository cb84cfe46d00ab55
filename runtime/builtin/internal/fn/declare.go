package fn

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

// Operator is the body of a function of two values.
type Operator = func(env *Env, a, b value.Value) (value.Value, error)

// Body is the code of a Function.
type Body = func(env *Env, args []value.Value) (value.Value, error)

// A Declaration is a Function on its way to Register.
type Declaration struct{ Function }

// Declare returns a function whose body checks its own arguments.
func Declare(name string, code Body, params ...value.Kinds) Declaration {
	return Declaration{Function{Name: name, MinArgs: len(params), MaxArgs: len(params), Call: code, Params: params}}
}

// Typed returns a Strict function whose body sees only arguments of the given kinds.
func Typed(name string, code Body, params ...value.Kinds) Declaration {
	return Declare(name, func(env *Env, args []value.Value) (value.Value, error) {
		for i := range args {
			if want := params[min(i, len(params)-1)]; !want.Has(args[i].Kind()) {
				return value.Null, WrongKind(name, want, args[i])
			}
		}
		return code(env, args)
	}, params...).With(Strict)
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
