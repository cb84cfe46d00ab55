package lint_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

const farms = `CREATE (a:Farm {id: 'mill', acres: 3})-[:PAYS {amount: 900, day: date('2024-03-05')}]->(b:Shop {id: 'cafe', open: true}),
	(b)-[:road {km: 1.5}]->(a)`

func newGraph(t *testing.T) *pathvm.Graph {
	g := pathvm.New()
	if _, err := g.Exec(t.Context(), farms, nil); err != nil {
		t.Fatal(err)
	}
	return g
}

// check compiles a query, which may begin with "uql:" or "ngql:". A ‸ in it marks where its one warning must point.
func check(t *testing.T, g *pathvm.Graph, query, want string) {
	t.Helper()
	dialect := pathvm.Cypher
	if name, rest, _ := strings.Cut(query, ": "); name == "uql" || name == "ngql" {
		dialect, query = pathvm.Dialect(name), rest
	}
	if before, after, marked := strings.Cut(query, "‸"); marked {
		query, want = before+after, fmt.Sprintf("%d: %s", len(before)+1, want)
	}
	inspections, err := g.Inspect(query, pathvm.WithDialect(dialect))
	if err != nil {
		t.Errorf("%s: %v", query, err)
		return
	}
	var got []string
	for _, w := range inspections[0].Warnings {
		got = append(got, fmt.Sprintf("%d: %s", w.Column, w.Message))
	}
	if strings.Join(got, "\n") != want {
		t.Errorf("%s\n got %q\nwant %q", query, got, want)
	}
}

