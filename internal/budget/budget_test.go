package budget

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestStepsStopAtTheSamePoint(t *testing.T) {
	for _, limit := range []int64{1, interval, 3*interval + 7} {
		var b Budget
		b.Start(context.Background(), Limits{Steps: limit})
		taken := int64(0)
		for b.Spend(1) == nil {
			taken++
		}
		if taken != limit {
			t.Errorf("took %d steps under a limit of %d", taken, limit)
		}
	}
}

func TestForksShareMemory(t *testing.T) {
	var b Budget
	b.Start(context.Background(), Limits{Memory: 1 << 10})
	fork := b.Fork(context.Background())
	if err := errors.Join(b.Hold(500), fork.Hold(500)); err != nil {
		t.Fatal(err)
	}
	if err := b.Afford(100); err == nil || !strings.Contains(err.Error(), "memory limit of 1KiB") {
		t.Errorf("got %v, want the memory limit", err)
	}
	if fork.Release(500); b.Afford(100) != nil {
		t.Error("released memory is still counted")
	}
}

func TestGrowKeepsTheItemsAndCanBeStopped(t *testing.T) {
	items := slices.Clip(slices.Repeat([]int{1, 2, 3}, pieceBytes/8))
	ctx, cancel := context.WithCancel(context.Background())
	var b Budget
	b.Start(ctx, Limits{})
	if grown, err := Grow(&b, items, 1); err != nil || cap(grown) == len(grown) || !slices.Equal(grown, items) {
		t.Errorf("got %d of %d items, and %v", len(grown), cap(grown), err)
	}
	cancel()
	if _, err := Grow(&b, items, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
