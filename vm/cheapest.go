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
	offers  []uint64
	way     []hop
}

type cheapSide struct {
	reached, settled bitset
	nodes            []value.NodeID // that are reached
	keys             []uint64       // of each reached node
	via              []hop          // likewise, if traced
	open             radixHeap
	warmed           int // the nodes to settle before warming more
}

// hop is the edge to a node, and the node that it comes from.
type hop struct {
	edge value.EdgeID
	node value.NodeID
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
	for side, end := range []value.NodeID{s.starts[0], s.target}[:s.sides()] {
		s.side = side
		s.improve(end, 0, hop{edge: value.NoEdge})
	}
	s.side = forward
}

// improve records a cheaper way to a node, from the end whose turn it is.
func (s *search) improve(node value.NodeID, key uint64, via hop) {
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
	f, c, from := s.top, &s.cheap.sides[s.side], s.cheap.current.node
	var sum uint64
	for _, i := range f.selected {
		sum += c.keys[f.list.Nodes[i]] // warms them all, before any branch depends on one
	}
	runtime.KeepAlive(sum)
	for j, key := range s.offers() {
		i := f.selected[j]
		node := f.list.Nodes[i]
		if c.settled.has(node) || c.reached.has(node) && c.keys[node] <= key {
			continue
		}
		if key > math.MaxInt64 {
			failf(diag.ArithmeticError, "integer overflow in the cost of a path")
		}
		via := hop{node: from}
		if s.traced {
			via.edge = f.list.Edges[i]
		}
		s.improve(node, key, via)
	}
}

// offers returns the cost of going on by each selected edge.
func (s *search) offers() []uint64 {
	f, key, column := s.top, s.cheap.current.key, s.numbers(s.weight)
	offers := sized(s.cheap.offers, len(f.selected))
	s.cheap.offers = offers
	switch {
	case column.Small != nil:
		weights := ofList(f, column.Small)
		for j, i := range f.selected {
			offers[j] = key + uint64(weights[i])
		}
	case column.Kind == value.IntKind, column.Kind == value.FloatKind && s.floats:
		weights := ofList(f, column.Large)
		for j, i := range f.selected {
			offers[j] = s.plus(key, uint64(weights[i]))
		}
	default:
		for j, i := range f.selected {
			offers[j] = s.plus(key, s.keyOf(f.list.Edges[i]))
		}
	}
	return offers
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
	for _, a := range s.arcs[s.side] {
		if a.packed == nil || len(next) < 2 {
			continue
		}
		lists := locate(nodes[:len(next)], &a)
		warm(a.packed.Nodes, &lists)
		if column := s.m.symbols[s.weight].numbers[a.side]; column != nil {
			warm(column.Small, &lists)
			warm(column.Large, &lists)
		}
	}
}

func (s *search) keyOf(edge value.EdgeID) uint64 {
	weight := s.m.property(schema.Edge, uint32(edge), s.weight)
	if s.floats {
		return math.Float64bits(math.Abs(weight.Float())) // it may be -0
	}
	return uint64(weight.Int())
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
	} else if s.loadWay(joint); s.floats && s.bothEnds {
		key = 0 // floats must be added in the order of the path
		for _, e := range s.tree[1:] {
			key = s.plus(key, s.keyOf(e.edge))
		}
	}
	if key > math.MaxInt64 {
		failf(diag.ArithmeticError, "integer overflow in the cost of a path")
	}
	if s.costs = sized(s.costs, len(s.tree)); s.target == value.NoNode {
		s.top.at = s.at // the search goes on from here
	}
	if s.costs[s.at] = value.Int(int64(key)); s.floats && !empty {
		s.costs[s.at] = value.Float(math.Float64frombits(key))
	}
	return true
}

func (s *search) loadWay(joint value.NodeID) {
	way, ahead := s.cheap.way[:0], s.cheap.sides[forward].via
	for node := joint; ahead[node].edge != value.NoEdge; node = ahead[node].node {
		way = append(way, hop{ahead[node].edge, node})
	}
	s.cheap.way = way
	s.m.spend(len(way))
	s.seat(s.starts[0], 0)
	for _, h := range slices.Backward(way) {
		s.follow(h.edge, h.node)
	}
	if behind := s.cheap.sides[backward].via; s.target != value.NoNode {
		for h := behind[joint]; h.edge != value.NoEdge; h = behind[h.node] {
			s.follow(h.edge, h.node)
		}
	}
}
