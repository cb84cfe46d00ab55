package uql

import (
	"errors"
	"strings"
	"testing"

	"github.com/pathvm/pathvm/internal/diag"
)

// mistakes pairs a query with the text that its error points at, and a part of the message.
var mistakes = []struct{ text, at, message string }{
	{`fnd().nodes()`, "fnd", "expected a statement, found 'fnd'; did you mean find?"},
	{`find().nodes() as n retrun n`, "retrun", "did you mean return?"},
	{`find().node()`, "node", "find() has no method node; did you mean nodes?"},
	{`ab().colour()`, "colour", "expected one of depth, dest, direction"},
	{`find().nodes() as user return usr`, "usr", "alias usr is not declared; did you mean user?"},
	{`return lengtj("a")`, "lengtj", "unknown function lengtj; did you mean length?"},
	{`return round(1, 2, "UP")`, "round", "round takes 1 to 2 arguments, not 3"},
	{`show().graph()`, "show", "the statement show() is not supported"},
	{`upsert().into(@town).nodes({})`, "upsert", "the statement upsert() is not supported"},
	{`create().node_index(@town.name)`, "node_index", "create().node_index() is not supported"},
	{`find().nodes({~text contains "a"})`, "~", "full-text search is not supported"},
	{`return point({latitude: 1})`, "point", "the function point() is not supported"},
	{`create().node_property(@town, "at", point)`, "point", "the property type point is not supported"},

	{`find().nodes({name = "A"})`, "=", "expected '==', found '='"},
	{`find().nodes({a and b})`, "and", "expected '&&', found 'and'"},
	{`find().nodes({a not in [1]})`, "not in", "expected 'nin'"},
	{`find().nodes({name: "A"})`, ":", "a filter is a condition, not a map"},
	{`find().nodes({km <> 3})`, "3", "'not equal' is !="},
	{`find().nodes({@town._id == "A"})`, "@town._id", "write @town && _id"},
	{`find().nodes({founded > "soon"})`, `"soon"`, `cannot read "soon" as a date`},
	{`find().nodes(as x)`, "x", "an alias cannot be declared inside nodes()"},
	{`find().nodes({km > prev_e.km})`, "prev_e", "only be used in the filters of a path template"},
	{`find().nodes() as n where @town`, "@town", "can only be used in a filter"},
	{`find().nodes() as this`, "this", "this is reserved"},
	{`find().nodes() as end`, "end", "an alias that is not a reserved word"},
	{`find().limit(1)`, "find().limit(1)", "find() needs either nodes() or edges()"},

	{`n("A")`, `"A"`, "expected a filter in braces, an alias or ')'"},
	{`n().e() as p`, "as", "expected n() after this edge template"},
	{`n().n()`, "n", "n() cannot stand here"},
	{`n().e(as r)[2].n()`, "r", "a run of edges cannot have an alias"},
	{`n().e()[3:2].n()`, "3:2", "the range from 3 to 2 steps is empty"},
	{`n().e()[2].nf().n()`, "nf()", "expected the steps after nf()"},
	{`n().e()[*:2].n().e().n()`, "*:2", "can only be the last edge template"},
	{`n().e().n().limit(1).limit(2)`, "limit(2)", "limit() is given twice"},
	{`find().edges() as r n(r)`, "r", "expected an alias of type node, but r is of type edge"},
	{`n() as p return p.name`, "p.name", "a path has no properties"},
	{`ab().src().depth(1)`, "ab().src().depth(1)", "ab() needs the method dest()"},
	{`ab().src().dest().depth(0:1)`, "0:1", "the depth of ab() starts at 1"},
	{`ab().src().dest().depth(2:3).shortest()`, "2:3", "shortest() needs depth(N)"},
	{`ab().src().dest().depth(1).direction(up)`, "up", "expected left or right"},
	{`khop().n().e().n()`, "n()", "needs a filter or an alias"},
	{`khop().n({@town} as a).e().n({name == a.name})`, "a", "cannot reuse its own alias a"},
	{`khop().n({@town}).e().n().depth(2)`, "depth(2)", "depth() cannot stand here"},

	{`limit 1`, "limit 1", "need a statement before them"},
	{`find().nodes() limit -2`, "-", "expected an integer that is not negative"},
	{`find().nodes() as n return n where n.name`, "where", "only order by, skip and limit may follow return"},
	{`find().nodes() as n return n order by count(n)`, "count(n)", "the aggregate count cannot be used here"},
	{`find().nodes() as n return dedup(n.name), n`, "dedup(n.name)", "fewer rows than the others"},
	{`with table(1 as name) as t return t.nmae`, "nmae", "the table has no column nmae; did you mean name?"},
	{`find().nodes() as n group by n.name limit 1`, "group by n.name", "must be followed by with or return"},
	{`find().nodes() as n order by count(n)`, "count(n)", "the aggregate count cannot be used here"},
	{`uncollect [1] return 1`, "return", "expected as"},
	{`return size(table(1))`, "table", "can only be an item of with or return"},
	{`return 1{*}`, "1", "only nodes, edges and paths"},
	{`return 1 as a union return 1 as b`, "return 1 as b", "expected a, found b"},
	{`optional delete().nodes()`, "delete", "expected a search after optional"},
	{`with 1 as a, 2 as b call { with a return b }`, "b", "alias b is not declared"},

	{`create().node_schema("town")`, `"town"`, "the node schema town already exists"},
	{`create().edge_schema("default")`, `"default"`, "already exists"},
	{`create().node_property(@town, "name")`, `"name"`, "already has a property name"},
	{`create().node_property(@town, "size", int23)`, "int23", "did you mean int32?"},
	{`insert().into(@towm).nodes({})`, "@towm", "there is no node schema towm; did you mean town?"},
	{`insert().into(@town).nodes({namw: "A"})`, "namw", "has no property namw; did you mean name?"},
	{`insert().into(@default).nodes({_uuid: 1})`, "_uuid", "the system property _uuid cannot be set"},
	{`update().nodes().set({_id: "A"})`, "_id", "the system property _id cannot be set"},
	{`update().nodes().set({namw: null})`, "namw", "no node schema has a property namw; did you mean name?"},
	{`delete().edges().detach()`, "detach()", "applies only to nodes"},
}

func TestErrorMessages(t *testing.T) {
	for _, c := range mistakes {
		var failure *diag.Error
		if _, err := compile(c.text); !errors.As(err, &failure) {
			t.Errorf("%s: got %v, want an error", c.text, err)
			continue
		}
		if at := c.text[failure.Span.Start:failure.Span.End]; at != c.at || !strings.Contains(failure.Message, c.message) {
			t.Errorf("%s:\ngot  %q at %q\nwant %q at %q", c.text, failure.Message, at, c.message, c.at)
		}
	}
}
