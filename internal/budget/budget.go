// Package budget meters the time, steps and memory of one query.
package budget

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/pathvm/pathvm/internal/diag"
)

// Limits are the allowances of one query. Zero means no limit.
type Limits struct {
	Memory  int64 // bytes
	Steps   int64
	Timeout time.Duration
}

// interval is the number of steps between looks at the clock: about a millisecond of the slowest work.
const interval = 1 << 13

// A Budget meters one goroutine. The zero Budget has no limits.
type Budget struct {
	fuel    int64 // steps left until the next look
	granted int64
	spent   int64
	held    int64
	ctx     context.Context
	limits  Limits
	start   time.Time
	shared  *atomic.Int64 // bytes held by all forks; nil until the first
}

// Start resets b for a new query.
func (b *Budget) Start(ctx context.Context, limits Limits) {
	*b = Budget{ctx: ctx, limits: limits}
	if limits.Timeout > 0 {
		b.start = time.Now()
	}
	b.refuel()
}

// Fork returns a budget for another goroutine that shares b's deadline and memory.
func (b *Budget) Fork(ctx context.Context) Budget {
	if b.shared == nil {
		b.shared = new(atomic.Int64)
		b.shared.Store(b.held)
	}
	fork := Budget{ctx: ctx, limits: b.limits, start: b.start, shared: b.shared}
	fork.refuel()
	return fork
}

// Spend accounts for n steps of work, and fails if the query must stop.
func (b *Budget) Spend(n int) error {
	if b.Burn(n) {
		return b.Check()
	}
	return nil
}

// compileStep is what a token, an expression or an instruction costs, in steps of a search.
const compileStep = 16

// Pace accounts for a step of compiling. The compiler's stages fail by panicking with a
// *diag.Error, so that is what Pace does when they must stop. It does nothing if b is nil.
func (b *Budget) Pace() { b.PaceBy(1) }

// PaceBy is Pace for n steps.
func (b *Budget) PaceBy(n int) {
	if b != nil && b.Burn(n*compileStep) {
		if err := b.Check(); err != nil {
			panic(err)
		}
	}
}

// Burn accounts for n steps, and reports whether it is time to call Check.
func (b *Budget) Burn(n int) bool {
	b.fuel -= int64(n)
	return b.fuel < 0
}

// Spent returns the steps taken so far.
func (b *Budget) Spent() int64 { return b.spent + b.granted - b.fuel }

// Check fails if the query is out of steps or time, or was cancelled.
func (b *Budget) Check() error {
	b.spent = b.Spent()
	b.refuel()
	switch {
	case b.limits.Steps > 0 && b.spent > b.limits.Steps:
		return exceeded(nil, "step limit of %d exceeded", b.limits.Steps)
	case b.limits.Timeout > 0 && time.Since(b.start) > b.limits.Timeout:
		return exceeded(context.DeadlineExceeded, "timeout of %v exceeded", b.limits.Timeout)
	case b.ctx == nil || b.ctx.Err() == nil:
		return nil
	case errors.Is(b.ctx.Err(), context.DeadlineExceeded):
		return exceeded(b.ctx.Err(), "timeout: the context's deadline passed")
	default:
		return exceeded(b.ctx.Err(), "the query was cancelled")
	}
}

func (b *Budget) refuel() {
	b.granted = interval
	if b.limits.Steps > 0 {
		b.granted = max(0, min(interval, b.limits.Steps-b.spent))
	}
	b.fuel = b.granted
}

// Afford fails unless a passing value of that many bytes fits beside what is held.
func (b *Budget) Afford(bytes int64) error {
	held := b.held
	if b.shared != nil {
		held = b.shared.Load()
	}
	if b.limits.Memory > 0 && (bytes < 0 || bytes > b.limits.Memory-held) {
		return exceeded(nil, "memory limit of %s exceeded", formatBytes(b.limits.Memory))
	}
	return nil
}

// Hold accounts for bytes that stay in use until they are released.
func (b *Budget) Hold(bytes int64) error {
	if err := b.Afford(bytes); err != nil {
		return err
	}
	b.Release(-bytes)
	return nil
}

// Release gives back bytes that were held.
func (b *Budget) Release(bytes int64) {
	b.held -= bytes
	if b.shared != nil {
		b.shared.Add(-bytes)
	}
}

// Held returns the bytes that this goroutine holds.
func (b *Budget) Held() int64 { return b.held }

func exceeded(cause error, format string, args ...any) error {
	return &diag.Error{Kind: diag.Limit, Message: fmt.Sprintf(format, args...), Cause: cause}
}

func formatBytes(n int64) string {
	for _, unit := range []string{" bytes", "KiB", "MiB"} {
		if n%1024 != 0 {
			return fmt.Sprint(n, unit)
		}
		n /= 1024
	}
	return fmt.Sprint(n, "GiB")
}
