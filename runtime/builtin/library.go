// Package builtin is the library of functions, aggregates and procedures that
// all dialects share. Names here are the IR's; each frontend maps its own to them.
package builtin

import (
	"context"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// Env is what a function can reach. One goroutine uses it at a time.
type Env struct {
	Context context.Context
	Graph   store.Reader // nil while constants are folded
	// Budget must Afford a result that can be much larger than the arguments before it is
	// made, and be told of long loops with Spend.
	Budget *budget.Budget
	Now    time.Time // when the statement began; zero while constants are folded
}

// Variadic is the MaxArgs of a function that takes any number of arguments.
const Variadic = -1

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

// Result is what is certain about the value of a function or an aggregate, whatever its arguments.
type Result struct {
	Kinds value.Kinds
	Items value.Kinds // of the items, if Kinds has lists; else none
	// NonNegative says that a number is never below zero. A float may still be NaN, as abs(NaN) is.
	NonNegative bool
}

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
	Strict     Traits = 1 << iota // null, without a call, if an argument is null or empty
	Total                         // never fails, whatever the arguments
	ReadsGraph                    // needs Env.Graph, unless no argument holds an element
	Volatile                      // must be called exactly where and as often as written: rand, the clock, a lookup
	Hosted                        // registered by the host, so that every dialect knows it by this name
	Safe                          // never fails on arguments of the kinds in Params, or on null and empty if Strict; every Total function is
)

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

// Aggregate is a function of many rows.
type Aggregate struct {
	Name             string
	MinArgs, MaxArgs int
	Fold             Fold
	// Retains says that the accumulator keeps every first argument, so the machine counts their memory.
	Retains bool
	// New is nil for FoldCount, which the machine does itself.
	New func() Accumulator
	// Params is as for a Function. Rows whose first argument is null or empty are skipped.
	Params []value.Kinds
	Result Result // also of a group without rows
	Traits Traits // Safe, Total or neither
}

// Param returns the kinds that the argument at index i may have.
func (a *Aggregate) Param(i int) value.Kinds { return param(a.Params, i) }

// Fold names the plain aggregate that an Aggregate agrees with while its inputs are numbers.
// The machine may then hand it partial results in place of rows.
type Fold uint8

// The folds.
const (
	NoFold Fold = iota
	FoldCount
	FoldSum
	FoldMin
	FoldMax
)

// Accumulator computes an Aggregate for one group.
type Accumulator interface {
	// Add takes one row, whose first argument is neither null nor empty. It must not keep the slice.
	Add(env *Env, args []value.Value) error
	Result(env *Env) (value.Value, error)
}

// Procedure is a function that gives rows.
type Procedure struct {
	Name            string
	Inputs, Outputs []Field
	// Call gives rows of len(Outputs) values. It may keep args. The machine has checked them against
	// Inputs, and turned an integer into a float where only that fits.
	Call func(env *Env, args []value.Value) iter.Seq2[[]value.Value, error]
}

// Field is an input or output of a Procedure.
type Field struct {
	Name  string
	Kinds value.Kinds
}

// Library is an immutable set of functions, aggregates and procedures.
// The nil Library is the standard one.
type Library struct {
	functions  map[string]*Function
	procedures map[string]*Procedure
}

// The standard library, filled in by each file's init.
var (
	functions  = map[string]*Function{}
	aggregates = map[string]*Aggregate{}
)

func register(list ...Function) {
	for i := range list {
		if functions[list[i].Name] != nil {
			panic("builtin: two functions named " + list[i].Name)
		}
		functions[list[i].Name] = &list[i]
	}
}

func registerAggregates(list ...Aggregate) {
	for i := range list {
		if aggregates[list[i].Name] != nil {
			panic("builtin: two aggregates named " + list[i].Name)
		}
		aggregates[list[i].Name] = &list[i]
	}
}

// hostPrefix keeps a host's functions apart from the standard ones, present and future.
const hostPrefix = "host:"

// With returns a library that also has the host's functions and procedures.
func (l *Library) With(hosted []Function, procedures []Procedure) *Library {
	extended := &Library{map[string]*Function{}, map[string]*Procedure{}}
	if l != nil {
		maps.Copy(extended.functions, l.functions)
		maps.Copy(extended.procedures, l.procedures)
	}
	for _, f := range hosted {
		f.Name, f.Traits = hostPrefix+f.Name, f.Traits.plus(f.Traits|Hosted)
		if f.Result.Kinds == 0 {
			f.Result = resultOf(kinds.Any)
		}
		maps.DeleteFunc(extended.functions, func(name string, _ *Function) bool { return strings.EqualFold(name, f.Name) })
		extended.functions[f.Name] = &f
	}
	for _, p := range procedures {
		extended.procedures[p.Name] = &p
	}
	return extended
}

// Function returns the function that an ir.Call names, or nil.
func (l *Library) Function(name string) *Function {
	if f := functions[name]; f != nil || l == nil {
		return f
	}
	return l.functions[name]
}

// HostFunction returns the function that the host registered under name, in any letter case, or nil.
// Its Name is what an ir.Call must say. A frontend looks here first.
func (l *Library) HostFunction(name string) *Function {
	if l == nil {
		return nil
	}
	for _, f := range l.functions {
		if strings.EqualFold(f.Name[len(hostPrefix):], name) {
			return f
		}
	}
	return nil
}

// HostFunctions returns the names that HostFunction knows, sorted.
func (l *Library) HostFunctions() []string {
	if l == nil {
		return nil
	}
	names := slices.Sorted(maps.Keys(l.functions))
	for i := range names {
		names[i] = names[i][len(hostPrefix):]
	}
	return names
}

// Aggregate returns the aggregate of that name, or nil.
func (*Library) Aggregate(name string) *Aggregate { return aggregates[name] }

// Procedure returns the procedure of that name, or nil.
func (l *Library) Procedure(name string) *Procedure {
	if l == nil {
		return nil
	}
	return l.procedures[name]
}

// Procedures returns the names of all procedures, sorted.
func (l *Library) Procedures() []string {
	if l == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(l.procedures))
}
