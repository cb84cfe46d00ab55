package sqlgraph

import (
	"context"
	"crypto/sha256"
	"fmt"
	"iter"

	"github.com/pathvm/pathvm/runtime/graph"
)

func (v *view) Edges(ctx context.Context, filter graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	return sequence(func(emit func(graph.Edge) error) error {
		for _, t := range v.edges {
			if filter.Type == "" || filter.Type == t.label {
				if err := v.edgesOf(ctx, t, filter, emit); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// rowID tells a row from those with the same ends. Rows that are alike in everything are told
// apart by counting, which is consistent because they are always fetched together.
type rowID struct {
	table  *edgeTable
	mark   any // the key, or else all the properties
	repeat int
}

func (v *view) edgesOf(ctx context.Context, t *edgeTable, filter graph.EdgeFilter, emit func(graph.Edge) error) error {
	near := t.from
	if filter.Incoming {
		near = t.to
	}
	values := near.values(v.flavor, filter.Nodes)
	if len(values) == 0 {
		return nil
	}
	condition, argument := v.flavor.referring(near, values)
	columns := []string{t.from.resolved, t.to.resolved}
	if t.key != nil {
		columns = append(columns, t.key.selection())
	}
	firstProperty := len(columns)
	if filter.Properties || t.key == nil {
		columns = append(columns, selections(t.properties...)...)
	}
	asked, repeats := setOf(filter.Nodes), map[[3]any]int{}
	return v.query(ctx, &t.table, columns, condition, []any{argument}, func(cells []any) (err error) {
		if cells[0] == nil || cells[1] == nil {
			return nil
		}
		e, id := graph.Edge{Type: t.label}, rowID{table: t}
		if e.From, err = t.from.key(cells[0]); err != nil {
			return err
		}
		if e.To, err = t.to.key(cells[1]); err != nil {
			return err
		}
		if filter.Incoming && !asked[e.To] || !filter.Incoming && !asked[e.From] {
			return nil
		}
		if t.key != nil {
			id.mark = markOf(cells[2:3])
		} else {
			id.mark = markOf(cells[2:])
		}
		alike := [3]any{e.From, e.To, id.mark}
		id.repeat = repeats[alike]
		if repeats[alike]++; id.repeat > 0 && t.key != nil {
			return fmt.Errorf("two edges from %v to %v have the key %v", e.From, e.To, cells[2])
		}
		if e.ID = id; filter.Properties {
			e.Properties = t.propertiesOf(cells[firstProperty:])
		}
		return emit(e)
	})
}

// markOf returns a comparable value that is the same only for the same cells.
func markOf(cells []any) any {
	if len(cells) == 0 {
		return nil
	}
	if i, ok := cells[0].(int64); ok && len(cells) == 1 {
		return i
	}
	var mark []byte
	for _, cell := range cells {
		mark = fmt.Appendf(mark, "%#v %[1]T,", cell)
	}
	return sha256.Sum256(mark) // the query keeps it, so it must be small
}
