package builtin

import (
	"errors"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// Variadic is the MaxArgs of a function that takes any number of arguments.
const Variadic = fn.Variadic

// Function is a scalar function.
type Function struct {
	Name             string
	MinArgs, MaxArgs int
	Traits           Traits
	// Call must not keep or change the slice args. Its errors are made with diag.Failf.
	Call func(env *Env, args []value.Value) (value.Value, error)
	// Params holds the kinds that each argument may have; read it with Param. An argument of another kind
	// makes the call fail, except for null and empty where the function is Strict.
	Params []value.Kinds
	// Result describes what Call returns. It leaves out the null that Strict gives without a call.
	Result Result
}

// Result is what is certain about the value of a function or an aggregate, whatever its arguments:
// its Kinds, the kinds of its Items if it is a list, and whether a number is NonNegative.
type Result = fn.Result

// Param returns the kinds that the argument at index i may have.
func (f *Function) Param(i int) value.Kinds { return param(f.Params, i) }

// param repeats the last of params, and takes none to mean any kind.
func param(params []value.Kinds, i int) value.Kinds {
	if len(params) == 0 {
		return kinds.Any
	}
	return params[min(i, len(params)-1)]
}

// Pure reports whether the result depends only on the arguments, the graph and the time of the statement,
// so that a call may be moved, repeated or left out.
func (f *Function) Pure() bool { return f.Traits&Volatile == 0 }

// Traits are what the compiler may assume about a Function.
type Traits uint8

// The traits. To exceed a limit of time, steps or memory does not count as failing.
const (
	Strict     = Traits(fn.Strict)     // null, without a call, if an argument is null or empty
	Total      = Traits(fn.Total)      // never fails, whatever the arguments
	ReadsGraph = Traits(fn.ReadsGraph) // needs Env.Graph, unless no argument holds an element
	Volatile   = Traits(fn.Volatile)   // must be called exactly where and as often as written: rand, the clock, a lookup
	Hosted     = Traits(fn.Hosted)     // registered by the host, so that every dialect knows it by this name
	Safe       = Traits(fn.Safe)       // never fails on arguments of the kinds in Params, or on null and empty if Strict; every Total function is
)

// completed adds the traits that follow from others.
func (t Traits) completed() Traits {
	if t&Total != 0 {
		t |= Safe
	}
	return t
}

// Apply calls f, observing Strict.
func (f *Function) Apply(env *Env, args []value.Value) (value.Value, error) {
	if f.Traits&Strict != 0 {
		for i := range args {
			if args[i].IsUnknown() {
				return value.Null, nil
			}
		}
	}
	return f.Call(env, args)
}

// ApplyAs is Apply for a function that the user knows by another name.
func (f *Function) ApplyAs(name ir.Spelling, env *Env, args []value.Value) (value.Value, error) {
	result, err := f.Apply(env, args)
	if err != nil && name != "" && f.Traits&Hosted == 0 {
		if mismatch, ok := errors.AsType[fn.KindMismatch](err); ok {
			err = mismatch.In(string(name))
		}
	}
	return result, err
}
