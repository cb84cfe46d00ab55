package space

import (
	"context"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
)

// A transaction over several statements is a branch: a private space that starts in the state of its
// parent. Each statement commits to the branch, so the next is compiled for a catalog that covers it.

// Transact runs do on a branch of s, and unless that fails commits the branch's last state to s.
func (s *Space) Transact(ctx context.Context, do func(context.Context, *Space) error) error {
	return s.Update(ctx, true, func(ctx context.Context, tx *store.Tx) error {
		branch := s.branch()
		defer branch.End()
		if err := do(ctx, branch); err != nil {
			return err
		}
		if branch.End(); ctx.Err() != nil {
			return timeout.Stopped(ctx)
		}
		tx.Snapshot = *branch.Snapshot()
		return nil
	})
}

// Freeze returns a branch that cannot be written to.
func (s *Space) Freeze() *Space {
	frozen := s.branch()
	frozen.frozen = true
	return frozen
}

func (s *Space) branch() *Space {
	return &Space{store: store.From(s.Snapshot()), revision: new(atomic.Uint64), parent: s}
}

// End closes a branch, and waits for any write to it that another goroutine has under way.
func (s *Space) End() {
	s.ended.Store(true)
	if tx, err := s.store.Begin(context.Background()); err == nil {
		tx.Rollback()
	}
}

// Usable fails if s is a branch that has ended. Later writes may reuse the memory of its states. s may be nil.
func (s *Space) Usable() error {
	for ; s != nil; s = s.parent {
		if s.ended.Load() {
			return fault.Refuse(diag.Span{}, "the transaction has ended")
		}
	}
	return nil
}
