package optimizer_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
)

// All the phrasings of a question must come to one pattern, which testdata/questions has under its name.
var questions = []struct {
	name      string
	phrasings []string
}{
	{"filtered trails", []string{
		`cypher> MATCH (a:N {id: 1})-[:E*1..4 (e, n | e.weight >= 3)]->(b) RETURN count(*), sum(b.id)`,
		`cypher> MATCH (b)<-[r:E*1..4]-(a:N) WHERE a.id = $a AND all(e IN r WHERE 3 <= e.weight) RETURN count(b), sum(b.id)`,
		`cypher> MATCH p = (a:N {id: 1})-[*]->(b) WITH p, b WHERE length(p) < 5 AND all(e IN relationships(p) WHERE type(e) = 'E')
			AND none(e IN relationships(p) WHERE e.weight < 3) WITH b.id AS id RETURN count(*), sum(id)`,
		`cypher> MATCH (a:N {id: 1})((x)-[e:E]->(y) WHERE e.weight >= 3){1,4}(b) RETURN count(*), sum(b.id)`,
		`uql> n({_id == "1"}).re({@E.weight >= 3})[:4].n(as b) return count(b), sum(b.id)`,
	}},
	{"filtered trails between two nodes", []string{
		`cypher> MATCH (a:N {id: 1})-[r:E*..5]->(b:N {id: 5}) WHERE all(e IN r WHERE e.weight >= 3) RETURN sum(size(r))`,
		`uql> n({_id == "1"}).re({@E.weight >= 3})[:5].n({_id == "5"}) as p return sum(length(p))`,
		`ngql> FIND ALL PATH FROM 1 TO 5 OVER E WHERE E.weight >= 3 UPTO 5 STEPS YIELD path AS p | YIELD sum(length($-.p)) AS s`,
		`ngql> FIND ALL PATH WITH PROP FROM 1 TO 5 OVER E UPTO 9 STEPS YIELD path AS p
			| YIELD sum(length($-.p)) AS s WHERE all(e IN relationships($-.p) WHERE e.weight >= 3) AND length($-.p) <= 5`,
	}},
	{"rising times", []string{
		`uql> n({_id == "1"}).re({@E.time > prev_e.time})[3].n(as b) return sum(b.id)`,
		`cypher> MATCH (a:N {id: 1})-[r:E*3]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) RETURN sum(b.id)`,
		`cypher> MATCH (b)<-[r:E*3]-(a:N {id: 1}) WHERE all(i IN range(1, 2) WHERE r[i - 1].time > r[i].time) RETURN sum(b.id)`,
		`cypher> MATCH (a:N {id: 1})-[e:E]->()-[f:E]->()-[g:E]->(b) WHERE e.time < f.time AND f.time < g.time RETURN sum(b.id)`,
	}},
	{"rings", []string{
		`uql> n({_id == "1"} as b).re({@E.time > prev_e.time})[4].n({_id == b._id}) as p return count(p), sum(b.id)`,
		`cypher> MATCH (b:N {id: 1})-[r:E*4]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) RETURN count(*), sum(b.id)`,
		`cypher> MATCH (b:N {id: 1})-[e:E]->()-[f:E]->()-[g:E]->()-[h:E]->(b) WHERE e.time < f.time < g.time < h.time RETURN count(*)`,
	}},
	{"simple paths", []string{
		`ngql> FIND NOLOOP PATH FROM 1 TO 5 OVER E UPTO 5 STEPS YIELD path AS p | YIELD count(*) AS n, sum(length($-.p)) AS s`,
		`uql> n({_id == "1"}).re({@E})[:5].n({_id == "5"}).no_circle() as p return count(p), sum(length(p))`,
		`cypher> MATCH (a:N {id: 1}), (b:N {id: 5}) CALL apoc.path.expandConfig(a, {relationshipFilter: 'E>', maxLevel: 5,
			uniqueness: 'NODE_PATH', terminatorNodes: [b]}) YIELD path RETURN count(*), sum(length(path))`,
	}},
	{"reachable nodes", []string{
		`cypher> MATCH (a:N {id: 1})-[:E*1..4]->(b) WHERE b <> a WITH DISTINCT b RETURN count(*), sum(b.id)`,
		`cypher> MATCH (a:N {id: $a})-[:E]->{1,4}(b) WHERE a.id <> b.id RETURN count(DISTINCT b), sum(DISTINCT b.id)`,
		`cypher> MATCH (a:N {id: 1}) CALL apoc.path.subgraphNodes(a, {relationshipFilter: 'E>', minLevel: 1, maxLevel: 4}) YIELD node RETURN sum(node.id)`,
		`uql> khop().src({_id == "1"}).depth(:4).edge_filter({@E}).direction(right) as b return count(b), sum(b.id)`,
	}},
	{"a shortest path", []string{
		`cypher> MATCH (a:N {id: 1})-[r:E *BFS ..30]->(b:N {id: 5}) RETURN sum(size(r))`,
		`cypher> MATCH p = shortestPath((a:N {id: $a})-[:E*..30]->(b:N {name: $name})) RETURN sum(length(p))`,
		`cypher> MATCH p = ANY SHORTEST (a:N {id: 1})-[:E]->{1,30}(b:N {id: 5}) RETURN sum(length(p))`,
		`cypher> MATCH p = (a:N {id: 1})-[:E*..30]->(b:N {id: 5}) RETURN min(length(p))`,
		`ngql> FIND SINGLE SHORTEST PATH FROM 1 TO 5 OVER E UPTO 30 STEPS YIELD path AS p | YIELD sum(length($-.p)) AS s`,
	}},
	{"all shortest paths", []string{
		`cypher> MATCH p = allShortestPaths((a:N {id: 1})-[:E*..30]->(b:N {id: 5})) RETURN count(p)`,
		`uql> n({_id == "1"}).re({@E})[*:30].n({_id == "5"}) as p return count(p)`,
		`ngql> FIND SHORTEST PATH FROM 1 TO 5 OVER E UPTO 30 STEPS YIELD path AS p | YIELD count($-.p) AS n`,
	}},
	{"a cheapest path", []string{
		`cypher> MATCH (a:N {id: 1})-[:E *WSHORTEST (e, n | e.weight) total]->(b:N {id: 5}) RETURN total`,
		`cypher> MATCH (a:N {id: 1})-[r:E*]->(b:N {id: 5}) RETURN reduce(s = 0, e IN r | s + e.weight) AS total ORDER BY total LIMIT 1`,
	}},
}

