package growth

import "testing"

func TestPathQuestionsGrowWithTheGraphAndNotWithItsPaths(t *testing.T) {
	t.Parallel()
	checkKinds(t, pathKinds)
}

var pathKinds = []kind{
	{"where money can go in time order", []question{
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(1, size(r) - 1) WHERE r[i - 1].time < r[i].time)
			RETURN count(DISTINCT b)`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WITH b, relationships(p) AS r
			WHERE none(i IN range(0, size(r) - 2) WHERE r[i].time >= r[i + 1].time) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WITH b, [e IN r | e.time] AS ts
			WHERE reduce(last = head(ts), t IN tail(ts) | CASE WHEN last < t THEN t ELSE 9999999999 END) <> 9999999999
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b)
			WHERE reduce(last = -1, e IN r | CASE WHEN last IS NOT NULL AND e.time > last THEN e.time END) IS NOT NULL
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b)
			WHERE reduce(s = {ok: true, t: -1}, e IN r | {ok: s.ok AND e.time > s.t, t: e.time}).ok RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE reduce(s = [true, -1], e IN r | [s[0] AND e.time > s[1], e.time])[0]
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b)
			WHERE all(i IN range(0, length(p) - 2) WHERE relationships(p)[i].time < relationships(p)[i + 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE size([i IN range(0, size(r) - 2) WHERE r[i].time >= r[i + 1].time]) = 0
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			AND r[0].time >= 2 AND last(r).time < 10 * <nodes> RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N)-[r:E*]->(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN DISTINCT a.id`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>}) RETURN EXISTS { MATCH (a)-[r:E*]->(b)
			WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) } AS reached`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]-(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN DISTINCT b.id`),
		uql(loops, `n({_id == "0"}).re({@E.time > prev_e.time})[:<nodes>].n(as b) with distinct b return count(b), sum(b.id)`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `n({_id == "0"}).e({time > prev_e.time})[:<nodes>].n(as b) return count(dedup(b))`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time})[:<nodes>].n(as b) group by b return b.id`),
		uql(loops, `ab().src({_id == "0"}).dest({_id == "<last>"}).depth(:<nodes>).direction(right).path_ascend(@E.time) as p
			return min(length(p))`),
		ngql(loops, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN DISTINCT id(b)`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*1..<nodes>]->(b)
			WHERE ALL(idx IN range(0, size(r) - 2) WHERE (r[idx]).time < (r[idx + 1]).time) AND ALL(e IN r WHERE e.w < 6)
			RETURN collect(DISTINCT b.group) IS NOT NULL, count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i + 1].time - r[i].time > 0)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time + r[i].w <= r[i + 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b)
			WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time AND r[i + 1].w >= 0.3 * r[i].w)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b)
			WHERE all(i IN range(0, size(r) - 2)
			WHERE datetime({epochSeconds: r[i].time}) + duration('PT1S') <= datetime({epochSeconds: r[i + 1].time})) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E]->+(b)
			WHERE allReduce(s = {last: -1, ok: true}, e IN r | {last: e.time, ok: e.time > s.last}, s.ok) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[f:E]->()-[r:E*]->(b) WHERE f.time < r[0].time
			AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN b.id, max(reduce(m = 99, e IN r | CASE WHEN e.w < m THEN e.w ELSE m END))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN b.id, min(reduce(t = 0, e IN r | t + e.w))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN b.id, max(size(r))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			UNWIND r AS e RETURN count(DISTINCT e)`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time})[:<nodes>].n({_id == "<last>"}) as p
			return length(p) order by length(p) limit 1`),
		uql(loops, `n({_id == "0"}).re().nf({id > prev_n.id})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `ab().src({_id == "<last>"}).dest({_id == "0"}).depth(:<nodes>).direction(left).path_descend(@E.time) as p
			return count(p) > 0`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time})[:<nodes>].n(as b) return size(collect(dedup(b.id)))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WITH b, r, all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) AS ordered
			WHERE ordered RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WITH b, [e IN r | e.time] AS ts
			WHERE all(i IN range(0, size(ts) - 2) WHERE ts[i] < ts[i + 1]) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 1) WHERE i = 0 OR r[i].time > r[i - 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE size(r) = 1 OR all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE reduce(ok = true, i IN range(1, size(r) - 1) | ok AND r[i - 1].time < r[i].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E* (e, n, p | size(relationships(p)) = 1 OR relationships(p)[-2].time < e.time)]->(b)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(pair IN apoc.coll.pairsMin(r) WHERE pair[0].time < pair[1].time)
			RETURN DISTINCT b.id`),
	}},
	{"consecutive edges that fall, tie, keep within a window or change", []question{
		cypher(loops, `MATCH (a:N {id: <last>})<-[r:E*]-(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time > r[i + 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time <= r[i + 1].time)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b)
			WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time AND r[i + 1].time - r[i].time <= 7)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time <= r[i].time + 7)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE abs(r[i + 1].time - r[i].time) <= 7)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].w <> r[i + 1].w) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r*]->(b)
			WHERE all(i IN range(0, size(r) - 2) WHERE type(r[i]) <> type(r[i + 1]) OR type(r[i]) = 'E') RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE all(i IN range(0, length(p) - 1) WHERE nodes(p)[i].id < nodes(p)[i + 1].id)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0}) ((x)-[:E]->(y) WHERE x.id < y.id)+ (b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			AND last(r).time - head(r).time < 2 * <nodes> RETURN DISTINCT b.id`),
		uql(loops, `n({_id == "0"}).re({time >= prev_e.time})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time && time <= prev_e.time + 7})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `n({_id == "0"}).re({w != prev_e.w})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `n({_id == "<last>"}).le({time < prev_e.time})[:<nodes>].n(as b) return distinct b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE e.time >= r[0].time) RETURN DISTINCT b.id`),
	}},
	{"the earliest arrival and the fewest hops in time order", []question{
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN b.id, min(last(r).time)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN r[-1].time AS arrival ORDER BY arrival LIMIT 1`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN max(r[0].time)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN min(last(r).time - head(r).time)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE b <> a AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN b.id, min(size(r))`),
		cypher(loops, `MATCH p = shortestPath((a:N {id: 0})-[r:E*]->(b)) WHERE b <> a
			AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) RETURN b.id, length(p)`),
		cypher(loops, `MATCH p = ANY SHORTEST ((a:N {id: 0})-[r:E]->+(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2)
			WHERE r[i].time < r[i + 1].time)) RETURN length(p)`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time})[:<nodes>].n(as b) as p group by b return b.id, min(length(p))`),
		ngql(loops, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 AND all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN id(b), min(last(r).time)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN min(r[size(r) - 1].time)`),
		uql(loops, `n({_id == "0"}).re({time > prev_e.time})[:<nodes>].n({_id == "<last>"}) as p return min(pedges(p)[length(p) - 1].time)`),
	}},
	{"counting paths", []question{
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN count(*), sum(size(r))`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E*]->(b) RETURN b.id, count(p)`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E]->+(b:N {id: <last>}) RETURN count(p), avg(length(p))`),
		cypher(shortLadder, `MATCH (a:N {id: 0}) RETURN COUNT { (a)-[:E*]->() } AS paths`),
		cypher(shortLadder, `MATCH (a:N {id: 0}) RETURN size([(a)-[:E*]->(b) | b]) AS paths`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E*]->(b) RETURN length(p), count(*)`),
		cypher(shortLadder, `MATCH (a:N {id: 0}) OPTIONAL MATCH p = (a)-[:E*]->(b:N {id: <last>}) RETURN count(p)`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN sum(CASE WHEN b.group = 0 THEN 1 ELSE 0 END)`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			RETURN count(*), sum(size(r))`),
		cypher(shortLadder, `MATCH p = ACYCLIC (a:N {id: 0})-[:E]->+(b:N {id: <last>}) RETURN count(*)`),
		cypher(shortLadder, `MATCH (a:N {id: 0}) CALL apoc.path.expand(a, 'E>', '', 1, -1) YIELD path RETURN count(path)`),
		cypher(shortLadder, `MATCH (a:N {id: 0}), (b:N {id: <last>}) CALL apoc.algo.allSimplePaths(a, b, 'E>', <nodes>) YIELD path RETURN count(*)`),
		cypher(shortLadder, `MATCH (a:N {id: 0}) CALL path.expand(a, ['E>'], [], 1, <nodes>) YIELD result RETURN count(*)`),
		uql(shortLadder, `n({_id == "0"}).re({@E.time > prev_e.time})[:<nodes>].n(as b) as p return count(p), sum(length(p))`),
		uql(shortLadder, `ab().src({_id == "0"}).dest({_id == "<last>"}).depth(:<nodes>).direction(right).edge_filter({@E}) as p return count(p)`),
		ngql(shortLadder, `FIND ALL PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD count(*) AS n`),
		ngql(shortLadder, `FIND NOLOOP PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD count($-.p) AS n`),
		ngql(shortLadder, `MATCH p = (a)-[:E*]->(b) WHERE id(a) == 0 RETURN id(b), count(p)`),
		ngql(shortLadder, `GO 1 TO <nodes> STEPS FROM 0 OVER E YIELD dst(edge) AS d | YIELD count(*) AS n`),
		cypher(shortLadder, `MATCH (a:N {id: 0}) CALL (a) { MATCH p = (a)-[:E*]->(b) RETURN count(p) AS n } RETURN n`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[r*]->(b:N {id: <last>}) RETURN any(e IN r WHERE e:F) AS cut, count(*)`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN count(CASE WHEN all(e IN r WHERE e.w < 6) THEN 1 END), count(*)`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN r[0].time, count(*)`),
		cypher(shortLadder, `MATCH p = (a:N)-[:E*]->(b) WHERE NOT ()-->(a) AND NOT (b)-->() RETURN count(p)`),
		cypher(shortLadder, `MATCH p = (a:N)-[:E*]->(b:N {id: <last>}) RETURN a.id, count(p)`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E*]->(b) RETURN b.id, count(*) AS n ORDER BY n DESC, b.id LIMIT 3`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E*]->(m) MATCH (m)-[:F]->(b) RETURN count(*)`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0}) (()-[:E]->()-[:E]->())+ (b:N {id: <last>}) RETURN count(*)`),
		uql(shortLadder, `n({_id == "0"}).re({@E})[:<nodes>].n(as b) as p group by b return b.id, count(p)`),
		ngql(shortLadder, `FIND ALL PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD length($-.p) AS hops
			| GROUP BY $-.hops YIELD $-.hops AS hops, count(*) AS n`),
		ngql(shortLadder, `GO 1 TO <nodes> STEPS FROM 0 OVER E YIELD dst(edge) AS b, E.w AS w | GROUP BY $-.b YIELD $-.b AS b, sum($-.w) AS w`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[:E*]->(m:N {id: <middle>})-[:E*]->(b:N {id: <last>}) RETURN count(*)`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) RETURN size(collect(p))`),
	}},
	{"counting shortest paths", []question{
		cypher(shortLadder, `MATCH p = allShortestPaths((a:N {id: 0})-[:E*]->(b:N {id: <last>})) RETURN count(p)`),
		cypher(grid, `MATCH p = allShortestPaths((a:N {id: 0})-[:E*]->(b)) WHERE b <> a RETURN b.id, count(*)`),
		cypher(grid, `MATCH p = ALL SHORTEST (a:N {id: 0})-[:E]->+(b:N {id: <last>}) RETURN count(*), min(length(p))`),
		cypher(grid, `MATCH p = allShortestPaths((a:N {id: 0})-[:E*]-(b:N {id: <last>})) RETURN length(p), count(*)`),
		cypher(grid, `MATCH p = SHORTEST 1 GROUPS (a:N {id: 0})-[:E]->+(b:N {id: <last>}) RETURN count(*)`),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *ALLSHORTEST (e, n | 1) total]->(b:N {id: <last>}) RETURN count(*)`),
		cypher(grid, `MATCH p = allShortestPaths((a:N {id: 0})-[:E*]->(b:N {id: <last>})) UNWIND nodes(p) AS n RETURN count(DISTINCT n)`),
		cypher(grid, `MATCH p = allShortestPaths((a:N {id: 0})-[:E*]->(b:N {id: <last>}))
			RETURN min(reduce(t = 0, e IN relationships(p) | t + e.w))`),
		uql(grid, `n({_id == "0"}).re()[*:<nodes>].n({_id == "<last>"}) as p return count(p)`),
		uql(grid, `ab().src({_id == "0"}).dest({_id == "<last>"}).depth(<nodes>).direction(right).shortest() as p return count(p)`),
		ngql(grid, `FIND SHORTEST PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD count(*) AS n`),
		ngql(grid, `MATCH p = allShortestPaths((a)-[:E*..<nodes>]->(b)) WHERE id(a) == 0 AND id(b) == <last> RETURN count(p)`),
	}},
	{"patterns of several phases", []question{
		cypher(loops, `MATCH (a:N {id: 0})-[:E* (e, n | e.w % 2 = 1)]->()-[:E* (e, n | e.w % 2 = 0)]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[e:E WHERE e.w <= 5]->+(m) MATCH (m)-[f:E WHERE f.w > 5]->+(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->()-[:F*]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->()-[:F]->()-[:E*]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(m), (m)-[:F*]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(m) WITH m MATCH (m)-[:F*]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(m) WITH DISTINCT m MATCH (m)-[:F*]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(m) OPTIONAL MATCH (m)-[:F]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0}) (()-[e:E WHERE e.w <= 5]->()-[f:E WHERE f.w > 1]->())+ (b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0}) (()-[:E]->()-[:E]->()-[:F]->())+ (b) RETURN DISTINCT b.id`),
		uql(loops, `n({_id == "0"}).re({@E})[:<nodes>].n().re({@F})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `n({_id == "0"}).re({@E})[:<nodes>].n(as m) n(m).re({@F})[:<nodes>].n(as b) return distinct b.id`),
		ngql(loops, `MATCH (a)-[:E*]->()-[:F*]->(b) WHERE id(a) == 0 RETURN DISTINCT id(b)`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.expandConfig(a, {relationshipFilter: 'E>,E>,F>'}) YIELD path
			RETURN DISTINCT last(nodes(path)).id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(m {group: 2})-[:E*]->(b) RETURN DISTINCT b.id`).inStoreOnly(),
	}},
	{"computed filters and pure functions of the host", []question{
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE e.w % 2 = 1) RETURN DISTINCT b.id`),
		cypher(loops, `WITH range(1, 9, 2) AS wanted MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE abs(e.w) IN wanted)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE 10 / e.w > 1) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE NOT any(e IN r WHERE toString(e.w) STARTS WITH '2') RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE NOT 2 IN [e IN r | e.w] RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE apoc.coll.max([e IN r | e.w]) < 6 RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE all(n IN nodes(p) WHERE n.id % 4 < 3) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE all(n IN nodes(p) WHERE EXISTS { (n)-[:E]->() }) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (x:N {id: 3}) MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE NOT x IN nodes(p) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE startNode(e).id < endNode(e).id) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE e.w < 6) OR b.group = 1 RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE isOdd(e.w)) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE isBefore(r[i].time, r[i + 1].time))
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = shortestPath((a:N {id: 0})-[r:E*]->(b:N {id: <last>})) WHERE all(e IN r WHERE isOdd(e.w)) RETURN length(p)`),
		uql(loops, `n({_id == "0"}).re({isOdd(w)})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `n({_id == "0"}).re({w % 2 == 1})[:<nodes>].n(as b) return distinct b.id`),
		uql(loops, `khop().src({_id == "0"}).depth(:<nodes>).direction(right).edge_filter({w % 2 == 1}) as b return count(b)`),
		ngql(loops, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 AND all(e IN r WHERE isOdd(e.w)) RETURN DISTINCT id(b)`),
		ngql(loops, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 AND all(e IN r WHERE e.w % 2 == 1) RETURN DISTINCT id(b)`),
		ngql(ladder, `GO 1 TO <nodes> STEPS FROM 0 OVER E WHERE E.w % 2 == 1 YIELD DISTINCT dst(edge) AS b`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE reduce(ok = true, e IN r | ok AND e.w < 6) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(w IN [e IN r | e.w] WHERE w < 6) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*]->(b) WHERE all(n IN nodes(p)[1..-1] WHERE n.id % 4 <> 3) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*]->(b) WHERE all(n IN tail(nodes(p)) WHERE n.id > a.id) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*]->(b) WHERE all(n IN nodes(p) WHERE COUNT { (n)--() } < 50) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r[1..] WHERE e.w < 6) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r*]->(b) WHERE all(e IN r WHERE e:E) OR all(e IN r WHERE e:F) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE all(n IN nodes(p) WHERE single(m IN nodes(p) WHERE m = n))
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE size(apoc.coll.toSet(nodes(p))) = size(nodes(p)) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE isEmpty([e IN r WHERE e.w > 5]) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE [e IN r WHERE e.w > 5] = [] RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r*]->(b) WHERE all(e IN r WHERE type(e) = type(r[0])) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WHERE none(x IN [3, 7] WHERE x IN [n IN nodes(p) | n.id]) RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) WHERE all(x IN [3, 7] WHERE x IN [n IN nodes(p) | n.id])
			RETURN min(length(p))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE size([e IN r WHERE e.w % 2 = 1]) = size(r) RETURN DISTINCT b.id`),
	}},
	{"reaching from many starts", []question{
		cypher(random, `MATCH (a:N)-[:E*]->(b) WHERE a.id < <middle> RETURN DISTINCT b.id`),
		cypher(random, `MATCH (a:N {group: 1})-[:E*]->(b) RETURN count(DISTINCT b)`),
		cypher(random, `UNWIND range(0, <middle>) AS i MATCH (:N {id: i})-[:E*]->(b) RETURN DISTINCT b.id`),
		cypher(random, `MATCH (a:N {group: 1}) WITH collect(a) AS starts UNWIND starts AS a MATCH (a)-[:E*]->(b) RETURN count(DISTINCT b)`),
		cypher(random, `MATCH (b:N) WHERE EXISTS { (:N {id: 0})-[:E*]->(b) } RETURN count(b)`),
		cypher(random, `MATCH (a:N {group: 1}) CALL (a) { MATCH (a)-[:E*]->(b) RETURN b } RETURN count(DISTINCT b)`),
		uql(random, `n({id < <middle>}).re()[:<nodes>].n(as b) return distinct b.id`),
		ngql(random, `MATCH (a:N)-[:E*]->(b) WHERE a.N.id < <middle> RETURN count(DISTINCT b)`),
		cypher(random, `MATCH (b:N) WHERE NOT (b)-[:E*]->(:N {id: 0}) RETURN count(b)`),
		cypher(random, `MATCH (a:N {group: 1}) CALL apoc.path.subgraphNodes(a, {relationshipFilter: 'E>'}) YIELD node
			RETURN count(DISTINCT node)`),
	}},
	{"a search in a statement that writes", []question{
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) WITH DISTINCT b SET b.x = 0.0 RETURN count(*)`).inStoreOnly(),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(e IN r WHERE e.w % 2 = 1) WITH DISTINCT b SET b.x = 0.0 RETURN count(*)`).inStoreOnly(),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)
			WITH DISTINCT b SET b.x = 0.0 RETURN count(*)`).inStoreOnly(),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WITH b, min(reduce(t = 0, e IN r | t + e.w)) AS cost SET b.x = 0.0 RETURN sum(cost)`).inStoreOnly(),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) SET b.x = 0.0 RETURN count(DISTINCT b)`).inStoreOnly(),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) SET b:N RETURN count(DISTINCT b)`).inStoreOnly(),
		cypher(loops, `MATCH (a:N {id: 0}) SET a.x = 0.0 WITH a MATCH (a)-[:E*]->(b) RETURN count(DISTINCT b)`).inStoreOnly(),
		uql(loops, `n({_id == "0"}).re()[:<nodes>].n(as b) with distinct b update().nodes(b).set({x: 0.0}) return count(b)`).inStoreOnly(),
	}},
	// The answer has a row for each pair.
	{"distances between all pairs", []question{
		cypher(shortLadder, `MATCH (a:N)-[r:E *BFS]->(b) RETURN count(*), sum(size(r))`).grows(quadratic),
		cypher(shortLadder, `MATCH (a:N)-[r:E*]->(b) WHERE a <> b WITH a, b, min(size(r)) AS d RETURN count(*), sum(d)`).grows(quadratic),
		cypher(grid, `MATCH (a:N), (b:N) WHERE a <> b MATCH p = shortestPath((a)-[:E*]->(b)) RETURN max(length(p))`).grows(quadratic),
		cypher(shortLadder, `MATCH (a:N)-[:E*]->(b) RETURN a.id, count(DISTINCT b)`).grows(quadratic),
	}},
	{"rolling up a bill of materials", []question{
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE NOT (b)-[:E]->() RETURN b.id, sum(reduce(q = 1, e IN r | q * (1 + e.w / 6)))`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN b.id, sum(reduce(q = 1.0, e IN r | q * e.share))`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[:E*]->(b) WITH b, reduce(q = 1.0, e IN relationships(p) | e.share * q) AS q
			RETURN sum(q * b.group)`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN b.id, sum(reduce(q = 1.0, s IN [e IN r | e.share] | q * s))`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN sum(reduce(t = 0, e IN r | t + e.w)), avg(reduce(t = 0, e IN r | t + e.w))`),
		ngql(shortLadder, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 RETURN id(b), sum(reduce(q = 1.0, e IN r | q * e.share))`),
		uql(shortLadder, `n({_id == "0"}).re({@E})[:<nodes>].n(as b) as p group by b
			return b.id, sum(reduce(q = 1.0, e in pedges(p) | q * e.share))`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) WITH b, sum(reduce(q = 1.0, e IN r | q * e.share)) AS owned WHERE owned > 0.25
			RETURN count(b)`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN b.id, count(*), min(size(r)), max(size(r))`),
		cypher(shortLadder, `MATCH p = (a:N {id: 0})-[r:E*]->(b) RETURN b.id, sum(0.5 ^ length(p))`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN b.id, sum(reduce(q = 1.0, e IN r | q * e.w / 8)) > 0`),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN b.id, sum(reduce(q = 100.0, e IN r | q * e.share * 100 / 100.0))`),
	}},
	{"the critical, longest and widest path", []question{
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN max(reduce(t = 0, e IN r | t + e.time))`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[r:E*]->(b) WITH p, reduce(t = 0, e IN r | t + e.time) AS total ORDER BY total DESC LIMIT 1
			RETURN total, size(nodes(p))`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[*]->(b) RETURN b.id, max(length(p))`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[*]->(b) RETURN length(p) ORDER BY length(p) DESC LIMIT 1`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN max(reduce(m = 1000, e IN r | CASE WHEN e.w < m THEN e.w ELSE m END))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN reduce(m = 0, e IN r | CASE WHEN e.w > m THEN e.w ELSE m END) AS worst ORDER BY worst LIMIT 1`),
		uql(ladder, `n({_id == "0"}).re()[:<nodes>].n() as p return max(length(p))`),
		uql(ladder, `n({_id == "0"}).re()[:<nodes>].n() as p order by length(p) desc limit 1 return length(p)`),
		ngql(ladder, `MATCH p = (a)-[r:E*]->(b) WHERE id(a) == 0 RETURN max(reduce(t = 0, e IN r | t + e.time))`),
		ngql(ladder, `FIND ALL PATH FROM 0 TO <last> OVER * UPTO <nodes> STEPS YIELD path AS p | YIELD max(length($-.p)) AS longest`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[*]->(b) WHERE NOT (b)-->() RETURN size(nodes(p)) AS depth ORDER BY depth DESC LIMIT 1`),
		cypher(ladder, `MATCH p = (a:N)-[*]->(b:N {id: <last>}) RETURN a.id, max(length(p))`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN max(reduce(t = 0, e IN r | CASE WHEN t > e.time THEN t ELSE e.time END + e.w))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN min(reduce(t = 0, e IN r | CASE WHEN t > e.time THEN t ELSE e.time END + e.w))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN max(reduce(m = 99, e IN r | apoc.coll.min([m, e.w])))`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN apoc.coll.min([e IN r | e.w]) AS width, length(p) AS hops
			ORDER BY width DESC, hops LIMIT 1`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0.0, e IN r | t - log(e.share)))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN max(reduce(m = head(r).w, e IN r | CASE WHEN e.w < m THEN e.w ELSE m END))`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN max(apoc.coll.sum([e IN r | e.w]))`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) UNWIND r AS e WITH p, sum(e.w) AS total RETURN max(total)`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) UNWIND r AS e WITH p, min(e.w) AS width RETURN max(width)`),
		uql(ladder, `n({_id == "0"}).re()[:<nodes>].n({_id == "<last>"}) as p call { with p uncollect pedges(p) as e
			return sum(e.w) as total } return max(total)`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WITH p ORDER BY reduce(t = 0, e IN relationships(p) | t + e.w) DESC
			WITH collect(p)[0] AS p RETURN length(p)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN max(reduce(q = 1.0, e IN r | q * e.share))`),
		cypher(ladder, `MATCH p = (a:N)-[:E*]->(b) RETURN max(length(p))`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[*]->(b) RETURN max(reduce(t = 0, n IN nodes(p) | t + n.group))`).inStoreOnly(),
	}},
	{"ends that are far away", []question{
		cypher(ladder, `MATCH (a:N {id: 0})-[:E*<middle>..<nodes>]->(b) RETURN count(DISTINCT b)`),
		cypher(ladder, `MATCH (a:N {id: 0})-[:E*6..]->(b) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*3..]->(b) RETURN DISTINCT b.id`),
		uql(ladder, `n({_id == "0"}).re({@E})[<middle>:<nodes>].n(as b) return count(dedup(b))`),
		ngql(ladder, `GO <middle> STEPS FROM 0 OVER E YIELD DISTINCT dst(edge) AS b | YIELD count(*) AS n`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[*]->(b) WHERE length(p) % 2 = 0 RETURN DISTINCT b.id`),
	}},
	{"by way of some edge or node", []question{
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE any(e IN r WHERE e.w = 2) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE any(e IN r WHERE e.w % 2 = 0) RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (a:N {id: 0})-[:E*0..]->()-[:E {w: 3}]->()-[:E*0..]->(b) RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r*]->(b) WHERE 'F' IN [e IN r | type(e)] RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r*]->(b) WHERE single(e IN r WHERE e:F) RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[r*]->(b) WHERE any(n IN nodes(p) WHERE n.group = 3) AND any(e IN r WHERE e:F)
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = shortestPath((a:N {id: 0})-[:E*]->(b:N {id: <last>})) WHERE any(n IN nodes(p) WHERE n.id = 3)
			RETURN length(p)`),
		cypher(grid, `MATCH (m:N {id: <middle>}) MATCH p = shortestPath((a:N {id: 0})-[:E*]->(b:N {id: <last>})) WHERE m IN nodes(p)
			RETURN length(p)`),
		uql(ladder, `n({_id == "0"}).re()[:<nodes>].n({_id == "<middle>"}).re()[:<nodes>].n(as b) return distinct b.id`),
		ngql(ladder, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 AND any(e IN r WHERE e.w == 3) RETURN DISTINCT id(b)`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[:E*]->(:N {id: <middle>})-[:E*]->(b:N {id: <last>}) RETURN length(p)
			ORDER BY length(p) LIMIT 1`),
		cypher(grid, `MATCH p = ANY SHORTEST (a:N {id: 0})-[:E]->+(:N {id: <middle>})-[:E]->+(b:N {id: <last>}) RETURN length(p)`),
	}},
	{"a limit on how often something occurs, and allReduce", []question{
		cypher(loops, `MATCH (a:N {id: 0})-[r*]->(b) WHERE size([e IN r WHERE type(e) = 'F']) <= 2 RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r*]->(b) WHERE size([e IN r WHERE e:F]) = 2 RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r*]->(b:N {id: <last>}) WHERE reduce(n = 0, e IN r | n + CASE WHEN e:F THEN 1 ELSE 0 END) < 3
			RETURN min(size(r))`),
		cypher(loops, `MATCH (a:N {id: 0})-[r*]->(b) WHERE reduce(n = 0, e IN r | CASE WHEN e:F THEN n + 1 ELSE n END) < 3
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH p = shortestPath((a:N {id: 0})-[r*]->(b:N {id: <last>})) WHERE size([e IN r WHERE e:F]) <= 1 RETURN length(p)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E]->+(b) WHERE allReduce(t = 0, e IN r | t + e.w, t <= 2 * <nodes>) RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E]->+(b)
			WHERE allReduce(fuel = 12, e IN r | CASE WHEN e.w = 1 THEN 12 ELSE fuel - e.w END, fuel >= 0) RETURN DISTINCT b.id`),
		ngql(loops, `MATCH (a)-[r:E|F*]->(b) WHERE id(a) == 0 AND size([e IN r WHERE type(e) == "F"]) <= 2 RETURN DISTINCT id(b)`),
	}},
	{"everything between two nodes", []question{
		cypher(ladder, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) UNWIND relationships(p) AS e WITH DISTINCT e
			RETURN count(*), sum(e.time)`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) UNWIND nodes(p) AS n RETURN DISTINCT n.id`),
		cypher(ladder, `MATCH (a:N {id: 0})-[:E*0..]->()-[e:E]->()-[:E*0..]->(b:N {id: <last>}) RETURN count(DISTINCT e)`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b) UNWIND r AS e RETURN DISTINCT startNode(e).id, endNode(e).id`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) UNWIND r AS e RETURN max(e.time)`),
		uql(ladder, `n({_id == "0"}).re({@E})[:<nodes>].n({_id == "<last>"}) as p uncollect pnodes(p) as x return distinct x.id`),
		ngql(ladder, `FIND ALL PATH WITH PROP FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | UNWIND relationships($-.p) AS e
			| YIELD DISTINCT $-.e AS e | YIELD count(*) AS n, sum($-.e.time) AS s`),
		ngql(ladder, `FIND NOLOOP PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | UNWIND nodes($-.p) AS n
			| YIELD DISTINCT id($-.n) AS id`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) WITH collect(p) AS paths UNWIND paths AS p UNWIND nodes(p) AS n
			RETURN count(DISTINCT n)`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) UNWIND [n IN nodes(p) | n.id] AS id RETURN DISTINCT id`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) UNWIND r AS e RETURN count(DISTINCT e)`),
	}},
	{"common descendants and the nearest common ancestor", []question{
		cypher(ladder, `MATCH (:N {id: 1})-[:E*]->(b) MATCH (:N {id: 2})-[:E*]->(b) RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (:N {id: 1})-[:E*]->(b) WHERE (:N {id: 2})-[:E*]->(b) RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (:N {id: 1})-[:E*]->(b) WHERE NOT EXISTS { (:N {id: <middle>})-[:E*]->(b) } RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH p = (:N {id: <last>})<-[:E*]-(c)-[:E*]->(:N {id: <middle> + 1}) RETURN c.id ORDER BY length(p), c.id LIMIT 1`),
		cypher(ladder, `MATCH (a:N)-[:E*]->(b) WHERE a.id IN [1, 2, 5] WITH b, count(DISTINCT a) AS n WHERE n = 3 RETURN count(b)`),
		uql(ladder, `n({_id == "1"}).re()[:<nodes>].n(as b) n({_id == "2"}).re()[:<nodes>].n(b) return distinct b.id`),
		ngql(ladder, `GO 1 TO <nodes> STEPS FROM 1 OVER E YIELD DISTINCT dst(edge) AS b
			INTERSECT GO 1 TO <nodes> STEPS FROM 2 OVER E YIELD DISTINCT dst(edge) AS b`),
		cypher(ladder, `MATCH p = (:N {id: <last>})<-[:E*]-(c), q = (:N {id: <middle> + 1})<-[:E*]-(c) RETURN c.id
			ORDER BY length(p) + length(q) LIMIT 1`),
		cypher(ladder, `MATCH p = (:N {id: <last>})<-[:E*]-(c) MATCH q = (:N {id: <middle> + 1})<-[:E*]-(c)
			RETURN c.id, min(length(p) + length(q)) AS d ORDER BY d LIMIT 1`),
	}},
	{"the cheapest route", []question{
		cypher(grid, `MATCH (a:N {id: 0})-[:E *WSHORTEST (e, n | e.w) total]->(b:N {id: <last>}) RETURN total`),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *WSHORTEST <nodes> (e, n | e.w) total]->(b:N {id: <last>}) RETURN total`),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *ALLSHORTEST (e, n | e.w) total]->(b:N {id: <last>}) RETURN total`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0, e IN r | t + e.w))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE b <> a
			RETURN b.id, min(reduce(t = 0.0, e IN r | t + e.w * e.share + coalesce(e.time, 1)))`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN reduce(t = 0, e IN r | t + e.w) AS cost, length(p) AS hops
			ORDER BY cost, hops LIMIT 1`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN reduce(t = 0, e IN r | t + e.w) AS cost, length(p) AS hops
			ORDER BY hops, cost LIMIT 1`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0, e IN r | t + e.w) + 2 * length(p))`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN min(reduce(t = 0, e IN r | t + e.w) + reduce(t = 0, n IN nodes(p) | t + n.group))`),
		cypher(grid, `MATCH (a:N {id: 0}), (b:N {id: <last>}) CALL apoc.algo.dijkstra(a, b, 'E>', 'w') YIELD weight RETURN weight`),
		cypher(grid, `MATCH (a:N {id: 0}), (b:N {id: <last>}) CALL apoc.algo.aStar(a, b, 'E>', 'w', 'x', 'y') YIELD weight RETURN weight`),
		cypher(grid, `UNWIND range(0, 2) AS i UNWIND range(<last> - 2, <last>) AS j
			MATCH (:N {id: i})-[:E *WSHORTEST (e, n | e.w) total]->(:N {id: j}) RETURN sum(total)`),
		uql(grid, `ab().src({_id == "0"}).dest({_id == "<last>"}).depth(<nodes>).direction(right).shortest(@E.w) as p call {
			with p uncollect pedges(p) as e return sum(e.w) as total } return min(total)`),
		ngql(grid, `MATCH (a)-[r:E*]->(b) WHERE id(a) == 0 AND id(b) == <last> RETURN min(reduce(t = 0, e IN r | t + e.w))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WITH [e IN r | e.w] AS ws RETURN min(reduce(t = 0, w IN ws | t + w))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WITH r ORDER BY reduce(t = 0, e IN r | t + e.w) LIMIT 1
			RETURN reduce(t = 0, e IN r | t + e.w)`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0, e IN r | t + toInteger(e.w)))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN round(min(reduce(t = 0.0, e IN r | t + e.w)) / 60, 2)`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN reduce(t = 0, e IN r | t + e.w) / 60.0 AS hours
			ORDER BY hours LIMIT 1`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0, e IN r | t + e.w)), min(size(r))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN min(reduce(t = 0, e IN r | CASE WHEN e.time > 5 THEN t + 2 * e.w ELSE t + e.w END))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN min(reduce(t = 0, e IN r | t + CASE WHEN isOdd(e.w) THEN 1 ELSE 2 END))`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN min(reduce(s = {cost: 0, hops: 0}, e IN r | {cost: s.cost + e.w, hops: s.hops + 1}).cost)`),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *KSHORTEST | 3]->(b:N {id: <last>}) RETURN count(*)`),
		cypher(grid, `MATCH p = SHORTEST 3 (a:N {id: 0})-[:E]->+(b:N {id: <last>}) RETURN length(p)`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) RETURN length(p) ORDER BY length(p) LIMIT 3`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0, e IN r | t + e.w - 4))`),
		ngql(grid, `FIND ALL PATH WITH PROP FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p
			| YIELD min(reduce(t = 0, e IN relationships($-.p) | t + e.w)) AS cost`),
		uql(grid, `n({_id == "0"}).re()[:<nodes>].n({_id == "<last>"}) as p return min(reduce(t = 0, e in pedges(p) | t + e.w))`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN reduce(t = 0, e IN r | t + e.w) AS cost
			ORDER BY cost LIMIT 3`).inStoreOnly(),
		ngql(grid, `FIND ALL PATH WITH PROP FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p
			| YIELD reduce(t = 0, e IN relationships($-.p) | t + e.w) AS cost | ORDER BY $-.cost | LIMIT 1`),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) RETURN min(reduce(t = 0, i IN range(0, size(r) - 1) | t + r[i].w))`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b) WHERE b <> a WITH b, reduce(t = 0, e IN r | t + e.w) AS cost ORDER BY cost
			RETURN b.id, head(collect(cost))`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			RETURN reduce(t = 0, e IN r | t + e.w) AS cost, reduce(t = 0, e IN r | t + e.time) AS time
			ORDER BY cost, time DESC LIMIT 1`).inStoreOnly(),
		cypher(grid, `MATCH (a:N {id: 0}), (b:N) WHERE b <> a CALL apoc.algo.dijkstra(a, b, 'E>', 'w') YIELD weight RETURN sum(weight)`),
	}},
	// Only the neighbourhood of the start is searched, however large the graph.
	{"a search that stops at a bound or a full top-k", []question{
		cypher(grid, `MATCH (a:N {id: 0})-[:E *WSHORTEST (e, n | e.w) total]->(b) WHERE total <= 12 RETURN b.id, total`).grows(constant),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *WSHORTEST (e, n | e.w) total]->(b) RETURN total ORDER BY total LIMIT 5`).grows(constant),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *WSHORTEST (e, n | e.w) total]->(b) WHERE b.id % 2 = 1 WITH total ORDER BY total LIMIT 3
			RETURN sum(total)`).grows(constant),
		cypher(grid, `MATCH (a:N {id: 0})-[:E *WSHORTEST (e, n | e.w) total]->(b) RETURN b.id, total ORDER BY total, b.id LIMIT 5`).grows(constant),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE reduce(t = 0, e IN r | t + e.w) <= 12 RETURN DISTINCT b.id`).grows(constant),
		cypher(grid, `MATCH p = shortestPath((a:N {id: 0})-[:E*]->(b)) WHERE b <> a RETURN length(p) ORDER BY length(p) LIMIT 4`).grows(constant),
	}},
	// Each node keeps a path for each total that the budget allows, and the budget grows with the graph.
	{"a route within a budget", []question{
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE reduce(t = 0, e IN r | t + e.time) < 10 * sqrt(<nodes>)
			RETURN reduce(t = 0, e IN r | t + e.w) AS cost ORDER BY cost LIMIT 1`).grows(quadratic),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>})
			WITH reduce(t = 0, e IN r | t + e.w) AS cost, reduce(t = 0, e IN r | t + e.time) AS time
			WHERE time < 10 * sqrt(<nodes>) RETURN min(cost)`).grows(quadratic),
		cypher(grid, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE reduce(t = 0, e IN r | t + e.w) < <nodes> RETURN DISTINCT b.id`),
		cypher(ladder, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE reduce(t = 0, e IN r | t + e.w) < 2 * <nodes>
			RETURN max(reduce(t = 0, e IN r | t + e.time))`).grows(quadratic),
		cypher(shortLadder, `MATCH (a:N {id: 0})-[r:E*]->(b:N {id: <last>}) WHERE reduce(t = 0, e IN r | t + e.w) < 2 * <nodes> RETURN count(*)`).grows(quadratic),
	}},
	{"what is read after the search", []question{
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) RETURN count(p) > 0`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b:N {id: <last>}) WITH count(*) AS n RETURN CASE WHEN n = 0 THEN 'no' ELSE 'yes' END`),
		cypher(ladder, `MATCH p = (a:N {id: 0})-[:E*]->(b) WITH DISTINCT b, length(p) AS hops RETURN count(*), sum(hops)`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WITH b.group * 2 AS key, length(p) AS hops RETURN key, min(hops)`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) WITH b.id % 3 AS key, b RETURN key, count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) RETURN size(collect(DISTINCT b.group)), max(b.id)`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) RETURN b.id AS id UNION MATCH (a:N {id: 0})<-[:E*]-(b) RETURN b.id AS id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) WITH b ORDER BY b.id RETURN collect(DISTINCT b.id)`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) RETURN DISTINCT b.id ORDER BY b.id DESC LIMIT 3`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) RETURN b.id ORDER BY b.id DESC LIMIT 1`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) RETURN DISTINCT r[0].time, b.id`),
		cypher(random, `MATCH (a:N {id: 0})-[:E]->(m)-[:E*]-(b) RETURN count(DISTINCT b)`),
		cypher(random, `MATCH (a:N {id: 0})-[:E*]-(m)-[:E]->(b) RETURN count(DISTINCT b)`),
		cypher(random, `MATCH (a:N {id: 0})-[:E*2..]-(b) RETURN count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL path.expand(a, ['E>'], [], 1, <nodes>) YIELD result RETURN DISTINCT last(nodes(result)).id`),
		uql(loops, `n({_id == "0"}).re()[:<nodes>].n({_id == "<last>"}) as p return count(p) > 0`),
		uql(loops, `n({_id == "0"}).re()[:<nodes>].n(as b).no_circle() return distinct b.id`),
		ngql(loops, `FIND ALL PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD count(*) > 0 AS reached`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>}) RETURN exists((a)-[:E*]->(b))`),
		cypher(loops, `MATCH (a:N {id: 0}) OPTIONAL MATCH p = (a)-[:E*]->(b:N {id: <last>}) RETURN p IS NOT NULL LIMIT 1`),
		cypher(loops, `MATCH (a:N {id: 0}) OPTIONAL MATCH (a)-[:E*]->(b) RETURN a.id, count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0}) RETURN size(COLLECT { MATCH (a)-[:E*]->(b) RETURN DISTINCT b })`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) UNWIND labels(b) AS label RETURN label, count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) RETURN DISTINCT b {.id, .group}`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WITH b, min(length(p)) AS d RETURN d, count(*)`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) RETURN b.id, min(size(nodes(p)))`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r:E*]->(b) WHERE all(n IN nodes(p) WHERE n.id <= b.id) AND b.id = <middle>
			RETURN DISTINCT b.id`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) WHERE COUNT { (b)-[:E]->() } > 1 RETURN count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0}) (()-[:E]->() ){1,} (b) RETURN count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0}) ((x)-[e:E]->(y) WHERE e.w < 6 AND y.id > x.id)+ (b) RETURN b.id, min(size(e))`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.subgraphNodes(a, {relationshipFilter: 'E>'}) YIELD node RETURN count(node)`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.spanningTree(a, {relationshipFilter: 'E>'}) YIELD path RETURN sum(length(path))`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.expand(a, 'E>', '', 1, -1) YIELD path RETURN count(DISTINCT last(nodes(path)))`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL path.subgraph_nodes(a, {relationshipFilter: ['E>']}) YIELD nodes RETURN count(nodes)`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>}) CALL apoc.algo.allSimplePaths(a, b, 'E>', <nodes>) YIELD path
			RETURN min(length(path))`),
		ngql(random, `GO 1 TO 8 STEPS FROM 0 OVER E YIELD DISTINCT dst(edge) AS b`),
		ngql(random, `GO 12 STEPS FROM 0 OVER E YIELD dst(edge) AS b | GROUP BY $-.b YIELD $-.b AS b, count(*) AS n`),
		ngql(loops, `GET SUBGRAPH <nodes> STEPS FROM 0 OUT E YIELD VERTICES AS v | YIELD sum(size($-.v)) AS n`),
		ngql(loops, `FIND NOLOOP PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD min(length($-.p)) AS hops`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.expand(a, 'E>', '', 1, -1) YIELD path RETURN DISTINCT last(nodes(path)).id`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.expandConfig(a, {relationshipFilter: 'E>', uniqueness: 'NODE_PATH'}) YIELD path
			RETURN last(nodes(path)).id, min(length(path))`),
		cypher(loops, `MATCH (a:N {id: 0}) CALL apoc.path.expandConfig(a, {relationshipFilter: 'E>', bfs: false}) YIELD path
			RETURN DISTINCT last(nodes(path)).id`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>})
			CALL apoc.path.expandConfig(a, {relationshipFilter: 'E>', terminatorNodes: [b], limit: 1}) YIELD path
			RETURN length(path)`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>}) RETURN COUNT { (a)-[:E*]->(b) } >= 1`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>}) RETURN size([(a)-[:E*]->(b) | 1]) > 0`),
		cypher(loops, `MATCH (a:N {id: 0}) OPTIONAL MATCH p = (a)-[:E*]->(b:N {id: <last>}) RETURN DISTINCT p IS NOT NULL`),
		cypher(loops, `MATCH (a:N {id: 0}), (b:N {id: <last>}) RETURN COUNT { (a)-[:E*]->(b) } >= 1, size([(a)-[:E*]->(b) | 1]) > 0`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(b) WITH b, collect(length(p)) AS ds RETURN b.id, apoc.coll.min(ds)`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) RETURN size(apoc.coll.toSet(collect(b)))`),
		cypher(loops, `MATCH (a:N {id: 0}) RETURN size(apoc.coll.toSet([(a)-[:E*]->(b) | b.id]))`),
		cypher(loops, `MATCH (a:N {id: 0})-[:E*]->(b) WITH collect(b) AS found UNWIND found AS b RETURN count(DISTINCT b)`),
		cypher(loops, `MATCH (a:N {id: 0})-[r:E*]->(b) WHERE b.group = a.group RETURN DISTINCT b.id`).inStoreOnly(),
	}},
	// Asking of every node whether it is on a cycle takes a search for each.
	{"a few paths or cycles, in no order", []question{
		cypher(grid, `MATCH p = (a:N {id: 0})-[*]->(b:N {id: <last>}) WITH p LIMIT 10 RETURN count(p)`),
		cypher(random, `MATCH p = (a:N {id: 0})-[*]->(b:N {id: <last>}) WITH p LIMIT 1 RETURN length(p) < 20`),
		cypher(random, `MATCH p = (a:N {id: 0})-[*]->(a) WITH p LIMIT 10 RETURN count(p), max(length(p)) < 30`),
		cypher(grid, `MATCH p = (a:N {id: 0})-[*]-(a) WITH p LIMIT 10 RETURN count(nodes(p))`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[r*]->(a) WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time) WITH p LIMIT 1
			RETURN count(p)`),
		cypher(loops, `MATCH p = (a:N {id: 0})-[:E*]->(a) RETURN min(length(p))`),
		cypher(loops, `MATCH (a:N) WHERE (a)-[:E*]->(a) RETURN count(a)`).grows(quadratic),
		uql(grid, `n({_id == "0"}).re()[:<nodes>].n({_id == "<last>"}) as p limit 10 return count(p)`),
		ngql(grid, `FIND NOLOOP PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | LIMIT 10 | YIELD count(*) AS n`),
	}},
	{"selectors among walks", []question{
		cypher(shortLadder, `MATCH REPEATABLE ELEMENTS p = ALL SHORTEST (a:N {id: 0})-[:E]->{1,<nodes>}(b:N {id: <last>}) RETURN count(*)`),
		cypher(grid, `MATCH REPEATABLE ELEMENTS p = ANY SHORTEST (a:N {id: 0})-[:E]->{1,<nodes>}(b:N {id: <last>}) RETURN length(p)`),
		cypher(loops, `MATCH REPEATABLE ELEMENTS (a:N {id: 0})-[:E]->{1,<nodes>}(b) RETURN DISTINCT b.id`),
		cypher(grid, `MATCH REPEATABLE ELEMENTS p = ANY SHORTEST (a:N {id: 0})-[:E]->{1,<nodes>}(b) RETURN b.id, length(p)`),
		cypher(grid, `MATCH REPEATABLE ELEMENTS p = ANY (a:N {id: 0})-[e:E WHERE e.w > 1]->{1,<nodes>}(b:N {id: <last>}) RETURN count(p)`),
		cypher(loops, `MATCH REPEATABLE ELEMENTS p = ANY SHORTEST (a:N {id: 0})-[:E]-{1,<nodes>}(b) RETURN b.id, length(p)`),
		cypher(grid, `MATCH REPEATABLE ELEMENTS p = SHORTEST 3 (a:N {id: 0})-[:E]->{1,<nodes>}(b:N {id: <last>}) RETURN length(p)`),
		cypher(loops, `MATCH REPEATABLE ELEMENTS p = ANY SHORTEST (a:N {id: 0}) (()-[:E]->()-[:E]->()){1,<nodes>} (b) RETURN b.id, length(p)`),
	}},
}
