package cypher

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// pattern is one path: p = SHORTEST 2 (a)-[r]->+(b).
type pattern struct {
	diag.Span
	Var      *syntax.Name
	Selector *selector
	Mode     string // "", or GQL's WALK, TRAIL or ACYCLIC
	Elements []element
}

// selector is a GQL path selector, or one of the shortest-path functions.
type selector struct {
	diag.Span
	Count    syntax.Expr // nil is 1
	Groups   bool        // Count counts lengths, not paths
	Function bool        // shortestPath() or allShortestPaths()
}

// element is a *nodePattern, an *edgePattern or a *groupPattern.
type element interface{ Where() diag.Span }

// filler is what nodes and edges may both have between their brackets.
type filler struct {
	diag.Span
	Var        *syntax.Name
	Labels     *labelExpr
	Properties syntax.Expr // a map or a parameter
	Filter     syntax.Expr
}

type nodePattern struct{ filler }

type edgePattern struct {
	filler
	Left, Right bool // the arrowheads
	Expansion   *expansion
	Quantifier  *bounds
}

// groupPattern is a parenthesized path.
type groupPattern struct {
	diag.Span
	Var        *syntax.Name
	Elements   []element
	Filter     syntax.Expr
	Quantifier *bounds
}

// bounds limits a repetition. A bound that was left out is nil.
type bounds struct {
	Min, Max syntax.Expr
	Exact    bool // one number was written, and is both Min and Max
}

// expansion is everything from the star of a variable-length edge.
type expansion struct {
	bounds
	Kind           string // "", or one of the four below
	Count          syntax.Expr
	Weight, Filter *lambda
	Total          *syntax.Name
}

type lambda struct {
	diag.Span
	Params []syntax.Name
	Body   syntax.Expr
}

const (
	breadthFirst     = "BFS"
	weightedShortest = "WSHORTEST"
	allShortest      = "ALLSHORTEST"
	kShortest        = "KSHORTEST"
)

func (x *expansion) weighted() bool { return x.Kind == weightedShortest || x.Kind == allShortest }

// Parse implements participle.Parseable.
func (path *pattern) Parse(lex *lexer.PeekingLexer) error {
	return syntax.Resume(lex, func(p *syntax.Parser) { *path = *parsePattern(p) })
}

func parsePattern(p *syntax.Parser) *pattern {
	start := p.Here()
	path := &pattern{Var: parsePathVariable(p)}
	if atShortestFunction(p) {
		path.Selector = &selector{Span: p.Here(), Groups: p.At("allShortestPaths"), Function: true}
		p.Next()
		p.Expect("(")
		path.Elements = parseElements(p)
		p.Expect(")")
	} else {
		if p.IsName(0) {
			parsePrefix(p, path)
		}
		path.Elements = parseElements(p)
	}
	path.Span = p.Since(start)
	return path
}

func atShortestFunction(p *syntax.Parser) bool {
	return p.At("shortestPath", "(") || p.At("allShortestPaths", "(")
}

func parsePathVariable(p *syntax.Parser) *syntax.Name {
	if !p.IsVariable(0) || !p.Is(1, "=") {
		return nil
	}
	name := p.Variable()
	p.Next()
	return &name
}

func atMode(p *syntax.Parser) bool { return p.At("WALK") || p.At("TRAIL") || p.At("ACYCLIC") }

func atPrefix(p *syntax.Parser) bool {
	return p.At("ANY") || p.At("ALL") || p.At("SHORTEST") || atMode(p)
}

// parsePrefix parses the selector and the mode before a path.
func parsePrefix(p *syntax.Parser, path *pattern) {
	s := &selector{Span: p.Here()}
	switch {
	case p.Accept("ALL", "SHORTEST"):
		s.Groups = true
	case p.Accept("ANY", "SHORTEST"):
	case p.Accept("ANY"), p.Accept("SHORTEST"):
		if kind := p.Peek(0).Type; kind == syntax.IntToken || kind == syntax.ParamToken {
			s.Count = p.Operand()
		}
	default:
		p.Accept("ALL")
		s = nil
	}
	if atMode(p) {
		path.Mode = strings.ToUpper(p.Next().Value)
	}
	if p.At("PATH") || p.At("PATHS") {
		p.Next()
	}
	if s != nil && (p.At("GROUP") || p.At("GROUPS")) {
		p.Next()
		s.Groups = true
	}
	path.Selector = s
}

func parseElements(p *syntax.Parser) (elements []element) {
	for afterNode := false; ; {
		switch {
		case p.At("(", "(") || p.At("(") && p.Is(2, "="):
			elements, afterNode = append(elements, parseGroup(p)), false
		case p.At("(") && !afterNode || len(elements) == 0:
			elements, afterNode = append(elements, parseNode(p)), true
		case afterNode && (p.At("-") || p.At("<", "-")):
			elements = append(elements, parseEdge(p), parseNode(p))
		default:
			return elements
		}
	}
}

