package hosted

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// Dense is a host's graph.DenseSource. Each of its states becomes a snapshot of the store that
// shares the host's arrays, so the machine cannot tell the two apart.
type Dense struct {
	host     graph.DenseSource
	convert  func(any) (value.Value, error)
	latest   atomic.Pointer[denseState]
	indexing chan struct{} // full while a query makes a snapshot, which the others wait for
}

type denseState struct {
	given    *graph.Dense
	snapshot *store.Snapshot
}

// NewDense wraps host. convert turns its properties into values.
func NewDense(host graph.DenseSource, convert func(any) (value.Value, error)) *Dense {
	return &Dense{host: host, convert: convert, indexing: make(chan struct{}, 1)}
}

// Snapshot returns the current state, which is the same one for as long as the host's is.
func (d *Dense) Snapshot(ctx context.Context) (*store.Snapshot, error) {
	var given *graph.Dense
	err := call(ctx, func() (err error) {
		if given, err = d.host.Dense(ctx); given == nil && err == nil {
			err = errors.New("it gave no graph")
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if latest := d.latest.Load(); latest != nil && latest.given == given {
		return latest.snapshot, nil
	}
	return d.index(ctx, given)
}

func (d *Dense) index(ctx context.Context, given *graph.Dense) (snapshot *store.Snapshot, err error) {
	select {
	case d.indexing <- struct{}{}:
		defer func() { <-d.indexing }()
	case <-ctx.Done():
		return nil, timeout.Stopped(ctx)
	}
	if latest := d.latest.Load(); latest != nil && latest.given == given {
		return latest.snapshot, nil
	}
	// It is not abandoned when ctx ends, or queries with short deadlines would each start again and never run.
	if snapshot, err = d.snapshotOf(context.WithoutCancel(ctx), given); err != nil {
		return nil, readError(err)
	}
	d.latest.Store(&denseState{given, snapshot})
	return snapshot, nil
}

func (d *Dense) snapshotOf(ctx context.Context, given *graph.Dense) (*store.Snapshot, error) {
	nodes, err := d.nodeTable(given)
	if err != nil {
		return nil, err
	}
	edges, err := d.edgeTable(given, nodes.Count)
	if err != nil {
		return nil, err
	}
	s := store.New()
	tx, err := s.Begin(ctx)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback()
	if _, err := tx.AddNodes(nodes); err != nil {
		return nil, err
	}
	if err := tx.AddEdges(edges); err != nil {
		return nil, err
	}
	err = tx.Commit()
	return s.Snapshot(), err
}
