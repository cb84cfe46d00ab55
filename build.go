package pathvm

import (
	"context"
	"fmt"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/insert"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
)

// Add adds nodes and then edges, all of them or none. It suits one element as well as millions.
//
// IDs are ignored. A node whose Key is nil takes its property _id or id for a key, or else gets a
// generated one. An edge names its ends by key, among these nodes or those already there.
func (g *Graph) Add(ctx context.Context, nodes []Node, edges []Edge) error {
	return g.fill(ctx, timeout.Clock{}, false, func(ctx context.Context, tx *store.Tx) error {
		b := insert.NewBatch(tx, g.defaults.converter())
		if err := addEach(ctx, "node", nodes, func(n *Node) error { return b.AddNode((*convert.Node)(n)) }); err != nil {
			return err
		}
		if err := addEach(ctx, "edge", edges, func(e *Edge) error { return b.AddEdge((*convert.Edge)(e)) }); err != nil {
			return err
		}
		return b.Flush()
	})
}

func addEach[T any](ctx context.Context, what string, elements []T, add func(*T) error) error {
	for i := range elements {
		if ctx.Err() != nil {
			return timeout.Stopped(ctx)
		}
		if err := add(&elements[i]); err != nil {
			return fault.About(err, diag.Span{}, fmt.Sprintf("%ss[%d]", what, i))
		}
	}
	return nil
}

// fill changes the current space on the host's behalf.
func (g *Graph) fill(ctx context.Context, timer timeout.Clock, callsHost bool, change func(context.Context, *store.Tx) error) (err error) {
	defer func() { err = g.defaults.publish(err, running, "") }()
	defer fault.Contain(&err)
	current, err := g.currentSpace(ctx)
	if err != nil {
		return err
	}
	bound, cancel := timer.Bound(ctx)
	defer cancel()
	return timer.Name(ctx, current.Update(bound, callsHost, func(ctx context.Context, tx *store.Tx) error {
		err := change(ctx, tx)
		if ctx.Err() != nil {
			return timeout.Stopped(ctx)
		}
		return err
	}))
}
