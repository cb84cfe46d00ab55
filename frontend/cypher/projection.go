package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// projector lowers one WITH or RETURN.
type projector struct {
	*compiler
	clause  *projection
	items   []item
	columns []ir.Column
	// group is the clause's Aggregate. Under DISTINCT alone it only records the keys.
	group      *ir.Aggregate
	aggregates bool
}

// project lowers WITH, which replaces the scope, or RETURN, whose columns it returns.
func (c *compiler) project(clause *projection) []ir.Column {
	if clause.Limit != nil && c.pending&writes != 0 {
		c.barrier(clause.Span) // the limit must not cut the writes short
	}
	c.evaluate(clause.Span)
	p := &projector{compiler: c, clause: clause, items: c.expandItems(clause), group: &ir.Aggregate{Span: clause.Span}}
	p.aggregates = slices.ContainsFunc(p.items, func(it item) bool { return c.FindAggregate(it.Value) != nil })
	if p.aggregates {
		p.aggregate()
	} else {
		for _, it := range p.items {
			p.columns = append(p.columns, ir.Column{Name: it.Name.Text, Value: c.Expr(it.Value)})
		}
	}
	if clause.Final && !clause.Distinct && clause.Order == nil {
		p.limit()
		return p.columns
	}
	p.bind()
	p.sort()
	p.limit()
	if clause.Filter != nil {
		c.filter(c.truth(p.afterProjection(clause.Filter)))
	}
	c.Scope = &lower.Scope{Parent: c.outer}
	for _, column := range p.columns {
		c.Scope.Bind(column.Name, column.Value.(*ir.Var))
	}
	if clause.Final {
		return p.columns
	}
	return nil
}

// expandItems spells out the star, and checks the names of the columns.
func (c *compiler) expandItems(clause *projection) (items []item) {
	taken := map[string]bool{}
	for _, it := range clause.Items {
		if !it.Aliased && !clause.Final {
			panic(c.Errorf(it.Name.Span, "an expression in WITH needs a name: expected AS after it"))
		}
		if taken[it.Name.Text] {
			panic(c.Errorf(it.Name.Span, "there is already a column called %s", it.Name.Text))
		}
		taken[it.Name.Text] = true
		if outer := c.outer.Lookup(it.Name.Text); outer != nil && !clause.Final {
			if v, ok := it.Value.(*syntax.Variable); !ok || c.Scope.Lookup(v.Text) != outer {
				panic(c.Errorf(it.Name.Span, "variable %s is already defined outside this subquery: give this one another name", it.Name.Text))
			}
		}
	}
	if !clause.Star {
		return clause.Items
	}
	for _, text := range slices.Sorted(c.Scope.Names()) {
		if name := (syntax.Name{Span: clause.Span, Text: text}); !taken[text] && c.Scope.Lookup(text) != c.outer.Lookup(text) {
			items = append(items, item{(*syntax.Variable)(&name), name, true})
		}
	}
	if items = append(items, clause.Items...); len(items) == 0 && clause.Final && !c.readOnly {
		panic(c.Errorf(clause.Span, "RETURN * needs a variable in scope"))
	}
	return items
}

// aggregate groups by the items that hold no aggregate, and computes the others.
func (p *projector) aggregate() {
	p.columns = make([]ir.Column, len(p.items))
	var computed []int
	for i, it := range p.items {
		p.columns[i].Name = it.Name.Text
		if p.FindAggregate(it.Value) == nil {
			p.columns[i].Value = p.addKey(it.Name, p.Expr(it.Value))
			continue
		}
		if m, ok := it.Value.(*mapProjection); ok { // n {.name, friends: collect(f)} groups by n
			p.addKey(syntax.Name{Span: m.Span}, p.Expr(m.Subject))
		}
		p.columns[i].Value, computed = p.Aggregating(p.group, it.Value), append(computed, i)
	}
	simple := p.simpleKeys()
	for _, i := range computed {
		column := &p.columns[i]
		column.Value = lower.Lift(simple, column.Value, func(v *ir.Var) ir.Expr {
			if !p.isOuter(v) {
				panic(p.Errorf(p.items[i].Value.Where(),
					"%s is used beside an aggregate, so it must be a grouping key: list it as an item of its own, or move it to an earlier WITH", v.Name))
			}
			return v
		})
		if v, ok := column.Value.(*ir.Var); ok && v.Name == "" {
			v.Name = column.Name
		}
	}
	p.emit(p.group)
	p.pending, p.manyRows, p.csv = reads, len(p.group.Keys) > 0, csvSource{}
}

func (p *projector) addKey(name syntax.Name, e ir.Expr) *ir.Var {
	v := &ir.Var{Span: name.Span, Name: name.Text}
	p.types[v] = p.typeOf(e)
	p.group.Keys = append(p.group.Keys, ir.Binding{Var: v, Value: e})
	return v
}

