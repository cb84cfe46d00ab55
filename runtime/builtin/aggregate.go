package builtin

import (
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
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
	NoFold    = Fold(fn.NoFold)
	FoldCount = Fold(fn.FoldCount)
	FoldSum   = Fold(fn.FoldSum)
	FoldMin   = Fold(fn.FoldMin)
	FoldMax   = Fold(fn.FoldMax)
	FoldMean  = Fold(fn.FoldMean)
)

// Accumulator computes an Aggregate for one group.
type Accumulator interface {
	// Add takes one row, whose first argument is neither null nor empty. It must not keep the slice.
	Add(env *Env, args []value.Value) error
	Result(env *Env) (value.Value, error)
}
