package growth

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

func TestALongListIsNotReadForEachEdge(t *testing.T) {
	const items, diamonds = 5000, 100
	odd := make([]int, items)
	for i := range odd {
		odd[i] = 2*(items-i) - 1 // the weights that occur come last
	}
	for _, hosted := range []bool{false, true} {
		in := open(t, buildLadder(diamonds), hosted)
		for text, want := range map[string]int{
			`MATCH ({id: 0})-[:E* (e, n | e.w IN $odd)]->(b) RETURN count(DISTINCT b)`:                  3 * diamonds,
			`MATCH ({id: 0})-[:E* (e, n | NOT e.w IN $odd)]->(b) RETURN count(DISTINCT b)`:              2 * diamonds,
			`MATCH ({id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE e.w IN $odd) RETURN count(DISTINCT b)`:  3 * diamonds,
			`MATCH ({id: 0})-[r:E*]->(b) WHERE none(e IN r WHERE e.w IN $odd) RETURN count(DISTINCT b)`: 2 * diamonds,
			`RETURN size([x IN range(1, 1000) WHERE x IN $odd])`:                                        500,
		} {
			got, err := pathvm.One[int](in.Query(t.Context(), text, pathvm.Params{"odd": odd}, pathvm.MaxSteps(10*items)))
			if err != nil || got != want {
				t.Errorf("%s\ngives %d, %v; want %d", text, got, err, want)
			}
		}
	}
}

func TestPatternsOfFiftyEdgesCompile(t *testing.T) {
	in := open(t, buildRandom(100), false)
	for name, ends := range map[string]func(edge int) (from, to int){
		"chain": func(i int) (int, int) { return i, i + 1 },
		"star":  func(i int) (int, int) { return 0, i + 1 },
		"cycle": func(i int) (int, int) { return i, (i + 1) % 50 },
		"grid": func(i int) (int, int) { // each of 5 by 5 nodes has an edge to the right and one down, in rows of 6
			node := i/10*6 + i%10/2
			return node, node + 1 + i%2*5
		},
	} {
		var edges []string
		for i := range 50 {
			from, to := ends(i)
			edges = append(edges, fmt.Sprintf("(n%d:N)-[:E]->(n%d:N)", from, to))
		}
		for _, separator := range []string{", ", " MATCH "} {
			for _, result := range []string{"count(*)", "n0.id, n25.id"} {
				if _, err := in.CompileContext(t.Context(), "MATCH "+strings.Join(edges, separator)+" RETURN "+result); err != nil {
					t.Errorf("%s joined by %q, for %s: %v", name, separator, result, err)
				}
			}
		}
	}
}

func TestAWriteAtAHubDoesNotReadItsEdges(t *testing.T) {
	const leaves = 50_000
	star := newNetwork(leaves+1, 0)
	for leaf := range leaves {
		star.link("E", 0, leaf+1, 1, 1)
	}
	in := open(t, star, false)
	writeAll := func() {
		for _, text := range []string{
			`DELETE EDGE E 0->7`, `INSERT EDGE E(w) VALUES 0->7:(2)`, `INSERT EDGE E(w) VALUES 0->8:(3)`, `INSERT EDGE E(w) VALUES 9->0:(4)`,
			`UPDATE EDGE ON E 0->10 SET w = 5`,
		} {
			if _, err := in.Exec(t.Context(), text, nil, pathvm.WithDialect(pathvm.NGQL), pathvm.MaxSteps(leaves/100)); err != nil {
				t.Fatalf("%s: %v", text, err)
			}
		}
	}
	writeAll()
	writeAll() // the catalog has settled, and so have the plans
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	writeAll()
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 8*leaves {
		t.Errorf("five writes allocated %d bytes, which is enough to copy the hub's edges", used)
	}
	if sum, err := pathvm.One[int](in.Query(t.Context(), `MATCH ()-[e]->() RETURN sum(e.w)`, nil)); err != nil || sum != leaves+1+2+4+4 {
		t.Errorf("the weights add up to %d: %v", sum, err)
	}
}
