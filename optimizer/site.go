package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// horizon is how many operators or parts a pass looks across, which keeps a very long statement linear.
const horizon = 128

// site is a pattern in its block. The block has a gap after the pattern, so that an edit nearby takes no long copy.
type site struct {
	*optimizer
	path     *ir.Path
	ops      ir.Block
	at, next int  // the indexes of the pattern, and of the operator after the gap
	inEmit   bool // the Filter on offer is a term of Emit
}

// eachSite calls visit at each pattern of b.
func (o *optimizer) eachSite(b *ir.Block, visit func(*site)) {
	s := &o.site // saves an allocation; no pass visits sites from within one
	*s = site{optimizer: o, ops: *b}
	for ; s.next < len(s.ops); s.at++ {
		s.ops[s.at] = s.ops[s.next]
		s.next++
		if p, ok := s.ops[s.at].(*ir.Path); ok {
			o.Budget.Pace()
			s.path = p
			visit(s)
		}
	}
	*b = s.ops[:s.at]
}

func (s *site) earlier() ir.Block { return s.ops[:s.at] }
func (s *site) later() ir.Block   { return s.ops[s.next:] }

// replace puts new operators in place of those from first to the pattern. The site moves to the last of upTo.
func (s *site) replace(first int, upTo, after ir.Block) {
	if lack := first + len(upTo) + len(after) - s.next; lack > 0 {
		lack += len(s.ops) / 4
		s.ops, s.next = slices.Insert(s.ops, s.next, make(ir.Block, lack)...), s.next+lack
	}
	s.at, s.next = first+len(upTo)-1, s.next-len(after)
	copy(s.ops[first:], upTo)
	copy(s.later(), after)
}

func (s *site) insertBefore(ops ...ir.Op) { s.replace(s.at, append(ops, s.path), nil) }
func (s *site) insertAfter(ops ...ir.Op)  { s.replace(s.at, ir.Block{s.path}, ops) }

// removeLater deletes an operator of later, by its index there.
func (s *site) removeLater(i int) {
	copy(s.later()[1:], s.later()[:i])
	s.next++
}

// tail returns the Filters and Lets that b begins with, up to the first with an effect.
func (o *optimizer) tail(b ir.Block) ir.Block {
	for i, op := range b {
		switch op.(type) {
		case *ir.Filter, *ir.Let:
			if i < horizon && !o.hasEffect(op) {
				continue
			}
		}
		return b[:i]
	}
	return b
}

// absorb offers each Filter in the pattern's tail to take, and removes those that it takes.
// A pattern with an effect is offered none.
func (s *site) absorb(take func(*ir.Filter) bool) {
	if s.hasEffect(s.path) {
		return
	}
	kept := 0
	for range s.tail(s.later()) {
		if f, ok := s.later()[kept].(*ir.Filter); ok && take(f) {
			s.removeLater(kept)
		} else {
			kept++
		}
	}
}

// absorbEverywhere is absorb, after offering each term of the last Emit as if it were a Filter. Such a term,
// like the WHERE of shortestPath, comes before any selector or limit.
func (s *site) absorbEverywhere(take func(*ir.Filter) bool) {
	if p := s.path; perPath(p) && !p.Selector.Greedy && !s.hasEffect(p) {
		s.inEmit = true
		dropTerms(&p.Last().Emit, func(term ir.Expr) bool { return p.Sees(term, beyondNode) && take(filter(term)) })
		s.inEmit = false
	}
	s.absorb(take)
}

// boundIn returns the first group in which v can be read, which is 0 for a variable from before
// the pattern, and more than any group for one that needs the whole path.
func (s *site) boundIn(v *ir.Var) int {
	p := s.path
	for i := range p.Groups {
		if g := &p.Groups[i]; v == g.Node || v == g.Edge || v == g.Edges || v == g.Nodes {
			return i + 1
		}
	}
	if v == p.Length || v == p.Total || v == p.Path || slices.ContainsFunc(s.tail(s.later()), func(op ir.Op) bool { return defines(op, v) }) {
		return len(p.Groups) + 1
	}
	return 0
}

// readableIn reports whether the variables of e can be read in the conditions of a group.
func (s *site) readableIn(group int, e ir.Expr) bool {
	return !readsAny(e, func(v *ir.Var) bool { return s.boundIn(v) > group })
}

// independent reports whether e can be evaluated before the search.
func (s *site) independent(e ir.Expr) bool { return !s.path.Sees(e, anyWalk) && s.readableIn(0, e) }

func (s *site) walk(part ir.Part, back int) ir.Expr {
	w := s.path.Walk(part, back)
	s.cursors[w.Cursor] = s.path
	return w
}

func (s *site) atNode(e ir.Expr) bool { return isWalk(s.path, e, ir.WalkNode, 0) }

// onWalk replaces v in e, in place, with a part of the path.
func (s *site) onWalk(e ir.Expr, v *ir.Var, part ir.Part, back int) ir.Expr {
	return substitute(e, v, func() ir.Expr { return s.walk(part, back) })
}

// admit adds a condition to every step of the groups.
func (s *site) admit(groups []ir.Group, cond ir.Expr) {
	for i := range groups {
		for j := range groups[i].Steps {
			term := cond
			if i < len(groups)-1 || j < len(groups[i].Steps)-1 {
				term = s.clone(cond)
			}
			step := &groups[i].Steps[j]
			step.Admit = ir.Conjoin(step.Admit, term)
		}
	}
}

// lift returns f's condition for use inside the pattern, and whether that makes f needless.
// The condition is nil if it cannot be had.
func (s *site) lift(f *ir.Filter) (cond ir.Expr, needless bool) {
	if s.testFails(f.Cond) {
		return s.attempt(f), false
	}
	return f.Cond, true
}

// afterSteps makes cond true until the path has more than n edges.
func (s *site) afterSteps(n int, cond ir.Expr) ir.Expr {
	if n == 0 {
		return cond
	}
	at := cond.Where()
	return &ir.Or{Span: at, Terms: []ir.Expr{&ir.IsNull{Span: at, Of: s.walk(ir.WalkEdge, n)}, cond}}
}
