package rewrite

import (
	"maps"
	"slices"
	"strconv"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// view is a list that has at most one item for each edge, or each node, of a segment of the path.
type view struct {
	analysis.Segment
	stages   []*ir.Comprehension // that filter and map the elements, innermost first
	reversed bool                // it runs from the end of the path, so only a fold that ignores the order can use it
	tail     bool                // the first item is left out
}

func (l *Lifter) viewOf(list ir.Expr) (v view, ok bool) {
	if v.Segment, ok = l.SegmentOf(list); ok {
		return v, !v.Nodes || v.First == 0 && l.PlainNode(l.Path.From) != nil
	}
	switch list := l.Resolve(list).(type) {
	case *ir.Comprehension:
		v, ok = l.viewOf(list.List)
		v.stages = append(v.stages, list)
		return v, ok && l.known(list, list.Cond, list.Value)
	case *ir.Call:
		if inner := l.backwards(list); inner != nil {
			v, ok = l.viewOf(inner)
			v.reversed = !v.reversed
		} else if list.Func == irutil.FuncTail || list.Func == ir.FuncSlice && len(list.Args) == 2 && ir.Same(list.Args[1], ir.Int(1)) {
			v, ok = l.viewOf(list.Args[0])
			ok = ok && !v.tail && !v.reversed && !v.filtered() && v.First == 0
			v.tail = true
		}
	}
	return v, ok
}

// backwards returns the list that c gives in reverse, or nil. A pattern that is searched from its end leaves such lists.
func (l *Lifter) backwards(c *ir.Call) ir.Expr {
	if c.Func == irutil.FuncReverse {
		return c.Args[0]
	}
	if c.Func != ir.FuncEdges && c.Func != ir.FuncNodes {
		return nil
	}
	whole, mask := l.Peel(c.Args[0])
	if parts, ok := irutil.CallOf(whole, ir.FuncPath); ok && len(parts) == 2 {
		if reversed, ok := irutil.CallOf(l.Resolve(parts[1]), irutil.FuncReverse); ok {
			if st, ok := l.SegmentOf(reversed[0]); ok && l.Whole(st) && !st.Nodes {
				return irutil.Call(c.Span, c.Func, irutil.Masked(l.Walk(ir.WalkPath, 0), mask))
			}
		}
	}
	return nil
}

func (v view) filtered() bool {
	return slices.ContainsFunc(v.stages, func(c *ir.Comprehension) bool { return c.Cond != nil })
}

// known reports whether the parts of a loop read only its own variables, and those from before the search.
// A loop in a later pattern's condition may also read that pattern's path, which is not known yet.
func (l *Lifter) known(loop ir.Expr, parts ...ir.Expr) bool {
	own, cursors := map[*ir.Var]bool{}, map[*ir.Cursor]bool{}
	ir.Inspect(loop, func(n ir.Node) bool {
		if p, ok := n.(*ir.Path); ok {
			cursors[p.Cursor] = true
		}
		ir.Defines(n, func(v **ir.Var) { own[*v] = true })
		return true
	})
	unknown := func(n ir.Node) bool {
		w, isWalk := n.(*ir.Walk)
		v, isVar := n.(*ir.Var)
		return isWalk && !cursors[w.Cursor] || isVar && !own[v] && (l.Late[v] || l.binds[v])
	}
	return !slices.ContainsFunc(parts, func(e ir.Expr) bool {
		return e != nil && (!l.Independent(e) || l.HasEffect(e) || ir.Contains(e, unknown))
	})
}

// with returns a copy of e that has a value in place of a variable.
func (l *Lifter) with(e ir.Expr, v *ir.Var, value ir.Expr) ir.Expr {
	return ir.RewriteExpr(irutil.Substitute(l.Clone(e), v, func() ir.Expr { return l.Clone(value) }), l.ThroughMask)
}

// item returns the view's item for the latest step, and the condition, or nil, under which it has one.
func (l *Lifter) item(v view) (item, present ir.Expr) {
	item = l.Element(v.Segment, 0)
	if v.tail && !v.Nodes {
		present = irutil.Negation(l.FirstStep())
	}
	for _, stage := range v.stages {
		if stage.Cond != nil {
			present = ir.Conjoin(present, l.with(stage.Cond, stage.Var, item))
		}
		item = l.with(stage.Value, stage.Var, item)
	}
	return item, present
}

// FirstStep returns the test that a step has no edge before it.
func (l *Lifter) FirstStep() ir.Expr {
	return &ir.IsNull{Span: l.Path.Span, Of: l.Walk(ir.WalkEdge, 1)}
}

// over adds an accumulator that takes in each item of a view. The start node's is taken in at once.
func (l *Lifter) over(source ir.Expr, v view, init ir.Expr, next func(before, item ir.Expr) ir.Expr) ir.Expr {
	step := func(before func() ir.Expr) ir.Expr {
		item, present := l.item(v)
		return choose(present, next(before(), item), before())
	}
	if start := init; v.Nodes && !v.tail {
		init = step(func() ir.Expr { return l.Clone(start) })
	}
	return l.add(source, v.Segment, init, step)
}

func (l *Lifter) foldReduce(r *ir.Reduce) ir.Expr {
	v, ok := l.viewOf(r.List)
	if !ok || !l.known(r, r.Step) {
		return nil
	}
	body := ir.RewriteExpr(ir.Clone(r.Step), func(e ir.Expr) ir.Expr {
		if b, ok := e.(*ir.Bind); ok {
			return l.with(b.Body, b.Var, b.Value)
		}
		return e
	})
	if c, ok := body.(*ir.Call); v.reversed && (!ok || c.Func != ir.FuncAdd && c.Func != ir.FuncMultiply || !irutil.Is(c.Args[0], r.Total) ||
		irutil.Reads(c.Args[1], r.Total) || !l.Infer(r.Init).Is(kinds.Number) || !l.Optimistic && !l.Infer(c.Args[1]).Is(kinds.Number)) {
		return nil
	}
	if terms, isSum := irutil.CallOf(body, ir.FuncAdd); isSum && l.Infer(r.Init).Is(kinds.Int) && !irutil.Is(terms[0], r.Total) {
		if sum := Regrouped(body, func(e ir.Expr) bool { return irutil.Is(e, r.Total) }); sum != nil && l.Infer(sum.Args[1]).Is(kinds.Int) {
			body = sum
		}
	}
	next := func(before, item ir.Expr) ir.Expr { return l.with(l.with(body, r.Total, before), r.Var, item) }
	if first := l.firstItem(r.Init, v); first != nil { // the fold begins with it
		begun := first
		if !v.tail {
			item, _ := l.item(v)
			begun = next(first, item)
		}
		if v.Nodes {
			return l.over(r, v, first, next)
		}
		v.tail = false
		return l.over(r, v, irutil.Constant(r.Span, value.Null), func(before, item ir.Expr) ir.Expr { return choose(l.FirstStep(), begun, next(before, item)) })
	}
	if !l.known(r, r.Init) {
		return nil
	}
	if tuple := l.foldTuple(r, v, body); tuple != nil {
		return tuple
	}
	if terms, isSum := irutil.CallOf(body, ir.FuncAdd); isSum && l.Optimistic && l.Infer(r.Init).Is(kinds.Number) && irutil.Is(terms[0], r.Total) {
		return l.over(r, v, l.Clone(r.Init), func(before, item ir.Expr) ir.Expr {
			return irutil.Call(body.Where(), ir.FuncAdd, before, AsNumber(l.Context, l.with(l.with(terms[1], r.Total, before), r.Var, item)))
		})
	}
	return l.over(r, v, l.Clone(r.Init), next)
}

// firstItem returns e as it reads on the first step, if it is the first item of a list over the same elements as v, or a property of that. Otherwise it returns nil.
func (l *Lifter) firstItem(e ir.Expr, v view) ir.Expr {
	if property, ok := e.(*ir.Property); ok {
		if of := l.firstItem(property.Of, v); of != nil {
			return l.ThroughMask(&ir.Property{Span: property.Span, Of: of, Name: property.Name})
		}
	}
	list, isHead := itemAt(e, 0)
	if !isHead || v.First > 0 || v.filtered() || v.reversed {
		return nil
	}
	whole, ok := l.viewOf(list)
	if !ok || whole.tail || whole.reversed || whole.filtered() || whole.Segment != v.Segment {
		return nil
	}
	first, _ := l.item(whole)
	return first
}

// Regrouped returns (total + x) + y as total + (x + y), and (total * x) / y as total * (x / y), to any depth; or nil.
// Floats may then round differently. A product is taken to be of floats.
func Regrouped(e ir.Expr, isTotal func(ir.Expr) bool) *ir.Call {
	c, ok := e.(*ir.Call)
	if !ok || len(c.Args) != 2 {
		return nil
	}
	function, rest := c.Func, c.Args[1]
	if c.Func == irutil.FuncDivide {
		function = ir.FuncMultiply
	} else if c.Func != ir.FuncAdd && c.Func != ir.FuncMultiply {
		return nil
	}
	if isTotal(c.Args[0]) && c.Func == function {
		return c
	}
	inner := Regrouped(c.Args[0], isTotal)
	if inner == nil || inner.Func != function {
		return nil
	}
	term := inner.Args[1]
	if function == ir.FuncMultiply {
		term = irutil.Call(c.Span, ir.FuncMultiply, term, irutil.Constant(c.Span, value.Float(1)))
	}
	return irutil.Call(c.Span, function, inner.Args[0], irutil.Call(c.Span, c.Func, term, rest))
}

// AsNumber returns e, made to fail unless it is a number or null.
func AsNumber(o *analysis.Context, e ir.Expr) ir.Expr {
	if f := o.Infer(e); f.Is(kinds.Number) || !f.May(kinds.Number) {
		return e
	}
	return irutil.Call(e.Where(), ir.FuncSubtract, e, ir.Int(0))
}

// foldTuple gives each field of a total that is a list or a map an accumulator of its own, or returns nil.
func (l *Lifter) foldTuple(r *ir.Reduce, v view, body ir.Expr) ir.Expr {
	names, inits := fieldsOf(r.Init)
	same, steps := fieldsOf(body)
	if len(names) == 0 || !slices.Equal(names, same) {
		return nil
	}
	tuple := func(field func(i int) ir.Expr) ir.Expr {
		values := make([]ir.Expr, len(names))
		for i := range values {
			values[i] = field(i)
		}
		if _, isMap := body.(*ir.Map); isMap {
			return &ir.Map{Span: r.Span, Keys: names, Values: values}
		}
		return &ir.List{Span: r.Span, Items: values}
	}
	next := func(i int, before func(i int) ir.Expr) ir.Expr {
		item, present := l.item(v)
		return choose(present, ir.RewriteExpr(l.with(l.with(steps[i], r.Total, tuple(before)), r.Var, item), l.simplified), before(i))
	}
	first := len(l.Path.Accumulators)
	for i, name := range names {
		init, source := l.Clone(inits[i]), ir.Expr(irutil.Call(r.Span, ir.FuncIndex, l.Clone(r), ir.Int(int64(i))))
		if v.Nodes && !v.tail {
			init = next(i, func(i int) ir.Expr { return l.Clone(inits[i]) })
		}
		if _, isMap := body.(*ir.Map); isMap {
			source = &ir.Property{Span: r.Span, Of: l.Clone(r), Name: name}
		}
		l.Add(source, v.Segment, init, func(before func() ir.Expr) ir.Expr { return before() })
	}
	for i := range names {
		step := next(i, func(i int) ir.Expr { return l.Accumulated(first+i, 1) })
		l.Path.Accumulators[first+i].Step = step
	}
	return tuple(func(i int) ir.Expr { return l.Accumulated(first+i, 0) })
}

// fieldsOf returns the fields of a list or a map that is written out, in order of their names. A list's are "#0", "#1" and so on.
func fieldsOf(e ir.Expr) (names []string, values []ir.Expr) {
	fields := map[string]ir.Expr{}
	switch e := e.(type) {
	case *ir.List:
		for i, item := range e.Items {
			fields[indexName(int64(i))] = item
		}
	case *ir.Map:
		for i, key := range e.Keys {
			fields[key] = e.Values[i]
		}
	case *ir.Const:
		for i, item := range e.Value.List() {
			fields[indexName(int64(i))] = irutil.Constant(e.Span, item)
		}
		for _, entry := range e.Value.Entries() {
			fields[entry.Key] = irutil.Constant(e.Span, entry.Value)
		}
	}
	const mostFields = 8
	if len(fields) > mostFields {
		return nil, nil
	}
	names = slices.Sorted(maps.Keys(fields))
	for _, name := range names {
		values = append(values, fields[name])
	}
	return names, values
}

func indexName(i int64) string { return "#" + strconv.FormatInt(i, 10) }

// fieldOfLiteral returns the field that e reads of a list or a map that is written out, or else e.
func fieldOfLiteral(e ir.Expr) ir.Expr {
	if of, name, ok := fieldRead(e); ok {
		if names, values := fieldsOf(of); slices.Contains(names, name) {
			return values[slices.Index(names, name)]
		}
	}
	return e
}

func fieldRead(e ir.Expr) (of ir.Expr, name string, ok bool) {
	if property, ok := e.(*ir.Property); ok {
		return property.Of, property.Name, true
	}
	if args, ok := irutil.CallOf(e, ir.FuncIndex); ok {
		i, ok := ir.IntConst(args[1])
		return args[0], indexName(i), ok
	}
	return nil, "", false
}

// itemAt returns the list if e reads its first item, for 0, or its last, for -1.
func itemAt(e ir.Expr, index int64) (list ir.Expr, ok bool) {
	c, ok := e.(*ir.Call)
	if !ok || len(c.Args) == 0 {
		return nil, false
	}
	return c.Args[0], c.Func == ir.FuncHead && index == 0 || c.Func == ir.FuncLast && index == -1 || c.Func == ir.FuncIndex && ir.Same(c.Args[1], ir.Int(index))
}

func (l *Lifter) foldQuantified(q *ir.Quantified) ir.Expr {
	v, ok := l.viewOf(q.List)
	if !ok {
		return nil
	}
	written, name, source := q, &ir.Var{Span: q.Span}, ir.Expr(nil)
	if !v.Nodes && q.Quantifier != ir.Single {
		q, source = l.withFirstNamed(q, v, name)
	}
	if !l.known(q, q.Cond) {
		return nil
	}
	if q.Quantifier == ir.Single {
		return l.foldSingle(q, v)
	}
	if source != nil {
		first := l.firstItem(source, v)
		kept := l.Add(source, v.Segment, irutil.Constant(q.Span, value.Null), func(before func() ir.Expr) ir.Expr { return choose(l.FirstStep(), first, before()) })
		q.Cond = l.with(q.Cond, name, choose(l.FirstStep(), first, l.Accumulated(kept, 1)))
	}
	return l.over(written, v, irutil.Constant(q.Span, value.Bool(q.Quantifier != ir.Any)), func(before, item ir.Expr) ir.Expr {
		switch cond := l.with(q.Cond, q.Var, item); q.Quantifier {
		case ir.Any:
			return &ir.Or{Span: q.Span, Terms: []ir.Expr{before, cond}}
		case ir.None:
			return &ir.And{Span: q.Span, Terms: []ir.Expr{before, irutil.Negation(cond)}}
		default:
			return &ir.And{Span: q.Span, Terms: []ir.Expr{before, cond}}
		}
	})
}

// withFirstNamed returns a copy of q with a variable in place of a reading of the first item of its list, and that reading, if it has one.
func (l *Lifter) withFirstNamed(q *ir.Quantified, v view, name *ir.Var) (_ *ir.Quantified, source ir.Expr) {
	ir.Contains(q.Cond, func(n ir.Node) bool {
		if e, ok := n.(ir.Expr); ok && l.firstItem(e, v) != nil {
			source = e
		}
		return source != nil
	})
	if source == nil {
		return q, nil
	}
	named := l.Clone(q).(*ir.Quantified)
	named.Cond = ir.RewriteExpr(named.Cond, func(e ir.Expr) ir.Expr {
		if ir.Same(e, source) {
			return name
		}
		return e
	})
	return named, l.Clone(source)
}

// foldSingle counts the items that pass, if none can be unknown.
func (l *Lifter) foldSingle(q *ir.Quantified, v view) ir.Expr {
	if item, _ := l.item(v); l.InferOnStep(l.with(q.Cond, q.Var, item)).Kinds != kinds.Bool {
		return nil
	}
	passing := l.Clone(&ir.Comprehension{Span: q.Span, Var: q.Var, List: q.List, Cond: q.Cond, Value: q.Var})
	return irutil.Compare(l.fold(irutil.Call(q.Span, ir.FuncSize, passing)), ir.Eq, ir.Int(1))
}

// extrema gives the relation in which the result of a function of a list stands to its other items.
var extrema = map[string]ir.Relation{"apoc.coll.min": ir.Lt, "apoc.coll.max": ir.Gt, irutil.FuncListMin: ir.Lt, irutil.FuncListMax: ir.Gt}

func (l *Lifter) foldCall(c *ir.Call) ir.Expr {
	if len(c.Args) == 0 {
		return nil
	}
	if c.Func == ir.FuncIn {
		item := &ir.Var{Span: c.Span}
		return l.foldQuantified(&ir.Quantified{Span: c.Span, Quantifier: ir.Any, Var: item, List: c.Args[1], Cond: irutil.Compare(item, ir.Eq, c.Args[0])})
	}
	if whole, _ := l.Peel(c.Args[0]); c.Func == ir.FuncLength && (irutil.Is(whole, l.Path.Path) || irutil.IsWalk(l.Path, whole, ir.WalkPath, 0)) {
		return l.count(c, l.Everything(), nil)
	}
	v, ok := l.viewOf(c.Args[0])
	if !ok {
		return nil
	}
	item, present := l.item(v)
	null := irutil.Constant(c.Span, value.Null)
	_, isFirst := itemAt(c, 0)
	_, isLast := itemAt(c, -1)
	if v.reversed {
		isFirst, isLast = isLast, isFirst
	}
	switch relation, isExtremum := extrema[c.Func]; {
	case c.Func == ir.FuncSize && v.Nodes && !v.tail:
		return l.add(c, v.Segment, oneIf(present), func(before func() ir.Expr) ir.Expr {
			return irutil.Call(c.Span, ir.FuncAdd, before(), oneIf(l.Clone(present)))
		})
	case c.Func == ir.FuncSize:
		return l.count(c, v.Segment, present)
	case c.Func == "apoc.coll.sum" && present == nil && l.InferOnStep(item).Kinds.Within(kinds.Number) && !v.tail && (v.Nodes || !irutil.MayBeEmpty(&l.Path.Groups[v.First])):
		return l.over(c, v, irutil.Constant(c.Span, value.Float(0)), func(before, item ir.Expr) ir.Expr { return irutil.Call(c.Span, ir.FuncAdd, before, item) })
	case isLast:
		return l.over(c, v, null, func(_, item ir.Expr) ir.Expr { return item })
	case isFirst && !l.InferOnStep(item).May(kinds.Unknown):
		return l.over(c, v, null, func(before, item ir.Expr) ir.Expr { return irutil.Call(c.Span, ir.FuncCoalesce, before, item) })
	case isExtremum && l.InferOnStep(item).Ordered():
		return l.over(c, v, null, func(before, item ir.Expr) ir.Expr {
			better := &ir.Or{Span: c.Span, Terms: []ir.Expr{&ir.IsNull{Span: c.Span, Of: l.Clone(before)}, irutil.Compare(l.Clone(item), relation, l.Clone(before))}}
			return choose(better, item, before)
		})
	default:
		return nil
	}
}
