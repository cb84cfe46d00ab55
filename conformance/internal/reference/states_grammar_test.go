package reference_test

import (
	"maps"

	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/frontend/ngql"
	"github.com/pathvm/pathvm/frontend/uql"
)

// These grammars draw the questions that a search of states answers: long patterns of several groups, folds over
// their paths, and operators that read only some of the paths.
var stateLanguages = []language{
	{"cypher", cypher.Dialect, cypherGrammar.with(cypherStates)},
	{"uql", uql.Dialect, uqlGrammar.with(uqlStates)},
	{"ngql", ngql.Dialect, ngqlGrammar.with(ngqlStates)},
}

func (g grammar) with(more grammar) grammar {
	both := maps.Clone(g)
	maps.Copy(both, more)
	return both
}

var cypherStates = grammar{
	"query": {
		"«match» «tests» «demand»", "«match» «tests» «demand»", "«match» «tests» «demand»", "«match» «demand»", "«match» «demand»",
		"«chain» «chainTests» «chainDemand»", "«chain» «chainTests» «demand»",
		"MATCH «start» OPTIONAL MATCH p = (a)«far:r»«end» «tests» «demand»",
		"MATCH «start» CALL (a) { MATCH p = (a)«far:r»«end» «tests» RETURN «aggregate» AS k } RETURN a, k",
		"MATCH «start» WHERE «not» EXISTS { MATCH p = (a)«far:r»«end» «tests» } RETURN a",
		"MATCH «start» RETURN a, COUNT { MATCH p = (a)«far:r»«end» «tests» }",
		"«match» «tests» WITH a, b, «measure» AS k MATCH (b)«far:s»(c) «laterDemand»",
		"MATCH «start»«far:r»(m) MATCH p = (m)«far:s»«end» «readEnds»",
		"MATCH «start»«far:r»(b) MATCH (c {id: «id»})«far:s»(b) «readEnds»",
		"MATCH «start»«edge:e»(m), p = (a)«far:r»«end» «readEnds»",
		"MATCH «start»-[«types»*0..]->«node:m»-[e«types»]->()-[«types»*0..]->«end» RETURN DISTINCT e",
		"MATCH p = «start»-[r*«reach»]->«end» WHERE all(i IN range(1, size(r) - 1) WHERE r[i - 1].w < r[i].w) RETURN b, count(*) AS paths, «aggregate»",
		"MATCH p = shortestPath(«start»«shortRun»«end») «tests» «readShortest»",
		"MATCH p = allShortestPaths(«start»«shortRun»«end») «tests» «demand»",
		"MATCH p = ANY SHORTEST «start»«quantified»«end» «where» «readShortest»",
		"MATCH p = ALL SHORTEST «start»«quantified»«end» «where» «counts»",
		"MATCH REPEATABLE ELEMENTS p = «walkSelector» «start»«edge:r»{«walkBounds»}«end» «readAny»",
		"MATCH REPEATABLE ELEMENTS p = «start»«edge:r»{«walkBounds»}«end» «tests» RETURN b, «aggregate»",
		"MATCH p = «start»«weighted:ALLSHORTEST»«end» «counts»",
		"MATCH «start»-[r«types» *«reach» (e, n, q | length(q) = 1 OR relationships(q)[-2].«key» «order» e.«key»)]«arrow»«end» «readEnds»",
		"MATCH p = «start»«far:r»(m), q = (c {id: «id»})«far:s»(m) RETURN a, min(length(p) + length(q))",
		"MATCH p = «start»«far:r»(m) MATCH q = (c {id: «id»})«far:s»(m) RETURN m, min(length(p) + length(q))",
		"MATCH (a) WHERE «not» EXISTS { (a)«far:»({id: «id»}) } RETURN a",
		"MATCH «start» CALL apoc.path.expandConfig(a, {«filters» uniqueness: «perPath»}) YIELD path RETURN last(nodes(path)), min(length(path))",
		"MATCH p = «start»-[r«types» *WSHORTEST «hops» «weight» «steer»]«arrow»«end» «costDemand»",
		"UNWIND [0, 1] AS i UNWIND [1, 2, 3, 0] AS j MATCH (a {id: i})-[r *WSHORTEST «weight»]«arrow»(b {id: j}) RETURN i, j, total + 0.0",
		"MATCH p = «start»«far:r»(«knownEnd») «pathTests» WITH p LIMIT «small» RETURN count(*) <= 4, count(DISTINCT p) = count(*)",
	},
	"match": {
		"MATCH p = «start»«far:r»«end»", "MATCH p = «start»«far:r»«end»", "MATCH p = «start»«far:r»(a) WITH a, a AS b, r, p",
		"MATCH p = «start»«loop»«end»",
	},
	"loop": {" ((u)«edge:r»(v) WHERE «edgeTest:r»)«times» ", " ((u)-[r WHERE r.w < 2]->(v)-[s WHERE s.w >= 2]->())«times» ", " ((u)«edge:r»(v)«edge:s»())«times» "},
	"chain": {
		"MATCH p = «start»«far:r»«node:m»«far:s»«end»", "MATCH p = «start»«far:r»(m {id: «id»})«far:s»«end»",
		"MATCH p = «start»«far:r»(m)«edge:e»()«far:s»«end»", "MATCH p = «start»«edge:e»(m)«far:r»()«far:s»«end»",
		"MATCH p = «start»-[r*«reach» (x, y | x.w < 2)]->(m)-[s*«reach» (x, y | x.w >= 2)]->«end»",
	},
	"far":          {"-[§«types»*«reach»]->", "-[§«types»*«reach»]->", "-[§«types»*«reach» «lambda»]->", "<-[§«types»*«reach»]-", "-[§«types»*«reach» «lambda»]-"},
	"reach":        {"", "", "", "0..", "2..", "3..", "..7", "..20", "2..20", "..4", "2..4"},
	"arrow":        {"->", "-"},
	"hops":         {"", "2", "20"},
	"knownEnd":     {"b {id: «id»}", "a"},
	"walkSelector": {"ANY SHORTEST", "ALL SHORTEST", "SHORTEST 2", "SHORTEST 2 GROUPS"},
	"walkBounds":   {"1,4", "2,4", "0,3"},
	"tests":        {"", "WHERE «foldTest»", "WHERE «foldTest»", "WHERE «foldTest» AND «foldTest»", "WHERE «foldTest» AND «nodeTest:b»", "WHERE «foldTest» OR «foldTest»"},
	"pathTests":    {"", "WHERE «consecutive»", "WHERE «plainMeasure» «relation» «small»"},
	"chainTests":   {"", "", "«tests»", "WHERE m.x «relation» b.x", "WHERE size(r) «relation» size(s)", "WHERE any(z IN s WHERE «edgeTest:z»)"},
	"foldTest": {
		"«runTest»", "«measure» «relation» «small»", "«measure» «order» «value»", "«consecutive»", "«consecutive»", "«consecutive»",
		"«quantifier»(z IN «items» WHERE z «relation» «number»)", "any(z IN nodes(p) WHERE z.id = «id»)", "«id» IN [z IN nodes(p) | z.id]",
		"allReduce(sum = 0, z IN «edges» | sum + z.«key», sum «order» «small»)",
		"reduce(last = «first», z IN r | CASE WHEN last «order» z.«key» THEN z.«key» ELSE «sentinel» END) «notSentinel»",
		"reduce(last = head([z IN r | z.w]), t IN tail([z IN r | z.w]) | CASE WHEN last «order» t THEN t ELSE «sentinel» END) «notSentinel»",
		"reduce(s = {ok: true, t: «first»}, z IN r | {ok: s.ok AND z.«key» «order» s.t, t: z.«key»}).ok",
		"all(z IN «edges» WHERE z.«key» % «divisor» = 0)", "«quantifier»(z IN r WHERE z.«key» «relation» r[0].«key»)",
		"«quantifier»(i IN [1, 2] WHERE i IN [z IN nodes(p) | z.id])", "isEmpty([z IN r WHERE «edgeTest:z»])", "size([z IN r WHERE «edgeTest:z»]) = size(r)",
		"«measure» % 2 = 0", "size(r) «relation» «small» OR «consecutive»",
	},
	"first":       {"-1", "0", "3"},
	"sentinel":    {"999", "3", "null", "-1"},
	"notSentinel": {"<> 999", "<> 3", "IS NOT NULL", ">= 0"},
	"divisor":     {"2", "$three", "z.w"},
	"consecutive": {
		"all(i IN range(0, size(r) - 2) WHERE r[i].«key» «relation» r[i + 1].«key»)", "all(i IN range(0, size(r) - 2) WHERE r[i].w < r[i + 1].w)",
		"all(i IN range(0, size(r) - 2) WHERE r[i].t > r[i + 1].t)", "all(i IN range(0, size(r) - 2) WHERE r[i].w + $one «order» r[i + 1].w)",
		"all(i IN range(1, size(r) - 1) WHERE r[i - 1].w <= r[i].w AND r[i].w <= r[i - 1].w + 1)", "all(i IN range(2, size(r) - 1) WHERE r[i - 2].w «relation» r[i].w)",
		"all(pair IN apoc.coll.pairsMin(r) WHERE pair[0].«key» «order» pair[1].«key»)", "all(i IN range(0, size(r) - 1) WHERE i = 0 OR r[i - 1].w «order» r[i].w)",
		"reduce(ok = true, i IN range(1, size(r) - 1) | ok AND r[i - 1].«key» «order» r[i].«key»)",
		"all(i IN range(0, length(p) - 2) WHERE [y IN r | y.w][i] «order» [y IN r | y.w][i + 1])",
		"all(i IN range(0, size(r) - 2) WHERE type(r[i]) <> type(r[i + 1]))", "all(i IN range(0, length(p) - 2) WHERE nodes(p)[i].x «relation» nodes(p)[i + 2].x)",
	},
	"items":        {"[y IN «edges» | y.«key»]", "[y IN nodes(p) | y.id]", "[y IN r WHERE y:T | y.w]", "tail([y IN r | y.w])", "[y IN tail(nodes(p)) | y.x]"},
	"plainMeasure": {"size(r)", "reduce(sum = 0, z IN r | sum + z.w)"},
	"measure": {
		"length(p)", "size(r)", "size(nodes(p))", "«sum»", "«sum»", "«sum»", "reduce(q = 1, z IN «edges» | q * z.w)", "size([z IN «edges» WHERE z:«type»])",
		"reduce(m = 9, z IN «edges» | CASE WHEN z.w < m THEN z.w ELSE m END)", "reduce(m = 0, z IN r | CASE WHEN m >= z.w THEN m ELSE z.w END)",
		"apoc.coll.min([z IN r | z.w])", "last(r).w", "head([z IN r | z.w])", "«sum» * b.id + 1", "2 * length(p) - «sum»",
		"r[size(r) - 1].w", "apoc.coll.sum([z IN r | z.w])", "reduce(m = head(r).w, z IN r | CASE WHEN z.w < m THEN z.w ELSE m END)",
		"reduce(q = 1.0, z IN r | q * z.w / 2)", "reduce(sum = 0, z IN r | sum + z.w + 1)", "reduce(sum = 0, i IN range(0, size(r) - 1) | sum + r[i].w)",
		"reduce(c = 0, z IN r | CASE WHEN z.w > 1 THEN c + 1 ELSE c END)",
	},
	"sum": {"reduce(sum = 0, z IN «edges» | sum + z.w)", "reduce(sum = 0.0, z IN r | sum + z.w)", "reduce(sum = 1, z IN «items» | sum + z)", "reduce(sum = 0, z IN r | sum + z.t)", "reduce(sum = 0, z IN r | sum - z.w * $one)"},
	"aggregate": {
		"count(*)", "count(p)", "count(b.x)", "sum(b.id)", "min(«measure») + 0.0", "max(«measure») + 0.0", "sum(«measure») + 0.0", "round(1000 * avg(«measure»))",
		"count(DISTINCT «measure»)", "count(DISTINCT b)", "count(p) > 0",
	},
	"demand": {
		"«readEnds»", "«readEnds»", "RETURN «aggregate»", "RETURN «aggregate»", "RETURN b, «aggregate»", "RETURN a, b.id % 2, «aggregate» AS one, «aggregate» AS other",
		"WITH b, «measure» AS k RETURN b, min(k) + 0.0", "WITH b.id % 2 AS g, «measure» AS k RETURN g, max(k) + 0.0, min(k) + 0.0",
		"RETURN DISTINCT b, «measure» + 0.0", "RETURN «measure» + 0.0 AS k, count(*)", "«top»", "«top»",
		"WITH «measure» AS k ORDER BY k LIMIT «count» RETURN collect(k + 0.0)",
		"UNWIND «elements» AS z RETURN DISTINCT z", "UNWIND «elements» AS z RETURN count(DISTINCT z)", "WITH DISTINCT b LIMIT 9 RETURN b",
		"WITH p, r LIMIT 1 RETURN «isSound»", "RETURN DISTINCT b, p IS NULL",
		"WITH b, «measure» + 0.0 AS k ORDER BY k RETURN b, head(collect(k))", "WITH b, p ORDER BY length(p) «sense» WITH b, collect(p)[0] AS best RETURN b, length(best)",
		"RETURN size(apoc.coll.toSet(collect(b)))", "WITH b, collect(length(p)) AS all RETURN b, apoc.coll.min(all)", "WITH collect(b) AS all UNWIND all AS z RETURN DISTINCT z",
		"UNWIND [z IN «elements» WHERE z.w IS NULL OR z.w > 0 | z] AS y RETURN DISTINCT y", "UNWIND r AS z WITH p, «total»(z.w) AS k RETURN «total»(k) + 0.0",
		"CALL (r) { UNWIND r AS z RETURN «total»(z.w) AS k } RETURN b, «total»(k) + 0.0",
	},
	"top": {
		"WITH p, r, «measure» AS k ORDER BY k «sense» LIMIT 1 RETURN k + 0.0, «isSound»",
		"WITH p, r, «sum» AS k, length(p) AS n ORDER BY k «sense», n «sense» LIMIT 1 RETURN k + 0.0, n, n = size(nodes(p)) - 1",
		"WITH p, r, b, reduce(sum = 0, z IN r | sum + z.w) AS k ORDER BY k «sense», b.id LIMIT 1 RETURN b, k = reduce(sum = 0, z IN reverse(r) | sum + z.w), «isSound»",
	},
	"total":        {"sum", "min", "max"},
	"isSound":      {"size(apoc.coll.toSet(relationships(p))) = length(p)"},
	"sense":        {"", "DESC"},
	"elements":     {"r", "relationships(p)", "nodes(p)"},
	"counts":       {"RETURN count(*)", "RETURN a, b, count(p), sum(length(p))", "RETURN b, count(*)", "«readEnds»"},
	"readShortest": {"«readAny»", "RETURN a, b, length(p), size(apoc.coll.toSet(relationships(p)))"},
	"chainDemand": {
		"RETURN DISTINCT m", "RETURN DISTINCT m, b", "RETURN count(*)", "RETURN m, count(*)", "RETURN min(size(r) + size(s))", "RETURN b, max(size(s))",
		"WITH size(r) + size(s) AS k, r + s AS both ORDER BY k LIMIT 1 RETURN k, size(apoc.coll.toSet(both))", "UNWIND s AS z RETURN DISTINCT z",
	},
	"laterDemand": {"RETURN DISTINCT c", "RETURN c, min(k) + 0.0", "RETURN count(*), sum(k) + 0.0", "RETURN DISTINCT a, c"},
	"costDemand": {
		"«readCost»", "WHERE total «order» «value» RETURN a, b, total + 0.0", "WITH total ORDER BY total LIMIT «count» RETURN collect(total + 0.0)",
		"WITH total, b ORDER BY total, b.id LIMIT 2 RETURN total + 0.0, b",
	},
}

