package uql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// A table() that has an alias is a map in each row, and the lowering remembers the order of its columns.
// A result has only columns, so a return spreads the table out.

// tableValue lowers table() to a map.
func (l *lowering) tableValue(t *tableCall) ir.Expr {
	entries := make([]syntax.Entry, len(t.Items))
	for i := range t.Items {
		entries[i] = syntax.Entry{Key: t.Items[i].name(), Value: t.Items[i].Value}
	}
	row := l.Map(t.Span, entries)
	l.columnsOf[row] = slices.Clone(row.Keys)
	return row
}

// copyOf makes a variable that is to hold e.
func (l *lowering) copyOf(span diag.Span, e ir.Expr) *ir.Var {
	v := l.variable(span, l.kindOf(e))
	if columns := l.columnsOf[e]; columns != nil {
		l.columnsOf[v] = columns
	}
	return v
}

// checkColumn fails if of is a table that has no such column.
func (l *lowering) checkColumn(of ir.Expr, name syntax.Name) {
	if columns := l.columnsOf[of]; columns != nil && !slices.Contains(columns, name.Text) {
		panic(errorf(name.Span, "the table has no column %s%s", name.Text, diag.DidYouMean(name.Text, slices.Values(columns))))
	}
}

// spreadTables returns the items of a projection with the tables that it returns as their columns. Where something
// can still read such a table by its alias, it stays too: as an item in a call, and else as a hidden one.
func (l *lowering) spreadTables(s *projection, sorted bool) (items []item) {
	for _, it := range s.Items {
		t, isCall := it.Value.(*tableCall)
		v, isAlias := it.Value.(*syntax.Variable)
		switch {
		case isCall && !s.Return && it.Alias == nil:
			panic(errorf(t.Span, "a table() in with needs an alias"))
		case isCall && s.Return:
			items = append(items, t.Items...)
		case isAlias && s.Return && l.calls == 0 && l.columnsOf[l.Scope.Lookup(v.Text)] != nil:
			for _, column := range l.columnsOf[l.Scope.Lookup(v.Text)] {
				items = append(items, item{Value: &syntax.Property{Span: v.Span, Of: v, Key: syntax.Name{Span: v.Span, Text: column}}, Text: column})
			}
		default:
			items = append(items, it)
			continue
		}
		if it.hidden = l.calls == 0; it.Alias != nil && (sorted || !it.hidden) {
			items = append(items, it)
		}
	}
	return items
}
