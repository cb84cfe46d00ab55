package uql

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

var testEnv = frontend.Env{Catalog: &schema.Catalog{Labels: []schema.Label{
	{Element: schema.Node, Name: "town", Declared: true, Properties: []schema.Property{
		{Name: "name", Declared: true, Type: schema.Type{Kind: value.StringKind, Name: "string"}},
		{Name: "founded", Declared: true, Type: schema.Type{Kind: value.LocalDateTimeKind, Name: "datetime"}},
	}},
	{Element: schema.Edge, Name: "road", Used: true, Properties: []schema.Property{{Name: "km", Kinds: value.KindsOf(value.IntKind)}}},
}}}

// compile returns the program of the last request in text.
func compile(text string) (program *ir.Program, err error) {
	requests, err := Dialect.Parse(text, frontend.Limits{})
	for _, r := range requests {
		if program, err = r.Lower(testEnv); err != nil {
			return nil, err
		}
	}
	return program, err
}

// samples hold every statement and method, and seed the fuzzer.
var samples = []string{
	`n({_id == "A"} as a).re({@road.km > prev_e.km} as r).n({name != r.name}).le().nf({@town})[0:3].n(a).no_circle().limit(2) as p return p{name}{*}`,
	`n(as a).e()[0:1].n().e({km >= prev_e.km})[*:4].n({_id == "B"} as b).no_circle().limit($n) as p return table(a, b as c), length(p)`,
	`find().nodes({_id in ["A", "B"]}) as a find().edges({_to == "C" && km <=> [1, 2]}) optional n(a) as p return distinct a.@, edges{*} limit 3`,
	`ab().src({@town} as s).dest({name =~ "^A"} as d).depth(2:4).no_circle().path_ascend(@road.km).direction(left).limit(1) as p return s, d, p`,
	`autonet().src({@default}).depth(5).shortest(@road.km).node_filter({founded < "1900-1-1"}).edge_filter({km}) as p return pnodeIds(p)[1:]`,
	`khop().src({_uuid == 1}).depth(0:2).limit(-1) as n khop().n(n).e().nf({@town})[0:2].n().re()[0:1].n({@town}) as m return count(distinct m)`,
	`spread().src({_id == "A"}).depth($d).node_filter({@town}).limit(4) as p uncollect pedges(p) as e order by e.km desc skip 1 return e`,
	`n(as a).e().n(as b) group by a, b.name as k with count(b) as c where c > 1 xor k is null return a, case c when 1 then k else b end as x union all return 1 as a, 2 as x`,
	`find().nodes() as a call { with a n(a).e().n(as b) return max(b.name) as m union return "" as m } return reduce(t = 0, x in [1] | t + x), m`,
	`create().node_schema("city").node_property(@*, "tags", "set(string)") insert().into(@city).nodes([{_id: "X", tags: []}]) as x
	 find().nodes({@town}) as t insert().into(@road).edges({_from: x._id, _to: t._id}) update().nodes(t).set({name: upper(name)})
	 call { delete().nodes({name is null}).detach() } return x; explain delete().edges()`,
}

func TestSamplesLowerToValidIR(t *testing.T) {
	for _, text := range samples {
		for _, piece := range Dialect.Split(text) {
			program, err := compile(text[piece.Start:piece.End])
			if err == nil {
				err = ir.Verify(program)
			}
			if err != nil {
				t.Errorf("%s: %v", text, err)
			}
		}
	}
}

func TestEveryFunctionIsInTheLibrary(t *testing.T) {
	l := newLowering(testEnv)
	for _, name := range functions.Names() {
		target := l.Target(name)
		if target != "" && l.Library.Function(target) == nil && l.Library.Aggregate(target) == nil {
			t.Errorf("%s lowers to %s, which the library lacks", name, target)
		}
	}
}