func TestWarnings(t *testing.T) {
	const (
		pay    = "there is no edge type named PAY; did you mean PAYS?"
		farm   = "there is no label named Frm; did you mean Farm?"
		amount = "no edge has a property named amout; did you mean amount?"
		paid   = "no PAYS edge has a property named amout; did you mean amount?"
		date   = "comparing a date with a string is never true; convert the string with date()"
		null   = "a comparison with null is never true; use IS NULL"
		expand = "MATCH (a) CALL apoc.path.expandConfig(a, {maxLevel: 2, "
	)
	g := newGraph(t)
	for query, want := range map[string]string{
		"MATCH ()-[:‸PAY]->() RETURN 1":                                           pay,
		"MATCH ()-[:PAYS|‸PAY*1..2]->() RETURN 1":                                 pay,
		"MATCH ()-[r:‸PAY]->() RETURN r.amount":                                   pay,
		"MATCH ()-[r]->() WHERE type(r) = '‸PAY' RETURN 1":                        pay,
		"MATCH ()-[r]->() WHERE type(r) IN ['road', '‸PAY'] RETURN 1":             pay,
		"MATCH (n) WHERE NOT (n)-[:‸PAY]->() RETURN n":                            pay,
		"MATCH (n:‸Frm) RETURN n.acres":                                           farm,
		"MATCH (:‸Frm)-->(:Frm) RETURN 1":                                         farm,
		"MATCH (n) WHERE '‸Frm' IN labels(n) RETURN n":                            farm,
		"MATCH (n:‸Frm) SET n.sold = true":                                        farm,
		"MATCH (n:‸PAYS) RETURN n":                                                "there is no label named PAYS, only an edge type",
		"MATCH (n:Shop) RETURN n.‸acres":                                          "no Shop node has a property named acres",
		"MATCH (n {‸ID: 'mill'}) RETURN n":                                        "no node has a property named ID; did you mean id?",
		"MATCH ()-[r]->() WHERE r.‸amout > 1 RETURN 1":                            amount,
		"MATCH ()-[r]->() RETURN r['‸amout']":                                     amount,
		"MATCH ()-[r]->() WITH collect(r) AS l UNWIND l AS e RETURN e.‸amout":     amount,
		"MATCH p = ()-[*..2]->() RETURN [e IN relationships(p) | e.‸amout]":       amount,
		"MATCH ()-[*WSHORTEST (e, n | e.‸amout) w]->() RETURN w":                  amount,
		"MATCH ()-[r:PAYS*..2]->() WHERE all(e IN r WHERE e.‸amout > 1) RETURN 1": paid,

		"MATCH ()-[r]->() RETURN ‸r.day > '2024-03-01'": date,
		"MATCH (n) WHERE ‸n.id = null RETURN n":         null,
		"MATCH (n {‸id: 1}) RETURN n":                   "comparing a string with an integer is never true; convert the string with toInteger()",
		"MATCH (n) WHERE ‸n.open IN ['yes'] RETURN n":   "comparing a boolean with a string is never true",
		"MATCH (n) WHERE ‸n.open <> 1 RETURN n":         "comparing a boolean with an integer is never false",
		"MATCH ()‸-[*3..1]->() RETURN 1":                "this pattern never matches: its lower bound, 3, is above its upper bound, 1",
		"MATCH (a)-[‸PAYS]->(b) RETURN b":               "PAYS is a variable here, and matches any edge; did you mean [:PAYS]?",
		"MATCH (a)-[‸PAY*..2]->(b) RETURN b":            "PAY is a variable here, and matches any edge; did you mean [:PAYS]?",
		"MATCH (a)-[‸road]->(b) RETURN b":               "road is a variable here, and matches any edge; did you mean [:road]?",
		"MATCH (‸Farm {id: 'mill'}) RETURN count(*)":    "Farm is a variable here, and matches any node; did you mean (:Farm)?",
		"ngql: MATCH (a)-[‸PAYS]->(b) RETURN b":         "PAYS is a variable here, and matches any edge; did you mean [:PAYS]?",

		expand + "‸minlevel: 1}) YIELD path RETURN path":                                         "apoc.path.expandConfig ignores the unknown key minlevel; did you mean minLevel?",
		expand + "relationshipFilter: 'road|‸PAY>'}) YIELD path RETURN path":                     pay,
		expand + "labelFilter: '+Shop|-‸Frm'}) YIELD path RETURN path":                           farm,
		expand + "sequence: '‸Frm,PAYS>'}) YIELD path RETURN path":                               farm,
		expand + "minLevel: $n, relationshipFilter: '<‸PAY'}) YIELD path RETURN path":            pay,
		"MATCH (a) CALL path.expand(a, ['‸PAY>'], [], 1, $n) YIELD result RETURN result":         pay,
		"MATCH (a) CALL path.subgraph_nodes(a, {labelFilter: ['/‸Frm']}) YIELD nodes RETURN 1":   farm,
		"MATCH (a) CALL path.subgraph_nodes(a, {‸maxHop: 1}) YIELD nodes RETURN 1":               "path.subgraph_nodes ignores the unknown key maxHop; did you mean maxHops?",
		"MATCH (a), (b) CALL apoc.algo.dijkstra(a, b, 'PAYS>', '‸amout') YIELD path RETURN path": paid,

		"uql: n().re({@‸PAY}).n() as p return p":                          pay,
		"uql: find().nodes({@‸Frm}) as n return n":                        farm,
		"uql: n({_id == ‸mill}).re().n() as p return p":                   "no node has a property named mill",
		"uql: find().edges() as e return e.‸amout":                        amount,
		"uql: find().nodes({‸acres == null}) as n return n":               null,
		"uql: find().nodes({‸acres == 'three'}) as n return n":            "comparing an integer with a string is never true; convert the string with toInteger()",
		"ngql: GO FROM 'mill' OVER PAYS WHERE ‸PAYS.day > '2024' YIELD 1": date,
		"ngql: GO FROM 'mill' OVER PAYS WHERE ‸PAYS.day == NULL YIELD 1":  null,
		"ngql: GO FROM 'mill' OVER PAYS YIELD properties(edge).‸amout":    paid,
		"ngql: MATCH (v) RETURN v.‸Frm.acres":                             "there is no tag named Frm; did you mean Farm?",
		"ngql: MATCH (v) WHERE v.Farm.‸acre == 1 RETURN v":                "tag Farm has no property acre; did you mean acres?",
		"ngql: MATCH (v:Farm) RETURN v.‸acres":                            "there is no tag named acres; MATCH reads a property as v.tag.acres",
	} {
		check(t, g, query, want)
	}
}

