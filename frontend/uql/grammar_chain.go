package uql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// chain is a command and its methods: ab().src(a).dest(b).depth(:3). A path template is a chain too,
// whose command is "n". The table in methods.go says which methods each command has.
type chain struct {
	syntax.Located
	Command  syntax.Name `parser:"((?! 'n') @@ '(' ')' '.')?"`
	Template *template   `parser:"( @@"`
	Methods  []*method   `parser:"| @@ ) ('.' @@)*"`

	Optional bool
	Alias    *syntax.Name
}

// template is a path template: n(a).re({@road})[:3].n(as b).
type template struct {
	Start nodeTemplate `parser:"@@"`
	Hops  []hop        `parser:"((?= '.' ('e' | 're' | 'le')) '.' @@)*"`
}

// hop is an edge template and the node template after it.
type hop struct {
	Edge    edgeTemplate `parser:"@@ '.'"`
	Between *innerNodes  `parser:"(@@ '.')?"`
	Node    nodeTemplate `parser:"@@"`

	Steps *bounds // of Edge or Between; nil for a single edge
}

type nodeTemplate struct {
	Name string `parser:"@'n'"`
	filter
}

type edgeTemplate struct {
	Name string `parser:"@('e' | 're' | 'le')"`
	filter
	Steps *bounds `parser:"('[' @@ ']')?"`
}

// innerNodes is nf(), which filters the nodes between the edges of a hop.
type innerNodes struct {
	Name string `parser:"@'nf'"`
	filter
	Steps *bounds `parser:"('[' @@ ']')?"`
}

// filter is the parentheses of a method that picks nodes or edges. Its span includes the method's name.
type filter struct {
	syntax.Located
	Filter syntax.Expr      `parser:"'(' ( '{' @@? '}'"`
	Same   *syntax.Variable `parser:"    | @@"` // the element that an alias holds
	UUIDs  uuidTest         `parser:"    | @@ )?"`
	Alias  *syntax.Variable `parser:"('as' @@)? ')'"`
}

// method is a link of a chain that is no part of a template.
type method struct {
	Picks bool `parser:"  @('src' | 'dest' | 'nodes' | 'edges' | 'node_filter' | 'edge_filter')"`
	filter
	Range *bounds       `parser:"| 'depth' '(' @@ ')'"`
	Limit limitCount    `parser:"| 'limit' '(' @@ ')'"`
	Args  []syntax.Expr `parser:"| ('direction' | 'shortest' | 'path_ascend' | 'path_descend' | 'set') '(' (@@ (',' @@)*)? ')'"`
	Flag  bool          `parser:"| @('no_circle' | 'detach' | 'nodetach' | 'force') '(' ')'"`

	Name string // in lower case
}

// bounds is N, N:M, :N or *:N. Once complete it always has a Max, which for a lone N is Min itself.
type bounds struct {
	syntax.Located
	Min      count `parser:"  @@"`
	Max      count `parser:"  (':' @@)?"`
	Shortest bool  `parser:"| @'*'?"`
	UpTo     count `parser:"  ':' @@"`
}

// definition is create() or insert(), whose methods all take plain arguments.
type definition struct {
	syntax.Located
	Command syntax.Name `parser:"@@ '(' ')'"`
	Calls   []struct {
		syntax.Located
		Name syntax.Name   `parser:"@@"`
		Args []syntax.Expr `parser:"'(' (@@ (',' @@)*)? ')'"`
	} `parser:"'.' @@ ('.' @@)*"`
}

// The productions that are parsed by hand.
type (
	count      syntax.Expr // an unsigned integer or a parameter
	limitCount syntax.Expr // the same, or -1 for no limit
	uuidTest   syntax.Expr // a _uuid or a list of them, as the condition that it is short for
)

func parseChain(p *syntax.Parser) (c *chain) {
	checkMethodNames(p)
	if p.At("create") || p.At("insert") {
		c = syntax.Read[definition](p).chain(p)
	} else {
		c = syntax.Read[chain](p)
	}
	c.Alias = parseAlias(p)
	return c
}

func (d *definition) chain(p *syntax.Parser) *chain {
	c := &chain{Located: d.Located, Command: syntax.Name{Span: d.Command.Span, Text: strings.ToLower(d.Command.Text)}}
	for _, call := range d.Calls {
		c.Methods = append(c.Methods, &method{Name: strings.ToLower(call.Name.Text), filter: filter{Located: call.Located}, Args: call.Args})
	}
	c.Complete(p)
	return c
}

func parseUUIDs(p *syntax.Parser) uuidTest {
	test := &syntax.Binary{Op: "=="}
	switch {
	case p.Peek(0).Type == syntax.IntToken:
		test.Right = p.Int()
	case p.At("[") && p.Peek(1).Type == syntax.IntToken:
		test.Op, test.Right = "in", p.Operand()
	default:
		return nil
	}
	test.Span = test.Right.Where()
	test.Left = &syntax.Variable{Span: test.Span, Text: "_uuid"}
	return test
}
