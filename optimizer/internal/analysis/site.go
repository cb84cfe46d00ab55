package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// MaxLookahead is how many operators or parts a pass looks across, which keeps a very long statement linear.
const MaxLookahead = 128

// Site is a pattern in its block. The block has a gap after the pattern, so that an edit nearby takes no long copy.
type Site struct {
	*Context
	Path     *ir.Path
	Ops      ir.Block
	At, Next int  // the indexes of the pattern, and of the operator after the gap
	InEmit   bool // the Filter on offer is a term of Emit
}

// EachSite calls visit at each pattern of b.
func (o *Context) EachSite(b *ir.Block, visit func(*Site)) {
	if !slices.ContainsFunc(*b, func(op ir.Op) bool { _, ok := op.(*ir.Path); return ok }) {
		return
	}
	s := &Site{Context: o, Ops: *b}
	for ; s.Next < len(s.Ops); s.At++ {
		s.Ops[s.At] = s.Ops[s.Next]
		s.Next++
		if p, ok := s.Ops[s.At].(*ir.Path); ok {
			o.Budget.Pace()
			s.Path = p
			visit(s)
		}
	}
	*b = s.Ops[:s.At]
}

// Earlier returns the operators before the pattern.
func (s *Site) Earlier() ir.Block { return s.Ops[:s.At] }

// Later returns those after it.
func (s *Site) Later() ir.Block { return s.Ops[s.Next:] }

// Replace puts new operators in place of those from first to the pattern. The site moves to the last of upTo.
func (s *Site) Replace(first int, upTo, after ir.Block) {
	if lack := first + len(upTo) + len(after) - s.Next; lack > 0 {
		lack += len(s.Ops) / 4
		s.Ops, s.Next = slices.Insert(s.Ops, s.Next, make(ir.Block, lack)...), s.Next+lack
	}
	s.At, s.Next = first+len(upTo)-1, s.Next-len(after)
	copy(s.Ops[first:], upTo)
	copy(s.Later(), after)
}

func (s *Site) InsertBefore(ops ...ir.Op) { s.Replace(s.At, append(ops, s.Path), nil) }
func (s *Site) InsertAfter(ops ...ir.Op)  { s.Replace(s.At, ir.Block{s.Path}, ops) }

// RemoveLater deletes an operator of later, by its index there.
func (s *Site) RemoveLater(i int) {
	copy(s.Later()[1:], s.Later()[:i])
	s.Next++
}

// RowOps returns the Filters and Lets that b begins with, up to the first with an effect.
func (o *Context) RowOps(b ir.Block) ir.Block {
	for i, op := range b {
		switch op.(type) {
		case *ir.Filter, *ir.Let:
			if i < MaxLookahead && !o.HasEffect(op) {
				continue
			}
		}
		return b[:i]
	}
	return b
}

// Absorb offers each Filter in the pattern's tail to take, and removes those that it takes.
// A pattern with an effect is offered none.
func (s *Site) Absorb(take func(*ir.Filter) bool) {
	if s.HasEffect(s.Path) {
		return
	}
	kept := 0
	for range s.RowOps(s.Later()) {
		if f, ok := s.Later()[kept].(*ir.Filter); ok && !s.Finished(f) && take(f) {
			s.RemoveLater(kept)
		} else {
			kept++
		}
	}
}

// AbsorbEverywhere is Absorb, after offering each term of the last Emit as if it were a Filter. Such a term,
// like the WHERE of shortestPath, comes before any selector or limit.
func (s *Site) AbsorbEverywhere(take func(*ir.Filter) bool) {
	if p := s.Path; irutil.PerPath(p) && !p.Selector.Greedy && !s.HasEffect(p) {
		s.InEmit = true
		irutil.DropTerms(&p.Last().Emit, func(term ir.Expr) bool { return p.Sees(term, irutil.BeyondNode) && take(irutil.Filter(term)) })
		s.InEmit = false
	}
	s.Absorb(take)
}

// BoundIn returns the first group in which v can be read, which is 0 for a variable from before
// the pattern, and more than any group for one that needs the whole path.
func (s *Site) BoundIn(v *ir.Var) int {
	p := s.Path
	for i := range p.Groups {
		if g := &p.Groups[i]; v == g.Node || v == g.Edge || v == g.Edges || v == g.Nodes {
			return i + 1
		}
	}
	if v == p.Length || v == p.Total || v == p.Path || irutil.Defines(p, v) || slices.ContainsFunc(s.RowOps(s.Later()), func(op ir.Op) bool { return irutil.Defines(op, v) }) {
		return len(p.Groups) + 1
	}
	return 0
}

// ReadableIn reports whether the variables of e can be read in the conditions of a group.
func (s *Site) ReadableIn(group int, e ir.Expr) bool {
	return !irutil.ReadsAny(e, func(v *ir.Var) bool { return s.BoundIn(v) > group })
}

// Independent reports whether e can be evaluated before the search.
func (s *Site) Independent(e ir.Expr) bool {
	return !s.Path.Sees(e, irutil.AnyWalk) && s.ReadableIn(0, e)
}

func (s *Site) Walk(part ir.Part, back int) ir.Expr {
	w := s.Path.Walk(part, back)
	s.cursors[w.Cursor] = s.Path
	return w
}

// Accumulated reads one of the pattern's accumulators.
func (s *Site) Accumulated(index, back int) ir.Expr {
	w := s.Walk(ir.WalkAccumulator, back).(*ir.Walk)
	w.Index = index
	return w
}

// AtNode reports whether e is the last node of the path.
func (s *Site) AtNode(e ir.Expr) bool { return irutil.IsWalk(s.Path, e, ir.WalkNode, 0) }

// OnWalk replaces v in e, in place, with a part of the path.
func (s *Site) OnWalk(e ir.Expr, v *ir.Var, part ir.Part, back int) ir.Expr {
	return irutil.Substitute(e, v, func() ir.Expr { return s.Walk(part, back) })
}

// Admit adds a condition to every step of the groups.
func (s *Site) Admit(groups []ir.Group, cond ir.Expr) {
	for i := range groups {
		for j := range groups[i].Steps {
			term := cond
			if i < len(groups)-1 || j < len(groups[i].Steps)-1 {
				term = s.Clone(cond)
			}
			step := &groups[i].Steps[j]
			if !s.Optimistic || !slices.ContainsFunc(ir.Conjuncts(step.Admit), func(known ir.Expr) bool { return ir.Same(known, term) }) {
				step.Admit = ir.Conjoin(step.Admit, term)
			}
		}
	}
}

// LiftFilter returns f's condition for use inside the pattern, and whether that makes f needless.
// The condition is nil if it cannot be had.
func (s *Site) LiftFilter(f *ir.Filter) (cond ir.Expr, needless bool) {
	if s.TestFails(f.Cond) {
		return s.Attempt(f), false
	}
	return f.Cond, true
}

// AfterSteps makes cond true until the path has more than n edges.
func (s *Site) AfterSteps(n int, cond ir.Expr) ir.Expr {
	if n == 0 {
		return cond
	}
	at := cond.Where()
	return &ir.Or{Span: at, Terms: []ir.Expr{&ir.IsNull{Span: at, Of: s.Walk(ir.WalkEdge, n)}, cond}}
}
