package load

import (
	"fmt"
	"strings"
	"testing"
)

func TestColumnTypes(t *testing.T) {
	for _, c := range []struct{ separator, cells, want, message string }{
		{",", "1 -2 0 9223372036854775807 -9223372036854775808", "1 -2 0 9223372036854775807 -9223372036854775808", ""},
		{",", "1 2.50 1e3 .5 +4 −3 -0 NaN", "1.0 2.5 1000.0 0.5 4.0 -3.0 0.0 NaN", ""},
		{",", "1.234 5", "1.234 5.0", ""},
		{",", "0.5 9007199254740993", "0.5 9007199254740993", ""},
		{",", "007 12", `"007" "12"`, ""},
		{",", "1.50 12 007", `"1.50" "12" "007"`, `warning: nodes:4: "007" would change as a number...`},
		{",", "9223372036854775808 +4420794600", `"9223372036854775808" "+4420794600"`, `warning: nodes:2: "9223372036854775808" would change as a number...`},
		{",", "1 2.5 n/a", `1.0 2.5 "n/a"`, `warning: nodes:4: "n/a" is not a number like the rest of column "x", and is kept as text`},
		{",", "Heat 1984 Up true", `"Heat" "1984" "Up" "true"`, ""},
		{",", "192.168.100.200 1.2.3 NaN", `"192.168.100.200" "1.2.3" "NaN"`, ""},
		{",", "TRUE false", "true false", ""},
		{",", `"1,234.5" "2,000" 7`, "1234.5 2000.0 7.0", ""},
		{",", `"1,234,567" "2,000"`, "1234567 2000", ""},
		{",", `7 "2,000"`, "", `error: nodes:3: "2,000" in column "x" may have a decimal mark or a thousands mark...`},
		{";", "1,234 7", "1.234 7.0", ""},
		{";", "1.234,5 2.000 1\u00a0000,25", "1234.5 2000.0 1000.25", ""},
		{";", "1.5 2.125", "1.5 2.125", ""},
		{";", "7 2.000", "", `error: nodes:3: "2.000" in column "x" may have...`},
		{";", "1,5 2,5 3.5", "", `error: nodes:4: "3.5" has another decimal mark...`},
		{",", "2024-01-31 2024/02/01", "<2024-01-31> <2024-02-01>", ""},
		{",", "2024-01-31 2024-01-31T10:30 2024-01-31T10:30:05.25", "<2024-01-31T00:00> <2024-01-31T10:30> <2024-01-31T10:30:05.250>", ""},
		{",", "2024-01-31T10:30:00Z 2024-01-31T10:30+0530 2024-01-31T10:30:00-05", "<2024-01-31T10:30Z> <2024-01-31T10:30+05:30> <2024-01-31T10:30-05:00>", ""},
		{",", "2024-01-31 2024-02-30", `<2024-01-31> "2024-02-30"`, `warning: nodes:3: "2024-02-30" is not a date...`},
		{",", "01/02/2024 31/01/2024", `"01/02/2024" "31/01/2024"`, `warning: nodes:2: "x" is read as text, since day and month are never guessed...`},
		{",", "NA NA \\N 5", `"NA" "NA" "\\N" 5`, `warning: nodes:2: "NA" is not a number...`},
		{",", "null null 2024-01-31", `"null" "null" <2024-01-31>`, `warning: nodes:2: "null" is not a date...`},
		{",", "unknown unknown unknown 5", `"unknown" "unknown" "unknown" "5"`, `warning: nodes:5: "5" stays text, like most of column "x"`},
		{",", "NA NA", `"NA" "NA"`, ""},
		{",", "2024-01-31T10:30Z 2024-01-31T10:30", "<2024-01-31T10:30Z> <2024-01-31T10:30>", `warning: nodes:2: only some values of "x" have a time zone...`},
		{",", "2024-1-5", `"2024-1-5"`, `warning: nodes:2: "x" is read as text, though it holds "2024-1-5"...`},
		{",", "10:30+02:00", `"10:30+02:00"`, `warning: nodes:2: "x" is read as text, though it holds "10:30+02:00": declare it as time...`},
		{",", "NA (12.50)", `"NA" "(12.50)"`, `warning: nodes:3: "x" is read as text: write "(12.50)" like -1234.5...`},
		{";", "[1,2]", `"[1,2]"`, `warning: nodes:2: "x" is read as text, though it holds "[1,2]": declare it as string[]...`},
		{",", "$5 $12", `"$5" "$12"`, `warning: nodes:2: "x" is read as text: write "$5" without its unit...`},
	} {
		text, want := "id"+c.separator+"x\n", c.message
		for i, cell := range strings.Split(c.cells, " ") {
			text += fmt.Sprint(i, c.separator, cell, "\n")
		}
		for i, cell := range strings.Fields(c.want) {
			want += fmt.Sprintf("\n%d id=%d x=%s", i, i, cell)
		}
		expect(t, want, nodes(text))
	}
}

