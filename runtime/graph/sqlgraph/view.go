package sqlgraph

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/pathvm/pathvm/runtime/graph"
)

// view is one transaction.
type view struct {
	*source
	tx *sql.Tx
}

var _ graph.ValueScanner = (*view)(nil)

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
func (v *view) query(ctx context.Context, t *table, columns []string, condition string, args []any, visit func(cells []any) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("table %s: %w", t.quoted, err)
		}
	}()
	query := "SELECT " + strings.Join(columns, ", ") + " FROM " + t.quoted + " AS t WHERE " + condition
	rows, err := v.tx.QueryContext(ctx, v.flavor.cancellable(query), args...)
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

type keySet map[graph.Key]bool

func setOf(keys []graph.Key) keySet {
	set := make(keySet, len(keys))
	for _, key := range keys {
		set[key] = true
	}
	return set
}

// add reports whether the key is new.
func (s keySet) add(key graph.Key) bool {
	before := len(s)
	s[key] = true
	return len(s) > before
}

func duplicate(key graph.Key) error { return fmt.Errorf("two nodes have the key %v", key) }

func (v *view) Nodes(ctx context.Context, keys []graph.Key) iter.Seq2[graph.Node, error] {
	return sequence(func(emit func(graph.Node) error) error {
		asked, seen := setOf(keys), keySet{}
		for _, t := range v.nodes {
			values := t.key.values(v.flavor, keys)
			if len(values) == 0 {
				continue
			}
			condition, argument := v.flavor.among(t.key.column, values)
			labels, columns := []string{t.label}, append(selections(t.key.column), selections(t.properties...)...)
			err := v.query(ctx, &t.table, columns, condition, []any{argument}, func(cells []any) error {
				switch key, err := t.key.key(cells[0]); {
				case err != nil || !asked[key]:
					return err
				case !seen.add(key):
					return duplicate(key)
				default:
					return emit(graph.Node{Key: key, Labels: labels, Properties: t.propertiesOf(cells[1:])})
				}
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}