func TestOneQuestionGivesOnePattern(t *testing.T) {
	for _, question := range questions {
		t.Run(question.name, func(t *testing.T) {
			file := filepath.Join("testdata", "questions", strings.ReplaceAll(question.name, " ", "-")+".txt")
			for i, query := range question.phrasings {
				p := lower(t, parse(t, query))
				if optimize(t, p, options()); *update && i == 0 {
					must(0, os.WriteFile(file, []byte(patternsOf(p)), 0o644))
				}
				if difference := cmp.Diff(string(must(os.ReadFile(file))), patternsOf(p)); difference != "" {
					t.Errorf("%s (-want +got):\n%s%s", query, difference, p)
				}
			}
		})
	}
}

// patternsOf prints the patterns of p without the names that its author chose.
func patternsOf(p *ir.Program) (text string) {
	for _, op := range p.Body {
		ir.Defines(op, func(v **ir.Var) { (*v).Name = "" })
		if _, ok := op.(*ir.Path); ok {
			text += ir.Format(op)
		}
	}
	return text
}

func TestNeedsNoOptions(t *testing.T) {
	for _, question := range questions {
		for _, query := range question.phrasings {
			statement := parse(t, query)
			p := lower(t, statement)
			optimize(t, p, optimizer.Options{})
			if difference := cmp.Diff(answer(t, lower(t, statement)), answer(t, p)); difference != "" {
				t.Errorf("%s (-want +got):\n%s%s", query, difference, p)
			}
		}
	}
}

func TestSkipsEveryPassByName(t *testing.T) {
	p := lower(t, parse(t, questions[0].phrasings[2]))
	before, asked, o := p.String(), map[string]bool{}, options()
	o.Skip = func(pass string) bool {
		asked[pass] = true
		return true
	}
	o.Trace = func(pass string, _ *ir.Program) { t.Errorf("%s ran", pass) }
	if optimizer.Optimize(p, o); p.String() != before || len(asked) < len(optimizer.Passes()) {
		t.Errorf("asked about %d of %d passes, and left\n%s", len(asked), len(optimizer.Passes()), p)
	}
}

func BenchmarkOptimize(b *testing.B) {
	for _, question := range questions {
		b.Run(question.name, func(b *testing.B) { benchmark(b, question.phrasings[1]) })
	}
}

// BenchmarkLongStatement should take ten times as long for ten times the size.
func BenchmarkLongStatement(b *testing.B) {
	for _, shape := range []struct{ name, first, each string }{
		{"create", "CREATE (n0:N)", ", (n%[1]d:N {id: %[1]d})<-[:E {weight: 1}]-(n%[2]d)"},
		{"match", "MATCH (n0:N {id: 0})", " MATCH (n%[1]d:N {id: %[1]d})<-[:E]-(n%[2]d)"},
		{"chain", "MATCH (n0:N {id: 0})", "-[:E]->(n%[1]d:N {age: %[2]d})"},
		{"with", "MATCH (n0:N)", " WITH n%[2]d AS n%[1]d WHERE n%[1]d.age > 0"},
	} {
		for _, size := range []int{2_500, 25_000} {
			var query strings.Builder
			for i := range size {
				fmt.Fprintf(&query, shape.each, i+1, i)
			}
			b.Run(fmt.Sprint(shape.name, "/", size), func(b *testing.B) { benchmark(b, "cypher> "+shape.first+query.String()+" RETURN 1") })
		}
	}
}

// benchmark lowers the programs in batches, since stopping the timer costs more than optimizing one.
func benchmark(b *testing.B, query string) {
	statement, o := parse(b, query), options()
	var batch []*ir.Program
	b.ReportAllocs()
	b.ResetTimer()
	for i := range b.N {
		if len(batch) == 0 {
			b.StopTimer()
			for range min(b.N-i, 100) {
				batch = append(batch, lower(b, statement))
			}
			b.StartTimer()
		}
		optimizer.Optimize(batch[0], o)
		batch = batch[1:]
	}
}
