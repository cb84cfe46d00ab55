package insert

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// edgeTable gathers edges between nodes that are in the transaction. The last of them reach it only with flush.
type edgeTable struct {
	*Writer
	columns
	name      namer
	flushed   int
	firstType string
	rowTypes  []string          // "" for firstType; nil while all rows have that
	ends      [2][]value.NodeID // sources and targets
	keys      [2][]value.Value  // of the ends of the last rows, yet to be looked up
	integers  []int64           // room for lookUpEnds
}

// lookupRows is how many rows have their ends looked up together, so that the cache misses overlap.
const lookupRows = 1024

func (w *Writer) newEdgeTable(most int, name namer) *edgeTable {
	return &edgeTable{Writer: w, columns: columns{most: most}, name: name}
}

func (t *edgeTable) add(e *convert.Edge) error {
	position := t.flushed + t.rows
	if err := t.stopped(position); err != nil {
		return err
	}
	from, to, err := endsOf(e)
	if err == nil {
		t.keys = [2][]value.Value{append(t.keys[0], from), append(t.keys[1], to)}
		t.addType(e.Type)
		err = t.columns.add(t.Writer, e.Properties)
	}
	switch {
	case err != nil:
		return about(err, t.name(position, e.From, e.To))
	case t.sparse():
		return t.flush()
	case len(t.keys[0]) == lookupRows:
		return t.lookUpEnds()
	}
	return nil
}

// endsOf returns the keys of the ends of e, which must have a type.
func endsOf(e *convert.Edge) (from, to value.Value, err error) {
	from, err = convert.Key(e.From)
	to, toErr := convert.Key(e.To)
	if err = cmp.Or(err, toErr); err == nil && e.Type == "" {
		err = diag.Failf(diag.ArgumentError, "an edge needs a type")
	}
	return from, to, err
}

func (t *edgeTable) addType(edgeType string) {
	if t.rows == 0 {
		t.firstType = edgeType
	} else if edgeType != t.firstType {
		t.rowTypes = put(t.rowTypes, t.rows, edgeType, t.most)
	}
}

func (t *edgeTable) lookUpEnds() error {
	first := t.rows - len(t.keys[0])
	if first == t.rows {
		return nil
	}
	for side, keys := range t.keys {
		t.ends[side] = put(t.ends[side], t.rows-1, value.NoNode, t.most)
		nodes := t.ends[side][first:]
		if t.integers = appendIntegers(t.integers[:0], keys); len(t.integers) == len(keys) {
			t.tx.NodesByIntKeys(nodes, t.integers)
		} else {
			t.tx.NodesByKeys(nodes, keys)
		}
		if row := slices.Index(nodes, value.NoNode); row >= 0 {
			return about(noSuchNode(keys[row]), t.name(t.flushed+first+row, hosted.Plain(t.keys[0][row]), hosted.Plain(t.keys[1][row])))
		}
	}
	t.keys = [2][]value.Value{t.keys[0][:0], t.keys[1][:0]}
	return nil
}

// appendIntegers stops at the first key that is not one.
func appendIntegers(integers []int64, keys []value.Value) []int64 {
	for _, key := range keys {
		if key.Kind() != value.IntKind {
			break
		}
		integers = append(integers, key.Int())
	}
	return integers
}

func noSuchNode(key value.Value) error {
	return diag.Failf(diag.EntityNotFound, "no node has the key %v", key)
}

func (t *edgeTable) flush() error {
	if err := t.lookUpEnds(); err != nil {
		return err
	}
	table := store.EdgeTable{Type: t.firstType, RowTypes: fit(t.rowTypes, t.rows), Sources: fit(t.ends[0], t.rows), Targets: fit(t.ends[1], t.rows)}
	t.flushed, t.rowTypes, t.ends = t.flushed+t.rows, nil, [2][]value.NodeID{}
	table.Columns = t.take()
	return t.tx.AddEdges(table)
}
