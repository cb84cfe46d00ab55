package reference_test

import (
	"math"
	"regexp"
	"strings"

	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/runtime/value"
)

// grammar generates queries. «name» stands for one of the rule's choices, and «name:x» for the same
// with x in place of each §. Queries read only what every right answer agrees on.
type grammar map[string][]string

var placeholder = regexp.MustCompile(`«[^»]+»`)

func (g grammar) draw(t *rapid.T, rule string) string {
	name, argument, _ := strings.Cut(rule, ":")
	choices, ok := g[name]
	if !ok {
		choices = common[name]
	}
	text := strings.ReplaceAll(choices[uniform(t, len(choices))], "§", argument)
	return placeholder.ReplaceAllStringFunc(text, func(inner string) string { return g.draw(t, strings.Trim(inner, "«»")) })
}

// uniform does without rapid's liking for small numbers, which would starve the later choices.
func uniform(t *rapid.T, n int) int {
	const odd = 0x9e3779b97f4a7c15
	x := rapid.Uint64().Draw(t, "choice") * odd
	return int((x ^ x>>32) * odd >> 33 % uint64(n))
}

var params = map[string]value.Value{
	"one": value.Int(1), "three": value.Int(3), "half": value.Float(2.5), "none": value.Null, "text": value.String("2"),
	"huge": value.Int(math.MaxInt64), "nan": value.Float(math.NaN()),
	"ids": value.List([]value.Value{value.Int(1), value.Float(1), value.Null, value.Int(3)}),
}

var common = grammar{
	"id":     {"0", "0", "1", "1", "2", "3"},
	"small":  {"1", "2", "2", "3", "4"},
	"number": {"0", "1", "1", "2", "2", "3", "1.5", "2.0"},
	"order":  {"<", "<=", ">", ">="},
	"label":  {"A", "B"},
	"type":   {"T", "T", "U"},
}

