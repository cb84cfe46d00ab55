package load

import (
	"strings"
	"testing"
)

func TestFormsOfOneTable(t *testing.T) {
	const want = `
		1 id=1 name="Café, Nord" size=1.5
		2 id=2 name="b" size=2.0`
	for _, text := range []string{
		"id,name,size\n1,\"Café, Nord\",1.5\n2,b,2\n",
		"id;name;size\r\n1;Café, Nord;1,5\r\n2;b;2",
		"id\tname\tsize\r1\tCafé, Nord\t1.5\r2\tb\t2\r",
		"id|name|size\n1|Café, Nord|1.5\n2|b|2\n",
		"\ufeff\"id\",\"name\",\"size\"\n\"1\",\"Café, Nord\",\"1,5\"\n\"2\",\"b\",\"2\"\n",
		" id , name , size \n1, \"Café, Nord\" , 1.5\n2,\tb, 2 \n",
		"\n\nid,name,size\n\n1,\"Café, Nord\",1.5\n   \n,,\n2,b,2\n,,\n\n",
		"Shops\nid,name,size\n1,\"Café, Nord\",1.5\n2,b,2\n",
		"Shops, by size;;\nMarch;2024;\n;;\nid;name;size\n1;Café, Nord;1,5\n2;b;2\n",
		"# exported \"today\n# by: us\nid,name,size\n1,\"Café, Nord\",1.5\n# a remark\n2,b,2\n",
		"#id,name,size\n1,\"Café, Nord\",1.5\n2,b,2\n",
		"sep=:\nid:name:size\n1:Café, Nord:1.5\n2:b:2\n",
		"size,name,id,\n1.5,\"Café, Nord\",1,\n2,b,2\n",
		",,,\n,id,name,size\n,1,\"Café, Nord\",1.5,,\n,2,b,2\n",
		"id name  size\n1 \"Café, Nord\" 1.5\n2\tb 2\n",
	} {
		expect(t, want, nodes(text))
	}
	expect(t, `warning: nodes:1: these names are read in lower case: "ID, NAME, SIZE"`+want, nodes("ID,NAME,SIZE\n1,\"Café, Nord\",1.5\n2,b,2\n"))
	expect(t, `warning: nodes:2: this is not UTF-8, and is read as Windows-1252; if "Café" looks wrong...`+want, nodes("id|name|size\n1|Caf\xe9, Nord|1.5\n2|b|2\n"))
	expect(t, "warning: nodes:1: these names...\n1 Name=\"a\" id=1", nodes("Name,Id\na,1\n"))
}

func TestKeyColumn(t *testing.T) {
	expect(t, `"a" _id="a" n=1`, nodes("n,_id\n1,a\n"))
	expect(t, `"Ann Lee" name="Ann Lee"`+"\n"+`"Bo Ek" name="Bo Ek"`, nodes("name\nAnn Lee\nBo Ek\n"))
	expect(t, `"a|b" id="a|b"`+"\n"+`"#c" id="#c"`, nodes("id\na|b\n#c\n"))
	expect(t, `"a" id="a"`, nodes("All our nodes\nid\na\n"))
	expect(t, `"a" id="a" n=1`, nodes(",n\na,1\n"))
	expect(t, `"en" code="en" n="x"`+"\n"+`"id" code="id" n="y"`, nodes("code,n\nen,x\nid,y\n"))
	expect(t, `"US" code="US"`+"\n"+`"ID" code="ID"`, nodes("code\nUS\nID\n"))
	expect(t, "1 id=1\n2 id=2", nodes("1\n2\n"))
	expect(t, `warning: nodes:2: the first column, with "1", is read as the key...
		1 id=1 name="a"`, nodes("#,name\n1,a\n"))
	expect(t, "warning: nodes:3: this line is read as the header...\n"+`"a" n=1 name="a"`, nodes("Report, March\n\nname,n,m\na,1,\n"))
}

