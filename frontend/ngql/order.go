package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func (c *orderBy) lower(l *lowerer, in *table) *table {
	exprs := make([]syntax.Expr, len(c.Keys))
	for i, key := range c.Keys {
		exprs[i] = key.Value
	}
	t := l.openRows(in, c.Span, exprs...)
	l.enterRows("ORDER BY", t, c.Bare)
	sort := &ir.Sort{Span: c.Span}
	var sorted []ir.Expr
	for _, key := range c.Keys {
		e := c.key(l, t, key.Value)
		sorted = append(sorted, e)
		sort.Keys = append(sort.Keys, ir.SortKey{Value: l.ordered(e), Descending: key.Descending})
	}
	// The plain columns break runFinder, so that what a LIMIT keeps does not depend on the order of the search.
	for _, other := range t.columns {
		if l.is(other.held, aBoolean|value.Numbers|aString) && !slices.Contains(sorted, ir.Expr(other.held)) {
			sort.Keys = append(sort.Keys, ir.SortKey{Value: other.held})
		}
	}
	t.add(sort)
	return t
}

func (c *orderBy) key(l *lowerer, t *table, e syntax.Expr) ir.Expr {
	if c.Bare {
		// RETURN x.a ORDER BY x.a names the column by its expression.
		if name := columnName(e); slices.Contains(slices.Collect(t.names()), name) {
			e = &syntax.Variable{Span: e.Where(), Text: name}
		}
	}
	key, _ := splitMask(l.Expr(e))
	if !readsRow(key) {
		panic(semanticError(e.Where(), "expected a column to order by, such as $-.name"))
	}
	return key
}

// ordered returns a key that the machine's one order sorts as nGQL sorts e.
func (l *lowerer) ordered(e ir.Expr) ir.Expr {
	if kinds := l.kindsOf(e) &^ aNull; kinds.Within(value.Numbers) || kinds == aString {
		return e
	}
	return call("keyedOrder", e)
}

func (c *limit) lower(l *lowerer, in *table) *table {
	if len(in.effects()) > 0 {
		in.add(&ir.Barrier{Span: c.Span})
	}
	in.add(&ir.Limit{Span: c.Span, Skip: l.count(c.Skip), Count: l.count(c.Count)})
	return in
}

// count lowers a number of rows or edges. e may be nil.
func (l *lowerer) count(e syntax.Expr) ir.Expr {
	if e == nil {
		return nil
	}
	outer := l.env
	l.env = clauseEnv{clause: "a limit"}
	count := l.Expr(e)
	l.env = outer
	if n, ok := ir.IntConst(count); isConstant(count) && (!ok || n < 0) {
		panic(semanticError(e.Where(), "expected an integer that is not negative"))
	}
	return count
}
