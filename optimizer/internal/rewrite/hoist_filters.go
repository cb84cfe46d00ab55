package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var HoistFilters = &pass.Pass{
	Name:     "hoist-filters",
	Formerly: []string{"hoist"},
	Summary:  "moves each filter up to the first place where its inputs are bound",
	After:    []*pass.Pass{SplitFilters, Inline},
	Block:    hoistFilters,
}

// hoister rebuilds a block in one sweep. Slot i is the gap before ops[i].
type hoister struct {
	*analysis.Context
	ops     ir.Block        // all but the Filters
	placed  []placedFilter  // the Filters, in their first order
	boundAt map[*ir.Var]int // the first slot in which a variable of the block can be read
	walls   []int           // the slots after the operators that a Filter cannot simply cross
	fanOut  int             // the slot after the latest operator that may multiply rows
}

type placedFilter struct {
	*ir.Filter
	slot int
}

func hoistFilters(o *analysis.Context, b *ir.Block) {
	last := len(*b) - 1
	for ; last > 0; last-- {
		if _, ok := (*b)[last].(*ir.Filter); ok {
			break
		}
	}
	if last <= 0 {
		return
	}
	h := hoister{Context: o, ops: make(ir.Block, 0, last), boundAt: map[*ir.Var]int{}}
	for _, op := range (*b)[:last+1] {
		if f, ok := op.(*ir.Filter); ok && !o.HasEffect(f) {
			h.place(f)
		} else {
			h.add(op)
		}
	}
	*b = slices.Replace(*b, 0, last+1, h.merged()...)
}

func (h *hoister) add(op ir.Op) {
	h.ops = append(h.ops, op)
	slot := len(h.ops)
	_, sorts := op.(*ir.Sort)
	if _, names := op.(*ir.Let); !names && !sorts {
		h.fanOut = slot
	}
	if !irutil.PerRow(op) && (!sorts || op.(*ir.Sort).Top != nil) || h.HasEffect(op) {
		h.walls = append(h.walls, slot)
	} else {
		irutil.EachDefined(op, func(v *ir.Var) { h.boundAt[v] = slot })
	}
}

func (h *hoister) place(f *ir.Filter) {
	if !h.TestFails(f.Cond) {
		h.placed = append(h.placed, placedFilter{f, h.climb(f)})
		return
	}
	if slot := h.firstSlot(f, len(h.walls)); slot < h.fanOut {
		if cond := h.Attempt(f); cond != nil {
			h.placed = append(h.placed, placedFilter{irutil.Filter(cond), slot})
		}
	}
	h.placed = append(h.placed, placedFilter{f, len(h.ops)})
}

// firstSlot returns where f is first bound, after the given number of walls.
func (h *hoister) firstSlot(f *ir.Filter, walls int) (slot int) {
	if walls > 0 {
		slot = h.walls[walls-1]
	}
	irutil.ReadsAny(f, func(v *ir.Var) bool {
		slot = max(slot, h.boundAt[v])
		return false
	})
	return slot
}

// climb returns the first slot for f, which it rewrites to get past any Aggregate.
func (h *hoister) climb(f *ir.Filter) int {
	for walls := len(h.walls); ; walls-- {
		slot := h.firstSlot(f, walls)
		if walls == 0 || slot > h.walls[walls-1] || !h.cross(f, h.ops[slot-1]) {
			return slot
		}
	}
}

// cross reports whether f keeps or drops whole groups of wall, and if so makes it read the rows before.
func (h *hoister) cross(f *ir.Filter, wall ir.Op) bool {
	if h.HasEffect(wall) || h.HasSubquery(f) {
		return false
	}
	switch wall := wall.(type) {
	case *ir.Distinct:
		return !irutil.ReadsAny(f, func(v *ir.Var) bool { return !h.Exact(v) || !slices.Contains(wall.Keys, ir.Expr(v)) })
	case *ir.Aggregate:
		keyOf := func(v *ir.Var) int { return slices.IndexFunc(wall.Keys, func(k ir.Binding) bool { return k.Var == v }) }
		if len(wall.Keys) == 0 || irutil.ReadsAny(f, func(v *ir.Var) bool {
			i := keyOf(v)
			return irutil.Defines(wall, v) && (i < 0 || !h.Cheap(wall.Keys[i].Value) || !h.Exact(v))
		}) {
			return false
		}
		for _, key := range wall.Keys {
			f.Cond = irutil.Substitute(f.Cond, key.Var, func() ir.Expr { return ir.Clone(key.Value) })
		}
		return true
	default:
		return false
	}
}

func (h *hoister) merged() ir.Block {
	slices.SortStableFunc(h.placed, func(a, b placedFilter) int { return a.slot - b.slot })
	block, done := make(ir.Block, 0, len(h.ops)+len(h.placed)), 0
	for _, f := range h.placed {
		block, done = append(append(block, h.ops[done:f.slot]...), f.Filter), f.slot
	}
	return append(block, h.ops[done:]...)
}