func TestEndColumns(t *testing.T) {
	const want = "1 id=1\n2 id=2\n1-EDGE->2 w=3"
	for _, text := range []string{
		"src,dst,w\n1,2,3", "w,Target,SOURCE\n3,2,1", "from;to;w\n1;2;3", "_to,_from,w\n2,1,3", "a,b,w\n1,2,3",
		"Person.id|Person.id|w\n1|2|3", "Flows, in, tonnes\nsrc,dst,w\n1,2,3", "src dst w\n1 2 3",
		"# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\tw\n1\t2\t3\n", "# src dst w\n1 2 3",
	} {
		expect(t, want, edges(text))
	}
	expect(t, want, edges("w,source_id,target_id\n3,1,2"))
}

func TestDoubtfulEnds(t *testing.T) {
	for _, text := range []string{
		"id,payer,payee\n7,1,2", "n,from_account,to_account\n7,1,2", "n,a,idTo\n7,1,2", ",u,v\n0,1,2",
		"created|Person1Id|Person2Id\n2010-03-13T07:37:21.718+00:00|1|2", "payer,payee,source\n1,2,bank",
	} {
		if got := outcome(t, 1<<16, edges(text)); !strings.HasPrefix(got[0], "warning: edges:1: the first two columns") {
			t.Errorf("%q: got %q, want a warning", text, got)
		}
	}
	for _, text := range []string{"id,boss\n1,2", "a,b,total,tons\n1,2,3,4", "from_stop,to_stop,to_date\n1,2,3"} {
		if got := outcome(t, 1<<16, edges(text)); got[0] != "1 id=1" {
			t.Errorf("%q: got %q, want no warning", text, got)
		}
	}
}

func TestTablesOfOtherDatabases(t *testing.T) {
	expect(t, `
		"a":person age=29 id="a"
		"b":person id="b"
		"a"-knows->"b" id="e1"`,
		nodes("~id,~label,age:Int\na,person,29\nb,person,\n"), edges("~id,~from,~to,~label\ne1,a,b,knows\n"))

	const apoc = `"_id","_labels","id","name","_start","_end","_type","name"
"0",":A:B","7","x",,,,
"1",":A","","y",,,,
,,,,"0","1","T","z"
`
	expect(t, `
		0:A:B _id=0 id=7 name="x"
		1:A _id=1 name="y"
		0-T->1 name="z"`, nodes(apoc), edges(apoc))
	expect(t, "error: graph:1: a table of both nodes and edges is read twice...", graph(apoc))
	expect(t, "error: edges:1: this is a Matrix Market file...", edges("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"))
}

func TestEdgeListWithNoHeader(t *testing.T) {
	const want = "0 id=0\n1 id=1\n2 id=2\n0-EDGE->1\n1-EDGE->2"
	for _, text := range []string{
		"# Directed graph, \"small\"\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n",
		"0 1\n1 2", "0,1\n1,2\n", "% sym\n  0   1 \n# midway, a remark\n1\t2\n", "0\t1\n1 2\n",
	} {
		expect(t, want, edges(text))
	}
	expect(t, "1 id=1\n2 id=2\n1-EDGE->2 column3=-4 column4=0.5", edges("1,2,-4,0.5\n"))
	const named = "warning: edges:1: this line is read as data...\n\"a\" id=\"a\"\n\"b\" id=\"b\"\n"
	expect(t, named+`"a"-EDGE->"b"`, edges("a b\n"))
	expect(t, named+`"a"-EDGE->"b"`+"\n"+`"b"-EDGE->"a"`, edges("a\tb\nb\ta\n"))
	expect(t, named+`"a"-EDGE->"b" column3=1`, edges("a,b,1\n"))
}

func TestQuotes(t *testing.T) {
	expect(t, `
		1 id=1 note="two\n\nlines, \"quoted\""
		2 id=2 note="5\" wide"
		3 id=3 note=" kept "
		4 id=4`, nodes("id,note\r\n1,\"two\r\n\r\nlines, \"\"quoted\"\"\"\r\n2,5\" wide\r\n3,\" kept \"\r\n4,\"\"\r\n"))
}

