// Package builtin is the registry of the functions, aggregates and procedures that a query can call.
// Names here are the IR's; each frontend maps its own to them.
//
// The functions themselves are below it:
//
//	internal/common    those that several dialects share
//	internal/cypher    Cypher's own, with APOC's and MAGE's
//	internal/uql       UQL's own
//	internal/ngql      nGQL's own
//	internal/property  how a value is fitted to a declared property, for UQL and nGQL
//	internal/fn        how a function is declared, and what it may use
//
// To add a function, to UQL for example:
//
//  1. Write it in the file of internal/uql that has its subject, and declare it in that file's init:
//     fn.Typed("twice", twice, kinds.Number).Gives(kinds.Float).With(fn.Safe).
//  2. Map UQL's name for it to that name, in the table at the top of frontend/uql/functions.go.
//
// The optimizer and the frontends read the declaration, and a test of this package checks it.
package builtin

import (
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	_ "github.com/pathvm/pathvm/runtime/builtin/internal/ngql" // registers its functions
	"github.com/pathvm/pathvm/runtime/value"
)

// The standard library.
var (
	functions  = map[string]*Function{}
	aggregates = map[string]*Aggregate{}
)

func init() {
	for name, f := range fn.Functions {
		functions[name] = &Function{
			Name: name, MinArgs: f.MinArgs, MaxArgs: f.MaxArgs, Params: f.Params, Result: f.Result,
			Traits: Traits(f.Traits).completed(), Call: checkedCall(f),
		}
	}
	for name, a := range fn.Aggregates {
		aggregates[name] = &Aggregate{
			Name: name, MinArgs: a.MinArgs, MaxArgs: a.MaxArgs, Params: a.Params, Result: a.Result,
			Traits: Traits(a.Traits).completed(), Fold: Fold(a.Fold), Retains: a.Retains,
		}
		if a.New != nil {
			aggregates[name].New = func() Accumulator { return accumulator{a.New()} }
		}
	}
}

// checkedCall returns the body of f, behind a check of its arguments if it asks for one.
func checkedCall(f fn.Declaration) func(*Env, []value.Value) (value.Value, error) {
	title, params, body := f.Title, f.Params, f.Body
	return func(env *Env, args []value.Value) (value.Value, error) {
		for i := 0; title != "" && i < len(args); i++ {
			if want := param(params, i); !want.Has(args[i].Kind()) {
				return value.Null, fn.WrongKind(title, want, args[i])
			}
		}
		return body(env.inner(), args)
	}
}

type accumulator struct{ inner fn.Accumulator }

func (a accumulator) Add(env *Env, args []value.Value) error { return a.inner.Add(env.inner(), args) }

func (a accumulator) Result(env *Env) (value.Value, error) { return a.inner.Result(env.inner()) }
