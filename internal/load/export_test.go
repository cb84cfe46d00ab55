package load

import "testing"

func TestNeo4jAdminOptions(t *testing.T) {
	expect(t, `
		1 at=<2024-07-01T10:30+02:00[Europe/Paris]> id=1 t=[zoned time(10:30+02:00), zoned time(11:00Z)]
		2 at=<2024-07-01T10:30-04:00[America/New_York]> id=2
		3 at=<2024-01-01T00:00+01:00[Europe/Paris]> id=3`,
		nodes(":ID,at:datetime{timezone:Europe/Paris},t:time[]{timezone:'+02:00'}\n1,2024-07-01 10:30,10:30;11:00Z\n2,2024-07-01T10:30[America/New_York],\n3,2024-01-01,"))
	expect(t, `error: nodes:1: unknown time zone "Mars/Base"...`, nodes(":ID,at:datetime{timezone:Mars/Base}\n1,2024-07-01"))
	expect(t, `warning: nodes:1: the option "tz" of column "at" is unknown...
		1 at=<2024-07-01T00:00Z> id=1`, nodes(":ID,at:datetime{tz:CET}\n1,2024-07-01"))
	expect(t, `warning: nodes:1: "itn" is not a type...
		1 age:itn=5 id=1`, nodes(":ID,age:itn\n1,5"))
	expect(t, "1 geo:lat=5 id=1", nodes("id,geo:lat\n1,5"))
	expect(t, `warning: nodes: column "p" is kept as text...
		7 id=7 p="{x:1}" v=[1.0, 2.0]`, nodes(":ID{id-type:long}|p:point{crs:cartesian}|v:vector{coordinateType:float,dimensions:2}\n007|{x:1}|1;2"))
	expect(t, `
		"aa11" part="aa"
		"aa11"-EDGE->"aa11"`, nodes("part:ID(G),:ID(G)\naa,11"), edges(":START_ID(G):string,:END_ID(G)\naa11,aa11"))
	expect(t, `1 dirs=["c:\\", "d:\\"] id=1`, nodes(":ID,dirs:string[]\n1,c:\\;d:\\"))
}

func TestNeptune(t *testing.T) {
	expect(t, `"v" a:b=1 id="v" n=2 tags=["x;y", "z\\"]`, nodes(`n:Int(single),~id,tags:String(set)[],a\:b:Long`+"\n"+`2,v,x\;y;z\,1`))
	expect(t, `
		"v" born=<2024-01-31> id="v" seen=<2024-01-31T10:30Z>
		"w" id="w" seen=<2024-02-01T00:00Z>`, nodes("~ID,born:Date,seen:Date\nv,2024-01-31,2024-01-31T10:30\nw,,2024-02-01"))
	expect(t, `
		warning: nodes:2: this node has several rows, and its values of "n" become a list
		"v":A:B id="v" m=5 n=[1, 2]
		"w":A id="w" n=3`, nodes("~id,~label,n:Int,m:Int\nv,A,1,\nw,A,3,\nv,B,2,5\nv,A,2,5"))
	expect(t, "1 id=1\n2 id=2\n"+`1-NEAR->2 id="e"`, edges(":ID,:START_ID,:END_ID,:TYPE\ne,1,2,NEAR"))
}

func TestAPOCTable(t *testing.T) {
	const typed = `"_id:id","_labels:label","size:int","tags","_start:id","_end:id","_type:label","n:long"
"0",":A","1.5","[""a"",""b""]",,,,
,,,,"0","0","T","4"
`
	expect(t, `0:A _id=0 size=1.5 tags=["a", "b"]`+"\n0-T->0 n=4", nodes(typed), edges(typed))
}

func TestAPOCJSONFormats(t *testing.T) {
	const node, edge = `{"type":"node","id":"0","labels":["A"]}`, `{"type":"relationship","label":"T","start":{"id":"0"},"end":{"id":"0"}}`
	for _, text := range []string{
		"[" + node + ",\n" + edge + "]",
		`{"nodes":[` + node + `],"rels":[` + edge + `]}`,
		`{"nodes":{"0":` + node + `},"rels":{"0":` + edge + `}}`,
		`[{"id":0,"labels":["A"],"type":"node"},{"start":0,"end":0,"label":"T","type":"relationship"}]`,
	} {
		expect(t, "0:A id=0\n0-T->0", graph(text))
	}
	expect(t, `warning: graph:1: "name" is left out...
		0 id=0`, graph(`{"type":"node","id":0,"labels":[],"name":"x"}`))
}
