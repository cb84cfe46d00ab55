package uql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// table is a set of aliases whose values come in the same rows (Ultipa calls them homologous), with
// the pipeline that makes their rows. Nothing runs a
// table until a return or a write needs it, so a query with one table is one streaming pipeline.
type table struct {
	rows    ir.Block
	aliases []*ir.Var
	sorted  bool
	stored  bool // the prelude has made the rows, and they are only read back from its list
	depth   int  // how often isolated has wrapped rows
}

// tableSet is the state of one query's tables. A statement is lowered first, which notes the aliases
// that it mentions and declares, and is then added to the product of their tables by extend.
type tableSet struct {
	prelude ir.Block // runs first, and gives one row: the writes, and the lists of the stored tables
	tables  []*table
	owner   map[*ir.Var]*table
	last    *table // of the statement before
	// deferred holds the aliases from before an aggregate. Each function makes the aggregate keep its
	// alias, and is called only if a later statement reads that alias.
	deferred map[*ir.Var]func()

	mentioned []*table
	declared  []*ir.Var
}

// mention notes that the statement reads v.
func (f *tableSet) mention(v *ir.Var) *ir.Var {
	f.mentionTable(f.owner[v])
	return f.materialize(v)
}

func (f *tableSet) materialize(v *ir.Var) *ir.Var {
	if define := f.deferred[v]; define != nil {
		delete(f.deferred, v)
		define()
	}
	return v
}

func (f *tableSet) mentionTable(t *table) {
	if t != nil && !slices.Contains(f.mentioned, t) {
		f.mentioned = append(f.mentioned, t)
	}
}

// alias returns the alias of that name, or fails.
func (l *lowering) alias(name syntax.Name) *ir.Var {
	v := l.Scope.Lookup(name.Text)
	if v == nil {
		panic(errorf(name.Span, "alias %s is not declared%s", name.Text, diag.DidYouMean(name.Text, l.Scope.Names())))
	}
	return l.mention(v)
}

// declare makes a new alias of the statement.
func (l *lowering) declare(name syntax.Name, kind value.Kind) *ir.Var {
	v := l.variable(name.Span, kind)
	l.bindAlias(v, &name)
	return v
}

// variable makes a variable that is no alias, or not yet.
func (l *lowering) variable(span diag.Span, kind value.Kind) *ir.Var {
	v := &ir.Var{Span: span}
	l.kinds[v] = kind
	return v
}

// bindAlias makes v an alias of the statement, unless name is nil.
func (l *lowering) bindAlias(v *ir.Var, name *syntax.Name) {
	if name == nil {
		return
	}
	if slices.Contains(systemNames, name.Text) {
		panic(errorf(name.Span, "%s is reserved, and cannot be an alias", name.Text))
	}
	v.Span, v.Name = name.Span, name.Text
	l.Scope.Bind(name.Text, v)
	l.declared = append(l.declared, v)
}

// named returns a new alias, or nil if name is.
func (l *lowering) named(name *syntax.Name, kind value.Kind) *ir.Var {
	if name == nil {
		return nil
	}
	return l.declare(*name, kind)
}

// let declares an alias for e.
func (l *lowering) let(name syntax.Name, e ir.Expr) *ir.Let {
	v := l.copyOf(name.Span, e)
	l.bindAlias(v, &name)
	return &ir.Let{Span: name.Span, Var: v, Value: e}
}

// live returns the aliases of t whose names have not been declared again.
func (l *lowering) live(t *table) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(t.aliases), func(v *ir.Var) bool { return l.Scope.Lookup(v.Name) != v })
}

// extend ends a statement, by running ops for each row of the tables that it mentions.
func (l *lowering) extend(span diag.Span, ops ...ir.Op) *table {
	t := l.join(span)
	t.rows, t.stored = append(t.rows, ops...), false
	l.adopt(t, l.declared)
	l.last, l.mentioned, l.declared = t, nil, nil
	return t
}

func (f *tableSet) adopt(t *table, aliases []*ir.Var) {
	t.aliases = append(t.aliases, aliases...)
	for _, v := range aliases {
		f.owner[v] = t
	}
}

