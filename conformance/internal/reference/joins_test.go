package reference_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/frontend/ngql"
	"github.com/pathvm/pathvm/frontend/uql"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
)

// Every shape binds the nodes a, b and c, and the edges e and f.
var joinShapes = grammar{
	"shape": {
		"«n:a»«r:e»«n:b»«r:f»«n:c»",
		"«n:a»«r:e»«n:b»«r:f»«n:c»«r:»«n:»",
		"«n:a»«r:e»«n:b»«r:f»«n:c»«and»(a)«r:»(c)",
		"«n:a»«r:e»«n:b»«r:f»«n:c»«r:»(a)",
		"«n:a»«r:e»«n:b»«and»(a)«r:f»«n:c»",
		"«n:b»«r:e»«n:a»«r:f»«n:c»«and»(a)«r:»«n:»",
		"«n:b»«r:e»«n:a»«r:f»«n:c»«and»(a)«r:»«n:»«and»(a)«r:»«n:»",
		"«n:a»«r:e»«n:b»«r:»«n:»«and»(a)«r:f»«n:c»«r:»«n:»",
		"«n:a»«r:e»«n:b»«and»(a)«r:f»(b)«and»(b)«r:»«n:c»",
		"«n:a»«r:e»(a)«r:f»«n:b»«and»«n:c»",
		"«n:a», «n:b», «n:c» MATCH (a)«r:e»(c) MATCH (b)«r:f»(c) MATCH (a)«r:»(b)",
		"«n:a»«r:e»«n:b»«r:f»«n:c»«r:»«n:d»«and»(a)«r:»(c)«and»(b)«r:»(d)",
		"«n:a»«r:e»«n:b»«and»«n:»«r:f»«n:c»",
		"«n:a»«r:e»«n:b»«and»«n:»«r:f»«n:c»",
		"«n:a»«r:e»«n:b»«long»«n:c»«r:f»«n:»",
		"«n:a»«r:e»«n:b»«r:f»«n:»«and»«n:c» MATCH (c)«long»(b)",
	},
	"and":  {", ", ", ", " MATCH "},
	"r":    {"-[§«t»]->", "-[§«t»]->", "<-[§«t»]-", "-[§«t»]-", "-[§«t» {w: «small»}]->"},
	"t":    {"", "", ":T", ":T", ":U", ":T|U"},
	"long": {"-[«t»*1..2]->", "-[«t»*]->", "<-[«t»*0..3]-", "-[«t»*..2]-"},
	"v":    {"a", "b", "c"},
	"x":    {"e", "f"},
}

func withShapes(own grammar) grammar {
	maps.Copy(own, joinShapes)
	return own
}