// simpleKeys returns the group with only the keys that may stand beside an
// aggregate in one expression: variables and their properties.
func (p *projector) simpleKeys() *ir.Aggregate {
	simple := &ir.Aggregate{Calls: p.group.Calls}
	for _, key := range p.group.Keys {
		if isAccess(key.Value) {
			simple.Keys = append(simple.Keys, key)
		}
	}
	return simple
}

func isAccess(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Property:
		return isAccess(e.Of)
	case *ir.Call:
		return e.Func == funcAlive && isAccess(e.Args[0])
	}
	_, ok := e.(*ir.Var)
	return ok
}

func (c *compiler) isOuter(v *ir.Var) bool {
	for name := range c.outer.Names() {
		if c.outer.Lookup(name) == v {
			return true
		}
	}
	return false
}

// bind puts each column in a variable, and drops duplicate rows.
func (p *projector) bind() {
	distinct := p.clause.Distinct && !p.aggregates
	for i := range p.columns {
		e := p.columns[i].Value
		v, ok := e.(*ir.Var)
		if !ok {
			v = p.let(p.items[i].Name, e)
		}
		if p.columns[i].Value = v; distinct {
			p.group.Keys = append(p.group.Keys, ir.Binding{Var: v, Value: e})
		}
	}
	if distinct {
		p.emit(&ir.Distinct{Span: p.clause.Span, Keys: valuesOf(p.columns)})
	}
}

// afterProjection lowers a sort key or the WHERE. It sees the columns, and behind them
// the earlier variables: after grouping, only within an expression that was projected.
func (p *projector) afterProjection(e syntax.Expr) (lowered ir.Expr) {
	projected := map[*ir.Var]bool{}
	p.Nested(func() {
		for i, column := range p.columns {
			projected[column.Value.(*ir.Var)] = true
			// A variable that keeps its name is left to Lift, so that ORDER BY count(n) finds its item.
			if v, ok := p.items[i].Value.(*syntax.Variable); !ok || v.Text != column.Name {
				p.Scope.Bind(column.Name, column.Value.(*ir.Var))
			}
		}
		if known := len(p.group.Calls); p.aggregates {
			lowered = p.Aggregating(p.group, e)
			if slices.ContainsFunc(p.group.Calls[known:], func(call ir.AggregateCall) bool { return len(call.Args) > 0 }) {
				panic(p.Errorf(e.Where(), "an aggregate in ORDER BY or WHERE must also be one of the items"))
			}
		} else {
			lowered = p.Expr(e)
		}
	})
	if !p.aggregates && !p.clause.Distinct {
		return lowered
	}
	group := p.group
	if p.FindAggregate(e) != nil {
		group = p.simpleKeys()
	}
	return lower.Lift(group, lowered, func(v *ir.Var) ir.Expr {
		if !projected[v] && !p.isOuter(v) {
			panic(p.Errorf(e.Where(), "variable %s is not defined here: after DISTINCT or an aggregate, only the items can be used", v.Name))
		}
		return v
	})
}

func (p *projector) sort() {
	if p.clause.Order == nil {
		return
	}
	sort := &ir.Sort{Span: p.clause.Order[0].Value.Where()}
	for _, key := range p.clause.Order {
		sort.Keys = append(sort.Keys, ir.SortKey{Value: p.afterProjection(key.Value), Descending: key.Descending})
	}
	p.emit(sort)
}

func (p *projector) limit() {
	if p.clause.Skip != nil || p.clause.Limit != nil {
		p.emit(&ir.Limit{Span: p.clause.Span, Skip: p.rowCount(p.clause.Skip, "SKIP"), Count: p.rowCount(p.clause.Limit, "LIMIT")})
	}
}

func (p *projector) rowCount(e syntax.Expr, keyword string) ir.Expr {
	count := p.count(e, keyword)
	if count == nil {
		return nil
	}
	return lower.Lift(&ir.Aggregate{}, count, func(v *ir.Var) ir.Expr {
		if !p.isOuter(v) {
			panic(p.Errorf(e.Where(), "%s cannot depend on the variable %s: expected a constant or a parameter", keyword, v.Name))
		}
		return v
	})
}

// count lowers e, which may be nil, and must be an integer that is not negative.
func (c *compiler) count(e syntax.Expr, what string) ir.Expr {
	if e == nil {
		return nil
	}
	count := c.expect(c.Expr(e), e.Where(), value.KindsOf(value.IntKind), what)
	if n, ok := ir.IntConst(count); ok && n < 0 {
		panic(c.Errorf(e.Where(), "%s cannot be negative", what))
	}
	return count
}
