package load

import "testing"

const nodeLink = `{"directed": true, "graph": {"name": "g"}, "nodes": [{"id": "1", "name": "mill", "kind": "A"},
	{"id": "2", "name": "farm"}],
	"links": [{"source": "1", "target": "2", "w": "1.5", "kind": "T"}]}`

func TestNodeLink(t *testing.T) {
	expect(t, `
		warning: graph:3: "w" is all numbers, such as "1.5", but the file says that it is text...
		"1" id="1" kind="A" name="mill"
		"2" id="2" name="farm"
		"1"-EDGE->"2" kind="T" w="1.5"`, graph(nodeLink))
	expect(t, `
		"mill":A id="1" name="mill"
		"farm" id="2" name="farm"
		"mill"-T->"farm" w=1.5`, graph(nodeLink).with(Choices{Key: "name", LabelColumn: "kind", Types: "w:float"}))
	expect(t, `
		warning: graph:1: the property "id" is missing here, repeated, or neither a string nor an integer...
		warning: graph:1: an undirected edge...
		"[0, 1]" id=[0, 1]
		"[0, 1]"-EDGE->"[0, 1]"`, graph(`{"directed":false,"nodes":[{"id":[0,1]}],"edges":[{"source":[0,1],"target":[0,1]}]}`))

	const named = `"a" id="a" name="a"` + "\n" + `"b" id="b" name="b"` + "\n" + `"b"-EDGE->"a"`
	expect(t, named, graph(`{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}`))
	expect(t, named, graph(`{"nodes":[{"name":"a"},{"name":"b"}],"edges":[{"from":"b","to":"a"}]}`))
	expect(t, "warning: graph:1: the ends of edges are not ids...\n"+named,
		graph(`{"nodes":[{"id":"a","name":"a"},{"id":"b","name":"b"}],"links":[{"source":1,"target":0}]}`))
	expect(t, `error: graph:2: the edge's target "c" is missing from the nodes`, graph(`{"nodes":[{"id":"a"}],"links":[`+"\n"+`{"source":"a","target":"c"}]}`))
	expect(t, `error: graph:1: an edge of node-link JSON needs...`, graph(`{"nodes":[{"id":"a"}],"links":[{"source":"a"}]}`))
}

func TestFlatJSON(t *testing.T) {
	const first, second = `{"id":"1","type":"node","day":"2024-01-31","tags":["a"]}`, `{"big":12345678901234567890,"id":"2","day":null}`
	for _, text := range []string{first + "\n" + second, "[" + first + ",\n" + second + "]"} {
		expect(t, `
			warning: nodes:2: "12345678901234567890" is too large for a number, and is kept as text
			"1" day=<2024-01-31> id="1" tags=["a"] type="node"
			"2" big="12345678901234567890" id="2"
			"1"-EDGE->"2" w=1.0`, nodes(text), edges(`{"w":1.0,"src":1,"dst":"2"}`))
	}
	expect(t, "2 id=2\n1 id=1\n2-EDGE->1", edges(`{"v":2,"u":1}`))
	expect(t, `1:A:B n=1`, nodes(`{"kinds":["A","B"],"n":1}`).with(Choices{Key: "n", LabelColumn: "kinds"}))
	expect(t, "error: edges:3: the edge has no target", edges(`{"src":1,"dst":2}`+"\n\n"+`{"src":1}`))
	expect(t, `error: nodes:2: duplicate key "1": line 1 has it too`, nodes(`{"id":1}`+"\n"+`{"id":1}`))
	expect(t, `error: nodes:1: a key, an end or a type must be a string or an integer...`, nodes(`{"id":{"a":1}}`))
	expect(t, "error: nodes:1: JSON cannot have comments...", nodes("# ours\n"+`{"id":1}`))
	expect(t, "error: nodes:1: this line is a Markdown fence...", nodes("```json\n"+`{"id":1}`))
	expect(t, `warning: nodes:2: "2" is text, unlike other numbers in "n"...
		1 id=1 n=1
		2 id=2 n="2"`, nodes(`{"id":1,"n":1}`+"\n"+`{"id":2,"n":"2"}`))
	expect(t, "error: graph: this is a table, not a whole graph...", graph(`{"id":1}`))
}

