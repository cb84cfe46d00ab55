package pathvm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/space"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/storefile"
	"github.com/pathvm/pathvm/internal/timeout"
)

// OpenFile reads a file that [Graph.Save] wrote into memory, and does not touch it again. If there is no
// such file, the error matches [fs.ErrNotExist].
func OpenFile(ctx context.Context, path string, options ...Option) (*Graph, error) {
	g := New(options...)
	err := g.withFile(ctx, "open", path, func() error {
		stores, err := storefile.Open(ctx, path)
		g.data.spaces = space.SetOf(stores)
		return err
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// Save writes all that is committed, in every space, to one file. Readers and writers go on meanwhile.
// It replaces the file atomically, and returns once the new one is on the disk.
func (g *Graph) Save(ctx context.Context, path string) error {
	return g.withFile(ctx, "save", path, func() error {
		if g.data.isHosted() {
			return fault.Refuse(diag.Span{}, "a graph over a source cannot be saved; copy it into a graph from New, with CopyFrom or Add")
		}
		return g.data.spaces.Save(ctx, func(spaces map[string]*store.Snapshot) error { return storefile.Save(ctx, path, spaces) })
	})
}

// Revision returns a number that grows with every commit. If it is the same as before the last
// [Graph.Save] began, there is nothing new to save.
func (g *Graph) Revision() uint64 { return g.data.spaces.Revision() }

// withFile runs work, and words its failure.
func (g *Graph) withFile(ctx context.Context, verb, path string, work func() error) (err error) {
	defer func() { err = g.defaults.publish(err, running, "") }()
	defer fault.Contain(&err)
	if err = work(); err == nil {
		return nil
	}
	if errors.Is(err, ctx.Err()) {
		return timeout.Stopped(ctx)
	}
	reason := err
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		reason = failed.Err
	}
	return fault.About(diag.Locate(reason, diag.IO, diag.Span{}), diag.Span{}, fmt.Sprintf("cannot %s %s", verb, path))
}