func TestListingWithoutBound(t *testing.T) {
	g := newGraph(t)
	for query, cause := range map[string]string{
		"MATCH p = ()‸-[*]->() RETURN p":                                       "each is returned as a row",
		"MATCH p = ()‸-[*2..]->() RETURN collect(p)":                           "collect() reads each",
		"MATCH p = ()‸-[*]->() RETURN DISTINCT p":                              "p depends on the whole path",
		"MATCH p = ()‸-[*]->() RETURN p ORDER BY rand() LIMIT 3":               "a write, a procedure or a volatile function runs for each",
		"MATCH (a) RETURN [p = (a)‸-[*]->() | p] LIMIT 3":                      "a subquery collects them",
		"MATCH (a) OPTIONAL MATCH p = (a)‸-[*]->() RETURN p":                   "each is returned as a row",
		"MATCH (a) ‸CALL apoc.path.expandConfig(a, {}) YIELD path RETURN path": "each is returned as a row",
		"ngql: MATCH p = (a)‸-[*]->(b) RETURN p":                               "each is returned as a row",
	} {
		check(t, g, query, "this pattern has no upper bound, and all its paths must be listed, because "+cause+
			"; that can take very long, so bound it, or ask only for its distinct ends or its shortest paths")
	}
}

func TestCorrectQueriesGetNoWarning(t *testing.T) {
	g := newGraph(t)
	for _, query := range []string{
		"MATCH (a:Farm)-[r:PAYS|road*1..3]->(b) WHERE all(e IN r WHERE e.km < 2 OR e.amount > 1.5) RETURN a.acres, b.open",
		"MATCH ()-[r]->() WHERE r.day > date('2024-03-01') AND r.amount = $n AND r.km IS NULL RETURN r.day.year",
		"MATCH (farm)-[road]->(shop) RETURN road.km",
		"MATCH (Farm:Farm)-[PAYS:PAYS]->() RETURN Farm",
		"MATCH (n) WHERE EXISTS { (n:Shop)-->() } OR n.acres > 1 RETURN n",
		"MATCH (n) OPTIONAL MATCH (n:Shop)-->() RETURN n.acres",
		"MATCH (n) WITH {size: n.acres} AS m RETURN m.size, $row.anything",
		"MATCH (n) RETURN CASE WHEN n:Farm THEN n.acres ELSE n.id END = 'cafe', n.open",
		"MERGE (n:Mill {wheel: 1}) ON CREATE SET n.built = 1 MERGE (n)-[r:OWES]->(n) RETURN n.built",
		"MATCH (n) WHERE n.seen IS NULL SET n.seen = true",
		"MATCH (n) SET n += $more RETURN n.other",
		"MATCH (n) SET n.acres = 'many' RETURN n.acres = 'many'",
		"MATCH (a), (b) CALL apoc.algo.aStarConfig(a, b, 'road', {weight: 'km', x: 'lon', y: 'lat'}) YIELD weight RETURN weight",
		"MATCH (a) CALL apoc.path.subgraphNodes(a, {relationshipFilter: '>', labelFilter: '*'}) YIELD node RETURN node.id",
		"MATCH p = ()-[*..20]->() RETURN p",
		"MATCH p = ()-[*]->() RETURN p LIMIT 3",
		"MATCH (a) OPTIONAL MATCH p = (a)-[*]->() RETURN p LIMIT 3",
		"MATCH (a:Farm)-[*]->(b) RETURN DISTINCT b",
		"MATCH p = shortestPath((:Farm)-[*]->(:Shop)) RETURN p",
		"MATCH (a) CALL apoc.path.expandConfig(a, {limit: 3}) YIELD path RETURN path",
		"uql: find().edges({day > '2024-03-01'}) as PAYS return PAYS",
		"uql: find().nodes({open == 1 || @default}) as n return n._id",
		"ngql: GO FROM 'mill' OVER PAYS, road WHERE PAYS.amount > 1 YIELD road.km, $$.Shop.open, rank(edge)",
		"ngql: GET SUBGRAPH 0 STEPS FROM 'mill' YIELD VERTICES AS v",
	} {
		check(t, g, query, "")
	}
	check(t, pathvm.New(), "MATCH (n:Farm)-[:PAYS]->() RETURN n.acres", "")
}

func TestWarningsFollowTheGraph(t *testing.T) {
	g := newGraph(t)
	count := func(text string) int {
		result, err := g.Query(t.Context(), text, nil)
		if err != nil {
			t.Fatal(err)
		}
		return len(result.Warnings())
	}
	const query = "MATCH (n:Mill) RETURN n"
	if before, script, after := count(query), count("MATCH (n:Mill) DELETE n; CREATE (:Mill); "+query), count(query); before != 1 || script != 1 || after != 0 {
		t.Errorf("got %d, %d and %d warnings, want 1, 1 and 0", before, script, after)
	}
}
