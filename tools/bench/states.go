package main

import (
	"slices"

	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// stateWorkloads ask about more paths than could be listed.
var stateWorkloads = slices.Concat(reachWorkloads, partsWorkloads, roadWorkloads)

const (
	distinctEnds    = " WITH DISTINCT b" + ends
	uqlDistinctEnds = " with distinct b" + uqlEnds
	uqlRising       = uqlFrom + ".re({@E.time > prev_e.time})"
	risingFold      = " WITH b, r, [e IN r | e.time] AS ts" +
		" WHERE reduce(last = head(ts), t IN tail(ts) | CASE WHEN last < t THEN t ELSE 9999999999 END) <> 9999999999"
	risingElsewhere = " WHERE b <> a AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)"
	lightThenHeavy  = " (()-[e:E WHERE e.weight <= 30]->()-[f:E WHERE f.weight > 70]->())+ (b)"
	totalTime       = "reduce(t = 0, e IN r | t + e.time)"
	totalWeight     = "reduce(t = 0, e IN r | t + e.weight)"
	cheapestStep    = "-[:E *WSHORTEST (e, n | e.weight) total]->"
)

func light(from, to int32) loops.Move { return loops.Move{From: from, Lo: 1, Hi: 30, To: to} }
func heavy(from, to int32) loops.Move { return loops.Move{From: from, Lo: 71, Hi: 100, To: to} }

var reachWorkloads = []workload{{
	name: "in-time", graph: social, cases: 2,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { reached, _ := g.InTime(a); return reached },
	forms: []form{
		{"uql", uqlRising + "[:500].n(as b)" + uqlDistinctEnds},
		{"where.cypher", from + "-[r:E*]->(b)" + risingList + distinctEnds},
		{"fold.cypher", from + "-[r:E*]->(b)" + risingFold + distinctEnds},
	},
}, {
	name: "in-time-hops", graph: social, cases: 2,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { _, lengths := g.InTime(a); return lengths },
	forms: []form{
		{"min.cypher", from + "-[r:E*]->(b)" + risingElsewhere + " WITH b, min(size(r)) AS d" + totalOf("d")},
		{"shortest.cypher", "MATCH p = shortestPath((a:N {id: $A})-[r:E*]->(b))" + risingElsewhere + totalOf("length(p)")},
	},
}, {
	name: "in-time-count", graph: dense, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.CountInTime(a) },
	forms: []form{
		{"uql", uqlRising + "[:7].n(as b)" + uqlHops},
		{"cypher", from + "-[r:E*1..7]->(b)" + risingList + hops},
	},
}, {
	name: "two-phases", graph: social, cases: 2,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer {
		return g.Regular(a, 2, light(0, 1), light(1, 1), heavy(1, 2), heavy(2, 2))
	},
	forms: []form{
		{"lambda.cypher", from + "-[:E* (e, n | e.weight <= 30)]->()-[:E* (e, n | e.weight > 70)]->(b)" + distinctEnds},
		{"clauses.cypher", from + "-[e:E WHERE e.weight <= 30]->+(m) MATCH (m)-[f:E WHERE f.weight > 70]->+(b)" + distinctEnds},
		{"uql", uqlFrom + ".re({weight <= 30})[:500].n().re({weight > 70})[:500].n(as b)" + uqlDistinctEnds},
	},
}, {
	name: "alternating", graph: social, cases: 2,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer {
		return g.Regular(a, 2, light(0, 1), heavy(1, 2), light(2, 1))
	},
	forms: []form{
		{"cypher", from + lightThenHeavy + distinctEnds},
		{"shortest.cypher", "MATCH ANY SHORTEST (a:N {id: $A})" + lightThenHeavy + ends},
	},
}, {
	name: "computed-filter", graph: social, cases: 2,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.Ends(4, a) },
	forms: []form{
		{"remainder.cypher", from + "-[r:E*]->(b) WHERE all(e IN r WHERE e.weight % 4 = 0)" + distinctEnds},
		{"list.cypher", "WITH range(4, 100, 4) AS wanted " + from + "-[r:E*]->(b) WHERE all(e IN r WHERE abs(e.weight) IN wanted)" + distinctEnds},
	},
}, {
	name: "from-many", graph: social, cases: 2,
	second: func(g *loops.Graph, a int32) int32 { return min(a+200, g.Nodes()) },
	loop: func(g *loops.Graph, a, b int32) loops.Answer {
		var starts []int32
		for v := a; v < b; v++ {
			starts = append(starts, v)
		}
		return g.Ends(1, starts...)
	},
	forms: []form{{"cypher", "MATCH (a:N)-[:E*]->(b) WHERE $A <= a.id < $B" + distinctEnds}},
}, {
	name: "after-write", graph: social, cases: 5,
	before: "CREATE (:N)-[:E {weight: 1, time: 1}]->(:N)",
	loop:   func(g *loops.Graph, a, _ int32) loops.Answer { return g.Reach(a, 5) },
	forms:  []form{{"cypher", from + "-[:E*1..5]->(b) WHERE b <> a" + distinctEnds}},
	kuzu:   []string{from + "-[:E* SHORTEST 1..5]->(b:N)" + ends},
}, {
	name: "all-pairs", graph: dense, cases: 1,
	loop: wholeGraph((*loops.Graph).AllPairs),
	forms: []form{
		{"bfs.cypher", "MATCH (a:N)-[r:E *BFS]->(b)" + hops},
		{"min.cypher", "MATCH (a:N)-[r:E*]->(b) WHERE a <> b WITH a, b, min(size(r)) AS d" + totalOf("d")},
	},
	kuzu: []string{"MATCH (a:N)-[r:E* SHORTEST]->(b:N)" + kuzuHops},
}}

