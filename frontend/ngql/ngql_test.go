package ngql

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

const railwaySchema = `CREATE TAG station(name string NOT NULL, platforms int DEFAULT 1); CREATE TAG depot(name string);
	CREATE EDGE rail(km int); CREATE EDGE ferry(minutes double); CREATE TAG INDEX by_name ON station(name(20))`

// declared returns the environment of a space with string ids and the schema.
func declared(t testing.TB, script string) frontend.Env {
	t.Helper()
	env := frontend.Env{Catalog: &schema.Catalog{KeyKind: value.StringKind}}
	for _, span := range Dialect.Split(script) {
		program, err := compile(env, script[span.Start:span.End])
		if err == nil {
			err = program.Body[0].(*ir.Define).Edit(env.Catalog)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return env
}

// compile lowers every statement, and returns the last.
func compile(env frontend.Env, text string) (program *ir.Program, err error) {
	statements, err := Dialect.Parse(text, frontend.Limits{})
	for i := 0; i < len(statements) && err == nil; i++ {
		program, err = statements[i].Lower(env)
	}
	return program, err
}

func TestErrors(t *testing.T) {
	env := declared(t, railwaySchema)
	const find = `FIND ALL PATH FROM "a" TO "b" OVER rail `
	// Each wanted line is the kind, the text that the error points at, and the message.
	for text, want := range map[string]string{
		`FINF ALL PATH`:            "syntax «FINF» expected a statement, found 'FINF'; did you mean FIND?",
		`FIND PATH FROM "a"`:       "syntax «PATH» expected ALL, NOLOOP, SINGLE or SHORTEST, found 'PATH'",
		find + `UPTO -1 STEPS`:     "syntax «-» expected an integer, found '-'",
		find + `YIELD path`:        "syntax «path» expected AS and a column name after path",
		find + `YIELF path AS p`:   "syntax «YIELF» expected ',', REVERSELY, BIDIRECT, WHERE, UPTO or YIELD, found 'YIELF'; did you mean YIELD?",
		find + `WHERE rail.km = 1`: "syntax «=» expected '==' to compare, found '='",
		find:                       "semantic «» expected YIELD and the columns to give",
		`GO FROM a OVER rail`:      "syntax «a» expected a vertex id (a quoted string or an integer), found 'a'",
		`GO 3 TO 2 STEPS FROM "a" OVER rail YIELD 1`:         "semantic «3 TO 2» the first step, 3, comes after the last, 2",
		`YIELD 1 | LIMIT 1.5`:                                "syntax «1.5» expected an integer, found '1.5'",
		`YIELD 9223372036854775807 + 1`:                      "semantic «9223372036854775807 + 1» integer overflow",
		`YIELD lengtj("a")`:                                  "semantic «lengtj» unknown function lengtj; did you mean length?",
		`YIELD 1 AS a | YIELD a`:                             "semantic «a» a is not defined; did you mean $-.a?",
		`YIELD $-.a`:                                         "semantic «$-.a» $-.a needs a table, and none is piped into this clause",
		`YIELD ST_Point(1, 2)`:                               "semantic «ST_Point» ST_Point is not supported: pathvm has no geography",
		`create user ann`:                                    "syntax «create user» CREATE USER is not supported: pathvm has no users or roles",
		`SUBMIT JOB STATS`:                                   "syntax «SUBMIT JOB» SUBMIT JOB is not supported: pathvm has no jobs",
		`SHOW HOSTS`:                                         "syntax «SHOW HOSTS» SHOW HOSTS is not supported: pathvm is not a cluster",
		`CREATE FULLTEXT TAG INDEX i`:                        "syntax «CREATE FULLTEXT» CREATE FULLTEXT is not supported: pathvm has no full-text search",
		`:play nba`:                                          "syntax «:» the console command :play is not supported",
		`GO FROM "a" OVER * YIELD id(edge)`:                  "semantic «edge» expected a vertex, found a value of type edge",
		`UPDATE VERTEX ON depot $^.depot.name SET name = ""`: "semantic «$^» $^ cannot be used in UPDATE",
		`ALTER TAG depot`:                                    "syntax «» expected ADD, CHANGE or DROP, found the end of the statement",
		`CREATE TAG t(a strng)`:                              "syntax «strng» expected a type, found 'strng'; did you mean string?",
		`CREATE TAG t(a int b int)`:                          "syntax «b» expected '(', ',', '<', NOT, NULL, DEFAULT, COMMENT or ')', found 'b'",
		`CREATE SPACE s`:                                     "semantic «CREATE SPACE s» expected the option vid_type = INT64 or vid_type = FIXED_STRING(length)",
		`DROP TAG station`:                                   "runtime «station» the index by_name depends on station: drop it first",

		`CREATE TAG t(a int) TTL_DURATION = 5, TTL_COL = "a"`:       "syntax «TTL_DURATION» expiry by TTL_DURATION is not supported",
		`CREATE TAG t(a int8 DEFAULT 200)`:                          "runtime «200» the property a is of type int8, and cannot hold 200",
		`GO FROM 1 OVER rail YIELD 1`:                               "semantic «1» expected a vertex id of type string, found a value of type integer",
		`GO FROM "a" OVER rial YIELD 1`:                             "semantic «rial» there is no edge type named rial; did you mean rail?",
		`GO FROM "a" OVER rail YIELD $$.station.namw`:               "semantic «namw» tag station has no property namw; did you mean name?",
		`GO FROM "a" OVER rail YIELD station.name`:                  "semantic «station» station is a tag, not an edge type: a vertex's property is read as $$.station.name",
		`GO FROM "a" OVER rail YIELD ferry.minutes`:                 "semantic «ferry» GO does not read edges of type ferry",
		`GO FROM "a" OVER rail WHERE rail.km YIELD 1`:               "semantic «rail.km» expected a boolean, found a value of type integer",
		`GO FROM "a" OVER rail YIELD count(*)`:                      "syntax «count(*)» this YIELD cannot aggregate: expected a stage of its own, as in | YIELD count(...)",
		`GO FROM "a" OVER rail YIELD 1 LIMIT [1, 2]`:                "semantic «[1, 2]» expected a count for each of the 1 steps, found 2",
		`$from = YIELD "a" AS v; GO FROM $form.v OVER rail YIELD 1`: "semantic «$form.v» variable $form is not defined",
		`$v = YIELD 1 AS a; YIELD 2 AS b | YIELD $v.a, $-.b`:        "semantic «$-.b» YIELD reads one table, so it cannot use both $v and $-",
		`YIELD 1 AS a, 2 AS a | YIELD $-.a`:                         "semantic «$-.a» $- has two columns named a: rename one with AS",
		`YIELD 1 AS a, 2 AS b | GROUP BY $-.a YIELD $-.b`:           "semantic «$-.b» this item reads a column that is neither grouped by nor aggregated",
		`YIELD 1 AS a UNION YIELD 1 AS b`:                           "semantic «UNION» expected the same columns on both sides of UNION, found (a) and (b)",
		`INSERT VERTEX station(name) VALUES "a":("A", 2)`:           `semantic «("A", 2)» expected a value for each of the 1 properties, found 2`,
		`GET SUBGRAPH FROM "a" OUT tram YIELD VERTICES AS v`:        "runtime «tram» there is no edge type named tram",

		`MATCH (n)`:                                     "syntax «» expected UNWIND, WITH, RETURN, ',', '(', WHERE, '-' or MATCH, found the end of the statement",
		`MATCH (n:staton) RETURN n`:                     "semantic «staton» there is no tag named staton; did you mean station?",
		`MATCH ()-[:rial]-() RETURN 1`:                  "semantic «rial» there is no edge type named rial; did you mean rail?",
		`MATCH (n{name: "a"}) RETURN n`:                 `semantic «{name: "a"}» the properties of a vertex belong to a tag: expected one before them, as in (v:tag{…})`,
		`MATCH (a)-[*3..2]-(b) RETURN b`:                "semantic «*3..2» the range from 3 to 2 steps is empty",
		`MATCH (a)-[e]-(), (a)-[e]-() RETURN e`:         "semantic «e» the edge e cannot occur twice in one MATCH",
		`MATCH (a)-[e]-() MATCH (e) RETURN e`:           "semantic «e» e is defined already, and is not a vertex",
		`WITH 1 AS a MATCH (a) RETURN a`:                "runtime «a» a is defined already, and is not a vertex",
		`MATCH (a) WHERE (a)--(b) RETURN a`:             "semantic «b» b is not defined, and a pattern in an expression cannot define it",
		`MATCH (a) WHERE a.station.name RETURN a`:       "runtime «a.station.name» expected a boolean, found a value of type string",
		`MATCH () RETURN *`:                             "semantic «RETURN *» there is no variable for * to stand for",
		`MATCH (a) WITH id(a) RETURN 1`:                 "semantic «id(a)» an expression in WITH needs a name: expected AS after it",
		`MATCH (a) RETURN a | LIMIT 1`:                  "syntax «MATCH» a statement with MATCH cannot be part of a pipe: expected WITH to pass rows on",
		`OPTIONAL MATCH (a) WHERE true RETURN a`:        "syntax «true» OPTIONAL MATCH cannot have WHERE: expected the condition in a WITH after it",
		`MATCH (a)-->{1,2}(b) RETURN b`:                 "syntax «{1,2}» a quantifier is not nGQL: run the query as Cypher, on the same graph",
		`MATCH (a)-[*BFS]->(b) RETURN b`:                "syntax «*BFS» Memgraph's expansion is not nGQL: run the query as Cypher, on the same graph",
		`MATCH shortestPath((a)-[*2..]-(b)) RETURN b`:   "semantic «2» expected 0 or 1 as the least length of a shortest path",
		`MATCH shortestPath((a)-[*]-(a)) RETURN a`:      "semantic «a» a shortest path cannot have a at both ends: give the end another name",
		`YIELD 1 FROM $a LEFT JOIN $b ON $a.x == $b.x`:  "semantic «LEFT» expected INNER: nGQL has no other join",
		`YIELD 1 FROM $a INNER JOIN $b ON $a.x == $a.x`: "semantic «$a.x == $a.x» expected a column of each table, as in $a.name == $b.name",
		`YIELD 1 FROM $a INNER JOIN $b ON $a.x == $b.x`: "semantic «$a» variable $a is not defined",

		`YIELD "a" AS v | FIND ALL PATH FROM $-.v TO "b" OVER * WHERE $-.v == 1 YIELD path AS p`: "semantic «$-.v» $- cannot be used in the WHERE of FIND PATH",
	} {
		_, err := compile(env, text)
		failure, ok := errors.AsType[*diag.Error](err)
		if !ok {
			t.Errorf("%s: got %v, want an error", text, err)
		} else if got := fmt.Sprintf("%s «%s» %s", failure.Kind, text[failure.Span.Start:failure.Span.End], failure.Message); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestNestingIsLimited(t *testing.T) {
	const deep = 200_000
	for _, text := range []string{
		strings.Repeat("(", deep), "YIELD " + strings.Repeat("[", deep), "YIELD " + strings.Repeat("(int)", deep) + "1",
		"YIELD 1" + strings.Repeat(" | LIMIT 1", 1000),
		"YIELD " + strings.Repeat("!", deep) + "true", "YIELD 1" + strings.Repeat(" UNION YIELD 1 MINUS YIELD 1", 1000),
	} {
		_, err := Dialect.Parse(text, frontend.Limits{})
		if failure, ok := errors.AsType[*diag.Error](err); !ok || failure.Kind != diag.Limit {
			t.Errorf("%.20s: got %v, want a limit error", text, err)
		}
	}
}

func TestSplitKeepsVariablesWithTheirUses(t *testing.T) {
	for script, want := range map[string][]string{
		"YIELD 1; YIELD ';' # ;\n;":                                  {"YIELD 1", "YIELD ';'"},
		"$a = YIELD 1 AS x; YIELD 2; YIELD $a.x; YIELD '$a.x'":       {"$a = YIELD 1 AS x; YIELD 2; YIELD $a.x", "YIELD '$a.x'"},
		"$a = YIELD 1 AS x; YIELD $a.x; $a = YIELD 2 AS x; YIELD $b": {"$a = YIELD 1 AS x; YIELD $a.x", "$a = YIELD 2 AS x", "YIELD $b"},
		"$a = YIELD 1 AS x; $b = YIELD $a.x AS y; YIELD $b.*":        {"$a = YIELD 1 AS x; $b = YIELD $a.x AS y; YIELD $b.*"},
		"explain { YIELD {a: 1}; YIELD 2; }; YIELD 3":                {"explain { YIELD {a: 1}; YIELD 2; }", "YIELD 3"},
	} {
		var got []string
		for _, span := range Dialect.Split(script) {
			got = append(got, script[span.Start:span.End])
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", script, diff)
		}
		if statements, err := Dialect.Parse(script, frontend.Limits{}); err != nil || len(statements) != len(want) {
			t.Errorf("%s: parsed %d statements, %v; want %d", script, len(statements), err, len(want))
		}
	}
}

func TestColumnNames(t *testing.T) {
	for text, want := range map[string]string{
		`1 > 2 and not $-.a <> 'x'`:                  `((1>2) AND !(($-.a!="x")))`,
		`Count(DISTINCT $v.x) + abs(-2.50)`:          `(Count(distinct $v.x)+abs(-(2.5)))`,
		`dst(edge) not in [null, {a: 1}]`:            `(dst(EDGE) NOT IN [NULL,{a:1}])`,
		`(string)$$.t.p[1..] is not empty`:           `(STRING)$$.t.p[1..] IS NOT EMPTY`,
		`case x when 1 then [y in z | y] else 3 end`: `CASE x WHEN 1 THEN [y IN z | y] ELSE 3 END`,
		`reduce(s = 0, x in l | s*x)`:                `reduce(s = 0, x IN l | (s*x))`,
	} {
		e, err := syntax.Parse(grammar, text, frontend.Limits{}, (*syntax.Parser).Expr)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := columnName(e); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestEveryFunctionIsInTheLibrary(t *testing.T) {
	l := newLowerer(frontend.Env{})
	for _, name := range functions.Names() {
		if target := functions.Target(name); target != "" && l.Library.Function(target) == nil && l.Library.Aggregate(target) == nil {
			t.Errorf("%s: the library has no %s", name, target)
		}
	}
}

// The optimizer and the kernels depend on these shapes.
func TestConditionsStayPlain(t *testing.T) {
	env := declared(t, railwaySchema)
	const find = `FIND NOLOOP PATH FROM "a" TO "b" OVER `
	for text, want := range map[string]string{
		find + `* WHERE type(edge) == "rail" OR "depot" IN tags($$) YIELD path AS p`:        "admit @edge:rail or @node:depot\n",
		find + `rail WHERE rail.km > 3 YIELD path AS p`:                                     "admit @edge.km > 3\n",
		find + `* WHERE rail.km IS EMPTY OR rail.km > 3 YIELD path AS p`:                    "admit not @edge:rail or (@edge:rail and @edge.km > 3)\n",
		find + `* WHERE $$.station.platforms >= $^.station.platforms YIELD path AS p`:       "admit @node:station and @prev_node:station and @node.platforms >= @prev_node.platforms\n",
		find + `* YIELD path AS p | YIELD 1 WHERE all(n IN nodes($-.p) WHERE id(n) != "c")`: `filter all(n in nodes(path) where key(n) <> "c")`,
	} {
		program, err := compile(env, text)
		if err != nil {
			t.Fatal(err)
		}
		if got := program.String(); !strings.Contains(got, want) {
			t.Errorf("%s: want %s in\n%s", text, want, got)
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	env := declared(b, railwaySchema)
	const hops = ` YIELD path AS p | YIELD count(*) AS n, sum(length($-.p)) AS s`
	for name, text := range map[string]string{
		"noloop":   `FIND NOLOOP PATH FROM "a" TO "b" OVER rail UPTO 6 STEPS` + hops,
		"shortest": `FIND SINGLE SHORTEST PATH FROM "a" TO "b" OVER rail UPTO 30 STEPS` + hops,
		"go":       `GO 1 TO 3 STEPS FROM "a" OVER rail, ferry WHERE rail.km > 3 YIELD DISTINCT $$.station.name AS name | LIMIT 5`,
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := compile(env, text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// FuzzCompile checks that any text gives either a program that verifies, or an error inside the text.
func FuzzCompile(f *testing.F) {
	env := declared(f, railwaySchema)
	for _, seed := range []string{
		railwaySchema,
		`FIND SINGLE SHORTEST PATH WITH PROP FROM "a", "b" TO $to OVER * BIDIRECT WHERE $$.station.name != "c" UPTO 3 STEPS YIELD path AS p | ORDER BY $-.p | LIMIT 1, 2`,
		`$v = GO 1 TO 2 STEPS FROM "a" OVER rail REVERSELY YIELD rail._dst AS d, edge AS e SAMPLE [1, 2]; FIND ALL PATH FROM $v.d TO $v.d OVER rail YIELD path AS p`,
		`GET SUBGRAPH 2 STEPS FROM "a" IN rail BOTH ferry WHERE rail.km > 1 AND $$.depot.name IN ["x"] YIELD VERTICES AS v, EDGES AS e | UNWIND $-.v AS n`,
		`LOOKUP ON rail YIELD src(edge) AS a, dst(edge) AS b | FETCH PROP ON rail $-.a -> $-.b@0 YIELD rail.km AS km | GROUP BY $-.km % 2 YIELD std($-.km), count(*)`,
		`(FETCH PROP ON * "a" YIELD vertex AS v UNION ALL LOOKUP ON depot YIELD vertex AS v) | YIELD $-.v.depot.name AS n MINUS YIELD NULL AS n | YIELD $-.n AS n`,
		`UNWIND [1, 2.5, {a: "x"}, {1, 2}] AS x WITH x WHERE exists(x.a) RETURN reduce(s = 0, y IN [z IN range(1, 3) | z] | s + y), (int)x AS x ORDER BY x SKIP 1`,
		`MATCH p = (a:station{name: "A"})-[e:rail|:ferry*0..3{km: 1}]-(b), allShortestPaths((b)<-[*..4]-(c:depot)) WHERE NOT (a)-->(c) OPTIONAL MATCH (c)-[r]->() RETURN *, size((a)--()) ORDER BY b`,
		`WITH ["a"] AS ids MATCH (v) WHERE id(v) IN ids WITH v, count(*) AS n UNWIND [x IN [v] | (x)-[:rail]->()] AS ps MATCH (v)-[e]->(v) RETURN DISTINCT v.station.name, exists(e.km), n`,
		`$a = YIELD 1 AS k; $b = YIELD "a" AS v, 1 AS k; YIELD $b.v AS v FROM $a INNER JOIN $b ON $a.k == $b.k | UPDATE VERTEX ON depot $-.v SET name = $-.v`,
		`INSERT VERTEX IF NOT EXISTS station(name), depot VALUES "a":("A", "B"), "b":(NULL, "C"); INSERT EDGE rail(km) VALUES "a"->"b"@1:(3)`,
		`UPSERT EDGE ON rail "a"->"b" SET km = km + 1 WHEN km > 0 YIELD km; UPDATE VERTEX "a" SET station.name = $^.station.name + "!"`,
		`DELETE VERTEX "a" WITH EDGE; DELETE TAG * FROM "b"; DELETE EDGE rail "a"->"b"; DROP EDGE ferry; ALTER TAG depot ADD (n int DEFAULT now()), DROP (name)`,
		`CREATE SPACE IF NOT EXISTS s(vid_type = FIXED_STRING(8)); USE s; PROFILE { SHOW TAGS; DESC EDGE rail }; SHOW CREATE TAG station; SHOW TAG INDEXES`,
	} {
		if _, err := compile(env, seed); err != nil {
			f.Errorf("%s: %v", seed, err)
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		Dialect.Split(text)
		statements, err := Dialect.Parse(text, frontend.Limits{})
		checkPosition(t, text, err)
		for _, s := range statements {
			s.Tree()
			program, err := s.Lower(env)
			if checkPosition(t, text, err); err == nil {
				if err := ir.Verify(program); err != nil {
					t.Fatalf("%v\n%s", err, program)
				}
			}
		}
	})
}

func checkPosition(t *testing.T, text string, err error) {
	t.Helper()
	failure, ok := errors.AsType[*diag.Error](err)
	if err != nil && (!ok || failure.Span.Start > failure.Span.End || failure.Span.End > len(text)) {
		t.Fatalf("got %#v, want an error inside the text", err)
	}
}
