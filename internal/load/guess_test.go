package load

import (
	"slices"
	"strings"
	"testing"
)

func TestPairsOfNames(t *testing.T) {
	for _, text := range []string{
		"subject,w,object\n1,3,2", "w,sender,receiver\n3,1,2", "Receiver,Sender,w\n2,1,3", "w,source,destination\n3,1,2",
		"w,origin,dest\n3,1,2", "w,sender_id,recipient_id\n3,1,2", "w,Source ID,Target ID\n3,1,2", "w,fromNode,toNode\n3,1,2",
	} {
		expect(t, "1 id=1\n2 id=2\n1-EDGE->2 w=3", edges(text))
	}
	expect(t, "1 id=1\n2 id=2\n1-EDGE->2 amount=4 id=3", edges("id,amount,sender,receiver\n3,4,1,2"))
	// Two columns that could well be the ends stay so.
	expect(t, `warning: edges:1: the first two columns, "driver" and "truck", are read as the ends...
		1 id=1
		2 id=2
		1-EDGE->2 destination=4 origin=3`, edges("driver,truck,origin,destination\n1,2,3,4"))
	expect(t, `"maths" object="x" subject="maths"`, nodes("subject,object\nmaths,x").with(Choices{Key: "subject"}))
}

func TestGuessesAreReported(t *testing.T) {
	const header, data, key, ends = "is read as the header", "is read as data", "is read as the key", "are read as the ends"
	for _, c := range []struct {
		file textFile
		want []string
	}{
		{nodes("alder,1.5\nbirch,2.5"), []string{data}},
		{nodes("2024-01-31,x\n2024-02-01,x"), []string{data}},
		{nodes("alder,red\nbirch,red\ncedar,red"), []string{header}},
		{nodes("alder\nbirch"), []string{header}},
		{nodes("country,2019,2020\nfr,1.5,2.5"), []string{header}},
		{nodes("dose,0.5,1\na,1.5,2.5"), []string{header}},
		{nodes("area,1\nfr,1.5"), []string{header}},
		{edges("u,v,2024-01-31\na,b,5"), []string{header}},
		{nodes("0,1\nalder,red\nbirch,red"), []string{data}},
		{nodes("name,person_id\nann,4\nbo,5"), []string{key}},
		{nodes("city,code\nOslo,OSL\nRome,ROM"), []string{key}},
		{nodes(",name\n0,ann\n1,bo"), []string{key}},
		{nodes("name,age\nann,4\nbo,5"), nil},
		{nodes("person_id,name\n4,ann\n5,bo"), nil},
		{nodes("city,area\nOslo,1.5\nRome,2.5"), nil},
		{nodes("1,ann\n2,bo"), nil},
		{edges("ann,bo\ncy,di"), []string{header}},
		{edges("ann,bo,2024-01-31\ncy,di,2024-02-01"), []string{data}},
		{edges("mill supplies farm\nfarm supplies cafe"), []string{data, ends}},
		{edges("1.5 1 2\n2.5 2 3"), []string{ends}},
		{edges("head,relation,tail\nmill,supplies,farm"), []string{ends}},
		{edges("year,exporter,importer\n2020,1,2"), []string{ends}},
		{edges("to_stop,from_stop\n1,2"), []string{ends}},
		{edges("from_stop,line,to_stop\n1,2,3"), []string{ends}},
		{edges("staff,area,office\n1,2,3"), []string{ends}},
		{edges("user,film,rating,timestamp\n1,2,3,4"), nil},
		{edges("payer,payee,bank\n1,2,3"), nil},
		{edges("node1,node2,note\na,b,c"), nil},
		{edges("1 2 3\n2 3 4"), nil},
	} {
		var got []string
		for _, line := range outcome(t, 1<<16, c.file) {
			for _, guess := range []string{header, data, key, ends, "error: "} {
				if strings.Contains(line, guess) {
					got = append(got, guess)
				}
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.file.text, got, c.want)
		}
	}
}

func TestKindsThatShareKeys(t *testing.T) {
	for _, c := range []struct {
		files []textFile
		warns bool
	}{
		{[]textFile{edges("Firm.id|Town.id\n1|2\n2|1")}, true},
		{[]textFile{edges("userId,movieId\n1,1")}, true},
		{[]textFile{edges("Firm.id|Firm.id\n1|2"), edges("Town.id|Town.id\n2|3")}, true},
		{[]textFile{edges("Firm.id|Town.id\n1|2\n3|2")}, false},
		{[]textFile{edges("Firm.id|Firm.id\n1|2\n2|1")}, false},
		{[]textFile{edges("employee_id,manager_id\n1,2\n2,3")}, false},
		{[]textFile{edges("caller_id,callee_id\n1,2\n2,3")}, false},
	} {
		if got := outcome(t, 1<<16, c.files...); strings.Contains(got[0], "are read as one node") != c.warns {
			t.Errorf("%q: got %q", c.files[0].text, got)
		}
	}
}

