package growth

import (
	"math"
	"math/rand/v2"

	"github.com/pathvm/pathvm"
)

// shape is a family of graphs. Each node has the label N, and an id that is also its key and counts from 0.
type shape struct {
	name  string
	build func(size int) *network
	tiny  int // a size at which every path can be listed
	small int // the size that is compared with four times itself
}

var (
	ladder = &shape{"ladder", buildLadder, 3, 16}
	// shortLadder has few enough paths for their count to fit in an integer.
	shortLadder = &shape{"short ladder", buildLadder, 3, 7}
	loops       = &shape{"ladder with cycles", buildLoops, 2, 16}
	grid        = &shape{"grid", buildGrid, 6, 64}
	random      = &shape{"random graph", buildRandom, 4, 100}
	hubs        = &shape{"hubs", buildHubs, 6, 200}
)

// network is one graph of a shape.
type network struct {
	nodes  []pathvm.Node
	edges  []pathvm.Edge
	middle int // a node about halfway from the first to the last
	random *rand.Rand
}

func newNetwork(nodes, middle int) *network {
	n := &network{middle: middle, random: rand.New(rand.NewPCG(1, 2))}
	for id := range int64(nodes) {
		properties := map[string]any{"id": id, "group": id % 5, "twin": id / 2, "x": 0.0, "y": 0.0}
		n.nodes = append(n.nodes, pathvm.Node{Key: id, Labels: []string{"N"}, Properties: properties})
	}
	return n
}

func (n *network) link(kind string, from, to, weight, time int) {
	properties := map[string]any{"w": int64(weight), "time": int64(time), "share": 1 / float64(int(1)<<(weight%2))}
	n.edges = append(n.edges, pathvm.Edge{Type: kind, From: int64(from), To: int64(to), Properties: properties})
}

// buildLadder chains diamonds of three branches. Two have odd weights and times that rise, so the paths
// that pass a test of either are still exponentially many. The third has even weights and any times.
// An edge of type F cuts across each diamond.
func buildLadder(diamonds int) *network {
	n := newNetwork(4*diamonds+1, diamonds/2*4)
	for i := range diamonds {
		top, bottom, now := 4*i, 4*i+4, 10*i
		for branch := 1; branch <= 2; branch++ {
			n.link("E", top, top+branch, 1+2*n.random.IntN(3), now+branch)
			n.link("E", top+branch, bottom, 1+2*n.random.IntN(3), now+5+branch)
		}
		n.link("E", top, top+3, 2+2*n.random.IntN(3), now+n.random.IntN(20))
		n.link("E", top+3, bottom, 2+2*n.random.IntN(3), now+n.random.IntN(20))
		n.link("F", top, bottom, 9, now+4)
	}
	return n
}

// buildLoops is a ladder with an edge back to the start from its end, and one back over every fourth diamond.
func buildLoops(diamonds int) *network {
	n := buildLadder(diamonds)
	n.link("E", 4*diamonds, 0, 1, 10*diamonds)
	for i := 1; i < diamonds; i += 4 {
		n.link("E", 4*i+4, 4*i, 3, 10*i)
	}
	return n
}

// buildGrid is a town whose streets go both ways, with the first and last nodes at opposite corners.
func buildGrid(nodes int) *network {
	width := int(math.Sqrt(float64(nodes)))
	n := newNetwork(nodes, nodes/width/2*width+width/2)
	street := func(a, b int) {
		n.link("E", a, b, 1+n.random.IntN(9), 1+n.random.IntN(9))
		n.link("E", b, a, 1+n.random.IntN(9), 1+n.random.IntN(9))
	}
	for id := range nodes {
		if (id+1)%width != 0 {
			street(id, id+1)
		}
		if id+width < nodes {
			street(id, id+width)
		}
	}
	return n
}

// buildRandom is a ring, so that every node reaches every other, with two more edges from each node.
func buildRandom(nodes int) *network {
	n := newNetwork(nodes, nodes/2)
	for id := range nodes {
		for _, to := range []int{(id + 1) % nodes, n.random.IntN(nodes), n.random.IntN(nodes)} {
			n.link("E", id, to, 1+n.random.IntN(9), n.random.IntN(100))
		}
	}
	return n
}

// buildHubs has two hubs, the first node and the last. The first has an edge to each node between them, and
// one back from every other. Each of those has an edge to the last hub, and one of type F to the next node.
func buildHubs(nodes int) *network {
	n := newNetwork(nodes, nodes/2)
	for id := 1; id < nodes-1; id++ {
		n.link("E", 0, id, 1+id%3, id)
		if id%2 == 0 {
			n.link("E", id, 0, 1+id%3, id+1)
		}
		n.link("E", id, nodes-1, 1+id%3, id+2)
		n.link("F", id, id+1, 1, id)
	}
	return n
}
