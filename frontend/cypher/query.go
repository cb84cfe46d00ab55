package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
)

// statement lowers a query that stands alone.
func (c *compiler) statement(q *query) (columns []ir.Column) {
	if call, ok := q.Parts[0][0].(*procedureCall); ok && q.Next == nil && len(q.Parts) == 1 && len(q.Parts[0]) == 1 {
		columns = c.callProcedure(call, true)
	} else {
		columns = c.query(q, c.clauses)
	}
	if len(c.predicates) > 0 {
		panic(c.Errorf(c.predicates[0].Where(),
			"a pattern can only be used as a condition: for its value, write EXISTS { … }, COUNT { … } or [pattern | expression]"))
	}
	return columns
}

// query lowers q, whose own parts are lowered with part, and returns the columns of its result.
func (c *compiler) query(q *query, part func([]clause) []ir.Column) []ir.Column {
	columns, before := c.union(q, part), q
	for _, next := range q.Next {
		columns, before = c.next(before, columns, next), next
	}
	return columns
}

// union lowers each part of q with part, and joins their columns.
func (c *compiler) union(q *query, part func([]clause) []ir.Column) []ir.Column {
	if len(q.Parts) == 1 {
		return part(q.Parts[0])
	}
	scope, union := c.Scope, &ir.Union{Span: q.Span}
	var columns []ir.Column
	for i, clauses := range q.Parts {
		var results []ir.Column
		c.Scope = &lower.Scope{Parent: scope}
		branch := ir.Branch{Body: c.subblock(func() { results = part(clauses) })}
		if i == 0 {
			for _, result := range results {
				v := &ir.Var{Span: q.Span, Name: result.Name}
				union.Vars, columns = append(union.Vars, v), append(columns, ir.Column{Name: v.Name, Value: v})
			}
		}
		branch.Values = c.align(results, columns, clauses[len(clauses)-1])
		union.Branches = append(union.Branches, branch)
	}
	c.emit(union)
	if !q.All && len(columns) > 0 {
		c.emit(&ir.Distinct{Span: q.Span, Keys: valuesOf(columns)})
	}
	return columns
}

// align returns the values of results in the order of columns, whose names they must have.
func (c *compiler) align(results, columns []ir.Column, last clause) (values []ir.Expr) {
	byName := map[string]ir.Expr{}
	for _, result := range results {
		byName[result.Name] = result.Value
	}
	var names []string
	for _, column := range columns {
		names, values = append(names, column.Name), append(values, byName[column.Name])
	}
	if len(results) != len(columns) || slices.Contains(values, nil) {
		panic(c.Errorf(last.Where(), "every part of a UNION must return the same columns: expected (%s)", strings.Join(names, ", ")))
	}
	return values
}

func valuesOf(columns []ir.Column) []ir.Expr {
	values := make([]ir.Expr, len(columns))
	for i, column := range columns {
		values[i] = column.Value
	}
	return values
}

// clauses lowers a run of clauses, and returns the columns of its RETURN.
func (c *compiler) clauses(clauses []clause) (columns []ir.Column) {
	concludes := false
	for _, each := range clauses {
		concludes = true
		switch each := each.(type) {
		case *matchClause:
			c.match(each)
			concludes = false
		case *unwindClause:
			c.evaluate(each.Span)
			c.unwind(each.List, each.Var, c.declare)
			concludes = false
		case *loadClause:
			c.loadCSV(each)
			concludes = false
		case *letClause:
			c.letAll(each)
			concludes = false
		case *projection:
			columns, concludes = c.project(each), each.Final
		case *procedureCall:
			concludes = len(c.callProcedure(each, false)) == 0
		case *subqueryCall:
			concludes = !c.callSubquery(each)
		case *finishClause:
		default:
			c.update(each)
		}
	}
	if !concludes && !c.readOnly {
		panic(c.Errorf(clauses[len(clauses)-1].Where(), "the query is incomplete: expected RETURN, or a clause that changes the graph, after this"))
	}
	return columns
}

func (c *compiler) letAll(clause *letClause) {
	c.evaluate(clause.Span)
	for _, binding := range clause.Bindings {
		e := c.Expr(binding.Value)
		c.emit(&ir.Let{Span: e.Where(), Var: c.declare(syntax.Name(binding.Var), c.typeOf(e)), Value: e})
	}
}

func (c *compiler) unwind(list syntax.Expr, name syntax.Variable, declare func(syntax.Name, staticType) *ir.Var) {
	items := c.Expr(list)
	c.emit(&ir.Unwind{Span: list.Where(), Var: declare(syntax.Name(name), staticType{kinds: c.typeOf(items).items}), List: items})
	c.manyRows = true
}
