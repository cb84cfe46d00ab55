package pathvm

import (
	"context"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/insert"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
	"github.com/pathvm/pathvm/runtime/graph"
)

// Add adds nodes and then edges, all of them or none. It suits one element as well as millions.
//
// IDs are ignored. A node whose Key is nil takes its property _id or id for a key, or else gets a
// generated one. An edge names its ends by key, among these nodes or those already there.
func (g *Graph) Add(ctx context.Context, nodes []Node, edges []Edge) error {
	_, err := g.write(ctx, false, func(w *insert.Writer) error { return w.Add(elementsOf(nodes, edges)) })
	return err
}

// Upsert is [Graph.Add] for elements that may be there already. One that is gets the labels and
// properties given, and keeps its others; a nil value removes a property. A node is known by its key,
// and an edge by its type and ends: it is an error if several edges have those.
func (g *Graph) Upsert(ctx context.Context, nodes []Node, edges []Edge) (Changes, error) {
	return g.write(ctx, false, func(w *insert.Writer) error { return w.Upsert(elementsOf(nodes, edges)) })
}

// Delete deletes the nodes that have these keys, with their edges. It also deletes every edge that has the type,
// the ends and the properties of a given one. It does all of that or none. What is not there is no error.
func (g *Graph) Delete(ctx context.Context, nodes []Node, edges []Edge) (Changes, error) {
	return g.write(ctx, false, func(w *insert.Writer) error { return w.Delete(elementsOf(nodes, edges)) })
}

// CopyFrom adds the nodes and edges of one state of a source, all of them or none.
// An end of an edge that the source lacks becomes a node with only a key.
func (g *Graph) CopyFrom(ctx context.Context, source graph.Source) error {
	_, err := g.write(ctx, true, func(w *insert.Writer) error { return w.Copy(source) })
	return err
}

func elementsOf(nodes []Node, edges []Edge) insert.Elements {
	return insert.Elements{
		Nodes: len(nodes), Node: func(i int) *convert.Node { return (*convert.Node)(&nodes[i]) },
		Edges: len(edges), Edge: func(i int) *convert.Edge { return (*convert.Edge)(&edges[i]) },
	}
}

// write makes a change that is given as Go values, and returns what was committed.
func (g *Graph) write(ctx context.Context, callsHost bool, change func(*insert.Writer) error) (changes Changes, err error) {
	err = g.fill(ctx, timeout.Clock{}, callsHost, func(ctx context.Context, tx *store.Tx) error {
		err := change(insert.NewWriter(ctx, tx, g.defaults.converter()))
		changes = Changes(tx.Changes())
		return err
	})
	if err != nil {
		return Changes{}, err
	}
	return changes, nil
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