var partsWorkloads = []workload{{
	name: "count-paths", graph: parts, cases: 3,
	loop:  func(g *loops.Graph, a, _ int32) loops.Answer { return g.CountPaths(a) },
	forms: []form{{"cypher", from + "-[r:E*]->(b)" + hops}},
}, {
	name: "roll-up", graph: parts, cases: 3,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.RollUp(a) },
	forms: []form{
		{"cypher", from + "-[r:E*]->(b) WHERE NOT (b)-[:E]->() WITH b, sum(reduce(q = 1, e IN r | q * e.weight)) AS q" + totalOf("q")},
	},
}, {
	name: "critical-path", graph: parts, cases: 3,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.CriticalPath(a) },
	forms: []form{
		{"max.cypher", from + "-[r:E*]->(b) RETURN 1 AS n, max(" + totalTime + ") AS s"},
		{"order.cypher", "MATCH p = (a:N {id: $A})-[r:E*]->(b) RETURN 1 AS n, " + totalTime + " AS s, nodes(p) AS route ORDER BY s DESC LIMIT 1"},
	},
}, {
	name: "far-ends", graph: parts, cases: 3,
	loop:  func(g *loops.Graph, a, _ int32) loops.Answer { return g.FarEnds(a, 20, 22) },
	forms: []form{{"cypher", from + "-[:E*20..22]->(b)" + distinctEnds}},
}, {
	name: "by-way-of", graph: parts, cases: 3,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.ByWayOfDouble(a) },
	forms: []form{
		{"any.cypher", from + "-[r:E*]->(b) WHERE any(e IN r WHERE e.weight = 2)" + distinctEnds},
		{"chain.cypher", from + "-[:E*0..]->()-[:E {weight: 2}]->()-[:E*0..]->(b)" + distinctEnds},
	},
}, {
	name: "between", graph: parts, cases: 3,
	loop: (*loops.Graph).Between,
	forms: []form{
		{"unwind.cypher", "MATCH p = (a:N {id: $A})-[:E*]->" + to + " UNWIND relationships(p) AS e WITH DISTINCT e" + totalOf("e.time")},
		{"chain.cypher", from + "-[:E*0..]->()-[e:E]->()-[:E*0..]->" + to + " WITH DISTINCT e" + totalOf("e.time")},
		{"ngql", "FIND ALL PATH WITH PROP FROM $A TO $B OVER E UPTO 30 STEPS YIELD path AS p | UNWIND relationships($-.p) AS e" +
			" | YIELD DISTINCT $-.e AS e | YIELD count(*) AS n, sum($-.e.time) AS s"},
	},
}, {
	name: "common", graph: parts, cases: 3,
	second: func(_ *loops.Graph, a int32) int32 { return a + 7 },
	loop:   (*loops.Graph).Common,
	forms:  []form{{"cypher", from + "-[:E*]->(b) MATCH (:N {id: $B})-[:E*]->(b)" + distinctEnds}},
}}

var roadWorkloads = []workload{{
	name: "route", graph: road, cases: 5,
	loop: (*loops.Graph).Cheapest,
	forms: []form{
		{"lambda.cypher", from + cheapestStep + to + cost},
		{"bounded.cypher", from + "-[:E *WSHORTEST 2000 (e, n | e.weight) total]->" + to + cost},
		{"min.cypher", from + "-[r:E*]->" + to + " RETURN 1 AS n, min(" + totalWeight + ") AS s"},
		{"apoc.cypher", from + ", " + to + " CALL apoc.algo.dijkstra(a, b, 'E>', 'weight') YIELD weight" + totalOf("weight")},
	},
}, {
	name: "nearest", graph: road, cases: 5,
	loop: func(g *loops.Graph, a, _ int32) loops.Answer {
		return g.Nearest(a, 5, func(v int32) bool { return v%997 == 0 })
	},
	forms: []form{{"cypher", from + cheapestStep + "(b) WHERE b.id % 997 = 0 WITH total ORDER BY total LIMIT 5" + cost}},
}, {
	name: "matrix", graph: road, cases: 1,
	loop: func(g *loops.Graph, a, b int32) loops.Answer { return g.Matrix(a, b, 20) },
	forms: []form{
		{"cypher", "UNWIND range($A, $A + 19) AS i UNWIND range($B, $B + 19) AS j MATCH (:N {id: i})" + cheapestStep + "(:N {id: j})" + cost},
	},
}, {
	name: "in-budget", graph: road, cases: 3,
	second: nearCrossing,
	loop:   func(g *loops.Graph, a, b int32) loops.Answer { return g.InBudget(a, b, 2000) },
	forms: []form{
		{"cypher", from + "-[r:E*]->" + to + " WHERE " + totalTime + " < 2000 WITH " + totalWeight + " AS total ORDER BY total LIMIT 1" + cost},
	},
}}