func TestHostFunctionsComeFirst(t *testing.T) {
	env := testEnv
	env.Library = env.Library.With([]builtin.Function{{Name: "Distance", MinArgs: 1, MaxArgs: 1}}, nil)
	requests, err := Dialect.Parse(`return distance(1)`, frontend.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	program, err := requests[0].Lower(env)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := program.Columns[0].Value.(*ir.Call).Func, env.Library.HostFunction("distance").Name; got != want {
		t.Errorf("called %s, want %s", got, want)
	}
}

// A query with one table must stream, and its conditions must be plain comparisons for the kernels.
func TestOneTableIsAPlainPipeline(t *testing.T) {
	for _, text := range pathQueries {
		program, err := compile(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, op := range program.Body {
			switch op := op.(type) {
			case *ir.Scan:
				if op.By != ir.ByKeyText {
					t.Errorf("%s: scans all nodes", text)
				}
			case *ir.Path:
				if ir.Contains(op, func(n ir.Node) bool { _, ok := n.(*ir.Call); return ok }) || op.Last().Emit != nil {
					t.Errorf("%s: has more than comparisons on its steps:\n%s", text, program)
				}
			case *ir.Aggregate:
				if slices.ContainsFunc(op.Calls, func(c ir.AggregateCall) bool { return c.Func == funcFirstRow }) {
					t.Errorf("%s: carries an alias that nothing reads", text)
				}
			case *ir.Let:
			default:
				t.Errorf("%s: has a %T", text, op)
			}
		}
	}
}

func TestWordsCoverKeywordsMethodsAndFunctions(t *testing.T) {
	words := Dialect.Words()
	for _, word := range []string{"uncollect", "khop", "no_circle", "prev_e", "pedgeUuids"} {
		if !slices.Contains(words, word) {
			t.Errorf("%s is missing", word)
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for name, text := range map[string]string{
		"brackets": "return " + strings.Repeat("(", 200_000),
		"prefixes": "return " + strings.Repeat("!", 200_000) + "true",
		"calls":    strings.Repeat("call {", 200_000),
		"tables":   "with 1 as a " + strings.Repeat("with count(a) as a with 1 as b with a + b as a ", 1000) + "return a",
		"khop":     "khop().n({@town})" + strings.Repeat(".e()[0:1].n()", 1000),
	} {
		var failure *diag.Error
		if _, err := compile(text); !errors.As(err, &failure) || failure.Kind != diag.Limit {
			t.Errorf("%s: got %v, want a limit error", name, err)
		}
	}
}

var pathQueries = map[string]string{
	"trails":   `n({_id == "1"}).re({@road.km >= 3})[:5].n(as b) return count(b) as n, sum(b.id) as s`,
	"ring":     `n({_id == "1"} as b).re({@road.km > prev_e.km})[5].n({_id == b._id}) as p return count(p) as n, sum(b.id) as s`,
	"simple":   `n({_id == "1"}).re({@road})[:5].n({_id == "2"}).no_circle() as p return count(p) as n, sum(length(p)) as s`,
	"shortest": `n({_id == "1"}).re({@road})[*:30].n({_id == "2"}) as p return count(p) as n, sum(length(p)) as s`,
	"with":     `n({_id == "1"}).e()[:3].n(as b) as p with count(b) as n return n`,
	"khop":     `khop().src({_id == "1"}).depth(:4).direction(right) as b return count(b) as n, sum(b.id) as s`,
}

func BenchmarkParseAndLower(b *testing.B) {
	for name, text := range pathQueries {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := compile(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func FuzzCompile(f *testing.F) {
	for _, text := range samples {
		f.Add(text)
	}
	f.Add(`find().nodes() as n call { with n n(n).re({km > prev_e.@road.km}).n(as m) return table(m, count(m) as c) as t } ` +
		`group by t.c as k return distinct k, count(dedup(n)) as n, table(t.m) as u order by n desc, max(t.c), u skip 1`)
	for _, c := range mistakes {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		Dialect.Split(text)
		program, err := compile(text)
		var failure *diag.Error
		switch {
		case err == nil && program != nil:
			if err := ir.Verify(program); err != nil {
				t.Fatal(err)
			}
		case err == nil:
		case !errors.As(err, &failure) || failure.Span.Start > failure.Span.End || failure.Span.End > len(text):
			t.Fatalf("the error has no place in the text: %#v", err)
		}
	})
}
