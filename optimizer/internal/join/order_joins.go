package join

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/plan"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// OrderJoins chooses the order of the scans and patterns of each region, and the end from which each is searched.
var OrderJoins = &pass.Pass{
	Name:     "order-joins",
	Formerly: []string{"start", "open-end"},
	Summary:  "orders the patterns of consecutive clauses by their cost, and picks the end that each starts from",
	After:    []*pass.Pass{SplitChains, plan.BindEnd, rewrite.PushAll, rewrite.PushConsecutive, rewrite.CountRows},
	Joins:    true,
	Block: func(o *analysis.Context, b *ir.Block) {
		rewriteRegions(o, b, func(region, rest ir.Block) ir.Block {
			if !hasChoice(o, region) {
				return region
			}
			s := search{queryGraph: newQueryGraph(o, region), skews: map[[2]move]float64{}}
			s.noteDemand(rest)
			return s.operators(append(s.bestOrder(), s.counted...))
		})
	},
}

// hasChoice rules out the commonest region, which is one pattern between nodes that are given or looked up.
func hasChoice(o *analysis.Context, region ir.Block) bool {
	scans, paths, many := 0, 0, false
	for i, op := range region {
		_, isScan := op.(*ir.Scan)
		scans, paths, many = scans+irutil.Count(isScan), paths+irutil.Count(isPath(op)), many || scansMany(o, region[i:])
	}
	return paths > 1 || many && scans+paths > 1
}

// search is a beam search over the sets of units that can be bound first.
type search struct {
	*queryGraph
	skews        map[[2]move]float64
	wanted, keys unitSet // what is read after the region, and what it is grouped by
	counts       bool    // once all that is wanted is bound, the rest can be counted instead of listed
	merges       bool    // nothing after the region can tell a row from its repeat
	counted      []move  // the leaves that are left for last, to be counted
}

// partial is the beginning of a plan.
type partial struct {
	bound      unitSet
	rows, cost float64
	// While a part of the graph is matched that only an equality joins to the rest, so many rows share one hash table.
	sharing float64
	last    move
	before  *partial
}

// The estimates are rough, and the order as written is the one people expect. These factors weigh against any other.
const (
	reversedEdge, reversedSearch = 1.05, 2
	unkeyed                      = 1.2  // groups are filled in a random order
	brokenChain                  = 1e6  // its paths would have to be listed
	countedShare                 = 0.25 // of the cost of listing
)

func (s *search) bestOrder() (moves []move) {
	goal := s.all
	for _, m := range s.counted {
		goal = goal.minus(unitSet{}.with(m.leg.unit).union(m.farEnd().needs))
	}
	const effort = 2048
	width := max(4, effort/s.all.size()/2)
	bySize := make([][]*partial, goal.size()+1)
	bySize[0] = []*partial{{rows: 1, sharing: 1}}
	for size := range goal.size() {
		s.Budget.PaceBy(len(bySize[size]))
		for _, p := range cheapest(bySize[size], width) {
			for _, m := range s.moves(p.bound, goal) {
				next := s.extend(p, m)
				bySize[next.bound.size()] = append(bySize[next.bound.size()], next)
			}
		}
	}
	for p := cheapest(bySize[goal.size()], 1)[0]; p.before != nil; p = p.before {
		moves = append(moves, p.last)
	}
	slices.Reverse(moves)
	return moves
}

// cheapest returns the best plan for each set of units, for the n most promising sets. Of plans that tie it keeps the earliest.
func cheapest(plans []*partial, n int) (kept []*partial) {
	places := map[unitSet]int{}
	for _, p := range plans {
		if at, seen := places[p.bound]; !seen {
			places[p.bound], kept = len(kept), append(kept, p)
		} else if p.cost*(1+1e-9) < kept[at].cost {
			kept[at] = p
		}
	}
	if len(kept) > n {
		promise := func(p *partial) float64 { return p.cost + p.rows/p.sharing*analysis.SearchCost }
		slices.SortStableFunc(kept, func(a, b *partial) int { return cmp.Compare(promise(a), promise(b)) })
		return kept[:n]
	}
	return kept
}

// moves lists what can come next. A scan of many nodes waits until no leg can run.
func (s *search) moves(bound, goal unitSet) (moves []move) {
	for _, l := range s.legs {
		if bound.has(l.unit) || !goal.has(l.unit) || !bound.covers(l.needs) {
			continue
		}
		switch from, to := bound.covers(l.from.needs), bound.covers(l.to.needs); {
		case from && to && l.reverses && l.chain != unitSet{}:
			moves = append(moves, move{leg: l}, move{leg: l, backward: true})
		case from && (to || l.opens && l.to.vertex != nil):
			moves = append(moves, move{leg: l})
		case to && l.reverses && l.from.vertex != nil:
			moves = append(moves, move{leg: l, backward: true})
		}
	}
	stuck := len(moves) == 0
	for _, v := range s.vertices {
		if !bound.has(v.unit) && goal.has(v.unit) && bound.covers(v.needs) && (stuck || v.pinned || v.lookup(bound) < v.found) {
			moves = append(moves, move{vertex: v})
		}
	}
	return moves
}

// lookup estimates how many nodes the best access to v finds.
func (v *vertex) lookup(bound unitSet) float64 {
	found := v.found
	for _, p := range v.probes {
		if bound.covers(p.needs) {
			found = min(found, p.found)
		}
	}
	return found
}

