package join

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// join returns a hash join that aggregates the rows of body as a does, or nil if the nested loop is cheaper.
// The owner is the subquery of that loop, or nil.
func (h *hasher) join(owner ir.Node, body ir.Block, a *ir.Aggregate) (best *ir.HashJoin) {
	// The table has rows that the loop might never have come to.
	unsafe := func(op ir.Op) bool { return !inRegion(h.Context, op) || h.OpFails(op) }
	if len(body) == 0 || len(body) > analysis.MaxLookahead || slices.ContainsFunc(body, unsafe) || h.OpFails(a) || h.HasEffect(a) {
		return nil
	}
	whole := append(slices.Clip(body), a)
	const margin = 1.5
	least := h.Subquery(owner, body, h.rows) / margin
	// Whatever changes more often than some input must be a key. The table is filled as often as that input changes.
	fills := []float64{1}
	for _, input := range whole.Inputs() {
		if changes := h.ChangesOf(input); changes > 1 && changes*2 < h.rows && !slices.Contains(fills, changes) && len(fills) < analysis.Few {
			fills = append(fills, changes)
		}
	}
	for _, times := range fills {
		t := table{hasher: h, fills: times, HashJoin: &ir.HashJoin{Span: a.Span, Body: h.Clone(&ir.Exists{Body: whole}).(*ir.Exists).Body}}
		if t.takeKeys(); h.InputChanges(t.Body) > times {
			continue
		}
		h.HasBlocks = true
		h.Learn(t.HashJoin)
		if cost := h.Subquery(t.HashJoin, t.Body, h.rows); cost < least {
			best, least = t.HashJoin, cost
		}
	}
	return best
}

// table is a hash join in the making.
type table struct {
	*hasher
	*ir.HashJoin
	fills float64
}

func (t *table) varies(e ir.Expr) bool {
	return t.InputChanges(ir.Block{&ir.Filter{Cond: e}}) > t.fills
}

func (t *table) addKey(inner, outer ir.Expr) {
	a := t.Table()
	a.Keys, t.Probes = append(a.Keys, ir.Binding{Var: &ir.Var{Span: a.Span}, Value: inner}), append(t.Probes, outer)
}

// takeKeys frees the body of what varies, as far as it can: the other sides of equalities, the ends of patterns, and its start.
func (t *table) takeKeys() {
	own := irutil.DefinedBy(t.Body...)
	t.Body = slices.DeleteFunc(t.Body, func(op ir.Op) bool {
		f, ok := op.(*ir.Filter)
		if !ok {
			return false
		}
		c, ok := t.keyIn(f.Cond, own)
		if ok = ok && t.varies(c.Right) && (t.Probes == nil || c.Rules == t.Rules); ok {
			t.addKey(c.Left, c.Right)
			t.Rules = c.Rules
		}
		return ok
	})
	for _, op := range t.Body {
		if p, ok := op.(*ir.Path); ok && t.isBetterReversed(p, own) {
			from := p.From
			rewrite.Reverse(t.Context, p, p.To.(*ir.Var))
			p.To, p.Last().Node = from, nil
		}
		if p, ok := op.(*ir.Path); ok && t.PlainNode(p.To) != nil && !own(p.To.(*ir.Var)) && t.varies(p.To) && t.opens(p) {
			end := p.To
			p.To = nil
			t.addKey(t.Output(p, &p.Last().Node), end)
		}
	}
	if p, ok := t.Body[0].(*ir.Path); ok && !t.stops && t.PlainNode(p.From) != nil && t.varies(p.From) &&
		!slices.ContainsFunc(t.Body, func(op ir.Op) bool { p, ok := op.(*ir.Path); return ok && !irutil.IsChain(p) }) {
		start := p.From.(*ir.Var)
		scan := &ir.Scan{Span: p.Span, Node: &ir.Var{Span: start.Span, Name: start.Name}, Label: t.FarLabel(irutil.Reversed(p.Groups[0].Steps[0].Arcs))}
		irutil.Substitute(&ir.Exists{Body: t.Body}, start, func() ir.Expr { return scan.Node })
		t.Body = slices.Insert(t.Body, 0, ir.Op(scan))
		t.addKey(scan.Node, start)
	}
	if t.Probes == nil { // an Aggregate without keys has a group even if it has no rows
		t.addKey(allOf(), allOf())
	}
}

// isBetterReversed reports whether p leads from a node that varies to one that does not, and gives nothing that depends on its direction.
func (t *table) isBetterReversed(p *ir.Path, own func(*ir.Var) bool) bool {
	plain := p.Last().Emit == nil
	ir.Defines(p, func(v **ir.Var) { plain = plain && (*v == p.Length || *v == p.Total) })
	return plain && longest(p) > 1 && t.PlainNode(p.From) != nil && t.PlainNode(p.To) != nil && !irutil.ReadsAny(p.From, own) && t.varies(p.From) &&
		(irutil.ReadsAny(p.To, own) || !t.varies(p.To)) &&
		rewrite.Reversible(t.Context, p)
}

// opens reports whether a search of p to all ends is sure to be about as cheap as estimated.
func (t *table) opens(p *ir.Path) bool {
	const listable = 3
	if p.Selector.Keep != ir.Every {
		return p.Settles() && !p.Selector.Greedy && (p.Selector.Keep == ir.AnyShortest || t.Table().Calls == nil)
	}
	reaches := t.Table().Calls == nil && p.Memoryless() && irutil.StartsEarly(p) && irutil.Plain(p) &&
		p.Path == nil && p.Length == nil && p.Last().Edges == nil && p.Last().Nodes == nil && p.Last().Edge == nil
	return longest(p) <= listable || reaches
}

// keyIn returns cond if it is an equality that hashing can test, with the side that reads the table's own variables on the left.
func (h *hasher) keyIn(cond ir.Expr, own func(*ir.Var) bool) (c ir.Compare, ok bool) {
	c, ok = irutil.Oriented(cond, func(e ir.Expr) bool { return irutil.ReadsAny(e, own) })
	if !ok || c.Op != ir.Eq || irutil.ReadsAny(c.Right, own) {
		return c, false
	}
	const coerced = kinds.Bool | kinds.Instant | kinds.List | kinds.Map
	return c, c.Rules != ir.Coercing || !h.Infer(c.Left).May(coerced) && !h.Infer(c.Right).May(coerced)
}