func parseGroup(p *syntax.Parser) *groupPattern {
	start := p.Here()
	p.Next()
	g := &groupPattern{Var: parsePathVariable(p), Elements: parseElements(p), Filter: parseWhere(p)}
	p.Expect(")")
	g.Quantifier = parseQuantifier(p)
	g.Span = p.Since(start)
	return g
}

func parseNode(p *syntax.Parser) *nodePattern {
	start, n := p.Here(), &nodePattern{}
	p.Expect("(")
	n.parseHead(p)
	n.Properties, n.Filter = parseProperties(p), parseWhere(p)
	p.Expect(")")
	n.Span = p.Since(start)
	return n
}

func (f *filler) parseHead(p *syntax.Parser) {
	if p.IsVariable(0) {
		name := p.Variable()
		f.Var = &name
	}
	if p.Accept(":") || p.At("IS") && p.Accept("IS") {
		f.Labels = parseLabels(p, nil)
	}
}

func parseProperties(p *syntax.Parser) syntax.Expr {
	switch {
	case p.At("{"):
		return p.Map()
	case p.Peek(0).Type == syntax.ParamToken:
		return p.Operand()
	}
	return nil
}

func parseEdge(p *syntax.Parser) *edgePattern {
	start := p.Here()
	e := &edgePattern{Left: p.Accept("<")}
	p.Expect("-")
	if p.Accept("[") {
		e.parseHead(p)
		if p.Accept("*") {
			e.Expansion = parseExpansion(p)
		}
		e.Properties = parseProperties(p)
		e.parseLambdas(p)
		if e.Properties == nil {
			e.Properties = parseProperties(p)
		}
		e.Filter = parseWhere(p)
		p.Expect("]")
	}
	p.Expect("-")
	e.Right = p.Accept(">")
	e.Quantifier = parseQuantifier(p)
	e.Span = p.Since(start)
	return e
}

func parseExpansion(p *syntax.Parser) *expansion {
	x := &expansion{}
	for _, kind := range [...]string{breadthFirst, weightedShortest, allShortest, kShortest} {
		if x.Kind == "" && p.At(kind) {
			x.Kind = kind
			p.Next()
		}
	}
	if x.Min = parseBound(p); p.Accept("..") {
		x.Max = parseBound(p)
	} else if x.Min != nil {
		x.Max, x.Exact = x.Min, true
	}
	if p.At("|") {
		p.Next()
		if x.Count = parseBound(p); x.Count == nil {
			panic(p.Expected("the number of paths"))
		}
	}
	return x
}

func parseBound(p *syntax.Parser) syntax.Expr {
	switch {
	case p.At("{") || atLambda(p, 0):
		return nil
	case p.IsVariable(0) && p.Is(1, "{"): // not a map projection
		name := syntax.Variable(p.Variable())
		return &name
	}
	return p.OptionalExpr()
}

// atLambda reports whether "(e, n |" or the like lies n tokens ahead.
func atLambda(p *syntax.Parser, n int) bool {
	if !p.Is(n, "(") {
		return false
	}
	for n++; p.IsName(n) && p.Is(n+1, ","); {
		n += 2
	}
	return p.IsName(n) && p.Is(n+1, "|")
}

func (e *edgePattern) parseLambdas(p *syntax.Parser) {
	x := e.Expansion
	if x == nil {
		if atLambda(p, 0) {
			panic(syntax.Errorf(p.Here(), "a lambda needs a variable-length relationship: expected '*' before it"))
		}
		return
	}
	if x.weighted() {
		if !p.At("(") {
			panic(p.Expected("a weight lambda such as (e, n | e.weight)"))
		}
		x.Weight = parseLambda(p)
	}
	if p.IsVariable(0) {
		total := p.Variable()
		x.Total = &total
	}
	if p.At("(") {
		x.Filter = parseLambda(p)
	}
}

func parseLambda(p *syntax.Parser) *lambda {
	start := p.Here()
	p.Next()
	l := &lambda{Params: syntax.Separated(p, ",", (*syntax.Parser).Variable)}
	p.Expect("|")
	l.Body = p.Expr()
	p.Expect(")")
	l.Span = p.Since(start)
	return l
}

// parseQuantifier parses +, *, {n} or {min,max}, or returns nil.
func parseQuantifier(p *syntax.Parser) *bounds {
	here := p.Here()
	b := bounds{Min: &syntax.Int{Span: here}}
	switch {
	case p.At("*"):
		p.Next()
	case p.At("+"):
		p.Next()
		b.Min = &syntax.Int{Span: here, Value: 1}
	case p.At("{"):
		p.Next()
		if !p.At(",") {
			b.Min = p.Int()
		}
		if !p.Accept(",") {
			b.Max, b.Exact = b.Min, true
		} else if !p.At("}") {
			b.Max = p.Int()
		}
		p.Expect("}")
	default:
		return nil
	}
	return &b
}