var uqlStates = grammar{
	"query": {
		"«start».«run».«end»«circle» as p «demand»", "«start».«run».n(«laterNode»).«run».«end»«circle» as p «demand»",
		"«start».«edge».n().«run».«end»«circle» as p «demand»", "«start».«direction»(«laterEdge»)[*:9].«end» as p «demand»",
		"ab().src(«nodeFilter» as a).dest(«nodeFilter» as b).depth(«steps»)«methods»«ab» as p «demand»",
	},
	"steps": {":7", ":20", "2:8", "3:20", ":4"},
	"demand": {
		"return distinct b", "return count(distinct b)", "return count(p), sum(length(p))", "group by b return b, min(length(p))",
		"group by a return a, max(length(p)), count(p)", "with length(p) as k order by k desc limit 1 return k", "return avg(length(p))",
	},
}

var ngqlStates = grammar{
	"query": {"FIND «kind» PATH «prop» FROM «ids» TO «ids» «over» «where» UPTO «steps» STEPS YIELD path AS p «demand»"},
	"steps": {"7", "20"},
	"demand": {
		"| YIELD count(*) AS n, sum(length($-.p)) AS s", "| YIELD max(length($-.p)) AS n", "| YIELD DISTINCT length($-.p) AS n",
		"| UNWIND relationships($-.p) AS e | YIELD DISTINCT $-.e AS e", "| UNWIND nodes($-.p) AS v | YIELD DISTINCT id($-.v) AS v",
	},
}
