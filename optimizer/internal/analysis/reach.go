package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/schema"
)

// Reach is what a search from one node is expected to give and to cost.
type Reach struct {
	Paths float64
	Work  float64 // in edges looked at
}

// Reach estimates a search of p to any end, and one from its end to any start.
func (e *Estimator) Reach(p *ir.Path) (forward, backward Reach) {
	labels, shares := []string{e.labelOf(p.From, e.named)}, make([]float64, len(p.Groups))
	emitted := 1.0
	for i := range p.Groups {
		g := &p.Groups[i]
		end := &element{label: e.endLabel(p, g), via: g.Steps[len(g.Steps)-1].Arcs}
		if known := cmp.Or(e.named(g.Node), e.named(p.To)); known != nil && (g.Node != nil || g == p.Last()) {
			end = known
		}
		shares[i], labels = 1, append(labels, end.label)
		for _, step := range g.Steps {
			entered := end
			if !g.Single() {
				entered = &element{label: e.FarLabel(step.Arcs)}
			}
			shares[i] *= e.selectivity(step.Admit, e.onWalk(p, entered, cmp.Or(e.named(g.Edge), edgeOf(step))), true)
		}
		emitted *= e.selectivity(g.Emit, e.onWalk(p, end, nil), true)
	}
	forward, backward = Reach{Paths: 1}, Reach{Paths: 1}
	for i := range p.Groups {
		j := len(p.Groups) - 1 - i
		next := e.groupReach(p, &p.Groups[i], shares[i], labels[i], labels[i+1], false)
		if i > 0 && p.Groups[i-1].Single() {
			next = next.Times(e.skew(p.Groups[i-1].Steps[0].Arcs, labels[i], p.Groups[i].Steps[0].Arcs))
		}
		forward = forward.then(next)
		backward = backward.then(e.groupReach(p, &p.Groups[j], shares[j], labels[j+1], labels[j], true))
	}
	forward.Paths, backward.Paths = forward.Paths*emitted, backward.Paths*emitted
	return forward, backward
}

// Times scales r.
func (r Reach) Times(factor float64) Reach {
	return Reach{Paths: r.Paths * factor, Work: r.Work * factor}
}

func (r Reach) then(next Reach) Reach {
	return Reach{Paths: min(r.Paths*next.Paths, Countless), Work: min(r.Work+r.Paths*next.Work, Countless)}
}

func (e *Estimator) onWalk(p *ir.Path, node, edge *element) elementFinder {
	return func(x ir.Expr) *element {
		switch {
		case irutil.IsWalk(p, x, ir.WalkNode, 0):
			return node
		case irutil.IsWalk(p, x, ir.WalkEdge, 0):
			return edge
		default:
			return e.named(x)
		}
	}
}

// groupReach estimates one group, whose steps admit that share of the edges, between nodes with two labels.
func (e *Estimator) groupReach(p *ir.Path, g *ir.Group, share float64, near, far string, backward bool) (r Reach) {
	first, last := g.Steps[0].Arcs, g.Steps[len(g.Steps)-1].Arcs
	if backward {
		first, last = irutil.Reversed(last), irutil.Reversed(first)
	}
	least, most := irutil.Lengths(*g)
	share = math.Pow(share, 1/float64(len(g.Steps)))
	arriving := e.Edges(last, "", far) / max(e.Edges(last, "", ""), 1)
	seen, growth := e.Edges(first, near, "")/e.Count(near), max(e.Degree(first), e.onward(last, first))
	if least == 0 {
		r.Paths = min(1, e.Count(far)/e.Count(near))
	}
	const horizon = 32 // a search that has not come to all the nodes by then is not going to
	for length := int64(1); length <= min(most, horizon); length++ {
		if r.Work += seen; length >= min(least, horizon) {
			r.Paths += seen * share * arriving
		}
		seen = min(seen*share*growth, Countless)
	}
	if most > irutil.Long || p.Selector.Keep != ir.Every { // its paths will be merged, or else there is no good plan
		r = Reach{Paths: min(r.Paths, e.Count(far)), Work: min(r.Work, e.Edges(first, "", ""))}
	}
	return r
}

// Degree estimates how many edges fit the arcs at a node that could have some.
func (o *Context) Degree(arcs []ir.Arc) float64 {
	return o.Edges(arcs, "", "") / o.Count(o.FarLabel(irutil.Reversed(arcs)))
}

