package vm

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// sink is an operator that reads all its rows before it gives any. It has a table or a buffer.
type sink struct {
	op     ir.Op
	slot   int32
	table  *tableSpec
	buffer *bufferSpec
}

func isSink(op ir.Op) bool {
	switch op.(type) {
	case *ir.Aggregate, *ir.Sort, *ir.Barrier:
		return true
	default:
		return false
	}
}

func (g *generator) openTable(spec *tableSpec) int32 {
	spec.slot, g.tables = int32(len(g.tables)), append(g.tables, spec)
	g.emit(instr{op: opTableBegin, a: spec.slot})
	return spec.slot
}

// openSink empties the sink of a stage that draws on source, which may be nil.
func (g *generator) openSink(op ir.Op, source *sink) *sink {
	g.at(op)
	if a, ok := op.(*ir.Aggregate); ok {
		spec := &tableSpec{keyless: len(a.Keys) == 0}
		for _, c := range a.Calls {
			aggregate := g.options.Library.Aggregate(c.Func)
			if aggregate == nil {
				g.failf("unknown aggregate %s", c.Func)
			}
			g.checkArity(c.Func, len(c.Args), aggregate.MinArgs, aggregate.MaxArgs)
			spec.calls = append(spec.calls, aggregateSpec{Aggregate: aggregate, distinct: c.Distinct})
		}
		return &sink{op: op, slot: g.openTable(spec), table: spec}
	}
	s := &sink{op: op, slot: int32(len(g.buffers)), buffer: &bufferSpec{top: noReg, source: none}}
	if source != nil && source.buffer != nil {
		s.buffer.source, source.buffer.feeds = source.slot, true
	}
	g.buffers = append(g.buffers, s.buffer)
	if sort, ok := op.(*ir.Sort); ok {
		s.buffer.top = g.natural(sort.Top, false)
	}
	g.emit(instr{op: opBufferBegin, a: s.slot})
	g.carrier = &carrier{buffer: s.buffer, outer: g.carrier, carried: map[reg]bool{}}
	return s
}

// fillSink adds the current row, which ends the stage.
func (g *generator) fillSink(s *sink) {
	g.at(s.op)
	if g.options.Profile {
		g.clock(s.op)
	}
	switch op := s.op.(type) {
	case *ir.Aggregate:
		g.selectGroup(s)
		for i, c := range op.Calls {
			g.at(c)
			s.table.calls[i].args = g.values(c.Args)
			g.emit(instr{op: opAccumulate, a: s.slot, b: int32(i)})
		}
		return
	case *ir.Sort:
		for _, key := range op.Keys {
			s.buffer.keys = append(s.buffer.keys, sortKey{g.value(key.Value), key.Descending, key.NullsLast})
		}
	}
	g.emit(instr{op: opBufferAdd, a: s.slot})
	g.carrier.ended, g.carrier = true, g.carrier.outer
}

func (g *generator) selectGroup(s *sink) {
	keys := s.op.(*ir.Aggregate).Keys
	for len(s.table.keys) < len(keys) {
		s.table.keys = append(s.table.keys, g.temporary())
	}
	for i, key := range keys {
		g.into(s.table.keys[i], key.Value)
	}
	if len(keys) > 0 {
		g.emit(instr{op: opGroup, a: s.slot})
	}
}

func (g *generator) drainSink(s *sink, done label) (retry label) {
	next := opNextRow
	if s.table != nil {
		next = opNextGroup
		ir.Defines(s.op, func(v **ir.Var) { s.table.results = append(s.table.results, g.define(*v)) })
	} else if len(s.buffer.keys) > 0 {
		g.emit(instr{op: opSort, a: s.slot})
	}
	retry = g.here()
	g.emit(instr{op: next, a: s.slot, to: done})
	return retry
}

// canShare reports whether several machines can run parts of a stage, and merge their groups.
// Groups then come in no fixed order, so a stage with keys must not draw on rows that may be sorted.
func (g *generator) canShare(ops ir.Block, into *sink, first bool) bool {
	if into.table == nil || g.options.Profile || !first && !into.table.keyless || !g.pure(into.op) {
		return false
	}
	unmergeable := func(c aggregateSpec) bool { return c.distinct || c.Fold == builtin.NoFold }
	return !slices.ContainsFunc(into.table.calls, unmergeable) && !slices.ContainsFunc(ops, func(op ir.Op) bool {
		switch op.(type) {
		case *ir.Limit, *ir.Distinct:
			return true
		default:
			return !g.pure(op)
		}
	})
}

// offer lets a loop be shared out, if its stage can be.
func (g *generator) offer(loop shareable) {
	if g.sharing != nil {
		g.sharing.shareable = append(g.sharing.shareable, loop)
	}
}

// fold adds the whole selection of the search to the aggregate that follows it.
func (g *pathGenerator) fold() {
	g.selectGroup(g.aggregate)
	spec, last := foldSpec{table: g.aggregate.slot}, g.p.Last()
	is := func(e ir.Expr, v *ir.Var) bool { return v != nil && e == ir.Expr(v) }
	for _, c := range g.aggregate.op.(*ir.Aggregate).Calls {
		input := foldInput{source: foldRows}
		for _, arg := range c.Args {
			switch property, ok := arg.(*ir.Property); {
			case is(arg, g.p.Length):
				input = foldInput{source: foldLength}
			case is(arg, last.Node):
				input = foldInput{source: foldNode}
			case ok && is(property.Of, last.Node):
				input = foldInput{foldNodeProperty, g.name(property.Name)}
			case ok && is(property.Of, last.Edge):
				input = foldInput{foldEdgeProperty, g.name(property.Name)}
			default:
				input = foldInput{foldRegister, g.value(arg)}
			}
		}
		spec.inputs = append(spec.inputs, input)
	}
	g.folds = append(g.folds, spec)
	g.op(instr{op: opFold, b: int32(len(g.folds) - 1)})
	if g.options.Profile {
		g.emit(instr{op: opCountRow, a: g.operator, b: g.search, x: 1})
	}
}
