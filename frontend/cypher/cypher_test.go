package cypher

import (
	"errors"
	"strings"
	"testing"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

// What statements mean is tested by the scenarios in conformance/testdata/cypher.

func compile(text string) (programs []*ir.Program, err error) {
	statements, err := Dialect.Parse(text, frontend.Limits{})
	for _, s := range statements {
		program, err := s.Lower(frontend.Env{Catalog: &schema.Catalog{}})
		if err != nil {
			return nil, err
		}
		programs = append(programs, program)
	}
	return programs, err
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ text, at, message string }{
		{"MATCH (n RETURN n", "RETURN", "expected ':', WHERE or ')', found 'RETURN'"},
		{"MATCH (n) RETRUN n", "RETRUN", "did you mean RETURN?"},
		{"MERGE n", "n", "expected a pattern such as (n)"},
		{"CREATE (a) (b)", "(b)", "expected a relationship or ',' between two nodes"},
		{"MATCH (a)-->{}(b) RETURN a", "}", "expected ',' or an integer"},
		{"MATCH ANY SHORTEST 2 (a)-->+(b) RETURN a", "2", "found '2'"},
		{"MATCH (a)-[*WSHORTEST 3]->(b) RETURN a", "*WSHORTEST 3", "expected a weight lambda"},
		{"UNWIND [1] x RETURN x", "x", "expected AS, found 'x'"},
		{"MERGE (n) ON DELETE SET n.x = 1", "DELETE", "expected CREATE or MATCH"},
		{"MATCH (person) RETURN persn", "persn", "variable persn is not defined; did you mean person?"},
		{"RETURN tolowr('A')", "tolowr", "unknown function tolowr; did you mean toLower?"},
		{"CALL apoc.path.expandConfg(1, {})", "apoc.path.expandConfg", "did you mean apoc.path.expandConfig?"},
		{"RETURN left('a')", "left", "left takes 2 arguments, not 1"},
		{"MATCH (n) RETURN type(n)", "n", "type expects a relationship, not a node"},
		{"MATCH (n)", "MATCH (n)", "expected RETURN"},
		{"MATCH ()-[e (e, n | true)]->() RETURN e", "(", "a lambda needs a variable-length relationship"},
		{"MATCH ()-[r*(e, n | size(r) > 1)]->() RETURN r", "size(r) > 1", "variable r has no value yet"},
		{"MATCH (n) RETURN size((n)-->())", "(n)-->()", "write COUNT { … }"},
		{"MATCH p = ()-->() RETURN size(p)", "p", "write length"},
		{"RETURN 1 IS TRUE", "TRUE", "expected NOT, '::', TYPED, NORMALIZED, LABELED or NULL"},
		{"USING HOPS LIMIT 3 MATCH (n) RETURN n", "USING", "USING HOPS LIMIT is not supported"},
		{"CYPHER eager=yes RETURN 1", "eager", "the query option eager is not supported"},
		{"RETURN 1 NEXT RETURN 2", "1", "expected AS after it"},
		{"RETURN 1 AS a, 2 AS b NEXT RETURN a NEXT RETURN b", "b", "variable b is not defined"},
		{"CALL { CREATE () } IN TRANSACTIONS ON ERROR CONTINUE", "CONTINUE", "ON ERROR CONTINUE is not supported"},
		{"LOAD CSV FROM 7 AS row RETURN row", "7", "LOAD CSV expects a string"},
		{":begin CREATE (); :rollback", ":", "such as :param or :rollback is not supported"},
		{"MATCH (n) WHERE n.a = RETURN n", "RETURN", "expected an expression"},
		{"CREATE FULLTEXT INDEX i FOR (n:L) ON EACH [n.a]", "FULLTEXT", "a full-text index is not supported"},
		{"CREATE CONSTRAINT ON (n:L) ASSERT n.a IS TYPED STRING", "IS", "a type constraint is not supported"},
		{"CREATE INDEX FOR (n:L) ON (n.a) OPTIONS {unique: true}", "unique", "expected indexProvider or indexConfig"},
		{"CALL { RETURN 1 + 1 } RETURN 1", "1 + 1", "expected AS after it"},
		{"MATCH (n) WHERE n.a NOT IN [1] RETURN n", "n.a NOT IN", "as in NOT x IN list"},
		{"RETURN 1 RETURN 2", "RETURN", "the end of the statement"},
	} {
		_, err := compile(test.text)
		var failure *diag.Error
		if !errors.As(err, &failure) {
			t.Errorf("%s: got %v, want an error", test.text, err)
		} else if at := test.text[failure.Span.Start:failure.Span.End]; at != test.at || !strings.Contains(failure.Message, test.message) {
			t.Errorf("%s: got %q at %q, want %q at %q", test.text, failure.Message, at, test.message, test.at)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	for _, text := range []string{
		"RETURN " + strings.Repeat("[", 200_000),
		"MATCH " + strings.Repeat("(", 200_000),
		"MATCH (:" + strings.Repeat("!", 1000) + "A) RETURN 1",
		"RETURN 1 :: INT" + strings.Repeat(" LIST", 1000),
		"RETURN " + strings.Repeat("CASE 1 WHEN > ", 1000),
		"RETURN 1 :: " + strings.Repeat("LIST<", 1000),
		"RETURN " + strings.Repeat("COUNT { ()-[*WSHORTEST (e, n | ", 40) + "1" + strings.Repeat(")]->() }", 40),
	} {
		var failure *diag.Error
		if _, err := compile(text); !errors.As(err, &failure) || failure.Kind != diag.Limit {
			t.Errorf("%.30s: got %v, want a limit error", text, err)
		}
	}
}

func TestEveryFunctionIsInTheLibrary(t *testing.T) {
	c := newCompiler(frontend.Env{})
	for _, name := range functions().Names() {
		if target := c.Target(name); target != "" && c.Library.Function(target) == nil && c.Library.Aggregate(target) == nil {
			t.Errorf("%s maps to %s, which the library lacks", name, target)
		}
	}
}

const pathQuery = "MATCH (a:N {id: 5})-[:E*1..5 (e, n | e.weight >= 3)]->(b) RETURN count(*) AS n, sum(b.id) AS s"

// FuzzCompile checks that any text gives a positioned error or valid IR.
func FuzzCompile(f *testing.F) {
	for _, seed := range []string{
		pathQuery,
		"MATCH p = SHORTEST 2 GROUPS ((a:A|!B) ((x)-[r]->(y) WHERE r.t > 0){1,3} (b)<--(a) WHERE size(x) > 1) RETURN p",
		"MATCH (a), p = shortestPath((a)-[r*..3]-(b)) WHERE all(e IN r WHERE e.w > 0) RETURN a {.*, n: count(*)}",
		"MATCH (a)-[r *ALLSHORTEST 3 (e, n | e.w + 1) t (e, n, p, w | w < 9)]->(b) WITH DISTINCT t ORDER BY t LIMIT 1 WHERE 1 < t < 3 RETURN *",
		"UNWIND [1, 'a', {k: $p}] AS x MERGE (n:L {k: x})-[:T]-(m) ON MATCH SET n += {a: 1}, m:M FOREACH (i IN x[1..] | DETACH DELETE i)",
		"MATCH (a) CALL (a) { RETURN COUNT { (a)--() } AS n UNION RETURN [(a)-->(b) | b.x] AS n } RETURN CASE n WHEN 1 THEN n IS :: LIST<INT> END",
		"MATCH (a) CALL apoc.path.expandConfig(a, {maxLevel: 2}) YIELD path AS p WHERE (a)-->() RETURN reduce(s = 0, n IN nodes(p) | s + 1)",
		"CYPHER 5 MATCH (a:$($l))-[r:$any(['T'])]->+() USING SCAN a:L LET x = allReduce(s = 0, e IN r | s + 1, s < 2) FILTER a IS A ORDER BY x SET a:$l",
		"MATCH (a) RETURN CASE a.x WHEN > 1, IS NULL, 3 THEN a.y IS NOT NFD NORMALIZED END",
		"LOAD CSV WITH HEADERS FROM $f AS in RETURN in.a AS a, count(*) AS n ORDER BY linenumber() NEXT RETURN a UNION RETURN file() AS a NEXT SET a.b[0].c = 1",
		"MATCH (a), (b) CALL apoc.algo.dijkstra(a, b, $t, 'w') YIELD path CALL apoc.neighbors.byhop(a, '>', 2) YIELD nodes RETURN path, nodes",
		"LOAD CSV FROM 'f' AS r CALL (r) { MATCH (a) WITH count(*) AS n RETURN linenumber() + n AS l NEXT RETURN l } IN TRANSACTIONS OF 2 ROWS RETURN l",
		"CREATE CONSTRAINT c IF NOT EXISTS FOR (n:L) REQUIRE (n.a, n.b) IS UNIQUE; SHOW INDEXES",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		Dialect.Split(text)
		programs, err := compile(text)
		var failure *diag.Error
		if err != nil && (!errors.As(err, &failure) || failure.Span.Start > failure.Span.End || failure.Span.End > len(text)) {
			t.Fatalf("malformed error %#v", err)
		}
		for _, program := range programs {
			if err := ir.Verify(program); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func BenchmarkCompile(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := compile(pathQuery); err != nil {
			b.Fatal(err)
		}
	}
}