var joinLanguages = []language{
	{"cypher", cypher.Dialect, withShapes(grammar{
		"query": {
			"MATCH «shape» «where» «read»",
			"MATCH «shape» «where» «read»",
			"MATCH «shape» «where» «read»",
			"MATCH «shape» OPTIONAL MATCH («v»)«r:o»«other» WITH * WHERE «isNull» «read»",
			"MATCH «shape» «where» RETURN a, b, «subquery»",
			"MATCH «n:a» OPTIONAL MATCH (a)«r:e»«n:b» OPTIONAL MATCH «optional» RETURN a, count(e), «counted»",
			"MATCH «n:z» OPTIONAL MATCH «shape» WHERE «link» «read»",
			"MATCH «n:z» RETURN z, COUNT { MATCH «shape» WHERE «link» }",
			"MATCH ()-[y]->() CALL (y) { MATCH «shape» WHERE «v» = startNode(y) OR «v» = endNode(y) RETURN count(*) AS n } RETURN y, n",
			"MATCH p = «selector»(«n:a»-[«t»*]->«n:b») MATCH (b)«r:e»«n:c»«r:f»() «where» RETURN a, length(p), count(*)",
			"MATCH «n:a» WHERE «nodeTest:a» «readNode»",
			"MATCH «n:a»«r:e»«n:b» WITH a, e, b, b AS c, e AS f «where» «read»",
		},
		"n":        {"(§)", "(§)", "(§)", "(§)", "(§)", "(§)", "(§:«label»)", "(§:A)", "(§ {id: «id»})"},
		"optional": {"(a)«r:f»(c)", "(b)«r:f»(c)", "()«r:f»(c) WHERE f.w = a.id", "(c)-[f]->(d) WHERE a IN [c, d]", "(c)-[f]->() WHERE startNode(f) = a OR endNode(f) = a"},
		"counted":  {"count(*)", "count(c)", "sum(a.id)", "count(DISTINCT c)"},
		"selector": {"shortestPath", "allShortestPaths"},
		"other":    {"(«v»)", "«n:»"},
		"isNull":   {"o IS NULL", "o IS NULL", "o IS NOT NULL"},
		"link":     {"«v» = z", "a = z OR c = z", "«v».x = z.x", "«x».w = z.id", "a = z AND «test»", "b.id = z.id + 1"},
		"where":    {"", "", "WHERE «test»", "WHERE «test»", "WHERE «test» AND «test»"},
		"test": {
			"«nodeTest:a»", "«nodeTest:c»", "«x».w «order» «number»", "e.w < 2 AND f.w >= 2", "«v» <> «v»", "e.t = f.t", "e.w = f.w", "e.w < f.w",
			"b.x = c.x", "b.id = c.id", "[e.t, 1] = [f.t, 1]", "a.id = «id» OR c.id = «id»", "«x».w / a.id > 1", "«x».t IN $ids",
			"(«v»)«r:»«other»", "NOT («v»)«r:»«other»", "«subquery» «order» «small»",
		},
		"nodeTest": {"§.id «order» «id»", "§.x = «number»", "§.id % 2 = 0", "§:«label»", "(§)«r:»()"},
		"subquery": {
			"COUNT { («v»)«r:»«other» }", "size([(«v»)«r:y»«other» WHERE y.w > 1 | y])", "COUNT { («v»)«r:»()«r:»«other» }",
			"COUNT { MATCH ()-[y]->() WHERE y.t = «x».t }", "size(COLLECT { MATCH («v»)«r:»(y) RETURN y.id }[0..9])", "COUNT { MATCH (:A) }",
		},
		"read": {
			"RETURN count(*)", "RETURN count(*)", "RETURN «v», count(*)", "RETURN «v».id, count(*), sum(«x».w) + 0.0", "RETURN count(*), sum(«v».id), avg(«v».id)",
			"RETURN a.id, a.x, count(*)", "RETURN a, b, count(c)", "RETURN min(«v».id), max(«x».w) + 0.0, count(DISTINCT «v»)", "RETURN DISTINCT «v»",
			"RETURN a, b, c, e, f", "RETURN a, c", "RETURN «v».id, size(collect(«x»))", "RETURN count(*) > 0",
			"WITH «v».id AS i, count(*) AS n ORDER BY n DESC, i LIMIT 2 RETURN i, n",
		},
		"readNode": {"RETURN a", "RETURN count(*), sum(a.id)", "RETURN a.id % 2, count(*)", "RETURN sum(COUNT { (a)«r:»() })"},
	})},
	{"ngql", ngql.Dialect, withShapes(grammar{
		"query": {"MATCH «shape» «where» «read»"},
		"n":     {"(§)", "(§)", "(§)", "(§:«label»)"},
		"where": {"", "WHERE e.t == f.t", "WHERE b.A.x == c.A.x", "WHERE id(«v») == «id»", "WHERE «x».w > 1"},
		"read":  {"RETURN count(*)", "RETURN id(«v»), count(*)", "RETURN id(a), id(b), id(c)"},
	})},
	{"uql", uql.Dialect, grammar{
		"query": {
			"n(«at» as a)«r:e».n(«at» as b)«r:f».n(«at» as c) «read»",
			"n(«at» as a)«r:e».n(«at» as b)«r:f».n(«at» as c) n(a)«r:g».n(c) «read»",
			"n(«at» as a)«r:e».n(«at» as b) n(a)«r:f».n(«at» as c) «read»",
			"n(«at» as a)«r:e».n(«at» as b) n()«r:f».n(«at» as c) «read»",
			"n(«at» as a)«r:e».n(«at» as b) n(b)«r:f».n({x == a.x} as c) «read»",
		},
		"at": {"", "", "{@«label»}", "{id == «id»}"},
		"r":  {".re(as §)", ".le({@«type»} as §)", ".e(as §)", ".re({w > 1} as §)"},
		"read": {"return count(a)", "group by b return b._id, count(c)", "return a._id, b._id, c._id", "where e.w == f.w return count(a)", "where e.t == f.t return count(a)",
			"where e.t in [0, 1, true, 2.5, 9, 7] return count(a)", "where f.t nin [1, 3, 5, 9, 7] return count(a)",
		},
	}},
}