func TestIntegerKeysThatBecomeText(t *testing.T) {
	for _, file := range []textFile{edges("src,dst\n1,Heat\n1,Up"), nodes("id\n1\n2\n007")} {
		if got := outcome(t, 1<<16, file); !strings.Contains(got[0], "the integers among the keys are read as text too") {
			t.Errorf("%q: got %q, want a warning", file.text, got)
		}
	}
}

func TestChoices(t *testing.T) {
	expect(t, `"x" code="x" id=1`, nodes("id,code\n1,x").with(Choices{Key: "code"}))
	expect(t, `"x" a=1 b="x"`, nodes("Shops\na:ID,b\n1,x").with(Choices{Key: "B"}))
	expect(t, `"x":A:B column1=1 id="x"`, nodes("1 x A;B").with(Choices{Key: "2", LabelColumn: "column3"}))
	expect(t, `"id" column2="n" id="id"`, nodes("id,n").with(Choices{Header: NoHeader, Key: "1"}))
	expect(t, `"a" 1="a" 2=3`, nodes("1,2\na,3").with(Choices{Header: WithHeader, Key: "1"}))
	expect(t, `"1" id="1" n=[1, 2] t=<10:30+02:00> zip="12"`,
		nodes("id,zip,n,t,x\n1,12,1;2,10:30,?").with(Choices{Types: "id:string, zip:string,n:int[],t:time{timezone:+02:00},x:IGNORE"}))

	const edge = "1 id=1\n2 id=2\n"
	expect(t, edge+"1-T->2 dst=4 src=3", edges("src,dst,a,b,kind\n3,4,1,2,T").with(Choices{Source: "a", Target: "b", LabelColumn: "kind"}))
	expect(t, edge+"1-T->2", edges("kind,a,b\nT,1,2").with(Choices{LabelColumn: "kind"}))
	expect(t, edge+"1-EDGE->2", edges("dst,src\n1,2").with(Choices{Source: "dst", Target: "src"}))
	expect(t, edge+`1-EDGE->2 column2="x"`, edges("2,x,1").with(Choices{Source: "3", Target: "1"}))
	expect(t, `"1" id="1"`+"\n"+`"2" id="2"`+"\n"+`"1"-EDGE->"2"`, edges("src,dst\n1,2").with(Choices{Types: "src:string,dst:string"}))
	expect(t, `"A:1" id=1`+"\n"+`"B:1" id=1`+"\n"+`"A:1"-EDGE->"B:1"`, edges("A.id|B.id\n1|1").with(Choices{Types: "A.id:START_ID(A),B.id:END_ID(B)"}))
}

func TestWrongChoices(t *testing.T) {
	for want, file := range map[string]textFile{
		`nodes:1: there is no column "c"; there are "id", "n"`:         nodes("id,n\n1,2").with(Choices{Key: "c"}),
		`edges:1: there is no column "3"; the columns have no name...`: edges("1,2").with(Choices{Source: "1", Target: "3"}),
		`edges:1: column "1" is chosen for two purposes`:               edges("1,2").with(Choices{Source: "1", Target: "1"}),
		"edges:1: cannot tell which columns hold the ends...":          edges("1,2,3").with(Choices{Source: "3"}),
		"nodes: expected a column and its type...":                     nodes("id\n1").with(Choices{Types: "id:itn"}),
		"edges: a key is chosen...":                                    edges("1,2").with(Choices{Key: "1"}),
		"nodes: an end is chosen...":                                   nodes("1,2").with(Choices{Source: "1"}),
		"edges: this format says which nodes an edge joins...":         edges(nodeLink).with(Choices{Source: "w"}),
		`graph: no node or edge has the property "x"`:                  graph(nodeLink).with(Choices{Types: "x:int"}),
		`graph:2: the property "kind" is missing here...`:              graph(nodeLink).with(Choices{Key: "kind"}),
		`graph:1: column "name" is declared as int, but holds "mill"`:  graph(nodeLink).with(Choices{Types: "name:int"}),
	} {
		expect(t, "error: "+want, file)
	}
}
