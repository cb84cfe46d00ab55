package conformance

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

func when(query string) string { return "When executing query:\n\"\"\"\n" + query + "\n\"\"\"\n" }

// runText runs a feature that has the named graphs "pair" and "club" beside it.
func runText(t *testing.T, config Config, scenarios string) *Report {
	t.Helper()
	dir := t.TempDir()
	if err := os.MkdirAll(filepath.Join(dir, "graphs", "club"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"test.feature":            "Feature: Test\n" + scenarios,
		"graphs/pair.cypher":      "CREATE (:A {n: 1});\nCREATE (:A {n: 2});",
		"graphs/club.ngql":        ":play club",
		"graphs/club/config.yaml": "space:\n  name: club\nschema: CREATE TAG member()\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	report, err := Run(t.Context(), config, dir)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

type verdict struct {
	name, steps string
	failure     string // a pattern, or "" if the scenario must pass
}

func checkVerdicts(t *testing.T, config Config, verdicts []verdict) {
	for _, v := range verdicts {
		t.Run(v.name, func(t *testing.T) {
			report := runText(t, config, "Scenario: one\n"+v.steps)
			if report.Failed() != (v.failure != "") || !regexp.MustCompile("(?s)"+v.failure).MatchString(report.String()) {
				t.Errorf("want the failure %q, got\n%s", v.failure, report)
			}
		})
	}
}

func TestCypherVerdicts(t *testing.T) {
	const (
		anyOrder = "Then the result should be, in any order:\n"
		inOrder  = "Then the result should be, in order:\n"
		pair     = "Given the pair graph\n"
	)
	count := when("UNWIND [1, 2] AS n RETURN n")
	divide := when("UNWIND [0] AS n RETURN 1 / n")
	checkVerdicts(t, Config{Dialect: pathvm.Cypher}, []verdict{
		{"right rows", count + anyOrder + "|n|\n|2|\n|1|", ""},
		{"wrong cell", count + anyOrder + "|n|\n|1|\n|3|", `test.feature:2: one\s+UNWIND.*line 7: wrong rows.*- \| 3 \|\s+\+ \| 2 \|`},
		{"wrong type", count + anyOrder + "|n|\n|1|\n|2.0|", "wrong rows"},
		{"missing row", count + anyOrder + "|n|\n|1|\n|2|\n|2|", `- \| 2 \|`},
		{"extra row", count + anyOrder + "|n|\n|1|", `\+ \| 2 \|`},
		{"wrong column", count + anyOrder + "|m|\n|1|\n|2|", "wrong columns"},
		{"right order", count + inOrder + "|n|\n|1|\n|2|", ""},
		{"wrong order", count + inOrder + "|n|\n|2|\n|1|", "wrong order"},
		{"wrong order in a list", when("RETURN [1, 2] AS l") + anyOrder + "|l|\n|[2, 1]|", "wrong rows"},
		{"any order in a list", when("RETURN [1, 2] AS l") + "Then the result should be (ignoring element order for lists):\n|l|\n|[2, 1]|", ""},
		{"not empty", count + "Then the result should be empty", "want 0 rows, got 2"},
		{"wrong count", count + "Then the result should have 3 rows", "want 3 rows, got 2"},
		{"right error", divide + "Then a ArithmeticError should be raised at runtime: DivisionByZero", ""},
		{"no error", count + "Then a TypeError should be raised at runtime: X", "got no error"},
		{"no error of any class", count + "Then an error should be raised", "got no error"},
		{"wrong class", divide + "Then a TypeError should be raised at runtime: X", "got ArithmeticError"},
		{"wrong phase", when("RETURN") + "Then a SyntaxError should be raised at runtime: X", "got SyntaxError at compile time"},
		{"unexpected error", divide + "Then the result should be empty", "unexpected runtime error"},
		{"unchecked error", divide + count + "Then the result should have 2 rows", "unexpected runtime error"},
		{"failed preparation", "Given having executed:\n\"\"\"\nCREATE\n\"\"\"\n" + count, "syntax error"},
		{"right side effects", pair + when("MATCH (a {n: 1}) SET a.n = 1.0, a:B") + "Then the side effects should be:\n|+properties|1|\n|-properties|1|\n|+labels|1|", ""},
		{"wrong side effects", when("CREATE (), ()") + "Then the side effects should be:\n|+nodes|1|", "wrong side effects"},
		{"unexpected side effects", pair + when("MATCH (a {n: 1}) DELETE a") + "Then no side effects", `\+ \| -nodes \| 1 \|`},
		{"parameters", "Given parameters are:\n|p|{a: ['x']}|\n" + when("RETURN $p.a[0] AS a") + anyOrder + "|a|\n|'x'|", ""},
		{"procedure", "Given there exists a procedure t.p(in :: INTEGER?) :: (out :: STRING?):\n|in|out|\n|1|'a'|\n|2|'b'|\n" +
			when("CALL t.p(2)") + inOrder + "|out|\n|'b'|", ""},
		{"Memgraph's graph and index", "Given graph \"pair\"\nAnd with new index :A(n)\n" + when("SHOW INDEXES") + "Then the result should have 1 row", ""},
		{"unknown graph", "Given the other graph\n" + count, "there is no other.cypher"},
		{"unknown step", count + "Then all should be well", `unknown step "all should be well"`},
		{"no query", "Given any graph", "executes no query"},
	})
}

func TestNebulaVerdicts(t *testing.T) {
	const hashed = "Then the result should be, in any order, with relax comparison, and the columns [0] should be hashed:\n"
	hash := when(`YIELD hash("a") AS h, "b" AS s`)
	checkVerdicts(t, Config{Dialect: pathvm.NGQL}, []verdict{
		{"hashed", hash + hashed + "|h|s|\n|\"a\"|\"b\"|", ""},
		{"wrong hash", hash + hashed + "|h|s|\n|\"b\"|\"b\"|", "wrong rows"},
		{"contained", when("UNWIND [1, 2] AS n RETURN n") + "Then the result should contain:\n|n|\n|2|", ""},
		{"not contained", when("UNWIND [1, 2] AS n RETURN n") + "Then the result should contain:\n|n|\n|3|", `should contain \| 3 \|`},
		{"contained hash", hash + "Then the result should contain, and the columns 0 should be hashed:\n|h|s|\n|\"a\"|\"b\"|", ""},
		{"absent", when("YIELD 1 AS n") + "Then the result should not contain:\n|n|\n|2|", ""},
		{"not absent", when("YIELD 1 AS n") + "Then the result should not contain:\n|n|\n|1|", `should not contain \| 1 \|`},
		{"parameters", "Given parameters: {\"p\": [1]}\n" + when("YIELD $p[0] AS n") + "Then the result should contain:\n|n|\n|1|", ""},
		{"list variable", when("YIELD [1, 2] AS l") + "Then define some list variables:\n|v|\n|2|\n||\n|1|\nThen the result should be, in order:\n|l|\n|<[v]>|", ""},
		{"retried", strings.Replace(when("YIELD 1"), "query", "query and retrying it on failure every 6 seconds for 3 times", 1) + "Then the result should have 1 row", ""},
		{"plan of a failed query", when("YIELD") + "Then the execution plan should be:\n|id|\n|1|", "unexpected syntax error"},
		{"right class", when("YIELD") + "Then a SyntaxError should be raised at runtime: any text", ""},
		{"wrong class", when("YIELD") + "Then a SemanticError should be raised at runtime:", "got SyntaxError"},
	})
}

func TestPlanChecksAreCounted(t *testing.T) {
	const plan = "And the execution plan should be:\n|id|name|\n|1|Project|\n"
	scenario := func(rows string) string {
		return "Scenario: plan\n" + when("YIELD 1") + "Then the result should have " + rows + " rows\n" + plan
	}
	report := runText(t, Config{Dialect: pathvm.NGQL}, scenario("1")+scenario("1")+scenario("2"))
	if !strings.HasSuffix(report.String(), "execution plan not made: 2\n2 passed, 1 failed, 0 skipped\n") {
		t.Error(report)
	}
}

func TestExamplesOfAFeature(t *testing.T) {
	report := runText(t, Config{Dialect: pathvm.NGQL}, "Examples:\n| n | m |\n| 1 | 1 |\n| 2 | 3 |\n\n"+
		"Scenario: each\n"+when("YIELD <n> AS x")+"Then the result should be, in any order:\n|x|\n|<m>|\n"+
		"Scenario: once\n"+when("YIELD 1"))
	if text := report.String(); !strings.Contains(text, "each (2)") || !strings.HasSuffix(text, "2 passed, 1 failed, 0 skipped\n") {
		t.Error(text)
	}
}

func TestAFolderComesBeforeAScript(t *testing.T) {
	report := runText(t, Config{Dialect: pathvm.NGQL}, "Scenario: one\nGiven a graph with space named \"club\"\n"+
		when("SHOW TAGS")+"Then the result should have 1 row")
	if report.Failed() {
		t.Error(report)
	}
}

func TestTimeoutIsNotTheExpectedError(t *testing.T) {
	forever := when("UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b WITH a WHERE a + b < 0 RETURN a")
	checkVerdicts(t, Config{Dialect: pathvm.Cypher, Timeout: 100 * time.Millisecond}, []verdict{
		{"runaway", forever + "Then an error should be raised", "limit"},
	})
}

func TestWritesDoNotReachOtherScenarios(t *testing.T) {
	scenario := "Scenario: write\nGiven the pair graph\n" + when("MATCH (a:A) CREATE (:A) RETURN a") + "Then the result should have 2 rows\n"
	if report := runText(t, Config{Dialect: pathvm.Cypher}, strings.Repeat(scenario, 4)); report.Failed() {
		t.Error(report)
	}
}

func TestReport(t *testing.T) {
	report := runText(t, Config{Dialect: pathvm.Cypher, Filter: regexp.MustCompile("^in")},
		"Scenario Outline: in <n>\n"+when("RETURN '<' AS x")+"Then the result should have <n> rows\nExamples:\n|n|\n|1|\n|2|\n"+
			"@ignore\nScenario: in later\nGiven nonsense\n"+
			"@skipStyleCheck\nScenario: in style\n"+when("RETURN 1")+
			"Scenario: out\nGiven nonsense\n")
	if text := report.String(); !strings.HasSuffix(text, "     2       1        1  Test\n2 passed, 1 failed, 1 skipped\n") {
		t.Errorf("the report is\n%s", text)
	}
	text, err := report.JUnit()
	if err != nil {
		t.Fatal(err)
	}
	var junit junitReport
	if err := xml.Unmarshal(text, &junit); err != nil {
		t.Fatal(err)
	}
	failed := junit.Suites[0].Cases[1]
	if junit.Tests != 4 || junit.Failures != 1 || junit.Skipped != 1 || failed.Line != 11 || !strings.Contains(failed.Failure.Details, "RETURN '<'") {
		t.Errorf("the XML is\n%s", text)
	}
}