func (s *search) extend(p *partial, m move) *partial {
	next := &partial{bound: m.after(p.bound), sharing: p.sharing, last: m, before: p}
	r, bias := s.reach(p, m)
	next.rows = p.rows * r.Paths
	if m.leg == nil && m.vertex.lookup(p.bound) == m.vertex.found && !m.vertex.pinned && s.joinsByValue(p.bound, m.vertex) {
		next.sharing = max(1, p.rows/analysis.RowCost)
	}
	work := p.rows * r.Work / next.sharing
	if s.sharesStarts(p.bound, m) {
		work, next.rows = p.rows+r.Work, min(next.rows, s.Domain(m.farEnd().node))
	}
	for _, op := range s.rowOps {
		if next.bound.covers(op.needs) && !p.bound.covers(op.needs) {
			if l := op.link; l != nil {
				work += next.rows * next.probing(l.from, l.to, l.degree, l.degree) / next.sharing
			}
			if next.rows *= op.selectivity; isEquality(op.op) && op.needs.meets(p.bound) {
				next.sharing = 1
			}
		}
	}
	if p.breaksChain(m) {
		bias *= brokenChain
	}
	switch {
	case !s.counts:
	case p.before != nil && p.bound.covers(s.wanted):
		bias *= countedShare
	case s.keys != unitSet{} && !p.bound.meets(s.keys):
		bias *= unkeyed
	}
	next.rows = min(next.rows, analysis.Countless)
	next.cost = p.cost + bias*(work+next.rows/next.sharing*analysis.RowCost)
	return next
}

// reach estimates a move for one row.
func (s *search) reach(p *partial, m move) (r analysis.Reach, bias float64) {
	l := m.leg
	switch {
	case l == nil:
		return analysis.Reach{Paths: m.vertex.passing, Work: analysis.SearchCost + m.vertex.lookup(p.bound)}, 1
	case p.bound.covers(l.from.needs.union(l.to.needs)):
		return s.closing(p, l), 1 + float64(irutil.Count(m.backward))
	case !m.backward:
		r, bias = l.forward, 1
	case l.single:
		r, bias = l.backward, reversedEdge
	default:
		r, bias = l.backward, reversedSearch
	}
	if l.path.Selector.Keep != ir.Every && !l.path.Settles() { // each end needs a search of its own
		r.Work *= 1 + r.Paths/analysis.Few
	}
	r = r.Times(s.skew(p, m))
	r.Work += analysis.SearchCost
	return r, bias
}

// closing estimates a leg whose ends are both bound.
func (s *search) closing(p *partial, l *leg) analysis.Reach {
	forward, backward := s.skew(p, move{leg: l}), s.skew(p, move{leg: l, backward: true})
	r := l.forward.Times(forward).Closing(l.path, s.Domain(l.to.node))
	if r.Paths *= backward; !l.single {
		r.Work += analysis.SearchCost
		return r
	}
	r.Work = p.probing(l.from.needs, l.to.needs, l.forward.Work*forward, l.backward.Work*backward)
	return r
}

// probing estimates the work for each row to look for an edge between two bound nodes, which have those degrees.
// The neighbours of the earlier one are marked and unmarked as often as that changes, unless probes are cheaper.
func (p *partial) probing(from, to unitSet, fromDegree, toDegree float64) float64 {
	earlier := p
	for earlier.before != nil && (earlier.before.bound.covers(from) || earlier.before.bound.covers(to)) {
		earlier = earlier.before
	}
	if !earlier.bound.covers(from) {
		fromDegree = toDegree
	}
	return 1 + min(earlier.rows/max(p.rows, 1)*2*fromDegree, 2*analysis.SearchCost)
}

// skew corrects the degree at the near end of a single edge, if that is at an end of an earlier one.
func (s *search) skew(p *partial, m move) float64 {
	near := m.opposite().farEnd()
	if near.vertex == nil || m.arcs() == nil {
		return 1
	}
	var arrival move
	for ; p.bound.has(near.vertex.unit); p = p.before {
		for _, earlier := range [...]move{p.last.opposite(), p.last} {
			if earlier.arcs() != nil && earlier.farEnd().vertex == near.vertex {
				arrival = earlier
			}
		}
	}
	key := [2]move{arrival, m}
	if s.skews[key] == 0 {
		s.skews[key] = s.Skew(arrival.arcs(), near.node, m.arcs())
	}
	return s.skews[key]
}

func (m move) opposite() move { return move{leg: m.leg, backward: !m.backward} }

// arcs returns those by which m crosses a single edge, or nil.
func (m move) arcs() []ir.Arc {
	switch {
	case m.leg == nil || !m.leg.single:
		return nil
	case m.backward:
		return m.leg.reversed
	default:
		return m.leg.path.Last().Steps[0].Arcs
	}
}

func isEquality(op ir.Op) bool {
	f, ok := op.(*ir.Filter)
	if !ok {
		return false
	}
	c, ok := f.Cond.(*ir.Compare)
	return ok && c.Op == ir.Eq
}

// joinsByValue reports whether an equality links what is bound to the part of the graph that v is in.
func (s *search) joinsByValue(bound unitSet, v *vertex) bool {
	var links []unitSet
	for _, op := range s.rowOps {
		if isEquality(op.op) && op.needs.meets(bound) && !bound.covers(op.needs) {
			links = append(links, op.needs)
		}
	}
	part := unitSet{}.with(v.unit)
	for grew := links != nil; grew; {
		before := part
		for _, l := range s.legs {
			if ends := l.from.needs.union(l.to.needs); ends.meets(part) {
				part = part.union(ends).with(l.unit)
			}
		}
		grew = part != before
	}
	return slices.ContainsFunc(links, part.meets)
}
