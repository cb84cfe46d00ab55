package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// lowering translates one request.
type lowering struct {
	lower.Exprs
	*tableSet // of the innermost query

	catalog   *schema.Catalog        // with what the request has created so far
	edited    bool                   // catalog is a private copy
	writes    int                    // statements so far that change the graph
	calls     int                    // bodies of call that enclose the statement
	kinds     map[*ir.Var]value.Kind // where known
	columnsOf map[ir.Expr][]string   // of the values of table()

	subject  *subject              // of the filter being lowered, if any
	returned map[string]*ir.Var    // the columns by name, in an order by that follows return
	sorts    map[*orderBy]*ir.Sort // those statements, which are lowered with their return
	guards   guards                // for the nearest enclosing comparison
}

// result is a query's pipeline, and what it returns at the end of it.
type result struct {
	body    ir.Block
	columns []ir.Column
}

func newLowering(env frontend.Env) *lowering {
	l := &lowering{catalog: env.Catalog, kinds: map[*ir.Var]value.Kind{}, columnsOf: map[ir.Expr][]string{}, sorts: map[*orderBy]*ir.Sort{}}
	l.Exprs = lower.Exprs{Library: env.Library, Budget: env.Budget, Operators: operators, Functions: functions, Own: l.expr}
	return l
}

func errorf(span diag.Span, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Semantic, span, format, args...)
}

// union lowers queries and joins their results. imports are the aliases that a call gives them.
func (l *lowering) union(queries []query, imports []*ir.Var) result {
	all := l.query(&queries[0], imports)
	if len(queries) == 1 {
		return all
	}
	lastDistinct, names := 0, columnNames(all)
	for i := range queries {
		if !queries[i].All {
			lastDistinct = i
		}
	}
	parts := []result{all}
	for i := range queries {
		if i > 0 {
			parts = append(parts, l.query(&queries[i], imports))
		}
		switch own := columnNames(parts[len(parts)-1]); {
		case len(own) == 0:
			panic(errorf(queries[i].Span, "each query of a union must end with return"))
		case !slices.Equal(own, names):
			panic(errorf(queries[i].Span, "the queries of a union must return the same columns: expected %s, found %s",
				strings.Join(names, ", "), strings.Join(own, ", ")))
		}
		// A union removes the duplicates of all that precedes it, so only the last one counts.
		if i > 0 && i == lastDistinct {
			all = l.concatenate(queries[i].Span, parts)
			all.body = append(all.body, distinctRows(queries[i].Span, all.columns))
			parts = []result{all}
		}
	}
	if len(parts) > 1 {
		all = l.concatenate(queries[0].Span, parts)
	}
	return all
}

func columnNames(r result) []string {
	names := make([]string, len(r.columns))
	for i, column := range r.columns {
		names[i] = column.Name
	}
	return names
}

func columnValues(columns []ir.Column) []ir.Expr {
	values := make([]ir.Expr, len(columns))
	for i, column := range columns {
		values[i] = column.Value
	}
	return values
}

// distinctRows removes duplicates among columns that are variables.
func distinctRows(span diag.Span, columns []ir.Column) ir.Op {
	return &ir.Distinct{Span: span, Keys: columnValues(columns)}
}

func (l *lowering) concatenate(span diag.Span, parts []result) result {
	union := &ir.Union{Span: span}
	all := result{body: ir.Block{union}}
	for _, column := range parts[0].columns {
		v := &ir.Var{Span: span, Name: column.Name}
		l.columnsOf[v] = l.columnsOf[column.Value]
		union.Vars, all.columns = append(union.Vars, v), append(all.columns, ir.Column{Name: column.Name, Value: v})
	}
	for _, part := range parts {
		union.Branches = append(union.Branches, ir.Branch{Body: part.body, Values: columnValues(part.columns)})
	}
	return all
}

func (l *lowering) query(q *query, imports []*ir.Var) result {
	outerTables, outerScope := l.tableSet, l.Scope
	l.tableSet, l.Scope = &tableSet{owner: map[*ir.Var]*table{}, deferred: map[*ir.Var]func(){}}, new(lower.Scope)
	if len(imports) > 0 {
		copies := make(ir.Block, len(imports))
		for i, outer := range imports {
			copies[i] = l.let(syntax.Name{Span: outer.Span, Text: outer.Name}, outer)
		}
		l.extend(q.Span, copies...)
	}
	var columns []ir.Column
	for statements := q.Statements; len(statements) > 0; statements = statements[1:] {
		switch s := statements[0].(type) {
		case *groupBy:
			statements = statements[1:]
			grouped := projectionOfGroups(s, statements)
			columns = l.project(grouped, l.groupKeys(s), statements[1:])
		case *projection:
			columns = l.project(s, nil, statements[1:])
		default:
			l.statement(s)
		}
	}
	r := result{l.prelude, columns}
	switch {
	case columns == nil:
	case len(l.prelude) == 0:
		r.body = l.last.rows
	default:
		r.body = append(r.body, l.last.isolated(q.Span)...)
	}
	l.tableSet, l.Scope = outerTables, outerScope
	return r
}

func projectionOfGroups(s *groupBy, following []statement) *projection {
	if len(following) > 0 {
		if next, ok := following[0].(*projection); ok {
			return next
		}
	}
	panic(errorf(s.Span, "group by must be followed by with or return"))
}

func (l *lowering) statement(s statement) {
	switch s := s.(type) {
	case *where:
		l.extend(s.Span, &ir.Filter{Span: s.Span, Cond: l.condition(s.Cond)})
	case *uncollect:
		list := l.Expr(s.List)
		l.extend(s.Span, &ir.Unwind{Span: s.Span, List: list, Var: l.declare(syntax.Name(s.Alias), unknownKind)})
	case *orderBy:
		l.order(s)
	case *skipOrLimit:
		l.skipOrLimit(s)
	case *call:
		l.call(s)
	case *chain:
		l.chain(s)
	}
}

func (l *lowering) chain(c *chain) {
	var ops ir.Block
	switch c.Command.Text {
	case "n":
		ops = l.template(c)
	case "find":
		ops = l.find(c)
	case "ab", "autonet":
		ops = l.ab(c)
	case "khop":
		ops = l.khop(c)
	case "spread":
		ops = l.spread(c)
	case "create":
		ops = l.create(c)
	case "insert":
		ops = l.insert(c)
	case "update":
		ops = l.update(c)
	case "delete":
		ops = l.delete(c)
	}
	switch {
	case !searches(c.Command.Text):
		l.writes++
		l.change(c.Span, ops)
	case c.Optional:
		l.extend(c.Span, &ir.Optional{Span: c.Span, Body: ops})
	default:
		l.extend(c.Span, ops...)
	}
}
