package main

import (
	"io"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/orders"
)

func TestEveryOrderAgreesWithTheUnoptimizedQuery(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "network.db")
	runTiny(t, "-scale", "0.006", "-write-network", saved)
	g, err := pathvm.OpenFile(t.Context(), saved)
	if err != nil {
		t.Fatal(err)
	}
	nonzeroCount := regexp.MustCompile(`[\[,][1-9]`)
	for _, q := range orders.Queries {
		texts := q.Texts(rand.New(rand.NewPCG(1, 2)), mostOrders)
		want, err := rowsAsJSON(t.Context(), g, texts[0], pathvm.NoOptimize())
		if err != nil || !nonzeroCount.MatchString(want) || len(texts) != mostOrders {
			t.Errorf("%s has %d orders, and gives %s and %v", q.Name, len(texts), want, err)
		}
		for _, text := range texts {
			if got, err := rowsAsJSON(t.Context(), g, text); err != nil || got != want {
				t.Errorf("%s\ngot %s and %v, want %s", text, got, err, want)
			}
		}
	}
}

func TestOrderReport(t *testing.T) {
	out := runTiny(t, "-scale", "0.003", "-order", "-plans", "message-star")
	if !strings.Contains(out, "| `message-star` | 24 |") || !strings.Contains(out, "at its worst") || strings.Contains(out, "three-friends") {
		t.Errorf("got:\n%s", out)
	}
}

func TestOrdersThatDisagreeFail(t *testing.T) {
	var out strings.Builder
	b := &bench{rounds: 1, queries: orders.Queries[:1], out: printer{&out}, progress: printer{io.Discard}}
	wordings := b.timeWordings(t.Context(), pathvm.New(), []string{"RETURN 1", "RETURN 2", "RETURN 1"})
	if failed := b.printOrders([][]wording{wordings}); failed != 1 || !strings.Contains(out.String(), "`RETURN 2`: wrong answer") {
		t.Errorf("%d failed in:\n%s", failed, &out)
	}
}
