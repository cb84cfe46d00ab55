package uql

import (
	"slices"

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
		keys[i] = ir.Binding{Var: l.variable(key.Value.Where(), l.kindOf(e)), Value: e}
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

// project lowers with or return, and gives the columns of the latter.
func (l *lowering) project(s *projection, keys []ir.Binding) []ir.Column {
	group := &ir.Aggregate{Span: s.Span, Keys: keys}
	columns := make([]ir.Column, len(s.Items))
	for i := range s.Items {
		columns[i] = ir.Column{Name: s.Items[i].name().Text, Value: l.Aggregating(group, s.Items[i].Value)}
	}
	if len(group.Keys)+len(group.Calls) > 0 {
		l.aggregate(group, columns, !s.Return)
	}
	var ops ir.Block
	if !s.Return || s.Distinct {
		for i := range columns {
			name := s.Items[i].name()
			if v, ok := columns[i].Value.(*ir.Var); !ok || v != l.Scope.Lookup(name.Text) {
				let := &ir.Let{Span: name.Span, Var: l.variable(name.Span, l.kindOf(columns[i].Value)), Value: columns[i].Value}
				let.Var.Name = name.Text
				if !s.Return {
					l.bindAlias(let.Var, &name)
				}
				ops, columns[i].Value = append(ops, let), let.Var
			}
		}
	}
	if s.Distinct {
		ops = append(ops, distinctRows(s.Span, columns))
	}
	l.extend(s.Span, ops...)
	if !s.Return {
		return nil
	}
	for i := range columns {
		columns[i].Value = l.output(&s.Items[i], columns[i].Value)
	}
	return columns
}

// aggregate adds group to the statement's table, and makes the columns read its rows. An alias that
// is neither a key nor aggregated takes its value from the first row of the group.
func (l *lowering) aggregate(group *ir.Aggregate, columns []ir.Column, keepAliases bool) {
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
			carried := l.variable(v.Span, l.kinds[v])
			after[v], carried.Name = carried, v.Name
			l.deferred[carried] = func() {
				// The first argument is there because an aggregate skips the rows where that is null.
				args := []ir.Expr{&ir.Const{Value: value.True}, l.materialize(v)}
				group.Calls = append(group.Calls, ir.AggregateCall{Span: v.Span, Var: carried, Func: funcFirstRow, Args: args})
			}
		}
		return after[v]
	}
	for i := range columns {
		columns[i].Value = lower.Lift(group, columns[i].Value, func(v *ir.Var) ir.Expr { return l.materialize(carry(v)) })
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
