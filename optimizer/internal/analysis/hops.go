package analysis

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// Hop is a single edge of a pattern.
type Hop struct {
	From, To, Edge *ir.Var // nil where there is no variable
	Arcs           []ir.Arc
	tests          irutil.EdgeTests
}

// Hops are the single edges that every row has after some operators.
type Hops struct {
	*Context
	all []*Hop
}

// HopsOf returns those of the operators, which must treat each row by itself.
func (o *Context) HopsOf(ops ir.Block) Hops {
	h, conds := Hops{Context: o}, irutil.ConditionsOf(ops)
	for _, op := range ops {
		p, ok := op.(*ir.Path)
		if !ok || irutil.Planned(p) {
			continue
		}
		from := o.PlainNode(p.From)
		for i := range p.Groups {
			g := &p.Groups[i]
			to := g.Node
			if g == p.Last() {
				to = cmp.Or(o.PlainNode(p.To), to)
			}
			if g.Single() {
				tests := irutil.TestsOfEdge(conds, func(e ir.Expr) bool { return irutil.Is(e, g.Edge) })
				h.all = append(h.all, &Hop{from, to, g.Edge, g.Steps[0].Arcs, append(tests, irutil.TestsOfStep(p, g.Steps[0])...)})
			}
			from = to
		}
	}
	return h
}

// Of returns the hop whose edge e is, or nil.
func (h Hops) Of(e ir.Expr) *Hop {
	if i := slices.IndexFunc(h.all, func(hop *Hop) bool { return irutil.Is(e, hop.Edge) }); i >= 0 {
		return h.all[i]
	}
	return nil
}

// MayCoincide reports whether two hops can be the same edge.
func (h Hops) MayCoincide(a, b *Hop) bool { return h.MayAlign(a, b, false) || h.MayAlign(a, b, true) }

// MayAlign reports whether b can cross the edge of a in the same direction, or else in the opposite one.
// Like a self-loop, an edge may do both, and is then sure to be reported for only one of them.
func (h Hops) MayAlign(a, b *Hop, opposite bool) bool {
	near, far, arcs := a.From, a.To, a.Arcs
	if opposite {
		near, far, arcs = far, near, irutil.Reversed(arcs)
	}
	return irutil.ShareAnArc(arcs, b.Arcs) && !a.tests.Contradict(b.tests) && !h.needsLoop([2]*ir.Var{near, b.From}, [2]*ir.Var{far, b.To})
}

// needsLoop reports whether making one node of each pair would make a self-loop of a hop that cannot be one.
func (h Hops) needsLoop(first, second [2]*ir.Var) bool {
	merge := func(v *ir.Var, pair [2]*ir.Var) *ir.Var {
		if v == pair[1] && v != nil && pair[0] != nil {
			return pair[0]
		}
		return v
	}
	second = [2]*ir.Var{merge(second[0], first), merge(second[1], first)}
	return slices.ContainsFunc(h.all, func(hop *Hop) bool {
		return hop.From != nil && merge(merge(hop.From, first), second) == merge(merge(hop.To, first), second) && !h.MayLoop(hop.Arcs)
	})
}

// MayLoop reports whether an edge that fits the arcs can end where it starts.
func (o *Context) MayLoop(arcs []ir.Arc) bool {
	return slices.ContainsFunc(arcs, func(arc ir.Arc) bool { ends := o.endsOf(arc.Type); return ends == nil || ends.Loops })
}

// Around returns the operators near b[at] whose conditions all hold before anyone can notice a row that is there.
func (o *Context) Around(b ir.Block, at int) ir.Block {
	first, end := at, at
	for first > max(0, at-MaxLookahead) && irutil.PerRow(b[first-1]) && !o.HasEffect(b[first-1]) {
		first--
	}
	for end < min(len(b), at+MaxLookahead) && irutil.PerRow(b[end]) && !o.HasEffect(b[end]) && !o.OpFails(b[end]) {
		end++
	}
	return b[first:end]
}
