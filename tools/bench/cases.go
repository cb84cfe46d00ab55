package main

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// pair is the two nodes that a case asks about.
type pair struct{ a, b int32 }

var errTooSmall = errors.New("the graph is too small to pick cases from; raise -scale")

// noPairs is for a graph that is only asked about as a whole.
func noPairs(_ *loops.Graph, _ *rand.Rand, cases int) []pair { return make([]pair, cases) }

// busyPairs picks nodes with many edges, each way.
func busyPairs(g *loops.Graph, rng *rand.Rand, cases int) (pairs []pair) {
	const busyDegree = 12
	busy := g.Busy(busyDegree)
	order := rng.Perm(len(busy))
	for i := range min(cases, len(busy)/2) {
		pairs = append(pairs, pair{busy[order[2*i]], busy[order[2*i+1]]})
	}
	return pairs
}

// topAndBottomParts picks a part of the top layer, and one that it needs in the bottom layer.
func topAndBottomParts(g *loops.Graph, rng *rand.Rand, cases int) (pairs []pair) {
	width := g.Nodes() / partsLayers
	for range cases {
		a := rng.Int32N(width - min(100, width/2))
		b := a
		for next := g.Next(b); len(next) > 0; next = g.Next(b) {
			b = next[0]
		}
		pairs = append(pairs, pair{a, b})
	}
	return pairs
}

// farCrossings picks crossings away from the border, about a third of the grid's diagonal apart.
func farCrossings(g *loops.Graph, rng *rand.Rand, cases int) (pairs []pair) {
	width := roadWidth(g)
	place := func() int32 { return width/14 + rng.Int32N(width*3/7) }
	for range cases {
		a := place()*width + place()
		pairs = append(pairs, pair{a, a + width*5/14*(width+1)})
	}
	return pairs
}

// nearCrossing returns the crossing 25 streets down and across from a, or fewer on a small grid.
func nearCrossing(g *loops.Graph, a int32) int32 {
	width := roadWidth(g)
	return a + min(25, width/4)*(width+1)
}

func roadWidth(g *loops.Graph) int32 { return int32(math.Sqrt(float64(g.Nodes()))) }
