package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// pathWorkloads list trails and find shortest paths.
var pathWorkloads = []workload{{
	name: "trails", graph: dense, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.Trails(a, 1, 4, math.MinInt32) },
	forms: []form{
		{"cypher", from + "-[:E*1..4]->(b)" + ends},
		{"uql", uqlFrom + ".re({@E})[:4].n(as b)" + uqlEnds},
	},
	kuzu: []string{strings.Join([]string{trailChain(1), trailChain(2), trailChain(3), trailChain(4)}, " UNION ALL ")},
}, {
	name: "filtered", graph: dense, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.Trails(a, 1, 5, 3) },
	forms: []form{
		{"cypher", from + "-[:E*1..5 (e, n | e.weight >= 3)]->(b)" + ends},
		{"where.cypher", from + "-[r:E*1..5]->(b) WHERE all(e IN r WHERE e.weight >= 3)" + ends},
		{"uql", uqlFrom + ".re({@E.weight >= 3})[:5].n(as b)" + uqlEnds},
	},
	kuzu: []string{from + "-[:E* TRAIL 1..5 (e, n | WHERE e.weight >= 3)]->(b:N)" + ends},
}, {
	name: "ascending", graph: dense, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.Ascending(a, 5, false) },
	forms: []form{
		{"uql", uqlFrom + ".re({@E.time > prev_e.time})[5].n(as b)" + uqlEnds},
		{"where.cypher", from + "-[r:E*5]->(b)" + risingList + ends},
		{"chain.cypher", from + chain(5) + "(b:N)" + rising + ends},
	},
	kuzu: []string{from + chain(5) + "(b:N)" + rising + ends},
}, {
	name: "rings", graph: dense, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.Ascending(a, 5, true) },
	forms: []form{
		{"uql", `n({_id == "$A"} as b).re({@E.time > prev_e.time})[5].n({_id == b._id}) as p return count(p) as n, sum(b.id) as s`},
		{"where.cypher", ring + "-[r:E*5]->(b)" + risingList + ends},
	},
	kuzu: []string{ring + chain(5) + "(b)" + rising + ends},
}, noloop("noloop", dense, 5), {
	name: "two-hops", graph: social, cases: 200,
	loop:  func(g *loops.Graph, a, _ int32) loops.Answer { return g.Trails(a, 2, 2, math.MinInt32) },
	forms: []form{{"cypher", from + "-[:E*2]->(b)" + ends}},
	kuzu:  []string{trailChain(2), from + "-[:E* TRAIL 2..2]->(b:N)" + ends},
}, {
	name: "reach", graph: social, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.Reach(a, 4) },
	forms: []form{
		{"cypher", from + "-[:E*1..4]->(b) WHERE b <> a WITH DISTINCT b" + ends},
		{"apoc.cypher", from + " CALL apoc.path.subgraphNodes(a, {relationshipFilter: 'E>', minLevel: 1, maxLevel: 4}) YIELD node AS b" + ends},
		{"uql", `khop().src({_id == "$A"}).depth(:4).direction(right) as b` + uqlEnds},
	},
	kuzu: []string{from + "-[:E* SHORTEST 1..4]->(b:N)" + ends},
}, noloop("noloop-big", social, 6), {
	name: "shortest", graph: social, cases: 10,
	loop: func(g *loops.Graph, a, b int32) loops.Answer { return g.Shortest(a, b, false) },
	forms: []form{
		{"cypher", from + "-[r:E *BFS]->" + to + hops},
		{"ngql", "FIND SINGLE SHORTEST PATH FROM $A TO $B OVER E UPTO 30 STEPS" + ngqlHops},
	},
	kuzu: []string{from + "-[r:E* SHORTEST]->" + to + kuzuHops},
}, {
	name: "all-shortest", graph: social, cases: 5,
	loop: func(g *loops.Graph, a, b int32) loops.Answer { return g.Shortest(a, b, true) },
	forms: []form{
		{"ngql", "FIND SHORTEST PATH FROM $A TO $B OVER E UPTO 30 STEPS" + ngqlHops},
		{"uql", uqlFrom + ".re({@E})[*:30]" + uqlTo + uqlHops},
	},
	kuzu: []string{from + "-[r:E* ALL SHORTEST]->" + to + kuzuHops},
}, {
	name: "cheapest", graph: social, cases: 3,
	loop:  (*loops.Graph).Cheapest,
	forms: []form{{"cypher", from + "-[:E *WSHORTEST (e, n | e.weight) total]->" + to + cost}},
	kuzu:  []string{from + "-[r:E* WSHORTEST(weight)]->" + to + kuzuCost},
}, {
	name: "hops-to-all", graph: social, cases: 2,
	loop:  func(g *loops.Graph, a, _ int32) loops.Answer { return g.HopsToAll(a) },
	forms: []form{{"cypher", from + "-[r:E *BFS]->(b) WHERE b <> a" + hops}},
	kuzu:  []string{from + "-[r:E* SHORTEST]->(b:N)" + kuzuHops},
}, {
	name: "costs-to-all", graph: social, cases: 1,
	loop:  func(g *loops.Graph, a, _ int32) loops.Answer { return g.CostsToAll(a) },
	forms: []form{{"cypher", from + "-[:E *WSHORTEST (e, n | e.weight) total]->(b) WHERE b <> a" + cost}},
	kuzu:  []string{from + "-[r:E* WSHORTEST(weight)]->(b:N) WHERE b.id <> $A" + kuzuCost},
}}

func noloop(name string, graph *recipe, most int32) workload {
	n := strconv.Itoa(int(most))
	return workload{
		name: name, graph: graph, cases: 5,
		loop: func(g *loops.Graph, a, b int32) loops.Answer { return g.Simple(a, b, most) },
		forms: []form{
			{"ngql", "FIND NOLOOP PATH FROM $A TO $B OVER E UPTO " + n + " STEPS" + ngqlHops},
			{"uql", uqlFrom + ".re({@E})[:" + n + "]" + uqlTo + ".no_circle()" + uqlHops},
			{"apoc.cypher", from + ", " + to + " CALL apoc.path.expandConfig(a, {relationshipFilter: 'E>', maxLevel: " + n +
				", uniqueness: 'NODE_PATH', terminatorNodes: [b]}) YIELD path RETURN count(*) AS n, sum(length(path)) AS s"},
		},
		kuzu: []string{"MATCH p = (a:N {id: $A})-[r:E*1.." + n + "]->" + to + " WHERE is_acyclic(p)" + kuzuHops},
	}
}

func chain(steps int) string {
	edges := make([]string, steps)
	for i := range edges {
		edges[i] = fmt.Sprintf("-[e%d:E]->", i)
	}
	return strings.Join(edges, "(:N)")
}

// trailChain spells out a trail as joins, which Kuzu runs faster than its own TRAIL.
func trailChain(steps int) string {
	where := " WHERE true"
	for i := range steps {
		for j := range i {
			where += fmt.Sprintf(" AND id(e%d) <> id(e%d)", j, i)
		}
	}
	return from + chain(steps) + "(b:N)" + strings.Replace(where, "true AND ", "", 1) + ends
}
