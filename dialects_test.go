package pathvm_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

func TestWriteInOneDialectReadInAll(t *testing.T) {
	for dialect, script := range map[pathvm.Dialect]string{
		pathvm.Cypher: `CREATE (:town {id: 'a', size: 1})-[:road {km: 10}]->(:town {id: 'b', size: 2})-[:road {km: 20}]->(:town {id: 'c', size: 3})`,
		pathvm.UQL: `create().node_schema("town").edge_schema("road");
			create().node_property(@town, "size", int64).edge_property(@road, "km", int64);
			insert().into(@town).nodes([{_id: "a", size: 1}, {_id: "b", size: 2}, {_id: "c", size: 3}]);
			insert().into(@road).edges([{_from: "a", _to: "b", km: 10}, {_from: "b", _to: "c", km: 20}])`,
		pathvm.NGQL: `CREATE TAG town(size int); CREATE EDGE road(km int);
			INSERT VERTEX town(size) VALUES "a":(1), "b":(2), "c":(3);
			INSERT EDGE road(km) VALUES "a"->"b":(10), "b"->"c":(20)`,
	} {
		t.Run(string(dialect), func(t *testing.T) {
			g := pathvm.New()
			exec(t, g, script, pathvm.WithDialect(dialect))
			expect(t, g, `MATCH (:town {size: 1})-[:road]->()-[e:road]->(c:town) RETURN e.km, c.size`, "20 | 3")
			expect(t, g.Session(inUQL), `n({_id == "a"}).re({@road}).n().re({@road} as e).n({@town} as c) return e.km, c.size`, "20 | 3")
			expect(t, g.Session(inNGQL), `GO 2 STEPS FROM "a" OVER road YIELD road.km, $$.town.size`, "20 | 3")
		})
	}
}

func TestUQLWritesKeepAnNGQLSchema(t *testing.T) {
	g := pathvm.New()
	exec(t, g, `CREATE SPACE s(vid_type = FIXED_STRING(4)); USE s;
		CREATE TAG town(name string NOT NULL, size int DEFAULT 5, code fixed_string(2)); CREATE EDGE road(km int DEFAULT 1)`, inNGQL)
	exec(t, g, `insert().into(@town).nodes({_id: "a", name: "Alder", code: "ALD"}) insert().into(@road).edges({_from: "a", _to: "a"})`, inUQL)
	expect(t, g.Session(inNGQL), `GO FROM "a" OVER road YIELD road.km, $$.town.size, $$.town.code`, `1 | 5 | "AL"`)
	for query, message := range map[string]string{
		`insert().into(@town).nodes({_id: "b"})`:                    "name is NOT NULL",
		`update().nodes({@town}).set({name: null})`:                 "name is NOT NULL",
		`insert().into(@town).nodes({_id: "birch", name: "Birch"})`: "longer than the 4 bytes",
		`insert().into(@town).nodes({name: "Birch"})`:               "needs an _id",
	} {
		wantError(t, failure(t, g, query, nil, inUQL), pathvm.ErrRuntime, message)
	}
}

func TestNGQLWritesKeepAUQLSchema(t *testing.T) {
	g := pathvm.New()
	exec(t, g, `create().node_schema("town").node_property(@town, "seen", timestamp).node_property(@town, "sizes", "int32[]")`, inUQL)
	exec(t, g, `INSERT VERTEX town(seen) VALUES "a":(86400)`, inNGQL)
	expect(t, g.Session(inUQL), `find().nodes() as n return n.seen`, `"1970-01-02 00:00:00"`)
	wantError(t, failure(t, g, `INSERT VERTEX town(sizes) VALUES "b":(["big"])`, nil, inNGQL), pathvm.ErrRuntime, "int32[]")
}

