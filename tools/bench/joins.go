package main

import "github.com/pathvm/pathvm/tools/bench/internal/loops"

const (
	perStart = " RETURN count(*) AS n, sum(a.id) AS s"
	topTen   = " ORDER BY x DESC LIMIT 10 RETURN count(*) AS n, sum(x) AS s"
	wedge    = "MATCH (a:N)-[:E]->(b:N)-[:E]->(c:N)"
)

// joinWorkloads match shapes, join on values and group.
var joinWorkloads = []workload{
	join("triangles", denseSimple, func(g *loops.Graph) loops.Answer { return g.Wedges(true) },
		form{"commas.cypher", wedge + ", (a)-[:E]->(c)" + perStart},
		form{"apart.cypher", "MATCH (a:N), (b:N), (c:N) MATCH (a)-[:E]->(c) MATCH (b)-[:E]->(c) MATCH (a)-[:E]->(b)" + perStart}),
	join("cliques", denseSimple, (*loops.Graph).Cliques,
		form{"cypher", wedge + "-[:E]->(d:N), (a)-[:E]->(c), (a)-[:E]->(d), (b)-[:E]->(d)" + perStart}),
	join("open-wedges", denseSimple, func(g *loops.Graph) loops.Answer { return g.Wedges(false) },
		form{"not.cypher", wedge + " WHERE a <> c AND NOT (a)-[:E]->(c)" + perStart},
		form{"optional.cypher", wedge + " WHERE a <> c OPTIONAL MATCH (a)-[e:E]->(c) WITH a, e WHERE e IS NULL" + perStart}),
	join("stars", denseSimple, (*loops.Graph).Stars,
		form{"cypher", "MATCH (:N)-[x:E]->(a:N)-[y:E]->(:N), (a)-[z:E]->(:N)" +
			" WHERE x.weight >= 6 AND y.weight >= 3 AND z.weight >= 1 AND z.weight <= 2" + perStart}),
	{
		name: "top-ends", graph: dense, cases: 5,
		loop: func(g *loops.Graph, a, _ int32) loops.Answer { return g.TopEnds(a) },
		forms: []form{
			{"cypher", from + "-[:E*1..4]->(b) WITH b.id AS id, count(*) AS x" + topTen},
			{"uql", uqlFrom + ".re({@E})[:4].n(as b) group by b with count(b) as x order by x desc limit 10 return count(x) as n, sum(x) as s"},
		},
		kuzu: []string{from + "-[:E* TRAIL 1..4]->(b:N) WITH b.id AS id, count(*) AS x" + topTen},
	},
	join("top-totals", social, (*loops.Graph).TopTotals,
		form{"cypher", "MATCH (:N)-[e:E]->(b:N) WITH b.id AS id, sum(e.weight) AS x" + topTen}),
	join("same-time", social, (*loops.Graph).SameTime,
		form{"cypher", "MATCH (:N)-[x:E {weight: 1}]->(:N), (:N)-[y:E {weight: 2}]->(b:N) WHERE x.time = y.time" + ends}),
}

// join is a question about the whole graph, whose forms Kuzu is given too.
func join(name string, graph *recipe, loop func(*loops.Graph) loops.Answer, forms ...form) workload {
	w := workload{name: name, graph: graph, cases: 1, loop: wholeGraph(loop), forms: forms}
	for _, f := range forms {
		w.kuzu = append(w.kuzu, f.query)
	}
	return w
}
