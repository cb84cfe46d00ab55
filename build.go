package pathvm

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// Add adds nodes and then edges, all of them or none. It suits one element as well as millions.
//
// IDs are ignored. A node whose Key is nil takes its property _id or id for a key, or else gets a
// generated one. An edge names its ends by key, among these nodes or those already there.
func (g *Graph) Add(ctx context.Context, nodes []Node, edges []Edge) error {
	return g.fill(ctx, false, func(ctx context.Context, tx *store.Tx) error {
		b := builder{tx: tx, in: g.defaults.importer(tx), ends: map[keyParts]value.NodeID{}}
		if err := addEach(ctx, "node", nodes, b.addNode); err != nil {
			return err
		}
		if err := addEach(ctx, "edge", edges, b.addEdge); err != nil {
			return err
		}
		return b.edges.Flush(tx)
	})
}

func addEach[T any](ctx context.Context, what string, elements []T, add func(*T) error) error {
	for i := range elements {
		if ctx.Err() != nil {
			return stopped(ctx)
		}
		if err := add(&elements[i]); err != nil {
			return about(err, diag.Span{}, fmt.Sprintf("%ss[%d]", what, i))
		}
	}
	return nil
}

type builder struct {
	tx         *store.Tx
	in         importer
	labels     []store.Symbol
	properties []store.Property
	edges      store.EdgeRows
	ends       map[keyParts]value.NodeID // several times faster than a transaction's own index
}

type keyParts struct {
	text   string
	number int64
	kind   value.Kind
}

func (b *builder) end(x any) (value.NodeID, error) {
	key, err := importKey(x)
	if err != nil {
		return 0, err
	}
	parts := keyParts{text: key.Str(), kind: key.Kind()}
	if key.Kind() == value.IntKind {
		parts.number = key.Int()
	}
	id, ok := b.ends[parts]
	if !ok {
		id, err = b.in.node(x)
		b.ends[parts] = id
	}
	return id, err
}

func (b *builder) addNode(n *Node) (err error) {
	key := value.Null
	if n.Key != nil {
		if key, err = importKey(n.Key); err != nil {
			return err
		}
	}
	b.labels = b.labels[:0]
	for _, label := range n.Labels {
		b.labels = append(b.labels, b.tx.Symbols().Intern(label))
	}
	if err = b.convert(n.Properties); err == nil {
		_, err = b.tx.CreateNode(key, b.labels, b.properties)
	}
	return err
}

func (b *builder) addEdge(e *Edge) error {
	from, err := b.end(e.From)
	if err != nil {
		return err
	}
	to, err := b.end(e.To)
	if err != nil {
		return err
	}
	if err := b.convert(e.Properties); err != nil {
		return err
	}
	return b.edges.Add(b.tx, from, e.Type, to, b.properties)
}

// convert sets b.properties, in order of name so that the schema comes out the same every time.
func (b *builder) convert(properties map[string]any) error {
	symbols := b.tx.Symbols()
	b.properties = b.properties[:0]
	for name, x := range properties {
		v, err := b.in.value(x, 0)
		if err != nil {
			return about(err, diag.Span{}, "property "+name)
		}
		b.in.meter.Release(b.in.meter.Held()) // the limit is on each value, not on the graph
		b.properties = append(b.properties, store.Property{Name: symbols.Intern(name), Value: v})
	}
	slices.SortFunc(b.properties, func(p, q store.Property) int { return strings.Compare(symbols.Name(p.Name), symbols.Name(q.Name)) })
	return nil
}

// fill changes the current space on the host's behalf.
func (g *Graph) fill(ctx context.Context, callsHost bool, change func(context.Context, *store.Tx) error) (err error) {
	defer func() { err = g.defaults.publish(err, running, "") }()
	defer contain(&err)
	if g.data.source != nil {
		return refuse(diag.Span{}, "a graph over a source is read-only")
	}
	on, err := g.target(ctx)
	if err != nil {
		return err
	}
	if on.missing != nil {
		return on.missing
	}
	return on.space.update(ctx, callsHost, change)
}