func TestNewNodesHaveTheKeyPropertyOfTheOthers(t *testing.T) {
	g := graphOf(t, `CREATE (:town {id: 1})`)
	exec(t, g, `insert().into(@town).nodes({_id: "2"})`, inUQL)
	exec(t, g, `INSERT VERTEX town() VALUES 3:()`, inNGQL)
	expect(t, g, `MATCH (a {id: 2}), (b {_id: '3'}) RETURN a.id + b.id`, "5")
}

func TestAWriteReachesTagsThatDisagreed(t *testing.T) {
	for dialect, write := range map[pathvm.Dialect]string{
		pathvm.Cypher: `MATCH (n) SET n.size = 3`, pathvm.UQL: `update().nodes().set({size: 3})`,
	} {
		g := pathvm.New(inNGQL)
		exec(t, g, `CREATE TAG town(size int); CREATE TAG port(size int); INSERT VERTEX town(size), port(size) VALUES "a":(1, 2)`)
		expect(t, g, `FETCH PROP ON * "a" YIELD town.size, port.size`, "1 | 2")
		exec(t, g, write, pathvm.WithDialect(dialect))
		expect(t, g, `FETCH PROP ON * "a" YIELD town.size, port.size`, "3 | 3")
	}
}

func TestATypeErrorNamesTheFunctionAsWritten(t *testing.T) {
	g := graphOf(t, `CREATE (:town {id: 'a', size: 1})`)
	wantError(t, failure(t, g, `find().nodes() as n return pnodes(n.size)`, nil, inUQL), pathvm.ErrRuntime, "pnodes expects a path")
	wantError(t, failure(t, g, `LOOKUP ON town YIELD date(town.size)`, nil, inNGQL), pathvm.ErrRuntime, "date expects a string")
	wantError(t, failure(t, g, `YIELD lpad(1, 2, "0")`, nil, inNGQL), pathvm.ErrSemantic, "lpad expects a string")
}

func TestUQLParameterIsCoercedInALookup(t *testing.T) {
	g := graphOf(t, `CREATE (:town {size: 1, built: '2020-01-02'}), (:town {size: 2, built: '2021-01-02'})`).Session(inUQL)
	for _, c := range []struct {
		filter string
		value  any
	}{{"size", 1}, {"size", 1.0}, {"size", true}, {"built", "2020-01-02"}, {"built", time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC)}} {
		changes, err := g.Exec(t.Context(), "update().nodes({"+c.filter+" == $x}).set({seen: 1})", pathvm.Params{"x": c.value})
		must(t, err)
		same(t, 1, changes.PropertiesSet)
	}
}

func TestSpreadStopsAtItsLimit(t *testing.T) {
	g := graphOf(t, `UNWIND range(0, 5000) AS i CREATE (:town {id: i})`)
	exec(t, g, `MATCH (a:town), (b:town {id: a.id + 1}) CREATE (a)-[:road]->(b)`)
	expect(t, g.Session(inUQL, pathvm.MaxSteps(2000)), `spread().src({_id == "0"}).depth(9000).limit(3) as p return count(p)`, "3")
}