var cypherGrammar = grammar{
	"query": {"«pattern»", "«pattern»", "«pipeline»"},
	"pattern": {
		"MATCH p = «start»«edge:r»«end» «where» «read»",
		"MATCH p = «start»«run:r»«end» «whereRun» «readRun»",
		"MATCH p = «start»«run:r»«end» «whereRun» «readRun»",
		"MATCH p = «start»«run:r»«end» WITH a, b, r, p «whereRun» «readRun»",
		"MATCH «start»«run:r»«end» «where» «read»",
		"MATCH «start» OPTIONAL MATCH p = (a)«run:r»«end» «whereRun» «readRun»",
		"MATCH «start», «end» MATCH p = (a)«run:r»(b) «whereRun» «readRun»",
		"MATCH p = «start»«run:r»(a) WITH a, a AS b, r, p «whereRun» «readRun»",
		"MATCH «start»«edge:e»«node:m»«edge:f»«end» «whereChain» «readChain»",
		"MATCH «start»«edge:e»«node:m»«edge:f»()«edge:g»«end» «whereChain» «readChain»",
		"MATCH «start»«edge:e»«node:m»«edge:f»(a)«edge:g»«end» «whereChain» «readChain»",
		"MATCH «start»«edge:e»«node:m», (m)«edge:f»«end» «whereChain» «readChain»",
		"MATCH p = «start»«edge:e»«node:m»«run:r»«end» «whereRun» «readRun»",
		"MATCH p = «start»«run:r»«node:m»«run:s»«end» «whereRun» «readRun»",
		"MATCH «start» WHERE «not» EXISTS { MATCH (a)«run:r»«end» «where» } RETURN a",
		"MATCH «start» RETURN a, COUNT { MATCH (a)«run:r»«end» «where» }",
		"MATCH p = «start»«bfs»«end» «where» «readAny»",
		"MATCH p = «start»«weighted:WSHORTEST»«end» «where» «readCost»",
		"MATCH p = «start»«weighted:ALLSHORTEST»«end» «where» RETURN p, total + 0.0",
		"MATCH p = «start»«weighted:WSHORTEST»(b {id: «id»}) «readCost»",
		"MATCH p = «start»«weighted:ALLSHORTEST»(b {id: «id»}) RETURN p, total + 0.0",
		"MATCH «start», «end» MATCH p = (a)«kshortest»(b) «readAny»",
		"MATCH p = shortestPath(«start»«shortRun»«end») «whereRun» «readAny»",
		"MATCH p = allShortestPaths(«start»«shortRun»«end») «whereRun» «readRun»",
		"MATCH p = «start»«quantified»«end» «where» «readPath»",
		"MATCH p = «anySelector» «start»«quantified»«end» «where» «readAny»",
		"MATCH p = «allSelector» «start»«quantified»«end» «where» «readPath»",
		"MATCH «start», (c {id: «id»}) CALL apoc.path.expandConfig(«starts», {«filters» «lists» «levels» uniqueness: «perPath»}) YIELD path AS p " +
			"WITH a, p, last(nodes(p)) AS b «readPath»",
		"MATCH «start», (c {id: «id»}) CALL apoc.path.subgraphNodes(«starts», {«filters» «lists» maxLevel: «small»}) YIELD node AS b «read»",
		"MATCH «start», (c {id: «id»}) CALL apoc.path.spanningTree(a, {«filters» «lists» minLevel: 1}) YIELD path AS p " +
			"WITH a, p, last(nodes(p)) AS b «readAny»",
		"MATCH «start» CALL path.expand(a, [«mageArcs»], [«mageLabels»], 1, «small») YIELD result RETURN result",
	},
	"pipeline": {
		"MATCH «start»«hop»«node:m» «carry» MATCH p = (m)«run:r»«end» «whereRun» «readRun»",
		"MATCH «start»«hop»«node:m» «carry» «optional» MATCH (m)«hop»«end» «where» «read»",
		"MATCH «start» OPTIONAL MATCH (a)«hop»«node:m» «carry» «optional» MATCH p = (m)«run:r»«end» WITH * «whereRun» «readRun»",
		"MATCH «start» OPTIONAL MATCH p = (a)«run:r»«end» WITH a, b, p, r, p AS q «whereRun» RETURN b, length(q), size(r), last(r), head(nodes(q))",
		"MATCH «start» «optional» CALL (a) { MATCH p = (a)«run:r»«end» «whereRun» RETURN «subColumns» } «read»",
		"MATCH «start» «optional» CALL (a) { MATCH (a)«hop»«end» RETURN b «union» MATCH (a)«hop»«end» «where» RETURN b } «read»",
		"MATCH «start»«hop»«end» «where» RETURN a, b «union» MATCH «start»«hop»«end» RETURN a, b",
		"MATCH «start» UNWIND [p = (a)«run:r»«end» «whereRun» | b] AS b «read»",
		"MATCH «start» UNWIND COLLECT { MATCH (a)«hop»«end» RETURN «subColumns» } AS b «read»",
		"UNWIND [«id», «value», 1] AS i MATCH p = «byItem» «whereRun» «readRun»",
		"MATCH p = «start»«run:r»«end» WHERE «lookup:a» AND «lookup:b» «readRun»",
		"MATCH p = «start»«run:r»«end» «whereRun» WITH «rank» AS k ORDER BY k LIMIT «count» RETURN collect(k)",
		"MATCH p = «start»«run:r»«end» «whereRun» RETURN length(p) AS k, b.id AS i ORDER BY k, i SKIP «id» LIMIT «count»",
		"MATCH «start»«hop»«end» WITH a, b ORDER BY b.id WITH a, b, a.id + b.id AS i ORDER BY i DESC, a.id LIMIT «count» «read»",
		"MATCH «start», «end» WHERE «not» (a)«bareRun»(b) «read»",
		"MATCH «start»«bareRun»«end» «where» «readEnds»",
		"MATCH p = «start»«bareRun»«end» WHERE «stepTest» «readEnds»",
		"MATCH «start» CALL apoc.path.expandConfig(a, {«filters» maxLevel: «small», uniqueness: «shared»}) YIELD path AS p " +
			"WITH a, p, last(nodes(p)) AS b «readShared»",
	},
	"change": {
		"MATCH (n {id: «id»}) «nodeChange»", "MATCH (n {id: «id»})-[c]->() «edgeChange»",
		"MATCH (n {id: «id»}), (o {id: «id»}) CREATE (n)-[:«type» {w: «stored», t: «stored»}]->(o)",
		"MATCH (n {id: «id»}) MERGE (n)<-[:«type» {w: «number»}]-(:«label» {id: 7, x: «number»})",
	},
	"nodeChange": {"SET n.x = «stored»", "SET n:«label»", "REMOVE n:«label»", "DETACH DELETE n", "SET n.id = n.id + 10"},
	"edgeChange": {"SET c.w = «stored»", "SET c.t = «stored»", "SET c.t = $huge", "SET c = {w: 1}", "DELETE c"},
	"stored":     {"«number»", "-1", "null", "'2'"},
	"optional":   {"", "OPTIONAL"},
	"union":      {"UNION", "UNION ALL"},
	"hop":        {"«edge:»", "-[«types»*«short»]->", "-[«types»*«short»]-"},
	"short":      {"..2", "0..1", "2"},
	"bareRun":    {"-[«types»*«range»]->", "-[«types»*«long»]->", "-[«types»*«long»]-"},
	"long":       {"2..", "3..", "2..6", "4.."},
	"carry": {
		"", "WITH a, m", "WITH DISTINCT a, m", "WITH a, m, count(*) AS c WHERE «nodeTest:m»", "WITH a, m ORDER BY m.id DESC, a.id LIMIT «count»",
		"WITH a, m ORDER BY m.x", "WITH a, collect(m) AS ms UNWIND ms AS m", "WITH a, coalesce(m, a) AS m", "WITH a, m, m.x AS c WHERE c «relation» «value»",
	},
	"subColumns": {"b", "DISTINCT b", "b ORDER BY b.id DESC LIMIT «count»", "DISTINCT b ORDER BY b.id SKIP 1"},
	"byItem":     {"(a {id: i})«run:r»«end»", "«start»«run:r»(b {id: i})", "(a {x: i})«run:r»(b {id: «id»})"},
	"lookup":     {"§.id IN $ids", "§.x IN [«value», «value»]", "(§.id = «id» OR §.id = «value»)", "§.x = «value»", "§.id = «id» + 1", "§.id < 3"},
	"rank":       {"length(p)", "reduce(sum = 0, z IN r | sum + z.w) + 0.0", "reduce(sum = 0.0, z IN r | sum + z.w)"},
	"count":      {"«small»", "«small»", "0", "$three"},
	"value":      {"«number»", "«number»", "«number»", "$one", "$half", "$none", "$text", "$huge", "$nan", "9007199254740992.0", "9007199254740993"},
	"shared":     {"'NODE_GLOBAL'", "'NODE_LEVEL'", "'NODE_RECENT'"},
	"readShared": {"«readAny»", "WHERE length(p) «relation» «small» «readAny»", "WHERE «nodeTest:b» «readAny»"},
	"readEnds":   {"RETURN DISTINCT b", "RETURN a, count(DISTINCT b)", "RETURN min(b.id)", "RETURN DISTINCT a"},
	"stepTest": {
		"all(z IN relationships(p) WHERE «edgeTest:z»)", "all(z IN nodes(p)[«slice»] WHERE «nodeTest:z»)",
		"all(n IN nodes(p) WHERE single(o IN nodes(p) WHERE o = n))",
	},

	"start":    {"(a {id: «id»})", "(a {id: «id»})", "«node:a»", "«node:a»", "(a {id: $one})"},
	"end":      {"(b)", "(b)", "(b {id: «id»})", "«node:b»"},
	"node":     {"(§)", "(§)", "(§:«label»)", "(§ {x: «number»})"},
	"types":    {"", "", ":T", ":U", ":T|U"},
	"edge":     {"-[§«types»]->", "-[§«types»]->", "<-[§«types»]-", "-[§«types»]-"},
	"run":      {"-[§«types»*«range» «lambda»]->", "-[§«types»*«range»]->", "<-[§«types»*«range» «lambda»]-", "-[§«types»*«range» «lambda»]-"},
	"range":    {"", "0..", "..2", "1..3", "0..2", "2", "3", "2..4", "2..", "1", "0", "3..2"},
	"lambda":   {"", "", "«filter»", "{w: «number»}"},
	"filter":   {"(x, y | «edgeTest:x»)", "(x, y | «nodeTest:y»)", "(x, y | «edgeTest:x» AND «nodeTest:y»)", "(x, y | x.w «relation» y.x)"},
	"relation": {"«order»", "«order»", "=", "<>"},
	"not":      {"", "NOT"},
	"edgeTest": {
		"§.w «relation» «number»", "§.t «relation» «number»", "«number» «relation» §.t", "§.t IS NOT NULL", "NOT §.t «relation» «number»",
		"type(§) = 'T'", "(§.t «relation» «number» OR §.w = 1)", "§.w + 1 «order» 3", "§.t «relation» a.x", "§.t <> '2'",
		"§.t «relation» «value»", "NOT §.w «relation» «value»", "6 / §.w > 2", "§.w «order» «value» + 1", "§.w IN $ids",
	},
	"nodeTest": {
		"§.x «relation» «number»", "§:«label»", "NOT §:«label»", "§ <> a", "§ = a", "§.id «relation» «id»", "§.x «relation» a.x",
		"«not» §.x «relation» «value»", "«not» EXISTS { (§)«hop»(«inner») }", "COUNT { (§)«edge:»() } «relation» «id»",
	},
	"inner":    {"", "a", ":«label»", "{id: «id»}"},
	"where":    {"", "", "WHERE «nodeTest:b»", "WHERE b <> a", "WHERE a.x «relation» «number»"},
	"whereRun": {"«where»", "WHERE «runTest»", "WHERE «runTest»", "WHERE «runTest» AND «runTest»", "WHERE «runTest» AND «nodeTest:b»", "WHERE «runTest» OR «nodeTest:b»"},
	"edges":    {"r", "r", "relationships(p)"},
	"runTest": {
		"«quantifier»(z IN «edges» WHERE «edgeTest:z»)", "all(z IN «edges» WHERE «edgeTest:z»)", "NOT any(z IN «edges» WHERE «edgeTest:z»)",
		"«quantifier»(z IN nodes(p) WHERE «nodeTest:z»)", "all(z IN nodes(p)[«slice»] WHERE «nodeTest:z»)",
		"all(i IN range(0, size(r) - 2) WHERE r[i].«key» «relation» r[i + 1].«key»)", "all(i IN range(1, size(r) - 1) WHERE r[i].t «order» r[i - 1].t)",
		"all(i IN range(0, length(p) - 1) WHERE nodes(p)[i].x «order» nodes(p)[i + 1].x)",
		"size(r) «relation» «small»", "length(p) «relation» «small»", "reduce(sum = «id», z IN «edges» | sum + z.w) «order» «small»",
		"«stepTest»", "length(p) «order» «value»", "reduce(sum = 0, z IN «edges» | sum + z.«key») «order» «value»",
		"all(i IN range(0, size(r) - 2) WHERE r[i].«key» + 1 «order» r[i + 1].w)", "all(z IN «edges» WHERE z.t * 2 «order» 5)",
	},
	"key":        {"t", "w"},
	"slice":      {"1..", "1..-1", "..-1"},
	"quantifier": {"all", "none", "any", "single"},
	"whereChain": {"«where»", "WHERE e.«key» «relation» f.«key»", "WHERE e.t < f.t AND «nodeTest:m»", "WHERE «edgeTest:e» AND «edgeTest:f»", "WHERE m.x «relation» b.x"},
	"read": {
		"RETURN a, b", "RETURN DISTINCT b", "RETURN DISTINCT a, b", "RETURN count(DISTINCT b)", "RETURN count(*), sum(b.id)", "RETURN a, count(b), max(b.x) IS NULL",
		"RETURN b, count(*)", "WITH DISTINCT b RETURN count(*), sum(b.id)", "RETURN count(b.x), min(b.id), sum(a.id)", "RETURN b.id AS i ORDER BY i DESC SKIP 1 LIMIT 2",
		"WITH b LIMIT 2 RETURN count(*)", "RETURN DISTINCT a", "WITH a, b WHERE «nodeTest:b» RETURN count(*)",
	},
	"readAny":   {"«read»", "RETURN a, b, length(p)", "RETURN count(*), sum(length(p))", "RETURN b, size(nodes(p)), nodes(p)[0] = a, last(nodes(p)) = b", "RETURN b, min(length(p))"},
	"readPath":  {"«readAny»", "RETURN p"},
	"readRun":   {"«readPath»", "«read»", "RETURN r, b", "RETURN count(*), sum(size(r))"},
	"readChain": {"«read»", "RETURN e, m, f, b", "RETURN count(f), sum(f.w) + 0.0, count(f.t)", "RETURN m, count(*)"},
	"readCost":  {"«read»", "RETURN a, b, total + 0.0", "RETURN sum(total) + 0.0", "RETURN b, total + 0.0, nodes(p)[0] = a, last(nodes(p)) = b"},

	"steer":     {"", "", "«filter»"},
	"bfs":       {"-[r«types» *BFS «steer»]->", "-[r«types» *BFS ..«small» «steer»]-", "<-[r«types» *BFS 2..3 «steer»]-"},
	"weight":    {"(x, y | x.w) total", "(x, y | x.w) total", "(x, y | 1) total", "(x, y | x.w * 2 + 1) total", "(x, y | y.id / 2.0) total", "(x, y | coalesce(x.w, 0) + y.id) total", "(x, y | x.w + y.id) total"},
	"weighted":  {"-[r«types» *§ «weight» «steer»]->", "-[r«types» *§ «weight» «steer»]-", "<-[r«types» *§ «small» «weight» «steer»]-", "-[r *§ «small» «weight»]-"},
	"kshortest": {"-[r«types» *KSHORTEST|«small» «steer»]->", "-[r *KSHORTEST «steer»]-", "-[r *KSHORTEST 2..4|«small»]-"},
	"shortRun":  {"-[r«types»*]->", "-[r«types»*]-", "<-[r«types»*..«small»]-", "-[r*0..]-"},

	"anySelector": {"ANY SHORTEST", "SHORTEST «small»"},
	"allSelector": {"ALL SHORTEST", "SHORTEST «small» GROUPS"},
	"times":       {"+", "*", "{1,3}", "{2}", "{2,}", "{,2}"},
	"quantified": {
		"«edge:r»«times»", "«edge:r»«times»", " ((u)«edge:r»(v) WHERE «edgeTest:r»)«times» ", " ((u)«edge:r»(v) WHERE u.x «relation» v.x)«times» ",
		" ((u:«label»)«edge:r»(v)«edge:s»() WHERE r.w «order» s.w)«times» ", "«edge:r»«times»«node:m»«edge:s»«times»", "«edge:r»«node:m»«edge:s»«times»",
	},

	"starts":     {"a", "a", "[a, c]"},
	"filters":    {"", "relationshipFilter: '«arcs»',", "relationshipFilter: '«arcs»', labelFilter: '«labels»',", "labelFilter: '«labels»', filterStartNode: true,"},
	"arcs":       {"T>", "T", "<T|U>", ">", "T>|<"},
	"labels":     {"+A", "-B", "/B", ">A", "A|>B"},
	"lists":      {"", "", "terminatorNodes: [c],", "endNodes: [c],", "denylistNodes: [c],"},
	"levels":     {"maxLevel: «small»,", "minLevel: «small», maxLevel: 4,", "maxLevel: 3, bfs: false,", "maxLevel: 4, sequence: 'A, T>, *, «arcs»',"},
	"perPath":    {"'RELATIONSHIP_PATH'", "'NODE_PATH'", "'NONE'"},
	"mageArcs":   {"", "'T>'", "'<T', 'U'", "'<T>'"},
	"mageLabels": {"", "'«labels»'"},
}

