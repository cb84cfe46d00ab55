package pathvm

import (
	"context"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/internal/space"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
)

// target is where a statement runs: a space, or a host's source.
type target struct {
	state    plan.State
	space    *space.Space
	snapshot store.Reader
	hosted   *hosted.Schema
	missing  error // the space was dropped; the state is an empty one, so that USE still compiles
}

func (g *Graph) target(ctx context.Context) (_ target, err error) {
	defer fault.Contain(&err)
	if source := g.data.source; source != nil {
		schema, err := source.Schema(ctx)
		return target{state: schema, hosted: schema}, err
	}
	if dense := g.data.dense; dense != nil {
		snapshot, err := dense.Snapshot(ctx)
		return target{state: snapshot, snapshot: snapshot}, err
	}
	var on target
	name := *g.space.Load()
	if g.branch != nil {
		on.space, err = g.branch, g.branch.Usable()
	} else if on.space = g.data.spaces.Find(name); on.space == nil {
		on.space, on.missing = space.New(), fault.Refuse(diag.Span{}, "the current space, %s, was dropped: choose another with USE", name)
	}
	snapshot := on.space.Snapshot()
	on.state, on.snapshot = snapshot, snapshot
	return on, err
}

func (r *Result) manageSpaces(c *ir.SpaceCommand) error {
	g := r.program.graph
	if c.Action == ir.ListSpaces {
		r.show([]string{"Name"}, g.data.spaces.Names())
		return nil
	}
	if g.branch != nil {
		return fault.Refuse(c.Span, "a transaction stays in one space, and cannot create, clear, drop or use any")
	}
	if c.Action != ir.UseSpace {
		if err := r.program.mayWrite(c.Span); err != nil {
			return err
		}
	}
	if c.Action == ir.CreateSpace {
		return g.data.spaces.Create(r.ctx, c)
	}
	switch s := g.data.spaces.Find(c.Name); {
	case s == nil && c.Lenient:
		return nil
	case s == nil:
		return diag.Errorf(diag.Runtime, c.Span, "there is no space named %s", c.Name)
	case c.Action == ir.UseSpace:
		g.space.Store(new(c.Name))
		return nil
	case c.Action == ir.ClearSpace:
		changes, err := s.Clear(r.ctx)
		r.changes.add(Changes(changes))
		return err
	default:
		return g.data.spaces.Drop(c)
	}
}
