package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
)

// correlated returns what build emits, as the body of an expression that sees the current scope.
func (c *compiler) correlated(build func()) ir.Block {
	c.pending, c.sawGraph = c.pending|reads, true
	return c.subblock(func() {
		c.outer, c.readOnly = c.Scope, true
		c.Nested(build)
	})
}

func (c *compiler) subqueryExpr(e *subqueryExpr) ir.Expr {
	var columns []ir.Column
	body := c.correlated(func() { columns = c.query(e.Body, c.clauses) })
	switch e.Keyword {
	case "EXISTS":
		return &ir.Exists{Span: e.Span, Body: body}
	case "COUNT":
		count := ir.AggregateCall{Span: e.Span, Var: &ir.Var{Span: e.Span}, Func: ir.FuncCount}
		return &ir.Subquery{Span: e.Span, Body: append(body, &ir.Aggregate{Span: e.Span, Calls: []ir.AggregateCall{count}}), Value: count.Var}
	}
	if len(columns) != 1 {
		panic(c.Errorf(e.Span, "COLLECT { } must end in a RETURN of one column"))
	}
	return &ir.Collect{Span: e.Span, Body: body, Value: columns[0].Value}
}

func (c *compiler) patternExpr(e *patternExpr) ir.Expr {
	path := *e.Pattern
	if e.Result == nil && path.Selector != nil {
		path.Var = &syntax.Variable{Span: e.Span}
	}
	var result ir.Expr
	enclosing := c.Scope
	if e.Result != nil && path.Var != nil && enclosing.Lookup(path.Var.Text) != nil { // a comprehension's path hides an outer variable
		c.Scope = scopeWithout(enclosing, path.Var.Text)
		defer func() { c.Scope = enclosing }()
	}
	body := c.correlated(func() {
		c.match(&matchClause{Span: e.Span, Patterns: []*pattern.Path{&path}, Filter: e.Filter})
		switch {
		case e.Result != nil:
			result = c.Expr(e.Result)
		case path.Selector != nil:
			result = c.Resolve(syntax.Name(*path.Var))
		default: // a predicate declares nothing
			for name := range c.Scope.Names() {
				if enclosing.Lookup(name) == nil {
					panic(c.Errorf(c.Scope.Lookup(name).Span,
						"variable %s is not defined, and a pattern predicate cannot define it: use EXISTS { … }", name))
				}
			}
		}
	})
	switch {
	case result == nil:
		predicate := &ir.Exists{Span: e.Span, Body: body}
		c.predicates = append(c.predicates, predicate)
		return predicate
	case e.Result == nil && !path.Selector.Groups:
		return &ir.Subquery{Span: e.Span, Body: body, Value: result}
	}
	return &ir.Collect{Span: e.Span, Body: body, Value: result}
}

func scopeWithout(scope *lower.Scope, hidden string) *lower.Scope {
	rest := new(lower.Scope)
	for name := range scope.Names() {
		if name != hidden {
			rest.Bind(name, scope.Lookup(name))
		}
	}
	return rest
}

// callSubquery lowers CALL { }, and reports whether it returns columns.
func (c *compiler) callSubquery(call *subqueryCall) bool {
	if call.Batches != nil {
		c.count(call.Batches.Size, "the size of a batch")
	}
	c.checkNamed(call.Body.query().last())
	scope := c.Scope
	var results []*ir.Var
	body := c.subblock(func() {
		c.outer = c.imports(call)
		c.Scope = &lower.Scope{Parent: c.outer}
		columns := c.query(call.Body.query(), func(clauses []clause) []ir.Column {
			if with, ok := clauses[0].(*projection); ok && !with.Final && !call.Scoped {
				c.Scope = scope // a leading WITH imports
			}
			return c.clauses(clauses)
		})
		for _, column := range columns {
			results = append(results, c.let(syntax.Name{Span: call.Span, Text: column.Name}, column.Value))
		}
	})
	c.Scope = scope
	c.begin(call.Span, useOf(body))
	if len(results) == 0 {
		c.emit(&ir.Apply{Span: call.Span, Body: append(body, &ir.Aggregate{Span: call.Span})})
		return false
	}
	for _, v := range results {
		if scope.Lookup(v.Name) != nil {
			panic(c.Errorf(call.Span, "the subquery returns %s, which is already defined: give it another name with AS", v.Name))
		}
		scope.Bind(v.Name, v)
	}
	if c.manyRows = true; call.Optional {
		c.emit(&ir.Optional{Span: call.Span, Body: body})
	} else {
		c.emit(&ir.Apply{Span: call.Span, Body: body})
	}
	return true
}

// checkNamed fails if a query whose rows are read on returns a column that has no name to go by.
func (c *compiler) checkNamed(q *query) {
	for _, clauses := range q.Parts {
		last, _ := clauses[len(clauses)-1].(*projection)
		for i := 0; last != nil && last.Final && i < len(last.Items); i++ {
			if !last.Items[i].Aliased {
				panic(c.Errorf(last.Items[i].Name.Span, "an expression that is returned to another query needs a name: expected AS after it"))
			}
		}
	}
}

// imports returns the variables that CALL (a, b) { } names.
func (c *compiler) imports(call *subqueryCall) *lower.Scope {
	if call.ImportAll {
		return c.Scope
	}
	imported := new(lower.Scope)
	for _, name := range call.Imports {
		imported.Bind(name.Text, c.Resolve(syntax.Name(name)))
	}
	return imported
}