var uqlGrammar = grammar{
	"query": {
		"«start».«edge».«end»«circle» as p «read»",
		"«start».«run».«end»«circle» as p «read»",
		"«start».«run».«end»«circle» as p where «nodeTest:b.» «read»",
		"«start».«run».n(«laterNode»).«run».«end»«circle» as p «read»",
		"«start».«edge».n(«laterNode»).«edge».n().«edge».«end»«circle» as p «read»",
		"«start».«direction»(«laterEdge»)[*:«small»].«end» as p «read»",
		"«start».«edge».n().«direction»(«laterEdge»)[*:«small»].«end» as p «read»",
		"«start».«run».«end».limit(«small») as p return count(p)",
		"find().nodes(«nodeFilter») as a optional n(a).«run».«end» as p «read»",
		"ab().src({_id == \"«id»\"} as a).dest(«nodeFilter» as b).depth(«depth»)«methods»«ab» as p «read»",
		"ab().src(«nodeFilter» as a).dest(«nodeFilter» as b).depth(«small»)«methods».shortest(«weight») as p «read»",
		"autonet().src(«nodeFilter»).depth(«depth»)«methods» as p return p",
		"khop().src(«nodeFilter» as a).depth(«depth»)«methods» as b «readEnds»",
		"khop().n({_id == \"«id»\"} as a).«direction»(«edgeFilter»)[«depth»].n(«nodeFilter»).«direction»().n() as b «readEnds»",
		"«start».«run».«end» as p with distinct b n(b).«edge».n(as c) as q return b, c, q",
		"find().nodes(«nodeFilter») as a call { with a n(a).«run».«end» as p return «called» } return a, k",
		"«start».«run».«end» as p return b «union» «start».«edge».«end» as p return b",
		"«start».«run».«end» as p group by b with b, count(p) as k where k «relation» «small» return b, k",
		"«start».«run».«end» as p with length(p) as k order by k limit «small» return k",
		"spread().src({_id == \"«id»\"}).depth(«small»)«methods» as p return p",
	},
	"start":      {"n({_id == \"«id»\"} as a)", "n({_id == \"«id»\"} as a)", "n(«nodeFilter» as a)"},
	"end":        {"n(as b)", "n(«laterNode» as b)", "n({_id == \"«id»\"} as b)", "n({_id == a._id} as b)"},
	"direction":  {"e", "re", "re", "le"},
	"edge":       {"«direction»(«laterEdge»)"},
	"run":        {"«edge»[«steps»]", "«edge»[«steps»]", "«edge».nf(«laterNode»)[«steps»]"},
	"steps":      {"«depth»", "«depth»", "0:2"},
	"depth":      {":2", ":3", "2", "3", "2:4"},
	"circle":     {"", "", ".no_circle()"},
	"relation":   {"«order»", "«order»", "==", "!="},
	"nodeTest":   {"§x «relation» «number»", "§id «relation» «id»", "§_id != \"«id»\""},
	"nodeFilter": {"", "{@«label»}", "{«nodeTest:»}", "{@A.x «relation» «number»}", "{_id == \"«id»\"}"},
	"edgeFilter": {"", "{@«type»}", "{t «relation» «number»}", "{@T.w «relation» «number»}", "{w «order» «number» || @U}"},
	"laterNode":  {"«nodeFilter»", "«nodeFilter»", "{x «relation» prev_n.x}", "{x «relation» prev_e.w}"},
	"laterEdge":  {"«edgeFilter»", "«edgeFilter»", "{t «relation» prev_e.t}", "{@T.w > prev_e.w}", "{w «order» prev_n.x}"},
	"methods":    {"", ".direction(right)", ".direction(left).edge_filter(«edgeFilter»)", ".node_filter(«nodeFilter»)"},
	"ab":         {"", ".no_circle()", ".path_ascend(@T.w)", ".path_descend(@T.t)"},
	"weight":     {"", "@T.w"},
	"union":      {"union", "union all"},
	"called":     {"count(p) as k", "b as k", "distinct b as k", "min(length(p)) as k"},
	"readEnds":   {"return a, b", "return count(b), sum(b.id)", "return distinct b", "return count(distinct b)", "group by a return a, count(b)"},
	"read":       {"«readEnds»", "return p", "return count(p), sum(length(p))"},
}

