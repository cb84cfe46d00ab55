package load

import "testing"

const apocExport = `{"type":"node","id":"0","labels":["Shop","Old"],"properties":{"name":"mill","size":2,"since":"2024-01-31","tags":["a"]}}
{"type":"relationship","id":"0","label":"PAYS","properties":{"amount":1.0},"start":{"id":"0","labels":["Shop"]},"end":{"id":1}}

{"type":"node","id":1,"properties":{"name":"007","size":2.5,"since":null}}
`

func TestJSONLines(t *testing.T) {
	for _, file := range []textFile{graph(apocExport), nodes(apocExport), edges(apocExport)} {
		expect(t, `
			0:Shop:Old id=0 name="mill" since=<2024-01-31> size=2 tags=["a"]
			1 id=1 name="007" size=2.5
			0-PAYS->1 amount=1.0`, file)
	}
}

func TestOwnIDPropertyIsTheKey(t *testing.T) {
	people := nodes(`{"type":"node","id":"0","properties":{"id":7}}` + "\n" + `{"type":"node","id":"1","properties":{"id":0}}`)
	expect(t, "7:N id=7\n0:N id=0\n7-E->0", people.as("N"), edges(`{"type":"relationship","start":{"id":"0"},"end":{"id":"1"}}`).as("E"))
	expect(t, `error: edges:1: the edge's target "7" is missing from the nodes`, people, edges(`{"type":"relationship","start":{"id":"0"},"end":{"id":"7"}}`))
}

const graphML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="colour" attr.type="string"><default>red</default></key>
  <key id="d1" for="edge" attr.name="weight" attr.type="double"/>
  <key id="d1" for="node" attr.name="open" attr.type="boolean"/>
  <key id="d2" for="node" attr.name="ranks" attr.type="string" attr.list="long"/>
  <key id="d3" for="node" yfiles.type="nodegraphics"/>
  <graph edgedefault="directed"><data key="title">ignored</data>
    <edge source="a" target="b" label="ROAD"><data key="label">ROAD</data><data key="d1"> 2 </data></edge>
    <node id="a" labels=":Town:Port"><data key="labels">:Town:Port</data><data key="d0">gr&#252;n &amp; blau</data><data key="d2">[1,2]</data></node>
    <node id="b"><data key="labelV">Town</data><data key="d1">True</data><data key="d3"><shape>x</shape></data>
      <graph><node id="c"/><edge source="c" target="a"/></graph>
    </node>
  </graph>
</graphml>
`

func TestGraphML(t *testing.T) {
	expect(t, `
		"a":Town:Port colour="grün & blau" id="a" ranks=[1, 2]
		"c" colour="red" id="c"
		"b":Town colour="red" id="b" open=true
		"a"-ROAD->"b" weight=2.0
		"c"-EDGE->"a"`, graph(graphML))
}

func TestMalformedDocuments(t *testing.T) {
	const node = `{"type":"node","id":"1"}` + "\n"
	for text, want := range map[string]string{
		node + node:                           `graph:2: duplicate key "1": line 1 has it too`,
		node + `{"type":"node"`:               "graph:2: bad JSON: the file ends in the middle of a value",
		node + `{"type":"node"}`:              "graph:2: the node has no id",
		node + `{"id":2}`:                     `graph:2: expected "type" to be "node" or "relationship"...`,
		"[" + node + ",\n{\n\"id\": x}]":      "graph:4: bad JSON: invalid character 'x'...",
		"[" + node:                            "graph:2: bad JSON: ...",
		"[" + node + "] 1":                    "graph:2: bad JSON: more follows the array",
		`[[1, 2]]`:                            `graph:1: expected a JSON object, but found "[1, 2]"`,
		`{"type":"node","id":[1]}`:            `graph:1: in APOC's exports "id" cannot be "[1]"`,
		node + `{"type":"relationship"}`:      "graph:2: the edge has no source",
		"<?xml version='1.0'?>\n<html/>":      "graph:2: expected a <graphml> element, but found <html>",
		"<graphml>\n<node id='a'>\n":          "graph:3: bad XML: unexpected EOF",
		"<graphml>\n\n<hyperedge/></graphml>": "graph:3: hyperedges are not supported",
		"<graphml><node id='a'/>\n<edge source='a' target='b'/></graphml>":                             `graph:2: the edge's target "b" is missing from the nodes`,
		"<graphml><key id='n' attr.type='int'/><node id='a'>\n<data key='n'>x</data></node></graphml>": `graph:2: the key "n" is declared as int, but holds "x"`,
	} {
		expect(t, "error: "+want, graph(text))
	}
}

func TestCaptionsOfYEd(t *testing.T) {
	expect(t, `
		"n0" id="n0" label="Mill"
		"n0"-EDGE->"n0" label="pays"`, graph(`<graphml xmlns:y="http://www.yworks.com/xml/graphml">
		<key for="node" id="d0" yfiles.type="nodegraphics"/><key for="edge" id="d1" yfiles.type="edgegraphics"/><graph>
		<node id="n0"><data key="d0"><y:ShapeNode><y:NodeLabel>Mill<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
		<edge source="n0" target="n0"><data key="d1"><y:Arc><y:EdgeLabel>pays</y:EdgeLabel></y:Arc></data></edge></graph></graphml>`))
}
