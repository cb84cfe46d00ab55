package pathvm_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

func TestStatementSize(t *testing.T) {
	g := pathvm.New()
	wantError(t, failure(t, g, strings.Repeat(" ", 16<<20)+"RETURN 1", nil), pathvm.ErrLimit, "statement size limit")
	exec(t, g, `RETURN 123`)
	wantError(t, failure(t, g, `RETURN 123`, nil, pathvm.MaxStatementSize(9)), pathvm.ErrLimit, "statement size limit of 9")
}

func TestNesting(t *testing.T) {
	nested := func(open, shut string, n int) string { return strings.Repeat(open, n) + "1" + strings.Repeat(shut, n) }
	for dialect, keyword := range map[pathvm.Dialect]string{pathvm.Cypher: "RETURN ", pathvm.UQL: "return ", pathvm.NGQL: "YIELD "} {
		g := pathvm.New(pathvm.WithDialect(dialect))
		for _, pair := range [][2]string{{"(", ")"}, {"[", "]"}, {"- ", ""}, {"abs(", ")"}} {
			wantError(t, failure(t, g, keyword+nested(pair[0], pair[1], 200_000), nil), pathvm.ErrLimit, "nesting")
			exec(t, g, keyword+nested(pair[0], pair[1], 400))
			wantError(t, failure(t, g, keyword+nested(pair[0], pair[1], 400), nil, pathvm.MaxNesting(50)), pathvm.ErrLimit, "nesting")
		}
	}
}

func TestParameterLimits(t *testing.T) {
	list, entries, pointer := []any{nil}, map[string]any{}, new(any)
	list[0], entries["self"], *pointer = list, entries, pointer
	g := pathvm.New(pathvm.MaxMemory(1 << 20))
	for _, cyclic := range []any{list, entries, pointer} {
		wantError(t, failure(t, g, `RETURN $x`, pathvm.Params{"x": cyclic}), pathvm.ErrLimit, "nesting limit of 500")
	}
	var doubled any
	for range 60 {
		doubled = []any{doubled, doubled}
	}
	wantError(t, failure(t, g, `RETURN $x`, pathvm.Params{"x": doubled}), pathvm.ErrLimit, "memory limit of 1MiB")
}

func TestMemory(t *testing.T) {
	g := graphOf(t, completeGraph)
	for _, query := range []string{
		`RETURN reduce(s = 'x', i IN range(1, 60) | s + s)`,
		`RETURN reduce(l = [1], i IN range(1, 60) | [l, l])`,
		`RETURN range(1, 5000000000)`,
		`UNWIND range(1, 5000000000) AS i RETURN collect(i)`,
		`MATCH p = ()-[*]->() RETURN collect(p)`,
		`MATCH p = ()-[*]->() RETURN p ORDER BY length(p)`,
		`MATCH p = ()-[*]->() RETURN p, count(*)`,
		`MATCH p = ()-[*]->() RETURN DISTINCT p`,
		`CREATE () WITH 1 AS one MATCH p = ()-[*]->() RETURN p`,
		`UNWIND range(1, 5000) AS i UNWIND range(1, 5000) AS j CREATE ()`,
	} {
		t.Run(query, func(t *testing.T) {
			wantError(t, failure(t, g, query, nil, pathvm.MaxMemory(8<<20), pathvm.Timeout(time.Minute)), pathvm.ErrLimit, "memory limit of 8MiB")
		})
	}
	expect(t, g, `MATCH (n) RETURN count(n)`, "12")
}

func TestCopyingACellIsMetered(t *testing.T) {
	g := graphOf(t, `CREATE ({x: 1})`).Session(pathvm.MaxMemory(8 << 20))
	withRow(t, g, `MATCH (n) RETURN [i IN range(1, 50000) | n]`, nil, func(row pathvm.Row) {
		_, err := row.Values()
		wantError(t, err, pathvm.ErrLimit, "memory limit")
	})
}

const allTrails = `MATCH p = ()-[*]->() RETURN count(p)`

