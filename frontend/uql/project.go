package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// groupKeys lowers the keys of a group by, for the projection that follows it.
func (l *lowering) groupKeys(s *groupBy) []ir.Binding {
	keys := make([]ir.Binding, len(s.Keys))
	for i, key := range s.Keys {
		e := l.Expr(key.Value)
		keys[i] = ir.Binding{Var: l.copyOf(key.Value.Where(), e), Value: e}
	}
	var lets ir.Block
	for i, key := range s.Keys {
		if key.Alias != nil {
			let := l.let(syntax.Name(*key.Alias), keys[i].Value)
			lets, keys[i].Value = append(lets, let), let.Var
		}
	}
	l.mentionTable(l.extend(s.Span, lets...))
	return keys
}

// project lowers with or return, and gives the columns of the latter. It lowers the keys of any order by
// among the statements that follow a return, since those may read aggregates and aliases that are not returned.
func (l *lowering) project(s *projection, keys []ir.Binding, following []statement) []ir.Column {
	var orders []*orderBy
	for i := 0; s.Return && i < len(following); i++ {
		if order, ok := following[i].(*orderBy); ok {
			orders = append(orders, order)
		}
	}
	items, deduplicated := withoutDedup(s, l.spreadTables(s, orders != nil))
	group := &ir.Aggregate{Span: s.Span, Keys: keys}
	values, vars := make([]ir.Expr, len(items)), make([]*ir.Var, len(items))
	var afterwards []*ir.Expr // what reads the rows of group
	for i := range items {
		values[i] = l.Aggregating(group, items[i].Value)
		vars[i], afterwards = l.copyOf(items[i].name().Span, values[i]), append(afterwards, &values[i])
	}
	if len(group.Keys)+len(group.Calls) == 0 {
		group = nil
	}
	if afterwards = append(afterwards, l.sortKeys(orders, group, items, vars)...); group != nil {
		l.aggregate(group, afterwards, vars, !s.Return)
	}
	var ops ir.Block
	for i := 0; (!s.Return || deduplicated != nil || orders != nil) && i < len(items); i++ {
		name := items[i].name()
		if v, ok := values[i].(*ir.Var); ok && v == l.Scope.Lookup(name.Text) && orders == nil {
			continue
		}
		if vars[i].Name = name.Text; !s.Return {
			l.bindAlias(vars[i], &name)
		}
		ops, values[i] = append(ops, &ir.Let{Span: name.Span, Var: vars[i], Value: values[i]}), vars[i]
	}
	if deduplicated != nil {
		distinct := &ir.Distinct{Span: s.Span}
		for _, i := range deduplicated {
			distinct.Keys = append(distinct.Keys, values[i])
		}
		ops = append(ops, distinct)
	}
	l.extend(s.Span, ops...)
	var columns []ir.Column
	for i := range items {
		if s.Return && !items[i].hidden {
			columns = append(columns, ir.Column{Name: items[i].name().Text, Value: l.output(&items[i], values[i])})
		}
	}
	return columns
}

// withoutDedup takes dedup() off the items, and returns the indexes of those whose values must be distinct together.
func withoutDedup(s *projection, items []item) (_ []item, deduplicated []int) {
	for i := range items {
		inner := dedupArgument(items[i].Value)
		if inner != nil && len(items) > 1 && (s.Return || deduplicated != nil && !s.Distinct) {
			panic(errorf(items[i].Value.Where(), "dedup() would give this column fewer rows than the others: use distinct, or an earlier with"))
		}
		if inner != nil {
			items[i].Alias, items[i].Value = new(items[i].name()), inner
		}
		if inner != nil || s.Distinct {
			deduplicated = append(deduplicated, i)
		}
	}
	return items, deduplicated
}

// dedupArgument returns x if e is dedup(x), or else nil.
func dedupArgument(e syntax.Expr) syntax.Expr {
	if c, ok := e.(*syntax.Call); ok && strings.EqualFold(c.Name.Text, "dedup") && len(c.Args) == 1 {
		return c.Args[0]
	}
	return nil
}