// join replaces the mentioned tables with their product, which is a new table if there are none.
// One table streams. Those of a single row run before it, and the others are stored.
func (l *lowering) join(span diag.Span) *table {
	if len(l.mentioned) == 1 {
		return l.mentioned[0]
	}
	factors, product, streaming := l.mentioned, new(table), false
	slices.SortStableFunc(factors, func(a, b *table) int { return a.rank() - b.rank() })
	for _, t := range factors {
		if streaming {
			l.store(span, t)
		}
		streaming = streaming || !t.single()
		product.rows = append(product.rows, t.isolated(span)...)
		product.sorted, product.depth = product.sorted || t.sorted, max(product.depth, t.depth)
		l.adopt(product, t.aliases)
	}
	l.tables = slices.DeleteFunc(l.tables, func(t *table) bool { return slices.Contains(factors, t) })
	l.tables, l.mentioned = append(l.tables, product), []*table{product}
	return product
}

// rank orders the factors of a product. A sorted table must be the outer loop, and paths are the worst thing to store.
func (t *table) rank() int {
	isPath := func(n ir.Node) bool { _, ok := n.(*ir.Path); return ok }
	switch {
	case t.single():
		return 0
	case t.sorted:
		return 1
	case slices.ContainsFunc(t.rows, func(op ir.Op) bool { return ir.Contains(op, isPath) }):
		return 2
	case !t.stored:
		return 3
	}
	return 4
}

// single reports whether t is known to have exactly one row.
func (t *table) single() bool { return singleRow(t.rows) }

func singleRow(rows ir.Block) bool {
	for _, op := range slices.Backward(rows) {
		switch op := op.(type) {
		case *ir.Let:
		case *ir.Aggregate:
			return len(op.Keys) == 0
		case *ir.Apply:
			if !singleRow(op.Body) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// isolated returns t's rows in a form that can follow a row without hiding its variables.
func (t *table) isolated(span diag.Span) ir.Block {
	if !slices.ContainsFunc(t.rows, func(op ir.Op) bool { _, ok := op.(*ir.Aggregate); return ok }) {
		return t.rows
	}
	if t.depth++; t.depth > syntax.DefaultNesting {
		panic(diag.Errorf(diag.Limit, span, "the query exceeds the nesting limit of %d aggregated tables", syntax.DefaultNesting))
	}
	return ir.Block{&ir.Apply{Span: span, Body: t.rows}}
}

// store runs t in the prelude, and makes it read its rows back from a list. Its aliases keep their
// identity, because the statement being lowered has them already: the prelude gets copies.
func (l *lowering) store(span diag.Span, t *table) {
	if t.stored {
		return
	}
	row := &ir.List{Span: span}
	for _, v := range t.aliases {
		row.Items = append(row.Items, l.materialize(v))
	}
	collect := &ir.Aggregate{Span: span, Calls: []ir.AggregateCall{
		{Span: span, Var: &ir.Var{Span: span}, Func: ir.FuncCollect, Args: []ir.Expr{row}},
	}}
	run := &ir.Apply{Span: span, Body: append(t.rows, collect)}
	if len(t.aliases) > 0 {
		run = ir.Clone(run)
		collect = run.Body[len(run.Body)-1].(*ir.Aggregate)
	}
	l.prelude = append(l.prelude, run)
	item := &ir.Var{Span: span}
	t.rows, t.stored, t.depth = ir.Block{&ir.Unwind{Span: span, Var: item, List: collect.Calls[0].Var}}, true, 0
	for i, v := range t.aliases {
		t.rows = append(t.rows, &ir.Let{Span: span, Var: v, Value: lower.Call(span, ir.FuncIndex, item, ir.Int(int64(i)))})
	}
}

// change is extend for a statement that writes. The statements before it see none of its writes,
// and those after it see all. Each of its runs sees the runs before.
func (l *lowering) change(span diag.Span, ops ir.Block) {
	t := l.join(span)
	l.tables = slices.DeleteFunc(l.tables, func(other *table) bool { return other != t && len(other.aliases) == 0 })
	for _, other := range l.tables {
		if other != t {
			l.store(span, other)
		}
	}
	if len(t.rows) > 0 {
		ops = ir.Block{&ir.Barrier{Span: span}, &ir.Apply{Span: span, Body: ops}}
	}
	l.extend(span, ops...)
	t.aliases = l.live(t)
	l.store(span, t)
}
