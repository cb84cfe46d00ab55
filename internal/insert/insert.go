// Package insert adds the nodes and edges that a host gives as Go values.
package insert

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// Batch adds nodes and then edges in one transaction.
type Batch struct {
	tx         *store.Tx
	in         convert.Importer
	labels     []store.Symbol
	properties []store.Property
	edges      store.EdgeRows
	ends       map[keyParts]value.NodeID // several times faster than a transaction's own index
}

// NewBatch returns an empty batch.
func NewBatch(tx *store.Tx, c convert.Converter) *Batch {
	return &Batch{tx: tx, in: c.Importer(tx), ends: map[keyParts]value.NodeID{}}
}

// Flush ends the batch.
func (b *Batch) Flush() error { return b.edges.Flush(b.tx) }

type keyParts struct {
	text   string
	number int64
	kind   value.Kind
}

func (b *Batch) end(x any) (value.NodeID, error) {
	key, err := convert.Key(x)
	if err != nil {
		return 0, err
	}
	parts := keyParts{text: key.Str(), kind: key.Kind()}
	if key.Kind() == value.IntKind {
		parts.number = key.Int()
	}
	id, ok := b.ends[parts]
	if !ok {
		id, err = b.in.NodeByKey(x)
		b.ends[parts] = id
	}
	return id, err
}

// AddNode adds a node.
func (b *Batch) AddNode(n *convert.Node) (err error) {
	key := value.Null
	if n.Key != nil {
		if key, err = convert.Key(n.Key); err != nil {
			return err
		}
	}
	b.labels = b.labels[:0]
	for _, label := range n.Labels {
		b.labels = append(b.labels, b.tx.Symbols().Intern(label))
	}
	if err = b.setProperties(n.Properties); err == nil {
		_, err = b.tx.CreateNode(key, b.labels, b.properties)
	}
	return err
}

// AddEdge adds an edge between nodes that it names by key.
func (b *Batch) AddEdge(e *convert.Edge) error {
	from, err := b.end(e.From)
	if err != nil {
		return err
	}
	to, err := b.end(e.To)
	if err != nil {
		return err
	}
	if err := b.setProperties(e.Properties); err != nil {
		return err
	}
	return b.edges.Add(b.tx, from, e.Type, to, b.properties)
}

// setProperties puts them in order of name so that the schema comes out the same every time.
func (b *Batch) setProperties(properties map[string]any) error {
	symbols := b.tx.Symbols()
	b.properties = b.properties[:0]
	for name, x := range properties {
		v, err := b.in.Import(x)
		if err != nil {
			return fault.About(err, diag.Span{}, "property "+name)
		}
		b.in.Reset() // the limit is on each value, not on the graph
		b.properties = append(b.properties, store.Property{Name: symbols.Intern(name), Value: v})
	}
	slices.SortFunc(b.properties, func(p, q store.Property) int { return strings.Compare(symbols.Name(p.Name), symbols.Name(q.Name)) })
	return nil
}
