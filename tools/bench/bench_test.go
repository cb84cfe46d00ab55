package main

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

func runTiny(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	if status := run(t.Context(), append([]string{"-rounds", "1"}, args...), &out, &out); status != 0 {
		t.Fatalf("status %d:\n%s", status, &out)
	}
	return out.String()
}

func TestEveryFormAgreesWithItsLoop(t *testing.T) {
	out := runTiny(t, "-scale", "0.005")
	for _, g := range groups {
		_, table, _ := strings.Cut(out, "### "+g.name+"\n")
		table, _, hasMean := strings.Cut(table, "| geometric mean |")
		if !hasMean {
			t.Errorf("no table for %s in:\n%s", g.name, out)
		}
		for _, w := range g.workloads {
			for _, f := range w.forms {
				if name := w.name + "." + f.name; !strings.Contains(table, "\n| `"+name+"` |") {
					t.Errorf("no row for %s in:\n%s", name, table)
				}
			}
		}
	}
}

// A loop that finds nothing would agree with a query that is broken.
func TestEveryLoopFindsSomething(t *testing.T) {
	all, err := chooseWorkloads(nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, graph := range recipes {
		d := graph.generate(0.005)
		g := loops.New(d.nodes, d.edges)
		for _, w := range all {
			if w.graph != graph {
				continue
			}
			pairs, err := w.pickCases(g, rand.New(rand.NewPCG(1, 1)))
			if !slices.ContainsFunc(pairs, func(p pair) bool { return w.loop(g, p.a, p.b).Sum > 0 }) {
				t.Errorf("%s finds nothing in %v (error %v)", w.name, pairs, err)
			}
		}
	}
}

func TestChoosingByName(t *testing.T) {
	chosen, err := chooseWorkloads([]string{"joins", "route", "stars"})
	got, want := group{workloads: chosen}.names(), append([]string{"route"}, group{workloads: joinWorkloads}.names()...)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
	for _, args := range [][]string{{"nothing"}, {"three-friends"}, {"-order", "joins"}, {"-order", "-scaling"}, {"-plans"}} {
		if status := run(t.Context(), args, io.Discard, io.Discard); status != 2 {
			t.Errorf("%v: status %d, want 2", args, status)
		}
	}
}

func TestScalingChecks(t *testing.T) {
	out := runTiny(t, "-scale", "0.001", "-scaling")
	for _, row := range []string{"load 10000 edges", "stream 100000 paths", "follow a path of 1000 edges"} {
		if !strings.Contains(out, row) {
			t.Errorf("no row %q in:\n%s", row, out)
		}
	}
}

func TestWrongAnswerFails(t *testing.T) {
	var out strings.Builder
	wrong := pathWorkloads[0]
	wrong.loop = func(*loops.Graph, int32, int32) loops.Answer { return loops.Answer{Count: -1} }
	b := &bench{scale: 0.005, threads: 1, rounds: 1, workloads: []workload{wrong}, out: printer{&out}, progress: printer{io.Discard}}
	if err := b.run(t.Context()); err == nil || !strings.Contains(out.String(), "wrong answer") {
		t.Errorf("got %v and:\n%s", err, &out)
	}
}
