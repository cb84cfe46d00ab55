package pathvm_test

import (
	"encoding/json"
	"math"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

func TestParameters(t *testing.T) {
	type name string
	moment := time.Date(2024, 3, 4, 5, 6, 7, 8, time.UTC)
	day := pathvm.Instant{Type: pathvm.TypeDate, Time: time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)}
	g := pathvm.New()
	for _, c := range [][2]any{
		{nil, nil}, {(*int)(nil), nil}, {true, true}, {int8(-3), int64(-3)}, {uint32(3), int64(3)}, {new(4), int64(4)},
		{float32(0.5), 0.5}, {name("x"), "x"}, {json.Number("12"), int64(12)}, {json.Number("1e2"), 100.0},
		{[]string{"a"}, []any{"a"}}, {[1][]int{{1}}, []any{[]any{int64(1)}}}, {map[name]bool{"k": true}, map[string]any{"k": true}},
		{moment, pathvm.Instant{Type: pathvm.TypeZonedDateTime, Time: moment}}, {day, day},
		{-1500 * time.Millisecond, pathvm.Duration{Seconds: -2, Nanos: 5e8}}, {pathvm.Duration{Months: 1}, pathvm.Duration{Months: 1}},
	} {
		same(t, c[1], first(t, g, `RETURN $x`, pathvm.Params{"x": c[0]})[0])
	}
	for message, x := range map[string]any{
		"Go type chan int": make(chan int), "Go type map[int]int": map[int]int{}, "overflow": uint64(math.MaxUint64),
		"fits 64 bits": json.Number("99999999999999999999"), "no node has the key": pathvm.Node{Key: "x"},
	} {
		e := wantError(t, failure(t, g, `RETURN $x`, pathvm.Params{"x": x}), pathvm.ErrRuntime, message)
		same(t, 8, e.Column)
	}
	e := wantError(t, failure(t, g, `RETURN $x`, nil), pathvm.ErrSemantic, "$x was not given")
	same(t, "ParameterMissing", e.Class)
}

func TestElements(t *testing.T) {
	g := pathvm.New()
	a := pathvm.Node{ID: 0, Key: "a", Labels: []string{"A", "B"}, Properties: map[string]any{"x": math.Inf(-1)}}
	b := pathvm.Node{ID: 1, Key: int64(7), Properties: map[string]any{}}
	e := pathvm.Edge{Type: "T", From: int64(7), To: "a", Properties: map[string]any{"w": 2.0}}
	must(t, g.Add(t.Context(), []pathvm.Node{a, b}, []pathvm.Edge{e}))
	path := pathvm.Path{Nodes: []pathvm.Node{a, b}, Edges: []pathvm.Edge{e}}
	same(t, []any{a, e, path}, first(t, g, `MATCH p = (a:A)<-[e]-() RETURN a, e, p`, nil))
	same(t, []any{true}, first(t, g, `MATCH p = (a:A)<-[e]-() RETURN a = $a AND e = $e AND p = $p`, pathvm.Params{"a": a, "e": e, "p": path}))
	wantError(t, failure(t, g, `RETURN $p`, pathvm.Params{"p": pathvm.Path{Nodes: []pathvm.Node{a, a}, Edges: path.Edges}}), pathvm.ErrRuntime, "does not join")

	text, err := json.Marshal(path)
	must(t, err)
	same(t, `{"nodes":[{"id":0,"key":"a","labels":["A","B"],"properties":{"x":"-Infinity"}},{"id":1,"key":7,"labels":[],"properties":{}}],`+
		`"edges":[{"id":0,"type":"T","from":7,"to":"a","properties":{"w":2.0}}]}`, string(text))
}

func TestRowAsJSON(t *testing.T) {
	const query = `RETURN 1, 1.0, 0.0/0.0, [1/0.0, null], {b: true, a: $s}, date('2024-01-02'), duration('P1DT2H')`
	withRow(t, pathvm.New(), query, pathvm.Params{"s": "\"\\\n\x1b\xffé"}, func(row pathvm.Row) {
		text, err := json.Marshal(row)
		must(t, err)
		same(t, `[1,1.0,"NaN",["Infinity",null],{"a":"\"\\\n\u001b�é","b":true},"2024-01-02","P1DT2H"]`, string(text))
	})
}

func TestScan(t *testing.T) {
	type record struct {
		Small    uint8
		Number   float32
		Missing  *string
		Present  *int
		Lists    [][]int
		Scores   map[string]float64
		Day      time.Time
		Wait     time.Duration
		Anything any
	}
	const query = `RETURN 200, 2, null, 5, [[1], []], {a: 1}, date('2024-01-02'), duration('P1DT1S'), 'x', 'skipped'`
	withRow(t, pathvm.New(), query, nil, func(row pathvm.Row) {
		got := record{Missing: new("old")}
		must(t, row.Scan(&got.Small, &got.Number, &got.Missing, &got.Present, &got.Lists, &got.Scores, &got.Day, &got.Wait, &got.Anything, nil))
		same(t, record{
			200, 2, nil, new(5), [][]int{{1}, {}}, map[string]float64{"a": 1},
			time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC), 24*time.Hour + time.Second, "x",
		}, got)
		same(t, []pathvm.Type{pathvm.TypeInt, pathvm.TypeNull, pathvm.TypeDuration, 0}, []pathvm.Type{row.Type(0), row.Type(2), row.Type(7), row.Type(10)})
		wantError(t, row.Scan(new(int)), pathvm.ErrSemantic, "1 variables for 10 columns")
	})
}

func TestScanRefusesToLoseAnything(t *testing.T) {
	for cell, dest := range map[string]any{
		"300": new(uint8), "-1": new(uint), "1.5": new(int), "null": new(string), "'1'": new(int), "65": new(string),
		"[1, 'a']": new([]int), "duration('P1M')": new(time.Duration), "5": new(time.Duration), "1e300": new(float32),
	} {
		withRow(t, pathvm.New(), "RETURN "+cell+" AS x", nil, func(row pathvm.Row) {
			wantError(t, row.Scan(dest), pathvm.ErrRuntime, `column "x": cannot use`)
		})
	}
	withRow(t, pathvm.New(), "RETURN 1", nil, func(row pathvm.Row) {
		wantError(t, row.Scan(1), pathvm.ErrSemantic, "expected a pointer")
		wantError(t, row.Scan((*int)(nil)), pathvm.ErrSemantic, "expected a pointer")
		_, err := pathvm.Get[int](row, 1)
		wantError(t, err, pathvm.ErrSemantic, "no column 1")
	})
}

func TestRowsAreValidForOneTurn(t *testing.T) {
	result, err := pathvm.New().Query(t.Context(), `UNWIND [1, 2] AS x RETURN x`, nil)
	must(t, err)
	kept := []pathvm.Row{{}}
	for row, err := range result.Rows() {
		must(t, err)
		kept = append(kept, row)
	}
	for _, row := range kept {
		_, err := pathvm.Get[int](row, 0)
		wantError(t, err, pathvm.ErrSemantic, "its own turn")
	}
	for _, again := range result.Rows() {
		err = again
	}
	wantError(t, err, pathvm.ErrSemantic, "only once")
}

func TestTypeNames(t *testing.T) {
	same(t, "integer|float|null", (pathvm.TypeNumber | pathvm.TypeNull).String())
	same(t, "path|zoned datetime|duration", (pathvm.TypePath | pathvm.TypeZonedDateTime | pathvm.TypeDuration).String())
}
