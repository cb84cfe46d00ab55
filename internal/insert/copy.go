package insert

import (
	"fmt"
	"iter"
	"slices"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/timeout"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// requestNodes is the most nodes in one request to a source.
const requestNodes = 16 << 10

// Copy adds all the nodes and edges of one view of a source.
func (w *Writer) Copy(source graph.Source) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = diag.Errorf(diag.IO, diag.Span{}, "the graph's source panicked: %v", cause)
		}
	}()
	view, err := source.Begin(w.ctx)
	if err != nil {
		return unreadable(err)
	}
	defer view.Close()
	c := &copier{Writer: w, view: view, met: map[graph.Key]bool{}}
	if err := c.copyNodes(); err != nil {
		return err
	}
	return c.copyEdges()
}

type copier struct {
	*Writer
	view graph.View
	keys []graph.Key // of the nodes, and then of the ends of edges that are not among them
	met  map[graph.Key]bool
}

func (c *copier) copyNodes() error {
	err := read(c, c.view.Scan(c.ctx, graph.NodeFilter{}), func(key graph.Key) error {
		_, _, err := c.meet(key)
		return err
	})
	if err != nil {
		return err
	}
	nodes := c.newNodeTable(len(c.keys), func(_ int, keys ...any) string { return fmt.Sprintf("node %v", keys...) })
	for keys := range slices.Chunk(c.keys, requestNodes) {
		err := read(c, c.view.Nodes(c.ctx, keys), func(n graph.Node) error {
			return nodes.add(&convert.Node{Key: n.Key, Labels: n.Labels, Properties: n.Properties})
		})
		if err != nil {
			return err
		}
	}
	return nodes.flush()
}

// copyEdges copies each edge as one that leaves a node. It also asks for those that enter, since
// that is the only way to find an edge whose start the source does not have.
func (c *copier) copyEdges() error {
	edges := c.newEdgeTable(0, func(_ int, keys ...any) string { return fmt.Sprintf("edge from %v to %v", keys...) })
	for done := 0; done < len(c.keys); {
		keys := slices.Clip(c.keys[done:min(done+requestNodes, len(c.keys))])
		done += len(keys)
		err := read(c, c.view.Edges(c.ctx, graph.EdgeFilter{Nodes: keys, Properties: true}), func(e graph.Edge) error {
			if err := c.meetEnd(e.To); err != nil {
				return err
			}
			return edges.add(&convert.Edge{Type: e.Type, From: e.From, To: e.To, Properties: e.Properties})
		})
		if err == nil {
			err = read(c, c.view.Edges(c.ctx, graph.EdgeFilter{Nodes: keys, Incoming: true}), func(e graph.Edge) error { return c.meetEnd(e.From) })
		}
		if err != nil {
			return err
		}
	}
	return edges.flush()
}

// meet notes a key, and reports whether it is new.
func (c *copier) meet(given graph.Key) (key value.Value, isNew bool, err error) {
	if key, err = convert.Key(given); err != nil {
		return key, false, unreadable(err)
	}
	if isNew = !c.met[given]; isNew {
		c.met[given], c.keys = true, append(c.keys, given)
	}
	return key, isNew, nil
}

// meetEnd makes a bare node for an end that neither the source nor the graph has, as queries over a source see it.
func (c *copier) meetEnd(given graph.Key) error {
	key, isNew, err := c.meet(given)
	if isNew {
		if _, found := c.tx.NodeByKey(key); !found {
			_, err = c.tx.CreateNode(key, nil, nil)
		}
	}
	return err
}

// read passes the items of a source's answer to visit.
func read[T any](c *copier, items iter.Seq2[T, error], visit func(T) error) error {
	count := 0
	for item, err := range items {
		if err != nil {
			return unreadable(err)
		}
		if count++; c.stopped(count) != nil {
			return timeout.Stopped(c.ctx)
		}
		if err := visit(item); err != nil {
			return err
		}
	}
	return c.ctx.Err()
}

func unreadable(err error) error {
	return &diag.Error{Kind: diag.IO, Message: "reading the graph's source: " + err.Error(), Cause: err}
}
