package pathvm

import (
	"cmp"
	"context"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/space"
	"github.com/pathvm/pathvm/internal/timeout"
)

// Update runs do in a transaction on the current space. Whatever is done through tx sees the changes
// before it, and nobody else sees any until do returns nil. If do returns an error or panics, or
// ctx ends first, all are undone. The error or the panic is passed on as it is.
//
// A statement that fails changes nothing, so do may go on after it. Other writers wait until the end.
// Writing through g inside do is an error; goroutines that do starts should use its context.
// Neither tx nor its results can be used afterwards. An Update of tx itself is a savepoint.
func (g *Graph) Update(ctx context.Context, do func(ctx context.Context, tx *Graph) error) error {
	current, err := g.currentSpace(ctx)
	if err != nil {
		return g.defaults.publish(err, running, "")
	}
	var own error
	err = current.Transact(ctx, func(ctx context.Context, branch *space.Space) error {
		own = do(ctx, g.on(branch))
		return own
	})
	if own != nil {
		return own
	}
	return g.defaults.publish(err, running, "")
}

// View runs do in a read-only transaction: whatever is read through tx sees the current space as
// it is now. It neither waits for writers nor makes them wait.
func (g *Graph) View(ctx context.Context, do func(ctx context.Context, tx *Graph) error) error {
	current, err := g.currentSpace(ctx)
	if err != nil {
		return g.defaults.publish(err, running, "")
	}
	branch := current.Freeze()
	defer branch.End()
	return do(ctx, g.on(branch, ReadOnly()))
}

// On returns the program for another handle on its graph: a transaction, or a session.
// It keeps its own options, but [ReadOnly] applies if either has it.
func (p *Program) On(g *Graph) *Program {
	moved := &Program{g, p.settings, p.script}
	moved.settings.readOnly = p.settings.readOnly || g.defaults.readOnly
	return moved
}

func (g *Graph) on(branch *space.Space, options ...Option) *Graph {
	tx := g.Session(options...)
	tx.branch = branch
	return tx
}

// currentSpace returns the space that a host's own writes and transactions go to.
func (g *Graph) currentSpace(ctx context.Context) (_ *space.Space, err error) {
	defer fault.Contain(&err)
	if g.data.isHosted() {
		return nil, fault.Refuse(diag.Span{}, "a graph over a source is read-only, and has no transactions")
	}
	if ctx.Err() != nil {
		return nil, timeout.Stopped(ctx)
	}
	on, err := g.target(ctx)
	return on.space, cmp.Or(err, on.missing)
}
