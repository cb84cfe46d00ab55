package growth

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

// Each search calls isOdd on the edges that it meets, which lets a test act in the middle of it.
var searches = []struct{ name, text string }{
	{"reach", `MATCH ({id: 0})-[r:E* (e, n | isOdd(e.w))]->()-[:F*]->(b) RETURN count(DISTINCT b)`},
	{"time order", `MATCH ({id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE isOdd(e.w))
		AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) RETURN count(DISTINCT b)`},
	{"totals", `MATCH ({id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE isOdd(e.w)) RETURN max(reduce(t = 0, e IN r | t + e.time))`},
	{"budget", `MATCH ({id: 0})-[r:E*]->({id: <last>}) WHERE all(e IN r WHERE isOdd(e.w))
		AND reduce(t = 0, e IN r | t + e.w) < 2 * <nodes> RETURN min(size(r))`},
	{"between", `MATCH ({id: 0})-[r:E*]->({id: <last>}) WHERE all(e IN r WHERE isOdd(e.w)) UNWIND r AS e RETURN count(DISTINCT e)`},
	{"cheapest", `MATCH ({id: 0})-[:E *WSHORTEST (e, n | e.w) total (e, n | isOdd(e.w))]->(b) RETURN max(total)`},
}

func TestSearchesObeyLimits(t *testing.T) {
	t.Parallel()
	const diamonds = 4000
	in := open(t, buildLadder(diamonds), false)
	for _, search := range searches {
		t.Run(search.name, func(t *testing.T) {
			for word, limit := range map[string]pathvm.Option{"step": pathvm.MaxSteps(diamonds), "memory": pathvm.MaxMemory(64 << 10)} {
				_, err := in.answer(t, cypher(ladder, search.text), limit)
				if e, ok := errors.AsType[*pathvm.Error](err); !ok || e.Kind != pathvm.ErrLimit || e.AtCompile || !strings.Contains(e.Message, word) {
					t.Errorf("got %v; want the search to reach the %s limit", err, word)
				}
			}
		})
	}
}

func TestSearchesStopWhenCancelled(t *testing.T) {
	t.Parallel()
	const diamonds = 4000
	in := open(t, buildLadder(diamonds), false)
	for _, search := range searches {
		t.Run(search.name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			calls := 0
			err := in.RegisterPureFunction("isOdd", func(w int64) bool {
				if calls++; calls == 100 {
					cancel()
				}
				return w%2 == 1
			})
			if err != nil {
				t.Fatal(err)
			}
			_, err = pathvm.One[int](in.Query(ctx, in.placeholders.Replace(search.text), nil, pathvm.Threads(1)))
			// A whole search tests five edges of each diamond.
			if !errors.Is(err, context.Canceled) || calls > 2*diamonds {
				t.Errorf("got %v after %d calls; want it cancelled early", err, calls)
			}
		})
	}
}
