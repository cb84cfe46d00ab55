package builtin

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// The layouts of work and memory that functions report to the budget.
const (
	bytesPerStep = 16      // of text scanned or copied
	largestValue = 1 << 36 // bytes; holds even where there is no memory limit
)

// afford fails unless count things of size bytes each fit in memory.
func (env *Env) afford(count, size int64) error {
	if count < 0 || size > 0 && count > largestValue/size {
		// A budget that has a limit names it.
		if err := env.afford(1, largestValue); err != nil {
			return err
		}
		return diag.Errorf(diag.Limit, diag.Span{}, "the result is too large for memory")
	}
	if env.Budget == nil {
		return nil
	}
	return env.Budget.Afford(count * size)
}

// spend accounts for steps of work, and fails if the query must stop.
func (env *Env) spend(steps int) error {
	if env.Budget == nil {
		return nil
	}
	return env.Budget.Spend(steps)
}

// visit accounts for one pass over v, with all that it contains.
func (env *Env) visit(v value.Value) error { return env.spend(int(v.Size() / value.Bytes)) }

// produce accounts for the memory and the work of making a value of that many bytes.
func (env *Env) produce(bytes int64) error {
	if err := env.afford(bytes, 1); err != nil {
		return err
	}
	return env.spend(int(bytes / bytesPerStep))
}

// keep appends v to a list that may grow very long.
func (env *Env) keep(items *[]value.Value, v value.Value) (err error) {
	if env.Budget != nil {
		if *items, err = budget.Grow(env.Budget, *items, 1); err != nil {
			return err
		}
	}
	*items = append(*items, v)
	return nil
}
