package uql

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

func (l *lowering) order(s *orderBy) {
	sort := l.sorts[s]
	if sort == nil {
		sort = sortOf(s, l.Expr)
	} else {
		l.mentionTable(l.last)
	}
	l.extend(s.Span, sort).sorted = true
}

func sortOf(s *orderBy, lowerKey func(syntax.Expr) ir.Expr) *ir.Sort {
	sort := &ir.Sort{Span: s.Span}
	for _, key := range s.Keys {
		sort.Keys = append(sort.Keys, ir.SortKey{Value: lowerKey(key.Value), Descending: key.Descending, NullsLast: true})
	}
	return sort
}

func (l *lowering) skipOrLimit(s *skipOrLimit) {
	if l.last == nil {
		panic(errorf(s.Span, "skip and limit need a statement before them"))
	}
	l.mentionTable(l.last)
	if s.Skip {
		l.extend(s.Span, &ir.Limit{Span: s.Span, Skip: l.Expr(s.Count)})
	} else {
		l.extend(s.Span, keepFirst(s.Span, l.limitCount(s.Count))...)
	}
}

// limitCount lowers the count of a limit. It is nil for no limit.
func (l *lowering) limitCount(count syntax.Expr) ir.Expr {
	span, n := count.Where(), l.Expr(count)
	if known, ok := ir.IntConst(n); ok {
		if known < 0 {
			return nil
		}
		return n
	}
	unlimited := ir.Arm{When: compare(span, ir.Eq, l.Expr(count), ir.Int(-1)), Then: ir.Int(math.MaxInt64)}
	return &ir.Case{Span: span, Arms: []ir.Arm{unlimited}, Else: n}
}

// limitOf returns the count of the chain's limit(), or nil for no limit.
func (l *lowering) limitOf(c *chain) ir.Expr {
	if m := c.method("limit"); m != nil {
		return l.limitCount(m.Limit)
	}
	return nil
}

func keepFirst(span diag.Span, count ir.Expr) ir.Block {
	if count == nil {
		return nil
	}
	return ir.Block{&ir.Limit{Span: span, Count: count}}
}

// limited cuts each run of ops to the chain's limit().
func (l *lowering) limited(c *chain, ops ir.Block) ir.Block {
	count := l.limitOf(c)
	if count == nil {
		return ops
	}
	return ir.Block{&ir.Apply{Span: c.Span, Body: append(ops, keepFirst(c.Span, count)...)}}
}

func (l *lowering) call(s *call) {
	imports, writes := l.imports(s), l.writes
	l.calls++
	inner := l.union(s.Body, imports)
	l.calls--
	for _, column := range inner.columns {
		inner.body = append(inner.body, l.let(syntax.Name{Span: column.Value.Where(), Text: column.Name}, column.Value))
	}
	if run := (&ir.Apply{Span: s.Span, Body: inner.body}); l.writes > writes {
		l.change(s.Span, ir.Block{run})
	} else {
		l.extend(s.Span, run)
	}
}

// imports returns the aliases that the body's leading with mentions, or all if it has none.
func (l *lowering) imports(s *call) (aliases []*ir.Var) {
	add := func(name string) {
		if v := l.Scope.Lookup(name); v != nil && !slices.Contains(aliases, v) {
			aliases = append(aliases, l.mention(v))
		}
	}
	for _, q := range s.Body {
		first, ok := q.Statements[0].(*projection)
		if !ok || first.Return {
			for name := range l.Scope.Names() {
				add(name)
			}
			continue
		}
		for _, it := range first.Items {
			eachVariable(it.Value, func(v *syntax.Variable) { add(v.Text) })
		}
	}
	return aliases
}

func eachVariable(e syntax.Expr, visit func(*syntax.Variable)) {
	syntax.Inspect(e, func(e syntax.Expr) bool {
		if v, ok := e.(*syntax.Variable); ok {
			visit(v)
		}
		return true
	})
}