func TestJoinsAgreeWithReference(t *testing.T) {
	for _, l := range joinLanguages {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, l.agreesWithReference)
		})
	}
}

var joinSamples = rapid.Custom(func(t *rapid.T) sample {
	l, g := joinLanguages[0], drawGraph(t)
	lower := l.parse(t, l.grammar.draw(t, "query"), g)
	s := sample{lower(), g, expected(t, lower(), g)}
	optimizer.Optimize(s.program, optimizer.Options{Catalog: g.Catalog(), Statistics: drawStatistics(t, g)})
	return s
})

func TestGrammarReachesEveryJoin(t *testing.T) {
	hashes := func(calls ...string) func(ir.Node) bool {
		return func(n ir.Node) bool {
			j, ok := n.(*ir.HashJoin)
			return ok && slices.EqualFunc(j.Table().Calls, calls, func(c ir.AggregateCall, name string) bool { return c.Func == name })
		}
	}
	weighs := func(function string) func(ir.Node) bool {
		return func(n ir.Node) bool {
			a, ok := n.(*ir.Aggregate)
			return ok && slices.ContainsFunc(a.Weights, func(w ir.Expr) bool {
				return ir.Contains(w, func(n ir.Node) bool { c, ok := n.(*ir.Call); return ok && c.Func == function })
			})
		}
	}
	for name, uses := range map[string]func(ir.Node) bool{
		"a semi-join":           hashes(),
		"a table of counts":     hashes(ir.FuncCount),
		"a table of rows":       hashes(ir.FuncCollect),
		"a corrected count":     weighs(ir.FuncSubtract),
		"a product of branches": weighs(ir.FuncMultiply),
		"a probe":               func(n ir.Node) bool { d, ok := n.(*ir.Degree); return ok && d.To != nil },
		"a sweep of edges": func(n ir.Node) bool {
			p, ok := n.(*ir.Path)
			return ok && p.Plan.Driver == ir.Sweep && len(p.Groups) > 1
		},
		"alternatives":    func(n ir.Node) bool { _, ok := n.(*ir.Union); return ok },
		"a top of groups": func(n ir.Node) bool { a, ok := n.(*ir.Aggregate); return ok && a.FeedsTop },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if !someNode(joinSamples, func(s sample, n ir.Node) bool { return len(s.rows) > 0 && uses(n) }) {
				t.Error("no query with rows uses it")
			}
		})
	}
}

func TestUncorrectedCountsAreCaught(t *testing.T) {
	if !someNode(joinSamples, func(s sample, n ir.Node) bool {
		if a, ok := n.(*ir.Aggregate); ok && len(a.Weights) > 0 {
			if corrected, ok := a.Weights[0].(*ir.Call); ok && corrected.Func == ir.FuncSubtract {
				a.Weights[0] = corrected.Args[0]
				return judge(s.program, s.graph, s.rows) != ""
			}
		}
		return false
	}) {
		t.Error("no query showed it")
	}
}