// Skew estimates by what factor a node has more edges than is usual for its label, given that an edge led to it.
// Edges mostly lead to hubs, so this is large in a social network.
func (e *Estimator) Skew(via []ir.Arc, node ir.Expr, arcs []ir.Arc) float64 {
	return e.skew(via, e.Label(node), arcs)
}

func (o *Context) skew(via []ir.Arc, label string, arcs []ir.Arc) float64 {
	return max(1, o.onward(via, arcs)*o.Count(label)/max(o.Edges(arcs, label, ""), 1))
}

// onward estimates how many edges fit the arcs at a node that one of via has led to. It is 0 if there is no sample.
func (o *Context) onward(via, arcs []ir.Arc) float64 {
	samples, ok := o.Statistics.(sampleSource)
	if !ok || len(via)*len(arcs) > MaxLookahead {
		return 0
	}
	var sum, arrivals float64
	for in := range irutil.OneWayArcs(via) {
		edges := o.population(schema.Edge, in.Type)
		for out := range irutil.OneWayArcs(arcs) {
			sum += edges * samples.OnwardDegree(in.Type, in.Direction == ir.In, out.Type, out.Direction == ir.Out)
		}
		arrivals += edges
	}
	return sum / max(arrivals, 1)
}

func (e *Estimator) degree(d *ir.Degree, find elementFinder) float64 {
	near, far := cmp.Or(find(d.Of), &element{}), cmp.Or(find(d.To), &element{})
	edges := e.Edges(d.Arcs, near.label, far.label) / e.Count(near.label) * e.skew(near.via, near.label, d.Arcs)
	if d.To == nil {
		return edges
	}
	return edges / e.Count(far.label) * e.skew(far.via, far.label, irutil.Reversed(d.Arcs))
}

// Edges estimates the ways to cross an edge by the arcs, from a node with one label to a node with another.
func (o *Context) Edges(arcs []ir.Arc, near, far string) (ways float64) {
	for arc := range irutil.OneWayArcs(arcs) {
		ways += o.population(schema.Edge, arc.Type) * o.shareOfEnds(arc.Type, arc.Direction == ir.Out, near) * o.shareOfEnds(arc.Type, arc.Direction == ir.In, far)
	}
	return ways
}

func (o *Context) shareOfEnds(edgeType string, source bool, label string) float64 {
	samples, ok := o.Statistics.(sampleSource)
	switch {
	case label == "":
		return 1
	case ok:
		return samples.ShareOfEnds(edgeType, source, label)
	default:
		return o.Count(label) / o.Count("")
	}
}

// FarLabels returns the labels that every node has which the arcs lead to.
func (o *Context) FarLabels(arcs []ir.Arc) (labels []string) {
	for arc := range irutil.OneWayArcs(arcs) {
		ends := o.endsOf(arc.Type)
		if ends == nil {
			return nil
		}
		own := ends.Labels[irutil.Count(arc.Direction == ir.Out)]
		if labels != nil {
			own = slices.DeleteFunc(slices.Clone(own), func(label string) bool { return !slices.Contains(labels, label) })
		}
		if labels = own; len(labels) == 0 {
			return nil
		}
	}
	return labels
}

// FarLabel returns the rarest of the FarLabels, or "".
func (o *Context) FarLabel(arcs []ir.Arc) (rarest string) {
	for _, label := range o.FarLabels(arcs) {
		rarest = o.rarer(rarest, label)
	}
	return rarest
}

func (o *Context) rarer(a, b string) string {
	if a == "" || b != "" && o.Count(b) < o.Count(a) {
		return b
	}
	return a
}

// endsOf returns what the catalog says of the ends of the edges with a type, or nil.
func (o *Context) endsOf(edgeType string) *schema.Ends {
	if o.Catalog == nil || o.Writes {
		return nil
	}
	if label := o.Catalog.Label(schema.Edge, edgeType); label != nil {
		return label.Ends
	}
	return nil
}

// endLabel returns the rarest label that a node has where a path leaves g, or "".
func (o *Context) endLabel(p *ir.Path, g *ir.Group) (label string) {
	terms := ir.Conjuncts(g.Emit)
	if last := g.Steps[len(g.Steps)-1]; !irutil.MayBeEmpty(g) {
		label, terms = o.FarLabel(last.Arcs), append(terms, ir.Conjuncts(last.Admit)...)
	}
	for _, term := range terms {
		if has, ok := term.(*ir.HasLabel); ok && irutil.IsWalk(p, has.Of, ir.WalkNode, 0) {
			label = o.rarer(label, has.Label)
		}
	}
	return label
}
