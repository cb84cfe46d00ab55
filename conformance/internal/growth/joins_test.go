package growth

import "testing"

func TestJoinsGrowWithTheGraphAndNotWithItsPairs(t *testing.T) {
	t.Parallel()
	checkKinds(t, joinKinds)
}

var joinKinds = []kind{
	// Over a source some of these read a hub's whole list for each row, so they are asked of the store alone.
	{"an edge between bound nodes at a hub", []question{
		cypher(hubs, `MATCH (a:N)-[:F]->(b), (h:N {id: 0}) WHERE (h)-[:E]->(b) RETURN count(*)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) WHERE EXISTS { (b)-[:E]->(h) } RETURN count(*)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) WHERE NOT (h)<-[:E]-(b) RETURN count(*)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->()-[:F]->(b) WHERE NOT (h)-[:E]-(b) RETURN count(*)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->()-[:F]->(b) WHERE EXISTS { MATCH (h)-[e]-(b) WHERE e.w > 1 } RETURN count(*)`).inStoreOnly(),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) OPTIONAL MATCH (h)<-[e:E]-(b) RETURN count(*), count(e)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) OPTIONAL MATCH (h)-[e]-(b) RETURN count(*), sum(e.w)`).inStoreOnly(),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) RETURN sum(COUNT { (h)--(b) })`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) RETURN sum(size([(h)-[e:E|F]-(b) | e.w]))`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->()-[:E]->(z:N {id: <last>}) WHERE NOT (h)--(z) RETURN count(*)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->()-[:E]->(z:N {id: <last>}) OPTIONAL MATCH (h)-[e]->(z) RETURN count(*), count(e)`),
		cypher(hubs, `MATCH (a)-[:E]->(b)-[:E]->(a) RETURN count(*)`),
		cypher(hubs, `MATCH (a)-[:E]->(b)-[:F]->(c), (a)-[:E]->(c) RETURN count(*)`),
		cypher(hubs, `MATCH (a:N), (b:N), (c:N) MATCH (a)-[:E]->(c) MATCH (b)-[:F]->(c) MATCH (a)-[:E]->(b) RETURN count(*)`),
		cypher(hubs, `MATCH (a)-[:E]-(b)-[:F]-(c)-[:E]-(a) RETURN count(*)`),
		cypher(hubs, `MATCH (a)-[:F]->(b) RETURN sum(COUNT { (a)--()--(b) })`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(b) MERGE (h)-[:E]->(b) RETURN count(*)`).inStoreOnly(),
		uql(hubs, `n({_id == "0"} as h).re({@E}).n().re({@F}).n().le({@E}).n(h) as p return count(p)`),
		uql(hubs, `n({_id == "0"} as h).re({@E}).n(as b) optional n(h).le().n(b) as p return count(p)`).inStoreOnly(),
		ngql(hubs, `MATCH (h)-[:E]->(b) WHERE id(h) == 0 OPTIONAL MATCH (h)<-[e:E]-(b) RETURN count(*), count(e)`),
		ngql(hubs, `MATCH (h)-[:E]->(b) WHERE id(h) == 0 AND NOT (h)<-[:E]-(b) RETURN count(*)`),
		ngql(hubs, `MATCH (a)-[:E]->(b)-[:F]->(c), (a)-[:E]->(c) RETURN count(*)`),
	}},
	// Over a source some of these are nested loops, so they are asked of the store alone.
	{"joins on equal values", []question{
		cypher(hubs, `MATCH (a:N), (b:N) WHERE a.twin = b.twin RETURN count(*)`),
		cypher(hubs, `MATCH (a:N) MATCH (b:N {twin: a.id}) RETURN count(*)`),
		cypher(hubs, `MATCH (a:N), (b:N) WHERE a.twin + 1 = b.id * 2 RETURN count(*)`).inStoreOnly(),
		cypher(hubs, `MATCH (a:N), (b:N) WHERE toString(a.twin) = toString(b.twin) AND a.id < b.id RETURN count(*)`),
		cypher(hubs, `MATCH ()-[x:E]->(), ()-[y:F]->(b) WHERE x.time = y.time RETURN count(*), sum(b.id)`),
		cypher(hubs, `MATCH ()-[x:F]->() WITH x.time AS time MATCH ()-[y:E {time: time}]->() RETURN count(*)`),
		cypher(hubs, `MATCH ()-[x:F]->() WHERE NOT EXISTS { MATCH ()-[y:E]->() WHERE y.time = 2 * x.time } RETURN count(*)`).inStoreOnly(),
		cypher(hubs, `UNWIND range(1, <nodes>) AS t MATCH ()-[e:E]->() WHERE e.time = t RETURN count(*)`),
		cypher(hubs, `MATCH (a:N), (b:N) WHERE b.twin IN [a.id, a.id + 1] RETURN count(*)`).inStoreOnly(),
		cypher(hubs, `MATCH (a:N), (b:N) WHERE a.group = b.group AND a.twin = b.twin RETURN count(*)`).inStoreOnly(),
		cypher(hubs, `MATCH (a:N), (b:N) WHERE [a.group, a.twin] = [b.group, b.twin] RETURN count(*)`),
		uql(hubs, `find().nodes() as a find().nodes({twin == a.twin}) as b return count(b)`),
		ngql(hubs, `MATCH (a:N), (b:N) WHERE a.N.twin == b.N.twin RETURN count(*)`),
		ngql(hubs, `$a = LOOKUP ON N YIELD N.twin AS t; $b = LOOKUP ON N YIELD N.twin AS u; YIELD $a.t AS t FROM $a INNER JOIN $b ON $a.t == $b.u | YIELD count(*) AS n`),
		cypher(hubs, `MATCH ()-[x:F]->() OPTIONAL MATCH ()-[y:E]->() WHERE y.time = x.time + 3 RETURN count(*), count(y)`).inStoreOnly(),
		uql(hubs, `find().edges({@F}) as x find().edges({@E}) as y where x.time == y.time return count(y)`),
	}},
	{"a subquery that starts from the outer row", []question{
		cypher(hubs, `MATCH (n:N) RETURN sum(COUNT { MATCH (a)-[:F]->(b) WHERE a = n OR b = n })`),
		cypher(hubs, `MATCH (n:N) WHERE EXISTS { MATCH (a)-[e:F]->(b) WHERE (a.id = n.id OR b.id = n.id) AND e.time % 2 = 0 }
			RETURN count(*)`),
		cypher(hubs, `MATCH ()-[r:F]->() RETURN sum(COUNT { MATCH (a)-[:E]->() WHERE a = startNode(r) })`),
		cypher(hubs, `MATCH ()-[r:F]->() RETURN sum(size([(a)-[:E]->(b) WHERE a = endNode(r) | b.id]))`),
		cypher(hubs, `MATCH ()-[r:F]->() RETURN sum(COUNT { MATCH ()-[s:F]->() WHERE startNode(s) = endNode(r) })`),
		cypher(hubs, `MATCH (n:N) RETURN sum(COUNT { MATCH (a)-[:F]->() WHERE id(a) = id(n) })`),
		cypher(hubs, `MATCH ()-[r:F]->() WITH r MATCH (a)-[r]->(b) RETURN sum(a.id + b.id)`),
		cypher(hubs, `MATCH (n:N) WHERE n.id > COUNT { (:N)-[:F]->() } / 2 RETURN count(*)`),
		cypher(hubs, `MATCH (n:N) CALL (n) { MATCH ()-[r:F]->() WHERE startNode(r) = n OR endNode(r) = n RETURN count(r) AS degree }
			RETURN sum(degree)`),
		cypher(hubs, `MATCH (n:N) OPTIONAL MATCH (a)-[e:F]->(b) WHERE n IN [a, b] RETURN count(e)`),
	}},
	{"products of the counts of branches", []question{
		cypher(hubs, `MATCH (a)-[:E]->(h)-[:E]->(b) RETURN count(*)`),
		cypher(hubs, `MATCH (h:N {id: 0})-[:E]->(), (h)-[:E]->(), (h)<-[:E]-() RETURN count(*)`),
		cypher(hubs, `MATCH ()-[x:E]->(h)-[y:E]->(), (h)-[z:E]->() WHERE x.w = 1 AND y.w >= 2 AND z.w <= 2 RETURN count(*), sum(h.id)`),
		cypher(hubs, `MATCH (h:N) MATCH (h)-[:E]->(a) MATCH (h)<-[:E]-(b) RETURN h.id, count(*)`),
		cypher(hubs, `MATCH (a)--(h)--(b) RETURN count(*)`),
		cypher(hubs, `MATCH (a)-[:E]->(h)<-[:E]-(b) RETURN a.id, count(b)`),
		cypher(hubs, `MATCH (a)-[:E]->(h)-[:E]->(b) RETURN sum(b.id)`),
		cypher(hubs, `MATCH (a)-[:E]->(h)-[:E]->(b) RETURN count(DISTINCT b)`),
		cypher(hubs, `MATCH ()-[:E]->()-[:E]->()-[:E]->() RETURN count(*)`),
		cypher(hubs, `MATCH (a:N), (b:N) RETURN count(*)`),
		uql(hubs, `n().re({@E}).n().re({@E}).n() as p return count(p)`),
		ngql(hubs, `MATCH (a)-[:E]->(h)-[:E]->(b) RETURN count(*)`),
		ngql(hubs, `GO 3 STEPS FROM 0 OVER E YIELD dst(edge) AS b | YIELD count(*) AS n`),
		cypher(hubs, `MATCH (h:N) OPTIONAL MATCH (h)-[:E]->(a) OPTIONAL MATCH (h)<-[:E]-(b) RETURN h.id, count(*)`),
		cypher(hubs, `MATCH (a)-[:E]->(h)<-[:E]-(b) WHERE a <> b RETURN count(*)`),
	}},
	{"membership of a long list", []question{
		cypher(hubs, `WITH range(0, 2 * <nodes>, 2) AS wanted MATCH (n:N) WHERE n.twin IN wanted RETURN count(*)`),
		cypher(hubs, `WITH range(0, 2 * <nodes>, 2) AS wanted RETURN size([x IN range(1, <nodes>) WHERE x IN wanted])`),
		cypher(hubs, `WITH range(1, 2 * <nodes>, 2) AS barred MATCH (a:N {id: 0})-[r:E* (e, n | NOT e.time IN barred)]->(b)
			RETURN count(DISTINCT b)`),
		cypher(hubs, `MATCH (n:N {group: 1}) WITH collect(n.id) AS barred MATCH p = (a:N {id: 0})-[:E*]->(b)
			WHERE none(n IN nodes(p) WHERE n.id IN barred) RETURN count(DISTINCT b)`),
		cypher(hubs, `WITH range(0, 2 * <nodes>, 2) AS wanted MATCH (n:N) RETURN sum(CASE WHEN n.id IN wanted THEN 1 ELSE 0 END)`),
		ngql(hubs, `WITH range(0, 2 * <nodes>, 2) AS wanted MATCH ()-[e:E]->() WHERE e.time NOT IN wanted RETURN count(*)`),
		cypher(hubs, `MATCH (n:N {group: 1}) WITH collect(n.id) AS flagged MATCH (a)-[:F]->(b) WHERE b.twin IN flagged RETURN count(*)`),
		cypher(hubs, `MATCH (n:N {group: 1}) WITH collect(n) AS flagged MATCH (a)-[:F]->(b) WHERE NOT b IN flagged RETURN count(*)`),
		uql(hubs, `find().nodes({group == 1}) as f with collect(f.id) as flagged find().nodes({twin nin flagged}) as b return count(b)`),
		cypher(hubs, `WITH range(0, 2 * <nodes>, 2) AS wanted MATCH (n:N) WHERE any(x IN wanted WHERE x = n.twin) RETURN count(*)`),
	}},
	{"shortest paths from a few nodes to many", []question{
		cypher(random, `MATCH (a:N), (b:N) WHERE a.id < 3 AND b.id >= 3 MATCH p = allShortestPaths((a)-[:E*]->(b)) RETURN count(*)`),
		cypher(random, `MATCH (b:N), (a:N) WHERE a.twin = 0 AND b.group > 1 MATCH p = allShortestPaths((b)<-[:E*]-(a))
			RETURN count(*), sum(length(p))`),
		cypher(random, `MATCH p = allShortestPaths((b:N)-[:E*]-(a:N {twin: 0})) WHERE b.group > 1 RETURN a.id, count(*)`),
		cypher(random, `MATCH (b:N {group: 2}) OPTIONAL MATCH p = shortestPath((b)-[:E*]->(:N {id: 0})) RETURN sum(length(p))`).inStoreOnly(),
		cypher(random, `MATCH (a:N {id: 0}), (b:N {group: 2}) RETURN sum(length(shortestPath((a)-[:E*]->(b))))`).inStoreOnly(),
		uql(random, `ab().src({twin == 0}).dest({group == 2}).depth(<nodes>).direction(right).shortest() as p return count(p)`).inStoreOnly(),
	}},
}
