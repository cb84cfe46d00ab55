package pathvm

import (
	"context"
	"errors"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
)

// clock applies the timeout to a whole call: compiling, waiting for another writer, and all its statements.
type clock struct {
	limit time.Duration // 0 if there is none
	end   time.Time
}

func (s *settings) startClock() clock {
	if s.limits.Timeout <= 0 {
		return clock{}
	}
	return clock{s.limits.Timeout, time.Now().Add(s.limits.Timeout)}
}

// left returns the timeout for a machine that starts now.
func (c clock) left() time.Duration {
	if c.limit == 0 {
		return 0
	}
	return max(1, time.Until(c.end))
}

// check fails if the time is up or ctx has ended.
func (c clock) check(ctx context.Context) error {
	if ctx.Err() != nil {
		return stopped(ctx)
	}
	if c.left() == 1 {
		return c.exceeded(diag.Span{})
	}
	return nil
}

// bound applies the timeout to ctx, for the code that no machine watches over.
func (c clock) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.limit == 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, c.end)
}

// name makes an error that came from left or bound, rather than from ctx, name the host's limit.
func (c clock) name(ctx context.Context, err error) error {
	if err == nil || c.left() != 1 || ctx.Err() != nil || !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return c.exceeded(diag.Locate(err, diag.Limit, diag.Span{}).Span)
}

func (c clock) exceeded(at diag.Span) error {
	return &diag.Error{Kind: diag.Limit, Message: "timeout of " + c.limit.String() + " exceeded", Span: at, Cause: context.DeadlineExceeded}
}

// stopped returns the error for a context that has ended.
func stopped(ctx context.Context) error {
	var b budget.Budget
	b.Start(ctx, budget.Limits{})
	return b.Check()
}