func TestTimeoutAndCancellation(t *testing.T) {
	g := graphOf(t, completeGraph)
	err := failure(t, g, allTrails, nil, pathvm.Timeout(20*time.Millisecond))
	wantError(t, err, pathvm.ErrLimit, "timeout of 20ms")
	wantError(t, err, context.DeadlineExceeded, "")

	must(t, g.RegisterFunction("pause", func() int { time.Sleep(5 * time.Millisecond); return 1 }))
	wantError(t, failure(t, g, strings.Repeat("RETURN pause();", 100), nil, pathvm.Timeout(50*time.Millisecond)), pathvm.ErrLimit, "timeout of 50ms")

	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, cancel)
	for _, query := range []string{allTrails, `RETURN 1`, `CREATE ()`} {
		_, err = g.Exec(ctx, query, nil)
		wantError(t, err, context.Canceled, "cancelled")
	}
	wantError(t, g.Add(ctx, []pathvm.Node{{}}, nil), pathvm.ErrLimit, "cancelled")
}

func TestStepsStopAtTheSamePoint(t *testing.T) {
	g := graphOf(t, completeGraph)
	run := func() (rows int) {
		result, err := g.Query(t.Context(), `MATCH ()-[*]->(b) RETURN b.id`, nil, pathvm.MaxSteps(50_000))
		must(t, err)
		for _, err = range result.Rows() {
			rows++
		}
		wantError(t, err, pathvm.ErrLimit, "step limit of 50000")
		return rows
	}
	if a, b := run(), run(); a != b || a < 100 {
		t.Errorf("stopped after %d rows, and then after %d", a, b)
	}
}

func TestStoppedWritesChangeNothing(t *testing.T) {
	g := graphOf(t, completeGraph)
	const write = `MATCH (n:N {id: 1}) SET n.id = 0, n:Changed CREATE (n)-[:NEW]->(:New) WITH n `
	for message, c := range map[string]struct {
		rest   string
		option pathvm.Option
	}{
		"timeout of 20ms": {allTrails, pathvm.Timeout(20 * time.Millisecond)},
		"step limit":      {allTrails, pathvm.MaxSteps(1000)},
		"memory limit":    {`MATCH p = ()-[*]->() RETURN p`, pathvm.MaxMemory(1 << 20)},
		"overflow":        {`RETURN 9223372036854775807 + (n.id + 1)`, pathvm.Option{}},
		"still has edges": {`DELETE n`, pathvm.Option{}},
	} {
		if err := failure(t, g, write+c.rest, nil, c.option); !strings.Contains(fmt.Sprint(err), message) {
			t.Errorf("want %q, got %v", message, err)
		}
		expect(t, g, `MATCH (n)-[e]->() RETURN DISTINCT labels(n), type(e), count(e), min(n.id)`, "['N'] | 'E' | 132 | 1")
	}
}

func TestCompilingIsLimited(t *testing.T) {
	for dialect, keyword := range map[pathvm.Dialect]string{pathvm.Cypher: "RETURN ", pathvm.UQL: "return ", pathvm.NGQL: "YIELD "} {
		g, text := pathvm.New(pathvm.WithDialect(dialect)), keyword+"["+strings.Repeat("1,", 20_000)+"1] as l"
		_, err := g.Compile(text, pathvm.MaxMemory(1<<20))
		wantError(t, err, pathvm.ErrLimit, "memory limit of 1MiB exceeded by the statement's text")
		_, err = g.Compile(text, pathvm.Timeout(time.Nanosecond))
		wantError(t, err, pathvm.ErrLimit, "timeout of 1ns")
		_, err = g.Inspect(text, pathvm.Timeout(time.Nanosecond))
		wantError(t, err, pathvm.ErrLimit, "timeout of 1ns")

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err = g.Query(ctx, text+" and a syntax error that is never reached", nil)
		wantError(t, err, pathvm.ErrLimit, "cancelled")
		_, err = g.CompileContext(ctx, text)
		wantError(t, err, pathvm.ErrLimit, "cancelled")
		_, err = g.InspectContext(ctx, text)
		wantError(t, err, pathvm.ErrLimit, "cancelled")
		exec(t, g, text)
	}
}

func TestStepsCountTheRowsOfAProcedure(t *testing.T) {
	g := pathvm.New()
	must(t, g.RegisterProcedure(pathvm.Procedure{
		Name: "many", Outputs: []pathvm.Field{{Name: "i"}},
		Call: func(context.Context, []any) iter.Seq2[[]any, error] {
			return func(yield func([]any, error) bool) {
				for i := 0; i < 10_000 && yield([]any{i}, nil); i++ {
				}
			}
		},
	}))
	wantError(t, failure(t, g, `CALL many() YIELD i RETURN count(i)`, nil, pathvm.MaxSteps(1000)), pathvm.ErrLimit, "step limit")
}

