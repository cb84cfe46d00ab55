package ngql

import (
	"iter"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// table is a pipeline whose rows have named columns. The zero table has one row and no columns.
type table struct {
	ops     ir.Block
	columns []column
	name    string // by which the next clause refers to it: piped, or a variable's
}

// column keeps a view apart from its variable, so that what does not look through it need not wait for it.
type column struct {
	name string
	held *ir.Var
	view *value.View
}

func (c column) read() ir.Expr { return masked(c.held, c.view) }

func (t *table) add(ops ...ir.Op) { t.ops = append(t.ops, ops...) }

// keep filters the rows by cond, which may be nil.
func (t *table) keep(cond ir.Expr) {
	if cond != nil {
		t.add(&ir.Filter{Span: cond.Where(), Cond: cond})
	}
}

// distinct drops the rows that repeat all the columns.
func (t *table) distinct(span diag.Span) {
	keys := make([]ir.Expr, len(t.columns))
	for i, c := range t.columns {
		keys[i] = c.held
	}
	t.add(&ir.Distinct{Span: span, Keys: keys})
}

func (t *table) names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, c := range t.columns {
			if !yield(c.name) {
				return
			}
		}
	}
}

// effects returns operators that make the changes of t, which may be nil, and then give one row.
func (t *table) effects() ir.Block {
	if t == nil || !slices.ContainsFunc(t.ops, func(op ir.Op) bool { return ir.Contains(op, ir.IsWrite) }) {
		return nil
	}
	return ir.Block{t.summarize()}
}

// summarize returns an operator that runs all of t, and adds only the results of calls to the row.
func (t *table) summarize(calls ...ir.AggregateCall) ir.Op {
	return &ir.Apply{Body: append(t.ops, &ir.Aggregate{Calls: calls})}
}

// variable is a table that was given a name: a list of rows, each a list of values.
type variable struct {
	rows    *ir.Var
	columns []column
}

// lowerEarlier lowers a sentence that does not give the result.
func (l *lowerer) lowerEarlier(s sentence) ir.Block {
	t := s.Clause.lower(l, nil)
	if s.Target == nil {
		return t.effects()
	}
	row := &ir.List{Span: s.Span}
	for _, c := range t.columns {
		row.Items = append(row.Items, c.held)
	}
	v := &variable{l.newVar(s.Target.Span, s.Target.Text, aList), t.columns}
	if l.variables == nil {
		l.variables = map[string]*variable{}
	}
	l.variables[s.Target.Text] = v
	return ir.Block{t.summarize(aggregateCall(v.rows, ir.FuncCollect, row))}
}

// firstReference returns the first mention of a table's column in exprs, or nil.
func (l *lowerer) firstReference(exprs ...syntax.Expr) (first *columnRef) {
	for _, e := range exprs {
		syntax.Inspect(e, func(e syntax.Expr) bool {
			if ref, ok := e.(*columnRef); ok && first == nil && (ref.Table == piped || l.variables[ref.Table] != nil) {
				first = ref
			}
			return first == nil
		})
	}
	return first
}

// open starts a clause on the table that ref mentions. With no ref that is a single row. If it
// is not in, the table from the pipe, then only the changes of in are kept.
func (l *lowerer) open(in *table, ref *columnRef) *table {
	switch {
	case ref == nil:
		return &table{ops: in.effects()}
	case ref.Table == piped && in == nil:
		panic(semanticError(ref.Span, "%s needs a table, and none is piped into this clause", columnName(ref)))
	case ref.Table == piped:
		return in.referredAs(piped, ref.Span)
	}
	v, t := l.variables[ref.Table], &table{ops: in.effects()}
	return l.addColumns(t, v, l.unwind(t, "", v.rows)).referredAs(ref.Table, ref.Span)
}

// addColumns gives t the columns of v, taking them from one of its rows.
func (l *lowerer) addColumns(t *table, v *variable, row *ir.Var) *table {
	for i, c := range v.columns {
		held := l.let(t, c.name, nth(row, i))
		l.types[held] = l.typeOf(c.held)
		t.columns = append(t.columns, column{c.name, held, c.view})
	}
	return t
}

// openRows is open for a clause that works on the rows from the pipe even if it mentions no column.
func (l *lowerer) openRows(in *table, span diag.Span, exprs ...syntax.Expr) *table {
	ref := l.firstReference(exprs...)
	if ref == nil && in != nil {
		return in.referredAs(piped, span)
	}
	return l.open(in, ref)
}

func (t *table) referredAs(name string, span diag.Span) *table {
	seen := make(map[string]bool, len(t.columns))
	for _, c := range t.columns {
		if seen[c.name] {
			panic(semanticError(span, "$%s has two columns named %s: rename one with AS", name, c.name))
		}
		seen[c.name] = true
	}
	t.name = name
	return t
}

// input returns the table that ref mentions, which must be the one in the environment.
func (l *lowerer) input(ref *columnRef) *table {
	switch t := l.env.input; {
	case ref.Table != piped && l.variables[ref.Table] == nil:
		panic(l.unknownVariable(ref))
	case l.env.joined[ref.Table] != nil:
		return l.env.joined[ref.Table]
	case t == nil:
		panic(semanticError(ref.Span, "$%s cannot be used in %s", ref.Table, l.env.clause))
	case t.name == "":
		panic(semanticError(ref.Span, "$%s is not an input here: %s reads only the table that it starts from", ref.Table, l.env.clause))
	case t.name != ref.Table:
		panic(semanticError(ref.Span, "%s reads one table, so it cannot use both $%s and $%s", l.env.clause, t.name, ref.Table))
	default:
		return t
	}
}

func (l *lowerer) unknownVariable(ref *columnRef) error {
	return semanticError(ref.Span, "variable $%s is not defined%s", ref.Table, diag.DidYouMean(ref.Table, maps.Keys(l.variables)))
}

// column lowers $-.name or $variable.name. If there is no such variable, it is a key of a parameter.
func (l *lowerer) column(ref *columnRef) ir.Expr {
	switch {
	case ref.All:
		panic(semanticError(ref.Span, "$%s.* must be a whole item of a YIELD", ref.Table))
	case ref.Table != piped && l.variables[ref.Table] == nil:
		return &ir.Property{Span: ref.Span, Of: &ir.Param{Span: ref.Span, Name: ref.Table}, Name: ref.Name}
	}
	return l.input(ref).read(syntax.Name{Span: ref.Span, Text: ref.Name})
}

func (t *table) read(name syntax.Name) ir.Expr {
	for _, c := range t.columns {
		if c.name == name.Text {
			return c.read()
		}
	}
	panic(semanticError(name.Span, "there is no column named %s%s", name.Text, diag.DidYouMean(name.Text, t.names())))
}

func (c *pipe) lower(l *lowerer, in *table) *table {
	for _, stage := range c.Stages {
		in = stage.lower(l, in)
	}
	return in
}
