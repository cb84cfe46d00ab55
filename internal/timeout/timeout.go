// Package timeout applies one time limit to all the stages of a call.
package timeout

import (
	"context"
	"errors"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
)

// Clock applies the timeout to a whole call: compiling, waiting for another writer, and all its statements.
type Clock struct {
	limit time.Duration // 0 if there is none
	end   time.Time
}

// Start returns a Clock that runs out after limit, or never if that is 0.
func Start(limit time.Duration) Clock {
	if limit <= 0 {
		return Clock{}
	}
	return Clock{limit, time.Now().Add(limit)}
}

// Left returns the timeout for a machine that starts now.
func (c Clock) Left() time.Duration {
	if c.limit == 0 {
		return 0
	}
	return max(1, time.Until(c.end))
}

// Check fails if the time is up or ctx has ended.
func (c Clock) Check(ctx context.Context) error {
	if ctx.Err() != nil {
		return Stopped(ctx)
	}
	if c.Left() == 1 {
		return c.exceeded(diag.Span{})
	}
	return nil
}

// Bound applies the timeout to ctx, for the code that no machine watches over.
func (c Clock) Bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.limit == 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, c.end)
}

// Name makes an error that came from Left or Bound, rather than from ctx, name the host's limit.
func (c Clock) Name(ctx context.Context, err error) error {
	if err == nil || c.Left() != 1 || ctx.Err() != nil || !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return c.exceeded(diag.Locate(err, diag.Limit, diag.Span{}).Span)
}

func (c Clock) exceeded(at diag.Span) error {
	return &diag.Error{Kind: diag.Limit, Message: "timeout of " + c.limit.String() + " exceeded", Span: at, Cause: context.DeadlineExceeded}
}

// Stopped returns the error for a context that has ended.
func Stopped(ctx context.Context) error {
	var b budget.Budget
	b.Start(ctx, budget.Limits{})
	return b.Check()
}
