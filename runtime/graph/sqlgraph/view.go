package sqlgraph

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/pathvm/pathvm/runtime/graph"
)

// view is one transaction.
type view struct {
	*source
	tx *sql.Tx
}

// Close has nothing to report: the transaction changed nothing, and a lost connection is discarded.
func (v *view) Close() { _ = v.tx.Rollback() }

var errStopped = errors.New("the consumer stopped")

// sequence makes an iterator of a function that passes items to emit and returns its errors.
func sequence[T any](produce func(emit func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		err := produce(func(item T) error {
			if !yield(item, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(*new(T), err)
		}
	}
}

// query visits the rows of t that meet a condition. The cells are valid for one call.
func (v *view) query(ctx context.Context, t *table, columns []*column, condition string, args []any, visit func(cells []any) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("table %s: %w", t.quoted, err)
		}
	}()
	rows, err := v.tx.QueryContext(ctx, t.selecting(columns...)+condition, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	cells, pointers := make([]any, len(columns)), make([]any, len(columns))
	for i := range cells {
		pointers[i] = &cells[i]
	}
	for rows.Next() {
		if err := rows.Scan(pointers...); err != nil {
			return err
		}
		if err := visit(cells); err != nil {
			return err
		}
	}
	return rows.Err()
}

// lookUp visits the rows of t whose column holds one of the keys.
func (v *view) lookUp(ctx context.Context, t *table, by keyColumn, keys []graph.Key, columns []*column, visit func(cells []any) error) error {
	values := by.values(keys)
	if len(values) == 0 {
		return nil
	}
	condition, argument := v.flavor.among(by.column, values)
	return v.query(ctx, t, columns, condition, []any{argument}, visit)
}

func (v *view) Scan(ctx context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	return sequence(func(emit func(graph.Key) error) error {
		for _, t := range v.nodes {
			if filter.Label != "" && filter.Label != t.label {
				continue
			}
			if condition, args, possible := v.matching(t, filter); possible {
				if err := v.scan(ctx, t, condition, args, emit); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// matching returns the condition for the rows that a filter may want, or that there are none.
func (v *view) matching(t *nodeTable, filter graph.NodeFilter) (condition string, args []any, possible bool) {
	condition = quote(t.key.name) + " IS NOT NULL"
	if filter.Property == "" {
		return condition, nil, true
	}
	c, wanted := find(t.properties, filter.Property), filter.Value
	if f, ok := wanted.(float64); ok && f == math.Trunc(f) && math.Abs(f) < math.MaxInt64 {
		wanted = int64(f)
	}
	switch {
	case c == nil:
		return "", nil, false
	case c.searchable() && c.admits(wanted):
		among, argument := v.flavor.among(c, []any{wanted})
		return condition + " AND " + among, []any{argument}, true
	default: // in SQLite any column may hold anything
		return condition, nil, !c.searchable() || v.flavor == sqlite{}
	}
}

// scan reads keys a page at a time, because the transaction must be free for other queries in between.
func (v *view) scan(ctx context.Context, t *nodeTable, condition string, args []any, emit func(graph.Key) error) error {
	const firstPage, largestPage = 1 << 8, 1 << 14
	key := quote(t.key.name)
	pageCondition, pageArgs := condition, args
	for size := firstPage; ; size = min(4*size, largestPage) {
		var page []graph.Key
		var last any
		order := fmt.Sprintf(" ORDER BY %s LIMIT %d", key, size)
		err := v.query(ctx, &t.table, []*column{t.key.column}, pageCondition+order, pageArgs, func(cells []any) error {
			k, err := t.key.key(cells[0])
			if err == nil && len(page) > 0 && page[len(page)-1] == k {
				return duplicate(k)
			}
			page, last = append(page, k), cells[0]
			return err
		})
		for i := 0; err == nil && i < len(page); i++ {
			err = emit(page[i])
		}
		if err != nil || len(page) < size {
			return err
		}
		pageArgs = append(slices.Clip(args), last)
		pageCondition = fmt.Sprintf("%s AND %s > $%d", condition, key, len(pageArgs))
	}
}

func duplicate(key graph.Key) error { return fmt.Errorf("two nodes have the key %v", key) }

func (v *view) Nodes(ctx context.Context, keys []graph.Key) iter.Seq2[graph.Node, error] {
	return sequence(func(emit func(graph.Node) error) error {
		seen := make(map[graph.Key]bool, len(keys))
		for _, t := range v.nodes {
			labels := []string{t.label}
			err := v.lookUp(ctx, &t.table, t.key, keys, append([]*column{t.key.column}, t.properties...), func(cells []any) error {
				key, err := t.key.key(cells[0])
				if err != nil {
					return err
				}
				if seen[key] {
					return duplicate(key)
				}
				seen[key] = true
				properties, err := t.propertiesOf(cells[1:])
				if err != nil {
					return err
				}
				return emit(graph.Node{Key: key, Labels: labels, Properties: properties})
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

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
	near, columns := t.from, []*column{t.from.column, t.to.column}
	if filter.Incoming {
		near = t.to
	}
	if t.key != nil {
		columns = append(columns, t.key)
	}
	firstProperty := len(columns)
	if filter.Properties || t.key == nil {
		columns = append(columns, t.properties...)
	}
	repeats := map[[3]any]int{}
	return v.lookUp(ctx, &t.table, near, filter.Nodes, columns, func(cells []any) (err error) {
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
			if e.Properties, err = t.propertiesOf(cells[firstProperty:]); err != nil {
				return err
			}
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