// sortKeys lowers the order by statements after a return, whose columns vars will hold. Group is nil unless the return
// aggregates. It returns where their keys are.
func (l *lowering) sortKeys(orders []*orderBy, group *ir.Aggregate, items []item, vars []*ir.Var) (keys []*ir.Expr) {
	if orders == nil {
		return nil
	}
	l.returned = map[string]*ir.Var{}
	for i := range items {
		l.returned[items[i].name().Text] = vars[i]
	}
	for _, order := range orders {
		l.sorts[order] = sortOf(order, func(e syntax.Expr) ir.Expr {
			// A key that repeats an item means that item, even if a column has taken the name of an alias in it.
			if i := slices.IndexFunc(items, func(it item) bool { return sameAccess(it.Value, e) }); i >= 0 {
				if _, plain := e.(*syntax.Variable); !plain {
					return vars[i]
				}
			}
			return l.Aggregating(group, e)
		})
		for i := range l.sorts[order].Keys {
			keys = append(keys, &l.sorts[order].Keys[i].Value)
		}
	}
	l.returned = nil
	return keys
}

// sameAccess reports whether a and b are one name, or one property of it.
func sameAccess(a, b syntax.Expr) bool {
	switch a := a.(type) {
	case *syntax.Variable:
		b, ok := b.(*syntax.Variable)
		return ok && a.Text == b.Text
	case *syntax.Property:
		b, ok := b.(*syntax.Property)
		return ok && a.Key.Text == b.Key.Text && sameAccess(a.Of, b.Of)
	}
	return false
}

// aggregate adds group to the statement's table, and makes the readers read its rows. An alias that is neither a key
// nor aggregated takes its value from the first row of the group. The later variables are defined after it.
func (l *lowering) aggregate(group *ir.Aggregate, readers []*ir.Expr, later []*ir.Var, keepAliases bool) {
	if len(l.mentioned) == 0 && slices.ContainsFunc(group.Calls, func(c ir.AggregateCall) bool { return len(c.Args) == 0 }) {
		l.mentionTable(l.last) // count(*) names no alias
	}
	t := l.join(group.Span)
	after := map[*ir.Var]*ir.Var{}
	for _, key := range group.Keys {
		if v, ok := key.Value.(*ir.Var); ok {
			after[v], key.Var.Name = key.Var, v.Name
		}
	}
	carry := func(v *ir.Var) *ir.Var {
		if after[v] == nil {
			carried := l.copyOf(v.Span, v)
			after[v], carried.Name = carried, v.Name
			l.deferred[carried] = func() {
				// The first argument is there because an aggregate skips the rows where that is null.
				args := []ir.Expr{&ir.Const{Value: value.True}, l.materialize(v)}
				group.Calls = append(group.Calls, ir.AggregateCall{Span: v.Span, Var: carried, Func: funcFirstRow, Args: args})
			}
		}
		return after[v]
	}
	for _, e := range readers {
		*e = lower.Lift(group, *e, func(v *ir.Var) ir.Expr {
			if slices.Contains(later, v) {
				return v
			}
			return l.materialize(carry(v))
		})
	}
	before := l.live(t)
	t.aliases, t.rows = nil, append(t.rows, group)
	if keepAliases {
		for _, v := range before {
			l.bindAlias(carry(v), &syntax.Name{Span: v.Span, Text: v.Name})
		}
	}
}

// output hides the properties that a returned item does not ask for.
func (l *lowering) output(it *item, e ir.Expr) ir.Expr {
	kind := l.kindOf(e)
	mayBeElement := kind == unknownKind || kind == value.NodeKind || kind == value.EdgeKind || kind == value.PathKind
	if len(it.Shown) > 0 && !mayBeElement && kind != value.ListKind {
		panic(errorf(it.Value.Where(), "only nodes, edges and paths have properties to select, and %s is of type %s", it.Text, kind))
	}
	if len(it.Shown) > 1 && (kind == value.NodeKind || kind == value.EdgeKind) {
		panic(errorf(it.Value.Where(), "only a path takes two sets of braces, for its nodes and its edges"))
	}
	_, plain := it.Value.(*syntax.Variable)
	if l.calls > 0 || len(it.Shown) == 0 && (!plain || !mayBeElement) {
		return e
	}
	view := new(value.View)
	if len(it.Shown) > 0 {
		view.Node, view.Edge = value.Visible(it.Shown[0]), value.Visible(it.Shown[len(it.Shown)-1])
	}
	if view.Node.All && view.Edge.All {
		return e
	}
	return &ir.Masked{Span: it.Value.Where(), Of: e, View: view}
}
