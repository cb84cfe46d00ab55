package fn

import (
	"github.com/pathvm/pathvm/runtime/value"
)

// An AggregateDeclaration is a function of many rows. Package builtin makes a builtin.Aggregate of it.
type AggregateDeclaration struct {
	Name             string
	MinArgs, MaxArgs int
	Params           []value.Kinds
	Result           Result
	Traits           Traits
	Fold             Fold
	Retains          bool
	New              func() Accumulator
}

// Accumulator computes an aggregate for one group.
type Accumulator interface {
	// Add takes one row, whose first argument is neither null nor empty. It must not keep the slice.
	Add(env *Env, args []value.Value) error
	Result(env *Env) (value.Value, error)
}

// Fold names the plain aggregate that another agrees with while its inputs are numbers.
type Fold uint8

// The folds.
const (
	NoFold Fold = iota
	FoldCount
	FoldSum
	FoldMin
	FoldMax
	FoldMean
)

// DeclareAggregate returns an aggregate whose accumulator checks its own arguments.
func DeclareAggregate(name string, accumulator func() Accumulator, params ...value.Kinds) AggregateDeclaration {
	return AggregateDeclaration{Name: name, MinArgs: len(params), MaxArgs: len(params), Params: params, New: accumulator}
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