// wideRow returns a query whose row has a string of 1 MiB, or a node that holds it, in 200 columns.
func wideRow(cell string) string {
	columns := make([]string, 200)
	for i := range columns {
		columns[i] = fmt.Sprint(cell, " AS c", i)
	}
	return `MATCH (n) WITH n, n.s AS s RETURN ` + strings.Join(columns, ", ")
}

const largeString = `CREATE ({s: reduce(s = 'x', i IN range(1, 20) | s + s)})`

func TestARowIsChargedAsAWhole(t *testing.T) {
	g := graphOf(t, largeString).Session(pathvm.MaxMemory(64 << 20))
	wantError(t, failure(t, g, wideRow("s"), nil), pathvm.ErrLimit, "a row of the result: memory limit of 64MiB")
	withRow(t, g, wideRow("n"), nil, func(row pathvm.Row) {
		_, err := row.Values()
		wantError(t, err, pathvm.ErrLimit, "memory limit")
		_, err = row.AppendJSON(nil)
		wantError(t, err, pathvm.ErrLimit, "memory limit")
		cells := make([]any, row.Len())
		for i := range cells {
			cells[i] = new(pathvm.Node)
		}
		wantError(t, row.Scan(cells...), pathvm.ErrLimit, "memory limit")
		cell, err := row.AppendCellJSON(nil, 199)
		must(t, err)
		same(t, true, len(cell) > 1<<20)
	})
	withRow(t, g, `MATCH (n) RETURN [i IN range(1, 200) | n]`, nil, func(row pathvm.Row) {
		_, err := row.Text(0)
		wantError(t, err, pathvm.ErrLimit, "memory limit")
		_, err = row.AppendCellJSON(nil, 0)
		wantError(t, err, pathvm.ErrLimit, "memory limit")
	})
}

func TestReadingAWideRowCanBeStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := graphOf(t, largeString).Query(ctx, wideRow("s"), nil)
	must(t, err)
	rows := 0
	for row, err := range result.Rows() {
		must(t, err)
		cancel()
		_, textErr := row.Text(0)
		_, getErr := pathvm.Get[string](row, 1)
		_, jsonErr := row.AppendJSON(nil)
		for _, err := range []error{textErr, getErr, jsonErr} {
			wantError(t, err, pathvm.ErrLimit, "cancelled")
		}
		rows++
		break
	}
	same(t, 1, rows)
}

// endless repeats a line for ever.
type endless string

func (e endless) Read(p []byte) (n int, _ error) {
	for len(p)-n >= len(e) {
		n += copy(p[n:], e)
	}
	return n, nil
}

func TestLoadKeepsToItsLimits(t *testing.T) {
	g := pathvm.New()
	load := func(head string, line endless, options ...pathvm.Option) error {
		text := io.MultiReader(strings.NewReader(head), bufio.NewReader(line))
		return g.Load(t.Context(), []pathvm.File{{Holds: pathvm.Edges, Reader: text}}, options...)
	}
	for head, line := range map[string]endless{"src,dst\n": "1,2\n", "p sp 2 1\n": "a 1 2 3\n", "": `{"source": 1, "target": 2}` + "\n"} {
		wantError(t, load(head, line, pathvm.MaxMemory(4<<20)), pathvm.ErrLimit, "memory limit of 4MiB")
		wantError(t, load(head, line, pathvm.Timeout(10*time.Millisecond)), pathvm.ErrLimit, "timeout of 10ms")
	}
	expect(t, g, `MATCH (n) RETURN count(n)`, "0")
}

func TestCachedPlansLetGoOfOldCatalogs(t *testing.T) {
	heap := func() int64 {
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	g, before := pathvm.New(), heap()
	for i := range 400 {
		exec(t, g, fmt.Sprintf(`CREATE (:N {p%d: 1})`, i))
	}
	if grown := heap() - before; grown > 6<<20 { // with every catalog it is over 20 MiB
		t.Errorf("the heap grew by %d bytes", grown)
	}
	runtime.KeepAlive(g)
}
