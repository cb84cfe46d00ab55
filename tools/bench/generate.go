package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// recipe makes a directed graph, and picks the ends of cases in it.
type recipe struct {
	name  string
	build func(rng *rand.Rand, scale float64) dataset
	pick  func(g *loops.Graph, rng *rand.Rand, cases int) []pair
}

var (
	dense       = &recipe{"dense", buildDense, busyPairs}
	denseSimple = &recipe{"dense-simple", buildDenseSimple, noPairs}
	social      = &recipe{"social", buildSocial, busyPairs}
	parts       = &recipe{"parts", buildParts, topAndBottomParts}
	road        = &recipe{"road", buildRoad, farCrossings}

	recipes = []*recipe{dense, denseSimple, social, parts, road}
)

const (
	socialEdges = 10_000_000
	partsLayers = 26
)

// dataset is a graph in memory.
type dataset struct {
	nodes int
	edges []loops.Edge
}

// generate gives the same graph every time.
func (r *recipe) generate(scale float64) dataset { return r.build(rand.New(rand.NewPCG(1, 0)), scale) }

func scaled(n int, scale float64) int { return max(1, int(float64(n)*scale)) }

// buildDense is like a network of ratings: small, with large hubs, so that a few hops give millions of paths.
func buildDense(rng *rand.Rand, scale float64) dataset {
	return skewed(rng, scaled(6_000, scale), scaled(36_000, scale), 2.5, func() (int32, float64) {
		return 1 + int32(10*math.Pow(rng.Float64(), 6)), float64(1_300_000_000_000+rng.Int64N(150_000_000_000)) / 1000
	})
}

// buildDenseSimple is dense without its self-loops and parallel edges. A shape then has
// one count, whether or not the engine lets an edge repeat in it.
func buildDenseSimple(rng *rand.Rand, scale float64) dataset {
	d, seen := buildDense(rng, scale), map[pair]bool{}
	d.edges = slices.DeleteFunc(d.edges, func(e loops.Edge) bool {
		repeated := seen[pair{e.Source, e.Target}]
		seen[pair{e.Source, e.Target}] = true
		return repeated || e.Source == e.Target
	})
	return d
}

// buildSocial is large, with short distances.
func buildSocial(rng *rand.Rand, scale float64) dataset {
	period := scaled(100_000_000, scale*scale) // so that as many edges share a time at every scale
	return skewed(rng, scaled(socialEdges/10, scale), scaled(socialEdges, scale), 2, func() (int32, float64) {
		return int32(1 + rng.IntN(100)), float64(1_600_000_000 + rng.IntN(period))
	})
}

// skewed joins nodes at random. A skew of 1 spreads the edges evenly; more gathers them at hubs.
func skewed(rng *rand.Rand, nodes, edges int, skew float64, properties func() (weight int32, time float64)) dataset {
	d := dataset{nodes, make([]loops.Edge, edges)}
	ids := rng.Perm(nodes) // so that an id says nothing about degree
	pick := func() int32 { return int32(ids[int(math.Pow(rng.Float64(), skew)*float64(nodes))]) }
	for i := range d.edges {
		e := &d.edges[i]
		e.Source, e.Target = pick(), pick()
		e.Weight, e.Time = properties()
	}
	return d
}

// buildParts has layers and no cycle, like a bill of materials, with some 10^11 paths from a top node.
func buildParts(rng *rand.Rand, scale float64) dataset {
	width := max(20, scaled(20_000, scale))
	spread := max(2, width/50)
	// A tiny graph branches in few layers, so that even a plan that lists its paths can be checked on it.
	branchEvery := max(1, int(0.025/scale))
	oneOrRarelyTwo := func() int { return 1 + rng.IntN(10)/9 }
	d := dataset{nodes: partsLayers * width}
	for v := range (partsLayers - 1) * width {
		uses := 1
		if v/width%branchEvery == 0 {
			uses = 3
		}
		for range uses {
			layer := min(v/width+oneOrRarelyTwo(), partsLayers-1)
			column := (v + width + rng.IntN(2*spread+1) - spread) % width
			d.edges = append(d.edges, loops.Edge{
				Source: int32(v), Target: int32(layer*width + column), Weight: int32(oneOrRarelyTwo()), Time: float64(1 + rng.IntN(100)),
			})
		}
	}
	return d
}

// buildRoad is a square grid of two-way streets, a tenth of them missing, so paths are hundreds of edges long.
func buildRoad(rng *rand.Rand, scale float64) dataset {
	width := int32(max(20, scaled(700, math.Sqrt(scale))))
	d := dataset{nodes: int(width * width)}
	street := func(a, b int32) {
		if weight, time := int32(1+rng.IntN(100)), float64(1+rng.IntN(100)); rng.IntN(10) > 0 {
			d.edges = append(d.edges,
				loops.Edge{Source: a, Target: b, Weight: weight, Time: time}, loops.Edge{Source: b, Target: a, Weight: weight, Time: time})
		}
	}
	for v := range width * width {
		if v%width < width-1 {
			street(v, v+1)
		}
		if v/width < width-1 {
			street(v, v+width)
		}
	}
	return d
}
