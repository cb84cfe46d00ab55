package pathvm_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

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
}

func TestSplit(t *testing.T) {
	const script = "RETURN ';'; // note;\n;\nRETURN nope"
	pieces := pathvm.Split(pathvm.Cypher, script)
	same(t, []pathvm.Piece{{"RETURN ';'", 0}, {"RETURN nope", 23}}, pieces)
	e := wantError(t, failure(t, pathvm.New(), pieces[1].Text, nil, pathvm.InScript(script, pieces[1].Offset)), pathvm.ErrSemantic, "nope")
	same(t, [2]int{3, 8}, [2]int{e.Line, e.Column})
	wantError(t, failure(t, pathvm.New(), script, nil, pathvm.WithDialect("sql")), pathvm.ErrSemantic, `unknown dialect "sql"`)
}
