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

// Dijkstra's search holds each cost as a key: an integer itself, or the bits of a float.
const noKey = math.MaxUint64

// dijkstra is the driver for cheapest paths by weights that are never negative, where what may follow a node does
// not depend on the way there. It searches from the start or from both ends.
type dijkstra struct {
	*search
	sides   [2]dijkstraSide
	current keyed        // the node that was settled last
	best    uint64       // the cost of the cheapest meeting so far
	joint   value.NodeID // and where it is
	weights []uint64     // of the selection
	way     []weightedHop
	radius  float64 // as a guide: what the nodes not settled from the end cost at least
}

type dijkstraSide struct {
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

func (s *dijkstra) reset() {
	for i := range s.sides {
		side := &s.sides[i]
		side.reached.removeAll(side.nodes)
		side.settled.removeAll(side.nodes)
		side.nodes = side.nodes[:0]
		side.open.reset()
	}
}

func (s *dijkstra) footprint() (bytes int) {
	for i := range s.sides {
		bytes += len(s.sides[i].nodes)*12 + s.sides[i].open.size*int(unsafe.Sizeof(keyed{}))
	}
	return bytes
}

func (s *dijkstra) begin() {
	s.use(s)
	s.best = noKey
	origin := weightedHop{hop: hop{edge: value.NoEdge}}
	if s.side = backward; s.target != value.NoNode {
		s.improve(s.target, 0, origin)
	}
	s.side = forward
	s.improve(s.starts[0], s.keyOf(s.startCost), origin)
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

func (s *dijkstra) plus(a, b uint64) uint64 {
	if s.Floats {
		return math.Float64bits(math.Float64frombits(a) + math.Float64frombits(b))
	}
	return a + b
}

// settle frames the cheapest node that is still open, unless no meeting can be cheaper than the best.
func (s *dijkstra) settle(ret int32) bool {
	ahead, behind := &s.sides[forward].open, &s.sides[backward].open
	for ahead.size > 0 {
		if s.target != value.NoNode && (behind.size == 0 || s.plus(ahead.least(), behind.least()) >= s.best) {
			return false
		}
		s.m.spend(1)
		s.side = one(s.BothEnds && behind.size < ahead.size)
		c := &s.sides[s.side]
		if next := c.open.pop(); !c.settled.has(next.node) {
			c.settled.add(next.node)
			s.current = next
			s.warmNext(c)
			s.frameNode(next.node, one(next.node != c.nodes[0]), ret)
			return true
		}
	}
	return false
}

// relax offers each selected neighbour the way through the settled node.
func (s *dijkstra) relax() {
	f, c, from := s.top, &s.sides[s.side], s.current
	var sum uint64
	for _, i := range f.selected {
		node := f.list.Nodes[i] // warms the keys of open nodes, before any branch depends on one
		sum += c.keys[int(node)*(1-c.settled.bit(node))]
	}
	runtime.KeepAlive(sum)
	for j, i := range f.selected {
		node, key := f.list.Nodes[i], s.plus(from.key, s.weights[j])
		if c.settled.has(node) || c.reached.has(node) && c.keys[node] <= key {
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
		asKeys(weights, ofList(f, column.Small), f.selected)
	case column.Kind == value.IntKind, column.Kind == value.FloatKind && s.Floats:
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

func (s *dijkstra) weighTried(weight value.Value) {
	s.weights = append(s.weights[:s.top.next-1], s.keyOf(weight))
}

// warmNext loads what the next nodes of equal cost will need, so that their cache misses overlap.
func (s *dijkstra) warmNext(c *dijkstraSide) {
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
func (s *dijkstra) keyOf(cost value.Value) uint64 {
	switch {
	case cost.IsNull():
		return 0
	case s.Floats:
		return math.Float64bits(math.Abs(cost.Float())) // it may be -0
	default:
		return uint64(cost.Int())
	}
}

func (s *dijkstra) costOf(key uint64) value.Value {
	if s.Floats {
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
	if key == noKey || empty && s.bounds[0].least > 0 {
		return false
	}
	if !s.Traced {
		s.loadNode(end, one(!empty))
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
	s.loadNode(s.starts[0], 0)
	for _, h := range way {
		s.follow(h.edge, h.node)
		key = s.plus(key, h.weight)
	}
	return key
}
