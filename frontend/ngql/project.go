package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// maxColumns keeps the search for a column by name cheap.
const maxColumns = 4096

func tooManyColumns(span diag.Span) error {
	return diag.Errorf(diag.Limit, span, "the table exceeds the limit of %d columns", maxColumns)
}

// output is a column in the making.
type output struct {
	name  string
	span  diag.Span
	value ir.Expr
}

// outputs lowers the items of a projection with lowerItem, and expands $-.*.
func (l *lowerer) outputs(list projection, lowerItem func(syntax.Expr) ir.Expr) []output {
	outputs := make([]output, 0, len(list.Items))
	for _, it := range list.Items {
		span := it.Value.Where()
		if len(outputs) >= maxColumns {
			panic(tooManyColumns(span))
		}
		if ref, ok := it.Value.(*columnRef); ok && ref.All && it.Alias == nil {
			prefix := columnName(ref)
			if l.env.bare != nil {
				prefix = ""
			}
			for _, c := range l.input(ref).columns {
				outputs = append(outputs, output{prefix + c.name, span, c.read()})
			}
		} else if it.Alias != nil {
			outputs = append(outputs, output{it.Alias.Text, span, lowerItem(it.Value)})
		} else {
			outputs = append(outputs, output{columnName(it.Value), span, lowerItem(it.Value)})
		}
	}
	return outputs
}

// project gives t the columns of a projection that does not aggregate.
func (l *lowerer) project(t *table, list projection) *table {
	return l.finish(t, l.outputs(list, l.Expr), list.Distinct)
}

func (l *lowerer) finish(t *table, outputs []output, distinct bool) *table {
	t.columns = make([]column, len(outputs))
	for i, out := range outputs {
		e, view := splitMask(out.value)
		held, ok := e.(*ir.Var)
		if !ok {
			held = l.let(t, out.name, e)
		}
		t.columns[i] = column{out.name, held, view}
	}
	if distinct {
		t.distinct(outputs[0].span)
	}
	return t
}

// enterRows lets a clause read the columns of t, by their names alone if bare.
func (l *lowerer) enterRows(clause string, t *table, bare bool) {
	l.env = clauseEnv{clause: clause, input: t}
	if bare {
		l.env.bare = t.read
	}
}

func (c *yield) lower(l *lowerer, in *table) *table {
	exprs := append([]syntax.Expr{c.Filter}, c.GroupBy...)
	for _, it := range c.Yield.Items {
		exprs = append(exprs, it.Value)
	}
	if c.Bare && in == nil {
		in = new(table)
	}
	t := l.openRows(in, c.Span, exprs...)
	l.enterRows(c.keyword(), t, c.Bare)
	t.keep(l.condition(c.Filter))

	group := &ir.Aggregate{Span: c.Span}
	for _, e := range c.GroupBy {
		key := l.Expr(e)
		if !readsRow(key) {
			panic(semanticError(e.Where(), "expected a column to group by, such as $-.name"))
		}
		group.Keys = append(group.Keys, ir.Binding{Var: &ir.Var{Span: e.Where()}, Value: key})
	}
	outputs := l.outputs(c.Yield, func(e syntax.Expr) ir.Expr { return l.Aggregating(group, e) })
	if c.Bare {
		c.checkNames(outputs)
	}
	if group.Keys != nil || group.Calls != nil {
		l.aggregate(t, group, outputs)
	}
	return l.finish(t, outputs, c.Yield.Distinct)
}

func (c *yield) keyword() string {
	switch {
	case c.Final:
		return "RETURN"
	case c.Bare:
		return "WITH"
	}
	return "YIELD"
}

// checkNames checks the items of WITH or RETURN.
func (c *yield) checkNames(outputs []output) {
	if len(outputs) == 0 && (c.Final || c.Yield.Distinct) {
		panic(semanticError(c.Span, "there is no variable for * to stand for"))
	}
	for _, it := range c.Yield.Items {
		switch it.Value.(type) {
		case *syntax.Variable, *columnRef:
		default:
			if it.Alias == nil && !c.Final {
				panic(semanticError(it.Value.Where(), "an expression in WITH needs a name: expected AS after it"))
			}
		}
	}
}

// aggregate adds group to t, and makes the outputs read its results. Without GROUP BY,
// the keys are the outputs that do not aggregate.
func (l *lowerer) aggregate(t *table, group *ir.Aggregate, outputs []output) {
	results := map[ir.Node]bool{}
	for _, c := range group.Calls {
		results[c.Var] = true
	}
	if group.Keys == nil {
		for i, out := range outputs {
			if readsRow(out.value) && !ir.Contains(out.value, func(n ir.Node) bool { return results[n] }) {
				key := ir.Binding{Var: &ir.Var{Span: out.span, Name: out.name}, Value: out.value}
				group.Keys, outputs[i].value = append(group.Keys, key), key.Var
			}
		}
	}
	for i, out := range outputs {
		outputs[i].value = lower.Lift(group, out.value, func(v *ir.Var) ir.Expr {
			panic(semanticError(out.span, "this item reads a column that is neither grouped by nor aggregated"))
		})
	}
	l.typeAggregates(group)
	t.add(group)
}

// readsRow reports whether e reads a variable that it does not define.
func readsRow(e ir.Expr) bool {
	local := map[*ir.Var]bool{}
	return ir.Contains(e, func(n ir.Node) bool {
		ir.Defines(n, func(v **ir.Var) { local[*v] = true })
		v, ok := n.(*ir.Var)
		return ok && !local[v]
	})
}

func (c *withFilter) lower(l *lowerer, in *table) *table {
	l.enterRows("WHERE", in.referredAs(piped, c.Filter.Where()), true)
	in.keep(l.condition(c.Filter))
	return in
}

func (c *unwind) lower(l *lowerer, in *table) *table {
	t := l.openRows(in, c.Span, c.List)
	l.enterRows("UNWIND", t, true)
	items, view := splitMask(l.Expr(c.List))
	if slices.Contains(slices.Collect(t.names()), c.Alias.Text) {
		panic(semanticError(c.Alias.Span, "%s is defined already", c.Alias.Text))
	}
	t.columns = append(t.columns, column{c.Alias.Text, l.unwind(t, c.Alias.Text, items), view})
	return t
}
