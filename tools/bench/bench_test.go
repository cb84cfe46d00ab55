package main

import (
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
	for _, w := range workloads {
		for _, f := range w.forms {
			if name := w.name + "." + f.name; !strings.Contains(out, "\n"+name+" ") {
				t.Errorf("no row for %s in:\n%s", name, out)
			}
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
	wrong := workloads[0]
	wrong.loop = func(*loops.Graph, int32, int32) loops.Answer { return loops.Answer{Count: -1} }
	b := &bench{scale: 0.005, threads: 1, rounds: 1, workloads: []workload{wrong}, out: printer{&out}}
	if err := b.run(t.Context()); err == nil || !strings.Contains(out.String(), "wrong answer") {
		t.Errorf("got %v and:\n%s", err, &out)
	}
}
