package fn

import (
	"github.com/pathvm/pathvm/runtime/value"
)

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

// An AggregateDeclaration is an Aggregate on its way to RegisterAggregates.
type AggregateDeclaration struct{ Aggregate }

// DeclareAggregate returns an aggregate whose accumulator checks its own arguments.
func DeclareAggregate(name string, accumulator func() Accumulator, params ...value.Kinds) AggregateDeclaration {
	return AggregateDeclaration{Aggregate{Name: name, MinArgs: len(params), MaxArgs: len(params), New: accumulator, Params: params}}
}

// Optional lets a call leave out the last n arguments.
func (a AggregateDeclaration) Optional(n int) AggregateDeclaration {
	a.MinArgs -= n
	return a
}

// Gives declares the kinds of the result.
func (a AggregateDeclaration) Gives(result value.Kinds) AggregateDeclaration {
	a.Result = resultOf(result)
	return a
}

// NonNegative declares that the result is never below zero.
func (a AggregateDeclaration) NonNegative() AggregateDeclaration {
	a.Result.NonNegative = true
	return a
}

// Folds names the plain aggregate that a agrees with on numbers.
func (a AggregateDeclaration) Folds(fold Fold) AggregateDeclaration {
	a.Fold = fold
	return a
}

// Retaining declares that the accumulator keeps every first argument.
func (a AggregateDeclaration) Retaining() AggregateDeclaration {
	a.Retains = true
	return a
}

// With adds traits.
func (a AggregateDeclaration) With(traits Traits) AggregateDeclaration {
	a.Traits |= traits
	return a
}
