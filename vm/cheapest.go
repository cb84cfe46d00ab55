package vm

import (
	"math"
	"runtime"
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// A cheapest-first search holds each cost as a key: an integer itself, or the bits of a float.
const noKey = math.MaxUint64

type cheapState struct {
	sides   [2]cheapSide
	current keyed        // the node that was settled last
	best    uint64       // the cost of the cheapest meeting so far
	joint   value.NodeID // and where it is
	weights []uint64     // of the selection
	way     []weightedHop
	radius  float64 // as a guide: what the nodes not settled from the end cost at least
}

type cheapSide struct {
	reached, settled bitset
	nodes            []value.NodeID // that are reached
	keys             []uint64       // of each reached node
	via              []weightedHop  // likewise, if traced
	open             radixHeap
	warmed           int // the nodes to settle before warming more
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

func (c *cheapSide) fit(limit int, traced bool) {
	c.reached.fit(limit)
	c.settled.fit(limit)
	if c.keys = fitted(c.keys, limit); traced {
		c.via = fitted(c.via, limit)
	}
}

func (c *cheapState) reset() {
	for i := range c.sides {
		side := &c.sides[i]
		side.reached.removeAll(side.nodes)
		side.settled.removeAll(side.nodes)
		side.nodes = side.nodes[:0]
		side.open.reset()
	}
}

func (c *cheapState) footprint() (bytes int) {
	for i := range c.sides {
		bytes += len(c.sides[i].nodes)*12 + c.sides[i].open.size*int(unsafe.Sizeof(keyed{}))
	}
	return bytes
}

func (s *search) beginCheapest() {
	s.use(usesCosts)
	s.cheap.best = noKey
	origin := weightedHop{hop: hop{edge: value.NoEdge}}
	if s.side = backward; s.target != value.NoNode {
		s.improve(s.target, 0, origin)
	}
	s.side = forward
	s.improve(s.starts[0], s.keyOf(s.startCost), origin)
}

// improve records a cheaper way to a node, from the end whose turn it is.
func (s *search) improve(node value.NodeID, key uint64, via weightedHop) {
	c, other := &s.cheap.sides[s.side], &s.cheap.sides[1-s.side]
	if !c.reached.has(node) {
		c.reached.add(node)
		c.nodes = append(c.nodes, node)
	}
	if c.keys[node] = key; s.traced {
		c.via[node] = via
	}
	c.open.push(keyed{key, node})
	if s.target != value.NoNode && other.reached.has(node) {
		if total := s.plus(key, other.keys[node]); total < s.cheap.best {
			s.cheap.best, s.cheap.joint = total, node
		}
	}
}

func (s *search) plus(a, b uint64) uint64 {
	if s.floats {
		return math.Float64bits(math.Float64frombits(a) + math.Float64frombits(b))
	}
	return a + b
}

// settle frames the cheapest node that is still open, unless no meeting can be cheaper than the best.
func (s *search) settle(ret int32) bool {
	ahead, behind := &s.cheap.sides[forward].open, &s.cheap.sides[backward].open
	for ahead.size > 0 {
		if s.target != value.NoNode && (behind.size == 0 || s.plus(ahead.least(), behind.least()) >= s.cheap.best) {
			return false
		}
		s.m.spend(1)
		s.side = one(s.bothEnds && behind.size < ahead.size)
		c := &s.cheap.sides[s.side]
		if next := c.open.pop(); !c.settled.has(next.node) {
			c.settled.add(next.node)
			s.cheap.current = next
			s.warmNext(c)
			s.seatFrame(next.node, one(next.node != c.nodes[0]), ret)
			return true
		}
	}
	return false
}

// relax offers each selected neighbour the way through the settled node.
func (s *search) relax() {
	f, c, from := s.top, &s.cheap.sides[s.side], s.cheap.current
	var sum uint64
	for _, i := range f.selected {
		node := f.list.Nodes[i] // warms the keys of open nodes, before any branch depends on one
		sum += c.keys[int(node)*(1-c.settled.bit(node))]
	}
	runtime.KeepAlive(sum)
	for j, i := range f.selected {
		node, key := f.list.Nodes[i], s.plus(from.key, s.cheap.weights[j])
		if c.settled.has(node) || c.reached.has(node) && c.keys[node] <= key {
			continue
		}
		checkKey(key)
		via := weightedHop{hop{node: from.node}, s.cheap.weights[j]}
		if s.traced {
			via.edge = f.list.Edges[i]
		}
		s.improve(node, key, via)
	}
}

func (s *search) weighList(property int32) {
	f, column := s.top, s.numbers(property)
	weights := sized(s.cheap.weights, len(f.selected))
	switch s.cheap.weights = weights; {
	case column.Small != nil:
		asKeys(weights, ofList(f, column.Small), f.selected)
	case column.Kind == value.IntKind, column.Kind == value.FloatKind && s.floats:
		asKeys(weights, ofList(f, column.Large), f.selected)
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

func (s *search) weighTried(weight value.Value) {
	s.cheap.weights = append(s.cheap.weights[:s.top.next-1], s.keyOf(weight))
}

// warmNext loads what the next nodes of equal cost will need, so that their cache misses overlap.
func (s *search) warmNext(c *cheapSide) {
	if c.warmed > 0 {
		c.warmed--
		return
	}
	var nodes [warmBatch]value.NodeID
	next := c.open.tied(warmBatch)
	for i, item := range next {
		nodes[i] = item.node
	}
	c.warmed = len(next)
	s.warmLists(nodes[:len(next)], s.arcs[s.side])
}

// keyOf takes null for no cost.
func (s *search) keyOf(cost value.Value) uint64 {
	switch {
	case cost.IsNull():
		return 0
	case s.floats:
		return math.Float64bits(math.Abs(cost.Float())) // it may be -0
	default:
		return uint64(cost.Int())
	}
}

func (s *search) costOf(key uint64) value.Value {
	if s.floats {
		return value.Float(math.Float64frombits(key))
	}
	checkKey(key)
	return value.Int(int64(key))
}

// checkKey fails on a sum of integers that overflowed. The bits of a cost that is a float never get so large.
func checkKey(key uint64) {
	if key > math.MaxInt64 {
		failf(diag.ArithmeticError, "integer overflow in the cost of a path")
	}
}

// keepEstimates reports whether the end can be reached at all.
func (s *search) keepEstimates() bool {
	if s.cheap.radius = math.Inf(1); s.cheap.sides[backward].open.size > 0 {
		s.cheap.radius = s.costOf(s.cheap.sides[backward].open.least()).Float()
	}
	return s.cheap.best != noKey
}

// costLeft returns a lower bound on the cost from a node to the end.
func (s *search) costLeft(node value.NodeID) float64 {
	left := s.cheap.radius
	if behind := &s.cheap.sides[backward]; behind.settled.has(node) {
		left = s.costOf(behind.keys[node]).Float()
	}
	if s.floats {
		const belowRounding = 1 - 1e-9
		left *= belowRounding
	}
	return left
}

// loadCheapest makes the path to the node that was settled last, or with a known end the path there.
func (s *search) loadCheapest() bool {
	joint, end, key := s.cheap.current.node, s.cheap.current.node, s.cheap.current.key
	if s.target != value.NoNode {
		joint, end, key = s.cheap.joint, s.target, s.cheap.best
	}
	empty := end == s.starts[0]
	if key == noKey || empty && s.bounds[0].least > 0 {
		return false
	}
	if !s.traced {
		s.seat(end, one(!empty))
	} else {
		key = s.loadWay(joint)
	}
	if s.costs = sized(s.costs, len(s.tree)); s.target == value.NoNode {
		s.top.at = s.at // the search goes on from here
	}
	if s.costs[s.at] = s.startCost; !empty {
		s.costs[s.at] = s.costOf(key)
	}
	return true
}

// loadWay returns the cost, added up in the order of the path, as floats must be.
func (s *search) loadWay(joint value.NodeID) (key uint64) {
	way, ahead := s.cheap.way[:0], s.cheap.sides[forward].via
	for node := joint; ahead[node].edge != value.NoEdge; node = ahead[node].node {
		way = append(way, weightedHop{hop{ahead[node].edge, node}, ahead[node].weight})
	}
	slices.Reverse(way)
	if behind := s.cheap.sides[backward].via; s.target != value.NoNode {
		for h := behind[joint]; h.edge != value.NoEdge; h = behind[h.node] {
			way = append(way, h)
		}
	}
	s.cheap.way, key = way, s.keyOf(s.startCost)
	s.m.spend(len(way))
	s.seat(s.starts[0], 0)
	for _, h := range way {
		s.follow(h.edge, h.node)
		key = s.plus(key, h.weight)
	}
	return key
}
