package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// sink is an operator that reads all its rows before it gives any. It has a table or a buffer.
type sink struct {
	op     ir.Op
	slot   int32
	table  *isa.TableSpec
	buffer *isa.BufferSpec
}

// aggregate returns the operator of s, which may be nil, if it is one.
func (s *sink) aggregate() *ir.Aggregate {
	if s == nil || s.table == nil {
		return nil
	}
	return s.op.(*ir.Aggregate)
}

func isSink(op ir.Op) bool {
	switch op.(type) {
	case *ir.Aggregate, *ir.Sort, *ir.Barrier:
		return true
	default:
		return false
	}
}

func (g *generator) openTable(spec *isa.TableSpec) int32 {
	spec.Slot, g.Tables = int32(len(g.Tables)), append(g.Tables, spec)
	g.emit(isa.Instr{Op: isa.OpTableBegin, A: spec.Slot})
	return spec.Slot
}

// openSink empties the sink of a stage that draws on source, which may be nil.
func (g *generator) openSink(op ir.Op, source *sink) *sink {
	g.at(op)
	if a, ok := op.(*ir.Aggregate); ok {
		spec := &isa.TableSpec{Keyless: len(a.Keys) == 0}
		for _, c := range a.Calls {
			aggregate := g.options.Library.Aggregate(c.Func)
			if aggregate == nil {
				g.failf("unknown aggregate %s", c.Func)
			}
			g.checkArity(c.Func, len(c.Args), aggregate.MinArgs, aggregate.MaxArgs)
			spec.Calls = append(spec.Calls, isa.AggregateSpec{Aggregate: aggregate, Distinct: c.Distinct})
		}
		for range a.Weights {
			spec.Weights = append(spec.Weights, g.temporary())
		}
		return &sink{op: op, slot: g.openTable(spec), table: spec}
	}
	s := &sink{op: op, slot: int32(len(g.Buffers)), buffer: &isa.BufferSpec{Top: isa.NoReg, Source: isa.NoBuffer}}
	if source != nil && source.buffer != nil {
		s.buffer.Source, source.buffer.Feeds = source.slot, true
	}
	g.Buffers = append(g.Buffers, s.buffer)
	if sort, ok := op.(*ir.Sort); ok {
		s.buffer.Top = g.natural(sort.Top, false)
		if a := source.aggregate(); a != nil && a.FeedsTop {
			call := slices.IndexFunc(a.Calls, func(c ir.AggregateCall) bool { return ir.Expr(c.Var) == sort.Keys[0].Value })
			source.table.Top = &isa.TopSpec{Buffer: s.slot, Call: int32(call)}
		}
	}
	g.emit(isa.Instr{Op: isa.OpBufferBegin, A: s.slot})
	g.carrier = &carrier{buffer: s.buffer, outer: g.carrier, carried: map[isa.Reg]bool{}}
	return s
}

// fillSink adds the current row, which ends the stage. It jumps to retry if the row has no weight.
func (g *generator) fillSink(s *sink, retry label) {
	g.at(s.op)
	if g.options.Profile {
		g.clock(s.op)
	}
	switch op := s.op.(type) {
	case *ir.Aggregate:
		for i, weight := range op.Weights {
			g.weigh(s.table.Weights[i], weight, retry)
		}
		g.selectGroup(s)
		for i, c := range op.Calls {
			g.at(c)
			s.table.Calls[i].Args = g.values(c.Args)
			g.emit(isa.Instr{Op: isa.OpAccumulate, A: s.slot, B: int32(i)})
		}
		return
	case *ir.Sort:
		for _, key := range op.Keys {
			s.buffer.Keys = append(s.buffer.Keys, isa.SortKey{Reg: g.value(key.Value), Descending: key.Descending, NullsLast: key.NullsLast})
		}
	}
	g.emit(isa.Instr{Op: isa.OpBufferAdd, A: s.slot})
	g.carrier.ended, g.carrier = true, g.carrier.outer
}

func (g *generator) weigh(dst isa.Reg, weight ir.Expr, weightless label) {
	g.into(dst, weight)
	g.emit(isa.Instr{Op: isa.OpUnlessCompare, B: dst, C: g.constant(value.Int(0)), X: isa.Comparison(ir.Gt, ir.ThreeValued), To: weightless})
}

func (g *generator) selectGroup(s *sink) {
	keys := s.op.(*ir.Aggregate).Keys
	for len(s.table.Keys) < len(keys) {
		s.table.Keys = append(s.table.Keys, g.temporary())
	}
	for i, key := range keys {
		g.into(s.table.Keys[i], key.Value)
	}
	if len(keys) > 0 {
		g.emit(isa.Instr{Op: isa.OpGroup, A: s.slot})
	}
}

func (g *generator) drainSink(s *sink, done label) (retry label) {
	next := isa.OpNextRow
	if s.table != nil {
		next = isa.OpNextGroup
		ir.Defines(s.op, func(v **ir.Var) { s.table.Results = append(s.table.Results, g.define(*v)) })
	} else if len(s.buffer.Keys) > 0 {
		g.emit(isa.Instr{Op: isa.OpSort, A: s.slot})
	}
	retry = g.here()
	g.emit(isa.Instr{Op: next, A: s.slot, To: done})
	return retry
}

// canShare reports whether several machines can run parts of a stage, and merge their groups.
// Groups then come in no fixed order, so a stage with keys must not draw on rows that may be sorted.
func (g *generator) canShare(ops ir.Block, into *sink, first bool) bool {
	if into.table == nil || g.options.Profile || !first && !into.table.Keyless || !g.pure(into.op) {
		return false
	}
	unmergeable := func(c isa.AggregateSpec) bool { return c.Fold == builtin.NoFold }
	return !slices.ContainsFunc(into.table.Calls, unmergeable) && !slices.ContainsFunc(ops, func(op ir.Op) bool {
		switch op.(type) {
		case *ir.Limit, *ir.Distinct:
			return true
		default:
			return !g.pure(op)
		}
	})
}

// offer lets a loop be shared out, if its stage can be.
func (g *generator) offer(loop isa.Shareable) {
	if g.sharing != nil {
		g.sharing.Shareable = append(g.sharing.Shareable, loop)
	}
}