func TestMalformedTables(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "nodes: the file is empty...",
		"id,n\n1,\"a\nb\"\n2,1,5\n":     "nodes:4: 3 cells, but the header has 2...",
		"id,n,m\n1,2,3\n2,3":            "nodes:3: the header has 3 cells, but this row has 2",
		"id,n\n1,a\n2,\"b\n3,c\n":       "nodes:3: a quote that opens a cell is never closed",
		"id,n\n1,\"a\\\"b\"\n":          "nodes:2: text follows a closing quote...",
		"\"id,n\n1,2\n":                 "nodes:1: a quote that opens a cell is never closed",
		"id,n,n\n1,2,3\n":               `nodes:1: two columns are named "n"`,
		"src,dst\n1,2\n":                "nodes:1: this is the header of an edge file...",
		":ID,:START_ID\n1,2\n":          "nodes:1: column 2 belongs in an edge file...",
		":ID,:LABELS\n1,2\n":            `nodes:1: unknown annotation ":LABELS"...`,
		"a:ID(A),b:ID(B)\n1,2\n":        "nodes:1: the columns of one key must have the same id group",
		"id,n\n1,\xc3\xa9\n2,caf\xe9\n": "nodes:3: byte 0xE9 is not UTF-8...",
	} {
		expect(t, "error: "+want, nodes(text))
	}
	expect(t, "error: nodes:1: there is no whole header...", nodes(strings.Repeat("x", headSize+1)))
	expect(t, "error: edges:1: an edge file needs two columns...", edges("src\n1\n"))
	expect(t, "error: edges:1: cannot tell which columns hold the ends...", edges("to,sender\n1,2\n"))
	expect(t, "error: edges:1: columns 1 and 2 have the same annotation...", edges(":START_ID,:START_ID,:END_ID\n1,2,3\n"))
	expect(t, "error: edges:2: 3 cells, but the first row has 2...", edges("1 2\n1 2 3\n"))
	expect(t, "error: graph:1: this is neither JSON, GraphML nor DIMACS...", graph("id\n1\n"))
}

func TestNeo4jAdminHeaders(t *testing.T) {
	expect(t, `
		"m1":Film:Old film="m1" seen=true tags=["a", "b"] year=1999 zip="12"
		"m2":Film film="m2" marks=[1.0, 2.5] seen=false
		"m1"-NEXT->"m2" at=<2010-02-14T15:32:10.447Z>
		"m2"-E->"m1"`,
		nodes("film:ID,year:int,zip:string,tags:string[],marks:double[],seen:BOOLEAN,x:IGNORE,:LABEL\nm1,1999,12,a;b,,true,?,Film;Old\nm2,,,,1;2.5,0,?,\n").as("Film"),
		edges(":START_ID,at:datetime,:END_ID,:TYPE\nm1,2010-02-14T15:32:10.447+0000,m2,NEXT\nm2,,m1,\n").as("E"))
	expect(t, `1:A dc:type="x" id=1`, nodes(":ID{label:A},dc:type\n1,x\n"))
	expect(t, `error: nodes:3: column "age" is declared as int, but holds "1.5"`, nodes(":ID,age:int\n1,007\n2,1.5\n"))
}

func TestIDGroups(t *testing.T) {
	people, posts := nodes("id:ID(Person)|n:LONG\n1|5\n2|6\n").as("Person"), nodes("id:ID(Post)\n1\n").as("Post")
	expect(t, `
		"Person:1":Person id=1 n=5
		"Person:2":Person id=2 n=6
		"Post:1":Post id=1
		"Person:2"-EDGE->"Post:1"`, people, posts, edges(":START_ID(Person)|:END_ID(Post)\n2|1\n"))
	expect(t, "1:Post id=1\n1-EDGE->1", posts, edges(":START_ID(Post)|:END_ID(Post)\n1|1\n"))
	expect(t, `error: edges:2: the edge's target "2" is missing from the nodes of id group "Post"`, people, edges(":START_ID(Person)|:END_ID(Post)\n1|2\n"))
	expect(t, `"A:1" id=1`+"\n"+`"B:1" id=1`+"\n"+`"A:1"-EDGE->"B:1"`, edges(":START_ID(A),:END_ID(B)\n1,1\n"))
}
