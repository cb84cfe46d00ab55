package hosted

import (
	"context"
	"iter"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

const (
	// batchSize is the most nodes in one request.
	batchSize = 16 << 10
	// cacheBytes bounds each of the four caches, unless a share of the memory limit is less.
	cacheBytes = 128 << 20
	cacheShare = 8
)

// Reader implements store.Reader for one query on one goroutine.
type Reader struct {
	*Schema
	ctx    context.Context
	view   graph.View // nil until something is read
	budget *budget.Budget
	scans  map[store.Symbol]*scan

	keys      []graph.Key // by node id
	hops      []uint8     // by node id: the fewest edges by which it was met from a start
	nodeIDs   map[graph.Key]value.NodeID
	nodes     cache[value.NodeID, nodeData]
	nodeAhead window

	lookups  cache[lookup, []value.NodeID]
	expected map[int]*expectation
	strides  map[index]*stride

	edges          []edge // by edge id
	edgeIDs        map[edgeIdentity]value.EdgeID
	lists          cache[listKey, store.List]
	listAhead      window
	farthest       uint8 // the most hops of a node whose list was missed
	announced      map[listKey]announcement
	edgeData       cache[value.EdgeID, properties]
	edgeAhead      window
	wantProperties bool // of edges: one was read, so more will be
}

var _ store.Reader = (*Reader)(nil)

// Open returns a reader for a query with that memory limit. It must be closed.
func (s *Schema) Open(ctx context.Context, memory int64) *Reader {
	r := &Reader{
		Schema: s, ctx: ctx, budget: new(budget.Budget), scans: map[store.Symbol]*scan{},
		nodeIDs: map[graph.Key]value.NodeID{}, edgeIDs: map[edgeIdentity]value.EdgeID{}, announced: map[listKey]announcement{},
		expected: map[int]*expectation{}, strides: map[index]*stride{},
	}
	bound := int64(cacheBytes)
	if memory > 0 {
		bound = min(bound, memory/cacheShare)
	}
	r.nodes.bound, r.lists.bound, r.edgeData.bound, r.lookups.bound = bound, bound, bound, bound
	return r
}

// Meter counts the reader's memory and work in the machine's budget from now on.
func (r *Reader) Meter(b *budget.Budget) {
	b.Release(-r.budget.Held())
	r.budget = b
}

// Close ends the host's view. A failure is of no consequence by now.
func (r *Reader) Close() {
	for _, s := range r.scans {
		_ = call(r.ctx, func() error { s.stop(); return nil })
	}
	if r.view != nil {
		_ = call(r.ctx, func() error { r.view.Close(); return nil })
	}
}

// ask runs a request on the host's view.
func (r *Reader) ask(request func(graph.View) error) {
	must(r.budget.Check())
	must(call(r.ctx, func() error {
		if r.view == nil {
			view, err := r.source.host.Begin(r.ctx)
			if err != nil {
				return err
			}
			r.view = view
		}
		return request(r.view)
	}))
}

// each passes the items of a host's answer to visit.
func each[T any](r *Reader, items iter.Seq2[T, error], visit func(T) error) error {
	for item, err := range items {
		if err == nil {
			err = visit(item)
		}
		if err != nil {
			return err
		}
		must(r.budget.Spend(1))
	}
	return nil
}

func must(err error) {
	if err != nil {
		panic(store.Failure{Err: err})
	}
}