func TestDeclaredTypeSettlesDoubt(t *testing.T) {
	expect(t, `warning: nodes:2: the comma in "2,125" is read as a thousands mark...
		1 a=2.125 b=2125 c="2.125" d=2.125 id=1`, nodes("id;a:float;b:int;c:string;d:float\n1;2.125;2,125;2.125;2,125\n"))
}

func TestDeclaredTemporalTypes(t *testing.T) {
	expect(t, "1 a=<10:30> b=<10:30+01:00> c=<P1DT2H> d=<2024-01-31T00:00> e=<2024-07-01T10:00+02:00[Europe/Paris]> id=1",
		nodes("id,a:localtime,b:time,c:duration,d:localdatetime,e\n1,10:30,10:30+01:00,P1DT2H,2024-01-31,2024-07-01T10:00[Europe/Paris]\n"))
	expect(t, `error: nodes:2: column "d" is declared as date, but holds "01/02/2024"`, nodes("id,d:date\n1,01/02/2024\n"))
}

func TestEmptyCellIsNoProperty(t *testing.T) {
	expect(t, "1 id=1\n2 a=5 b=0.5 c=\"x\" id=2\n3 id=3", nodes("id,a,b,c,d\n1,,,,\n2,5,0.5,x,\n3,,,,\n"))
}

func TestLateTextKey(t *testing.T) {
	expect(t, `
		warning: nodes:4: this looks like a row of totals...
		warning: nodes:4: "Total" is not an integer...
		1 id=1
		2 id=2
		"Total" id="Total"`, nodes("id\n1\n2\nTotal\n"))
}

func TestZoneSetApart(t *testing.T) {
	expect(t, "1 a=<2024-01-31T10:30Z> b=<2024-01-31T10:30+01:00> id=1", nodes("id,a,b\n1,2024-01-31 10:30:00 UTC,2024-01-31 10:30:00 +0100\n"))
	expect(t, `warning: nodes:2: "a" is read as text, though...
		1 a="2024-01-31 10:30 CET" id=1`, nodes("id,a\n1,2024-01-31 10:30 CET\n"))
}

func TestOtherColumnsShowTheDecimalMark(t *testing.T) {
	expect(t, `
		warning: nodes:3: "2.500" in column "a" is read as 2500, since other columns show that the decimal mark is ","
		1 a=100 b=1.5 id=1
		2 a=2500 b=1234.75 id=2`, nodes("id\ta\tb\n1\t100\t1,5\n2\t2.500\t1.234,75\n"))
	expect(t, "1 a=2.5 b=1.5 id=1", nodes("id;a;b\n1;2.500;1.5\n"))
	expect(t, "1 a=2.5 b=1.5 c=0.5 id=1", nodes("id|a|b|c\n1|2.500|1,5|0.5\n"))
}

func TestDeclaredIntegerWithMark(t *testing.T) {
	expect(t, `error: nodes:2: column "n" is declared as int, but holds "1.500"`, nodes(":ID,n:int\n1,1.500\n"))
	expect(t, `error: nodes:2: column "n" is declared as int[], but holds "2;1.500"`, nodes(":ID,n:int[]\n1,2;1.500\n"))
	expect(t, "1 id=1 n=1500", nodes(":ID;n:int\n1;1.500\n"))
	expect(t, "1 id=1 n=1500", nodes(":ID|n:int\n1|1,500\n"))
	expect(t, "1 id=1 n=1500\n2 id=2 n=1500000", nodes(":ID,n:int\n1,1.500\n2,1.500.000\n"))
}

func TestDeclaredLists(t *testing.T) {
	expect(t, `1 a=["x", "it's"] b=[1.0, 2.5] c=["[1]"] d=[] id=1`, nodes(`id|a:string[]|b:float[]|c:string[]|d:int[]
		1|['x', "it's"]|[1, 2.5]|[1]|[]`))
}