func TestDIMACS(t *testing.T) {
	const roads = "c roads\n\np sp 3 1\nc more\na 1 2 5\n"
	expect(t, "1 id=1\n2 id=2\n3 id=3\n1-A->2 weight=5\n1-B->2 weight=5", edges(roads).as("A"), edges(roads).as("B"))
	expect(t, "1 id=1 x=-7 y=4\n2 id=2\n1-EDGE->2 weight=5", graph(roads), nodes("p aux sp co 2\nv 1 -7 4\n"))
	expect(t, `1 id=1 terminal="s"`+"\n"+`2 id=2 terminal="t"`+"\n1-EDGE->2 capacity=4", graph("p max 2 1\nn 1 s\nn 2 t\na 1 2 4"))
	expect(t, `
		warning: edges:1: this line counts 2 edges, but the file has 1
		warning: edges:2: an undirected edge...
		1 id=1
		1-EDGE->1`, edges("p edge 1 2\ne 1 1"))
	for text, want := range map[string]string{
		"p sp 2 1\na 1 3 5":   `2: expected a node from 1 to 2, but found "3"`,
		"p sp 2 1\na 1 2 x":   `2: expected a number for the weight...`,
		"p sp 2 1\na 1 2 3 4": `2: "4" is one value more...`,
		"p sp 2 1\nq 1":       "2: expected a DIMACS comment, node or edge...",
		"p aux sp ss 1\ns 1":  "1: expected the DIMACS problem...",
		"p sp 4000000000 0":   "1: this line counts 4000000000 nodes...",
	} {
		expect(t, "error: edges:"+want, edges(text))
	}
}

func TestNetworkXEdgeList(t *testing.T) {
	for _, text := range []string{
		"# made up\n1 2 {}\n2 1 {'w': np.float64(0.5), 'note': \"it's None\", 'via': ('a', True)}\n",
		"1,2,{}\n2,1,{'w': 0.5, 'note': 'it\\'s None', 'via': ['a', True], 'x': None}",
	} {
		expect(t, "1 id=1\n2 id=2\n1-EDGE->2\n"+`2-EDGE->1 note="it's None" via=["a", true] w=0.5`, edges(text))
	}
	expect(t, "error: edges:2: expected two nodes and a dictionary...", edges("1 2 {}\n1 2"))
	expect(t, `error: edges:1: "{'w': f()}" is not a dictionary...`, edges("1 2 {'w': f()}"))
}

func TestGraphMLHabits(t *testing.T) {
	expect(t, `
		"a":ex:Farm:B id="a"
		"n1":A:B id="n1" note="none"`, graph(`<graphml><key id="note" for="node"><default>none</default></key><key id="labelV" for="node"/><graph>
		<node id="a"><data key="labelV">ex:Farm::B</data><data key="note"/></node><node id="n1"><data key="labelV">A:B</data></node></graph></graphml>`))
	const mixed = `<graphml><graph edgedefault="undirected"><node id="a"/><edge source="a" target="a" directed="true"/>`
	expect(t, `"a" id="a"`+"\n"+`"a"-EDGE->"a"`, graph(mixed+"</graph></graphml>"))
	expect(t, `error: graph:1: the key "w" is declared as double, but holds "1,250"`,
		graph(`<graphml><key id="w" attr.type="double"/><node id="a"><data key="w">1,250</data></node></graphml>`))
	expect(t, `warning: graph:2: the property "id" is missing here, repeated...
		"a" id="x"
		"b" id="x"`, graph(`<graphml><node id="a"><data key="id">x</data></node>
		<node id="b"><data key="id">x</data></node></graphml>`))
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for _, c := range [][2]string{
		{"DOT", "// made up\nstrict digraph \"a b\" {\na -> b\n}"},
		{"DOT", "graph{a -- b}"},
		{"GML", "Creator \"x\"\nVersion 1\ngraph\n[\n]"},
		{"GEXF", `<gexf version="1.3"/>`},
		{"XGMML", `<?xml version="1.0"?><graph/>`},
		{"GraphSON", `{"id":1,"label":"a","outE":{}}`},
		{"GraphSON", `{"id":{"@type":"g:Int32","@value":1},"label":"a"}`},
		{"GraphSON", `{"id":1,"label":"a","properties":{"n":[{"id":0,"value":1}]}}`},
		{"GraphSON", `{"@type":"tinker:graph","@value":{}}`},
		{"GraphSON", `{"mode":"NORMAL","vertices":[],"edges":[]}`},
		{"Cytoscape JSON", `{"elements":{"nodes":[]}}`},
		{"Cytoscape JSON", `{"nodes":[{"data":{"id":"a"}}],"edges":[]}`},
		{"JSON Graph Format", `{"graph":{"nodes":{}}}`},
		{"NetworkX's adjacency JSON", `{"directed":true,"nodes":[],"adjacency":[]}`},
		{"Pajek's format", "*Vertices 2\n1 a"},
		{"N-Triples", "<x:a> <x:b> <x:c> .\n"},
		{"Turtle", "@prefix x: <x:> ."},
		{"a Cypher script", "CREATE (:A);"},
		{"a Parquet file", "PAR1\x15\x00"},
	} {
		line := ":1"
		if c[0] == "a Parquet file" {
			line = ""
		}
		expect(t, "error: edges"+line+": this is "+c[0]+"...", edges(c[1]))
		expect(t, "error: graph"+line+": this is "+c[0]+"...", graph(c[1]))
	}
}
