package sqlgraph

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/pathvm/pathvm/runtime/graph"
)

func (v *view) Scan(ctx context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	return v.ScanValues(ctx, filter.Label, filter.Property, []any{filter.Value})
}

// ScanValues also takes the property "", for every node.
func (v *view) ScanValues(ctx context.Context, label, property string, values []any) iter.Seq2[graph.Key, error] {
	return sequence(func(emit func(graph.Key) error) error {
		seen := keySet{}
		once := func(key graph.Key) error {
			if !seen.add(key) {
				return duplicate(key)
			}
			return emit(key)
		}
		for _, t := range v.nodes {
			if label != "" && label != t.label {
				continue
			}
			if condition, args, possible := v.matching(t, property, values); possible {
				if err := v.scan(ctx, t, condition, args, once); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// matching returns the condition for the rows whose property may have one of the values, or that there are none.
func (v *view) matching(t *nodeTable, property string, values []any) (condition string, args []any, possible bool) {
	condition = t.key.in("t") + " IS NOT NULL"
	c := find(t.properties, property)
	if c == nil || !c.searchable() {
		return condition, nil, c != nil || property == ""
	}
	var admitted []any
	for _, x := range values {
		if f, ok := x.(float64); ok {
			if i, whole := wholeNumber(f); whole {
				x = i
			}
		}
		if v.flavor.admits(c, x) {
			admitted = append(admitted, x)
		} else if c.dynamic {
			return condition, nil, true
		}
	}
	among, argument := v.flavor.among(c, admitted)
	return condition + " AND " + among, []any{argument}, admitted != nil
}

// scan reads keys a page at a time, because the transaction must be free for other queries in between.
// Each page starts at the last key of the one before, since other rows may tie with that.
func (v *view) scan(ctx context.Context, t *nodeTable, condition string, args []any, emit func(graph.Key) error) error {
	const firstPage, largestPage = 1 << 8, 1 << 14
	pageCondition, pageArgs := condition, args
	var given keySet // the page before, less the rows that have come again
	for size := firstPage; ; size = min(4*size, largestPage) {
		var page []graph.Key
		var last any
		order := fmt.Sprintf(" ORDER BY %s LIMIT %d", t.key.operand(), size)
		err := v.query(ctx, &t.table, selections(t.key.column), pageCondition+order, pageArgs, func(cells []any) error {
			key, err := t.key.key(cells[0])
			page, last = append(page, key), cells[0]
			return err
		})
		if err != nil {
			return err
		}
		repeats := 0
		for _, key := range page {
			if given[key] {
				delete(given, key)
				repeats++
			} else if err := emit(key); err != nil {
				return err
			}
		}
		switch {
		case len(page) < size:
			return nil
		case repeats == size:
			return fmt.Errorf("table %s: its collation takes %d keys or more for %v", t.quoted, size, page[0])
		}
		given, pageArgs = setOf(page), append(slices.Clip(args), last)
		pageCondition = fmt.Sprintf("%s AND %s%s$%d", condition, t.key.operand(), t.key.operator(">="), len(pageArgs))
	}
}