var ngqlGrammar = grammar{
	"query": {
		"FIND «kind» PATH «prop» FROM «ids» TO «ids» «over» «where» «upto» YIELD path AS p «read»",
		"FIND «kind» PATH «prop» FROM «ids» TO «ids» «over» «where» «upto» YIELD path AS p «read»",
		"FIND SINGLE SHORTEST PATH FROM «ids» TO «ids» «over» «where» «upto» YIELD path AS p «readAny»",
		"GO «steps» FROM «ids» «over» «where» YIELD «goColumns»",
		"GET SUBGRAPH «prop» «small» STEPS FROM «ids» «subgraphOver» YIELD VERTICES AS v, EDGES AS e | YIELD size($-.v) AS v, size($-.e) AS e",
		"GO «steps» FROM «ids» «over» YIELD id($$) AS far «setOperator» GO «steps» FROM «ids» «over» «where» YIELD id($$) AS far",
		"GO «steps» FROM «ids» «over» «where» YIELD id($^) AS v, id($$) AS far | GROUP BY $-.v YIELD $-.v AS v, count(*) AS n, max($-.far) AS m",
		"GO FROM «ids» «over» YIELD id($$) AS v | FIND «kind» PATH FROM $-.v TO «ids» «over» «upto» YIELD path AS p «read»",
		"GO FROM «ids» «over» YIELD id($$) AS v | GO «steps» FROM $-.v «over» «where» YIELD $-.v AS v, id($$) AS far",
	},
	"subgraphOver": {"", "OUT T", "IN T, U", "BOTH T", "BOTH T WHERE T.w «relation» «number»", "OUT T, U WHERE $$.A.x «relation» «number»"},
	"setOperator":  {"UNION", "UNION ALL", "INTERSECT", "MINUS"},

	"kind":      {"ALL", "NOLOOP", "SHORTEST"},
	"prop":      {"", "WITH PROP"},
	"ids":       {"«id»", "«id»", "«id», «id»", "0, 1, 2, 9"},
	"over":      {"OVER T «direction»", "OVER * «direction»", "OVER T, U «direction»"},
	"direction": {"", "", "REVERSELY", "BIDIRECT"},
	"relation":  {"«order»", "«order»", "==", "!="},
	"where":     {"", "", "WHERE T.t «relation» «number»", "WHERE T.w IS EMPTY OR T.w «relation» «number»", "WHERE $$.A.x «relation» «number»", "WHERE id($^) != «id»"},
	"upto":      {"", "UPTO «small» STEPS"},
	"steps":     {"", "«small» STEPS", "1 TO «small» STEPS"},
	"goColumns": {"edge AS e, id($$) AS far", "DISTINCT id($$) AS far", "id($$) AS far | YIELD count(*) AS n, sum($-.far) AS s"},
	"readAny":   {"| YIELD count(*) AS n, sum(length($-.p)) AS s", "| YIELD id(endNode($-.p)) AS far, length($-.p) AS n", "| LIMIT 2 | YIELD count(*) AS n"},
	"read": {
		"", "«readAny»", "| YIELD $-.p AS p WHERE length($-.p) «relation» «small»", "| YIELD $-.p AS p WHERE all(n IN nodes($-.p) WHERE id(n) != «id»)",
		"| YIELD $-.p AS p WHERE «quantifier»(e IN relationships($-.p) WHERE e.t «relation» «number»)",
	},
	"quantifier": {"all", "none", "any"},
}
