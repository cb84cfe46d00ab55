package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

var SimplifyUniqueness = &pass.Pass{
	Name:       "simplify-uniqueness",
	Formerly:   []string{"uniqueness"},
	Summary:    "drops the tests of uniqueness that the pattern implies, and the conditions that its uniqueness implies",
	After:      []*pass.Pass{MergeSteps},
	Methodical: true,
	Path:       simplifyUniqueness,
}

func simplifyUniqueness(s *analysis.Site) {
	p := s.Path
	if s.HasEffect(p) || p.Summary != nil {
		return
	}
	if p.Unique == ir.Trail && shortestAreSimple(s) {
		p.Unique = ir.Simple
	}
	if p.Unique == ir.Simple {
		dropImpliedBySimple(p)
	}
	if p.Unique == ir.Trail && p.Selector.Keep == ir.Every && (crossesEachTypeOnce(p) || cannotTurnBack(s) || Climb(p) != nil) {
		p.Unique = ir.Uniqueness{}
	}
}

// shortestAreSimple reports whether p's selector can keep no trail that repeats a node.
// A shortest trail repeats none but its start, and that only if it must take a step to get there.
func shortestAreSimple(s *analysis.Site) bool {
	p := s.Path
	if !p.Settles() || p.Selector.Greedy || p.Cost != nil && p.Selector.Keep != ir.AnyShortest {
		return false
	}
	return irutil.MayBeEmpty(p.Last()) || endsDiffer(s) ||
		slices.ContainsFunc(ir.Conjuncts(p.Last().Emit), func(term ir.Expr) bool { return irutil.DiffersFrom(p, term, p.From) })
}

// endsDiffer reports whether From and To are certainly two nodes.
func endsDiffer(s *analysis.Site) bool {
	p := s.Path
	if s.PlainNode(p.From) == nil || s.PlainNode(p.To) == nil {
		return false
	}
	a, _ := s.Infer(p.From).Origin.(*ir.Scan)
	b, _ := s.Infer(p.To).Origin.(*ir.Scan)
	if a != nil && b != nil && a.By == b.By && a.Property == b.Property && !s.Writes {
		x, xKnown := irutil.ConstantOf(a.Value)
		if y, yKnown := irutil.ConstantOf(b.Value); xKnown && yKnown && !value.Equivalent(x, y) {
			return true
		}
	}
	for _, op := range slices.Backward(s.Earlier()) {
		f, ok := op.(*ir.Filter)
		if !ok {
			break
		}
		if c, ok := irutil.Oriented(f.Cond, func(e ir.Expr) bool { return e == p.From }); ok && c.Op == ir.Ne && c.Right == p.To {
			return true
		}
	}
	return false
}

func dropImpliedBySimple(p *ir.Path) {
	if shortest, _ := irutil.Lengths(p.Groups...); shortest > 0 {
		irutil.DropTerms(&p.Last().Emit, func(term ir.Expr) bool { return irutil.DiffersFrom(p, term, p.From) })
	}
	// A path that goes on from To cannot come back to it.
	pastTo := func(term ir.Expr) bool { return irutil.DiffersFrom(p, term, p.To) }
	irutil.DropTerms(&p.Last().Continue, func(term ir.Expr) bool {
		or, ok := term.(*ir.Or)
		return pastTo(term) || ok && slices.ContainsFunc(or.Terms, pastTo)
	})
}

// crossesEachTypeOnce reports whether no step of p repeats, and no two can take the same edge.
func crossesEachTypeOnce(p *ir.Path) bool {
	for i := range p.Groups {
		if _, most := irutil.Lengths(p.Groups[i]); most > 1 || irutil.Overlap(p.Groups[:i], p.Groups[i:i+1]) {
			return false
		}
	}
	return true
}

// Climb returns the term of p's one step by which a property rises or falls strictly, so that no edge can come twice; or nil.
func Climb(p *ir.Path) ir.Expr {
	if len(p.Groups) > 1 || len(p.Last().Steps) > 1 {
		return nil
	}
	for _, term := range ir.Conjuncts(p.Last().Steps[0].Admit) {
		if _, ok := Climbs(p, term); ok {
			return term
		}
	}
	return nil
}

// Climbs returns the comparison in such a term, with the step's own edge on the left.
func Climbs(p *ir.Path, term ir.Expr) (ir.Compare, bool) {
	of := func(e ir.Expr, back int) (name string, ok bool) {
		property, ok := e.(*ir.Property)
		if !ok {
			return "", false
		}
		return property.Name, irutil.IsWalk(p, property.Of, ir.WalkEdge, back)
	}
	c, ok := irutil.Oriented(irutil.Unguarded(p, term), func(e ir.Expr) bool { _, ok := of(e, 0); return ok })
	now, _ := of(c.Left, 0)
	before, isPrevious := of(c.Right, 1)
	return c, ok && isPrevious && now == before && (c.Op == ir.Lt || c.Op == ir.Gt) && c.Rules != ir.Coercing
}

// cannotTurnBack reports whether the pattern has at most two steps, both one way, of which the first is no self-loop.
func cannotTurnBack(s *analysis.Site) bool {
	p := s.Path
	_, longest := irutil.Lengths(p.Groups...)
	return longest <= 2 && irutil.OneWay(p) && !s.MayLoop(slices.Collect(irutil.ArcsOf(p.Groups)))
}
