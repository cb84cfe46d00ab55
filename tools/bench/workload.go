package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// group is a family of workloads, with a table and a mean of its own.
type group struct {
	name      string
	workloads []workload
}

var groups = []group{{"paths", pathWorkloads}, {"states", stateWorkloads}, {"joins", joinWorkloads}}

func (g group) names() (names []string) {
	for _, w := range g.workloads {
		names = append(names, w.name)
	}
	return names
}

func (g group) has(workload string) bool { return slices.Contains(g.names(), workload) }

// chooseWorkloads returns those that are named, or whose group is; with no names, all.
func chooseWorkloads(names []string) (chosen []workload, err error) {
	for _, name := range names {
		if !slices.ContainsFunc(groups, func(g group) bool { return g.name == name || g.has(name) }) {
			return nil, fmt.Errorf("there is no workload or group %q", name)
		}
	}
	for _, g := range groups {
		for _, w := range g.workloads {
			if len(names) == 0 || slices.Contains(names, g.name) || slices.Contains(names, w.name) {
				chosen = append(chosen, w)
			}
		}
	}
	return chosen, nil
}

// workload is one question, asked about several pairs of nodes. Every query
// returns a count and a checksum, and has $A and $B in place of the two ids.
type workload struct {
	name   string
	graph  *recipe
	cases  int
	second func(g *loops.Graph, a int32) int32 // if set, gives $B in place of the graph's own choice
	before string                              // a statement that runs before each query, untimed
	loop   func(g *loops.Graph, a, b int32) loops.Answer
	forms  []form
	kuzu   []string // the fastest right forms that are known
}

func (w workload) pickCases(g *loops.Graph, rng *rand.Rand) ([]pair, error) {
	pairs := w.graph.pick(g, rng, w.cases)
	if len(pairs) == 0 {
		return nil, errTooSmall
	}
	if w.second != nil {
		for i, p := range pairs {
			pairs[i].b = w.second(g, p.a)
		}
	}
	return pairs, nil
}

// form is one way to ask a question. Its name ends in its dialect.
type form struct{ name, query string }

func (f form) dialect() pathvm.Dialect {
	return pathvm.Dialect(f.name[strings.LastIndexByte(f.name, '.')+1:])
}

// wholeGraph fits a loop that needs no nodes to a workload.
func wholeGraph(loop func(*loops.Graph) loops.Answer) func(*loops.Graph, int32, int32) loops.Answer {
	return func(g *loops.Graph, _, _ int32) loops.Answer { return loop(g) }
}
