package pathvm_test

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

// Each write moves money and lengthens a chain, so half of one would show in the total or the counts.
func TestReadersBesideAWriter(t *testing.T) {
	g := graphOf(t, `CREATE (:Account {id: 0, balance: 100})-[:NEXT]->(:Last), (:Account {id: 1, balance: 0})`)
	audit, err := g.Compile(`
		MATCH (a:Account) WITH sum(a.balance) AS total, min(a.balance) + max(a.balance) AS again
		MATCH (:Account {id: 0})-[r:NEXT*]->(:Last), (b:Account {id: 1})
		RETURN total, again, size(r) - b.balance`)
	must(t, err)
	var readers sync.WaitGroup
	var done atomic.Bool
	for range 64 {
		readers.Go(func() {
			for last := false; !last; runtime.Gosched() {
				last = done.Load()
				var got [3]int
				result, err := audit.Run(t.Context(), nil)
				if err == nil {
					for row, failed := range result.Rows() {
						err = errors.Join(failed, row.Scan(&got[0], &got[1], &got[2]))
					}
				}
				if err != nil || got != [3]int{100, 100, 1} {
					t.Errorf("got %v and %v", got, err)
					return
				}
			}
		})
	}
	defer readers.Wait()
	defer done.Store(true)
	for i := range 100 {
		_, err := g.Exec(t.Context(), `
			MATCH (a:Account {id: 0}), (b:Account {id: 1}), (last:Last)
			SET a.balance = a.balance - 1, last += $note REMOVE last:Last
			CREATE (last)-[:NEXT]->(:Last) SET b.balance = b.balance + 1`,
			pathvm.Params{"note": map[string]int{string(rune('a' + i%26)): i}})
		must(t, err)
		runtime.Gosched()
	}
}

func TestWritersTakeTurns(t *testing.T) {
	g := graphOf(t, `CREATE (:Counter {n: 0})`)
	must(t, g.RegisterFunction("one", func() int { runtime.Gosched(); return 1 }))
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			for range 50 {
				if err := failure(t, g, `MATCH (c:Counter) SET c.n = c.n + one()`, nil); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	expect(t, g, `MATCH (c) RETURN c.n`, "400")
}

func TestWritingInsideALoop(t *testing.T) {
	for _, query := range []string{`MATCH (n) RETURN n.i`, `MATCH (n) SET n.seen = true RETURN n.i`} {
		g := graphOf(t, `UNWIND range(1, 3) AS i CREATE ({i: i})`)
		result, err := g.Query(t.Context(), query, nil)
		must(t, err)
		var got []any
		for row, err := range result.Rows() {
			must(t, err)
			exec(t, g, `MATCH (n) DELETE n CREATE ({i: 0}), ({i: 0})`)
			values, err := row.Values()
			must(t, err)
			got = append(got, values...)
		}
		same(t, []any{int64(1), int64(2), int64(3)}, got)
	}
}

func TestWaitingForAWriterCanTimeOut(t *testing.T) {
	g := pathvm.New()
	var waited error
	must(t, g.RegisterFunction("hold", func() int {
		var other sync.WaitGroup
		other.Go(func() {
			_, waited = g.Exec(context.Background(), `CREATE ()`, nil, pathvm.Timeout(10*time.Millisecond))
		})
		other.Wait()
		return 1
	}))
	exec(t, g, `CREATE ({x: hold()})`)
	wantError(t, waited, pathvm.ErrLimit, "timeout of 10ms")
}

func TestAbandonedResultsLeakNothing(t *testing.T) {
	g := graphOf(t, completeGraph)
	must(t, g.RegisterProcedure(counting))
	heap := func() (stats runtime.MemStats) {
		runtime.GC()
		runtime.GC() // empties the pools
		runtime.ReadMemStats(&stats)
		return stats
	}
	before, goroutines := heap(), runtime.NumGoroutine()
	for i := range 900 {
		query := []string{`MATCH p = ()-[*]->() RETURN p`, `CALL count.up(1000000) YIELD n RETURN n`, `MATCH (n) SET n.x = 1 RETURN n`}[i%3]
		result, err := g.Query(t.Context(), query, nil)
		must(t, err)
		if i%2 == 0 {
			for _, err := range result.Rows() {
				must(t, err)
				break
			}
		}
	}
	if grown, more := int64(heap().HeapAlloc)-int64(before.HeapAlloc), runtime.NumGoroutine()-goroutines; grown > 1<<20 || more > 0 {
		t.Errorf("left %d bytes and %d goroutines", grown, more)
	}
	runtime.KeepAlive(g)
}