func TestOneQuestionGivesOnePattern(t *testing.T) {
	g := graphOf(t, `CREATE (:town {id: 'a'})-[:road {km: 10}]->(:town {id: 'b'})`)
	variableNames := regexp.MustCompile(`(^from| to| as) \w+`)
	pattern := func(query string, dialect pathvm.Dialect) string {
		stages, err := g.Inspect(query, pathvm.WithDialect(dialect))
		must(t, err)
		plan := stages[0].OptimizedOutline
		at := slices.IndexFunc(plan, func(op pathvm.Operator) bool { return op.Name == "path" })
		if at < 0 {
			t.Fatalf("no path in\n%s", stages[0].Optimized)
		}
		text := plan[at].Summary + "\n" + strings.Join(plan[at].Details, "\n")
		return variableNames.ReplaceAllString(text, "$1 _")
	}
	cypher := pattern(`MATCH p = (a:town {id: 'a'})-[:road*1..3]->(b:town {id: 'b'}) WHERE all(e IN relationships(p) WHERE e.km > 5) RETURN p`, pathvm.Cypher)
	if !strings.Contains(cypher, "from _ to _\nrepeat 1..3 -[:road]->") || !strings.Contains(cypher, "km > 5") {
		t.Errorf("the pattern lacks the question:\n%s", cypher)
	}
	same(t, cypher, pattern(`n({_id == "a"} as a).re({@road && km > 5})[:3].n({_id == "b"} as b) as p return p{*}`, pathvm.UQL))
	same(t, cypher, pattern(`FIND ALL PATH WITH PROP FROM "a" TO "b" OVER road WHERE road.km > 5 UPTO 3 STEPS YIELD path AS p`, pathvm.NGQL))
	same(t, cypher, pattern(`MATCH p = (a:town)-[:road*1..3]->(b:town)
		WHERE id(a) == "a" AND id(b) == "b" AND all(e IN relationships(p) WHERE e.km > 5) RETURN p`, pathvm.NGQL))

	shortest := pattern(`MATCH p = ALL SHORTEST (a:town {id: 'a'})-[:road*1..9]->(b:town {id: 'b'}) RETURN p`, pathvm.Cypher)
	same(t, shortest, pattern(`FIND SHORTEST PATH WITH PROP FROM "a" TO "b" OVER road UPTO 9 STEPS YIELD path AS p`, pathvm.NGQL))
	same(t, shortest, pattern(`MATCH p = allShortestPaths((a:town)-[:road*..9]->(b:town)) WHERE id(a) == "a" AND id(b) == "b" RETURN p`, pathvm.NGQL))
}

func TestSplit(t *testing.T) {
	const script = "RETURN ';'; // note;\n;\nRETURN nope"
	pieces := pathvm.Split(pathvm.Cypher, script)
	same(t, []pathvm.Piece{{"RETURN ';'", 0}, {"RETURN nope", 23}}, pieces)
	e := wantError(t, failure(t, pathvm.New(), pieces[1].Text, nil, pathvm.InScript(script, pieces[1].Offset)), pathvm.ErrSemantic, "nope")
	same(t, [2]int{3, 8}, [2]int{e.Line, e.Column})
	wantError(t, failure(t, pathvm.New(), script, nil, pathvm.WithDialect("sql")), pathvm.ErrSemantic, `unknown dialect "sql"`)
}

func TestIdiomsForNoRepeatedNodeSteerTheSearch(t *testing.T) {
	g := graphOf(t, completeGraph)
	for _, cond := range []string{
		"size(apoc.coll.toSet(nodes(p))) = size(nodes(p))", "size(coll.distinct(nodes(p))) = length(p) + 1",
		"apoc.coll.duplicates(nodes(p)) = []", "0 = size(apoc.coll.duplicates(nodes(p)))", "isEmpty(apoc.coll.duplicates(nodes(p)))",
		"NOT apoc.coll.containsDuplicates(nodes(p))", "apoc.coll.containsDuplicates(nodes(p)) = false", "apoc.coll.different(nodes(p))",
	} {
		stages, err := g.Inspect("MATCH p = ({id: 1})-[*]->() WHERE " + cond + " RETURN p")
		must(t, err)
		if plan := stages[0].Optimized; !strings.Contains(plan, "unique nodes per path") {
			t.Errorf("%s:\n%s", cond, plan)
		}
	}
}

func TestAPOCsDijkstraIsDijkstras(t *testing.T) {
	g := graphOf(t, `CREATE ({id: 1})-[:E {km: 2}]->({id: 2})`)
	stages, err := g.Inspect(`MATCH (a {id: 1}), (b {id: 2}) CALL apoc.algo.dijkstra(a, b, 'E>', 'km') YIELD weight RETURN weight`)
	must(t, err)
	if plan := stages[0].Optimized; !strings.Contains(plan, "Dijkstra") {
		t.Error(plan)
	}
}
