package fn

import (
	"context"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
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

// The measures of work and memory that functions report to the budget.
const (
	BytesPerStep = 16      // of text scanned or copied
	LargestValue = 1 << 36 // bytes; holds even where there is no memory limit
)

// Afford fails unless count things of size bytes each fit in memory.
func (env *Env) Afford(count, size int64) error {
	if count < 0 || size > 0 && count > LargestValue/size {
		// A budget that has a limit names it.
		if err := env.Afford(1, LargestValue); err != nil {
			return err
		}
		return diag.Errorf(diag.Limit, diag.Span{}, "the result is too large for memory")
	}
	if env.Budget == nil {
		return nil
	}
	return env.Budget.Afford(count * size)
}

// Spend accounts for steps of work, and fails if the query must stop.
func (env *Env) Spend(steps int) error {
	if env.Budget == nil {
		return nil
	}
	return env.Budget.Spend(steps)
}

// Visit accounts for one pass over v, with all that it contains.
func (env *Env) Visit(v value.Value) error { return env.Spend(int(v.Size() / value.Bytes)) }

// Produce accounts for the memory and the work of making a value of that many bytes.
func (env *Env) Produce(bytes int64) error {
	if err := env.Afford(bytes, 1); err != nil {
		return err
	}
	return env.Spend(int(bytes / BytesPerStep))
}

// Keep appends v to a list that may grow very long.
func (env *Env) Keep(items *[]value.Value, v value.Value) (err error) {
	if env.Budget != nil {
		if *items, err = budget.Grow(env.Budget, *items, 1); err != nil {
			return err
		}
	}
	*items = append(*items, v)
	return nil
}
