package interp

import (
	"math"
	"runtime"
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// dijkstra is the driver for cheapest paths by weights that are never negative, where what may follow a node does
// not depend on the way there. It searches from the start or from both ends.
type dijkstra struct {
	*search
	sides                 [2]dijkstraSide
	current               keyed        // the node that was settled last
	best                  uint64       // the cost of the cheapest meeting so far
	joint                 value.NodeID // and where it is
	weights               []uint64     // of the selection
	way                   []weightedHop
	batch                 []value.NodeID // the nodes that run has settled, if any can be an end
	ceiling               float64        // no dearer path is wanted
	resumed, backwardWork int            // the earlier rows with this start, and the nodes that they and this one settled from their ends
	radius                float64        // as a guide: what the nodes not settled from the end cost at least
}

type dijkstraSide struct {
	reached, settled bitset
	nodes            []value.NodeID // that are reached
	keys             []uint64       // of each reached node
	via              []weightedHop  // likewise, if traced
	open             radixHeap
	warmed           int // the nodes to settle before warming more
}

// improves reports whether a key is better than a node has.
func (c *dijkstraSide) improves(node value.NodeID, key uint64) bool {
	return !c.reached.has(node) || !c.settled.has(node) && key < c.keys[node]
}

// hop is the edge to a node, and the node that it comes from.
type hop struct {
	edge value.EdgeID
	node value.NodeID
}

type weightedHop struct {
	hop
	weight uint64
}

func (s *dijkstra) fit(nodes int) {
	for i := range s.knownEnds() {
		c := &s.sides[i]
		c.reached.fit(nodes)
		c.settled.fit(nodes)
		if c.keys = fitted(c.keys, nodes); s.Traced {
			c.via = fitted(c.via, nodes)
		}
	}
}

// reset leaves the forward side for the next row, if that may resume it.
func (s *dijkstra) reset() {
	if s.forget(backward); !s.Resumes {
		s.forget(forward)
	}
}

func (s *dijkstra) forget(which int) {
	side := &s.sides[which]
	side.reached.removeAll(side.nodes)
	side.settled.removeAll(side.nodes)
	side.nodes = side.nodes[:0]
	side.open.reset()
}

func (s *dijkstra) footprint() (bytes int) {
	for i := range s.sides {
		bytes += len(s.sides[i].nodes)*12 + s.sides[i].open.size*int(unsafe.Sizeof(keyed{}))
	}
	return bytes
}

func (s *dijkstra) begin() {
	s.use(s)
	s.best, s.ceiling, s.batch = noKey, s.maxCost(), s.batch[:0]
	if ahead := s.sides[forward].nodes; len(ahead) > 0 && ahead[0] == s.starts[0] {
		s.resumed++
	} else {
		s.forget(forward)
		s.resumed, s.backwardWork = 0, 0
	}
	origin := weightedHop{hop: hop{edge: value.NoEdge}}
	if s.side = backward; s.target != value.NoNode {
		s.improve(s.target, 0, origin)
	}
	if s.side = forward; s.resumed == 0 {
		s.improve(s.starts[0], s.keyOf(s.startCost), origin)
	}
}

// backwardTurn balances the two sides. What the forward side finds serves every row that resumes it, so it gets more turns with each.
func (s *dijkstra) backwardTurn() bool {
	if !s.Settles { // as a guide to many paths, it must know the cost that is left all the way back to the start
		return true
	}
	if s.resumed == 0 {
		return s.sides[backward].open.size < s.sides[forward].open.size
	}
	return s.backwardWork*(s.resumed+1) < len(s.sides[forward].nodes)
}

// improve records a cheaper way to a node, from the end whose turn it is.
func (s *dijkstra) improve(node value.NodeID, key uint64, via weightedHop) {
	c, other := &s.sides[s.side], &s.sides[1-s.side]
	if !c.reached.has(node) {
		c.reached.add(node)
		c.nodes = append(c.nodes, node)
	}
	if c.keys[node] = key; s.Traced {
		c.via[node] = via
	}
	c.open.push(keyed{key, node})
	if s.target != value.NoNode && other.reached.has(node) {
		if total := s.plus(key, other.keys[node]); total < s.best {
			s.best, s.joint = total, node
		}
	}
}

// settle frames the node that settleNext takes.
func (s *dijkstra) settle(ret int32) bool {
	if !s.settleNext() {
		return false
	}
	s.frameCurrent(ret)
	return true
}

func (s *dijkstra) frameCurrent(ret int32) {
	s.frameNode(s.current.node, one(s.current.node != s.sides[s.side].nodes[0]), ret)
}

// settleNext makes the cheapest node that is still open the current one, unless no meeting can be cheaper than the best.
func (s *dijkstra) settleNext() bool {
	ahead, behind := &s.sides[forward].open, &s.sides[backward].open
	for ahead.size > 0 {
		least := ahead.least()
		if s.target != value.NoNode {
			if behind.size == 0 {
				return false
			}
			least = s.plus(least, behind.least())
		}
		if least >= s.best || s.keyAsFloat(least) > s.ceiling {
			return false
		}
		s.m.spend(1)
		s.side = one(s.BothEnds && s.backwardTurn())
		s.backwardWork += s.side
		c := &s.sides[s.side]
		if next := c.open.pop(); !c.settled.has(next.node) {
			c.settled.add(next.node)
			s.current = next
			s.warmNext(c)
			return true
		}
	}
	return false
}

// warmKeys touches the keys of those nodes that are open, before any branch depends on one.
func (c *dijkstraSide) warmKeys(nodes []value.NodeID) {
	var sum uint64
	for _, node := range nodes {
		sum += c.keys[int(node)*(1-c.settled.bit(node))]
	}
	runtime.KeepAlive(sum)
}

// relax offers each selected neighbour the way through the settled node.
func (s *dijkstra) relax() {
	f, c, from := s.top, &s.sides[s.side], s.current
	if f.whole() {
		c.warmKeys(f.list.Nodes)
	}
	for j, i := range f.selected {
		node, key := f.list.Nodes[i], s.plus(from.key, s.weights[j])
		if !c.improves(node, key) {
			continue
		}
		checkKey(key)
		via := weightedHop{hop{node: from.node}, s.weights[j]}
		if s.Traced {
			via.edge = f.list.Edges[i]
		}
		s.improve(node, key, via)
	}
}

func (s *dijkstra) weighList(property int32) {
	f, column := s.top, s.numbers(property)
	weights := sized(s.weights, len(f.selected))
	switch s.weights = weights; {
	case column.Small != nil:
		asKeys(weights, f.small(column), f.selected)
	case column.Kind == value.IntKind, column.Kind == value.FloatKind && s.Floats:
		asKeys(weights, f.large(column), f.selected)
	default:
		for j, i := range f.selected {
			weights[j] = s.keyOf(s.m.property(schema.Edge, uint32(f.list.Edges[i]), property))
		}
	}
}

func asKeys[T int32 | int64](keys []uint64, ordinals []T, selected []int32) {
	for j, i := range selected {
		keys[j] = uint64(ordinals[i])
	}
}

func (s *dijkstra) weighTried(weight value.Value) {
	s.weights = append(s.weights[:s.top.next-1], s.keyOf(weight))
}

// warmNext loads what the next nodes of equal cost will need, so that their cache misses overlap. A small frontier is in the cache already.
func (s *dijkstra) warmNext(c *dijkstraSide) {
	const cachedNodes = 1 << 12
	switch {
	case c.open.size < cachedNodes:
	case c.warmed > 0:
		c.warmed--
	default:
		var nodes [warmBatch]value.NodeID
		next := c.open.tied(warmBatch)
		for i, item := range next {
			nodes[i] = item.node
		}
		c.warmed = len(next)
		s.warmLists(nodes[:len(next)], s.arcs[s.side])
	}
}

// keepEstimates reports whether the end can be reached at all.
func (s *dijkstra) keepEstimates() bool {
	if s.radius = math.Inf(1); s.sides[backward].open.size > 0 {
		s.radius = s.costOf(s.sides[backward].open.least()).Float()
	}
	return s.best != noKey
}

// costLeft returns a lower bound on the cost from a node to the end.
func (s *dijkstra) costLeft(node value.NodeID) float64 {
	left := s.radius
	if behind := &s.sides[backward]; behind.settled.has(node) {
		left = s.costOf(behind.keys[node]).Float()
	}
	if s.Floats {
		const belowRounding = 1 - 1e-9
		left *= belowRounding
	}
	return left
}

// loadCheapest makes the path to the node that was settled last, or with a known end the path there.
func (s *dijkstra) loadCheapest() bool {
	joint, end, key := s.current.node, s.current.node, s.current.key
	if s.target != value.NoNode {
		joint, end, key = s.joint, s.target, s.best
	}
	empty := end == s.starts[0]
	if key == noKey || s.keyAsFloat(key) > s.ceiling || empty && s.bounds[0].least > 0 {
		return false
	}
	if !s.Traced {
		s.loadNode(end, one(!empty))
	} else {
		key = s.loadWay(joint)
	}
	if s.costs = sized(s.costs, len(s.tree)); s.target == value.NoNode && len(s.batch) == 0 {
		s.top.at = s.at // the search goes on from here
	}
	if s.costs[s.at] = s.startCost; !empty {
		s.costs[s.at] = s.costOf(key)
	}
	return true
}

// loadWay returns the cost, added up in the order of the path, as floats must be.
func (s *dijkstra) loadWay(joint value.NodeID) (key uint64) {
	way, ahead := s.way[:0], s.sides[forward].via
	for node := joint; ahead[node].edge != value.NoEdge; node = ahead[node].node {
		way = append(way, weightedHop{hop{ahead[node].edge, node}, ahead[node].weight})
	}
	slices.Reverse(way)
	if behind := s.sides[backward].via; s.target != value.NoNode {
		for h := behind[joint]; h.edge != value.NoEdge; h = behind[h.node] {
			way = append(way, h)
		}
	}
	s.way, key = way, s.keyOf(s.startCost)
	s.m.spend(len(way))
	if len(way) > s.most {
		failf(diag.ArgumentError, "internal error: the cheapest path has too many hops") // for the fallback
	}
	s.loadNode(s.starts[0], 0)
	for _, h := range way {
		s.follow(h.edge, h.node)
		key = s.plus(key, h.weight)
	}
	return key
}
