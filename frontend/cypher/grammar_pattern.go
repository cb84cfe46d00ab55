package cypher

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// The grammar of a pattern is in package pattern. These are the parts that it leaves to the dialect.

func parsePattern(p *syntax.Parser) *pattern.Path { return syntax.Read[pattern.Path](p) }

func parsePatternLabels(p *syntax.Parser) pattern.Labels {
	if p.Accept(":") || p.At("IS") && p.Accept("IS") {
		return parseLabels(p, nil)
	}
	return nil
}

func parseProperties(p *syntax.Parser) pattern.Properties {
	switch {
	case p.At("{"):
		return p.Map()
	case p.Peek(0).Type == syntax.ParamToken:
		return p.Operand()
	}
	return nil
}

// parseBound parses any expression, as Memgraph does, but not the properties or the lambda that may follow it.
func parseBound(p *syntax.Parser) pattern.Bound {
	switch {
	case p.At("{") || pattern.AtLambda(p, 0):
		return nil
	case strings.HasPrefix(p.Peek(0).Value, ".") && !p.At("..") && p.Is(-1, ".."):
		panic(syntax.Errorf(p.Here(), "a range has two dots, as in *1..3"))
	case p.IsVariable(0) && p.Is(1, "{"): // not a map projection
		return new(syntax.Variable(p.Variable()))
	}
	return p.OptionalExpr()
}

func parsePathCount(p *syntax.Parser) pattern.Count {
	if kind := p.Peek(0).Type; kind == syntax.IntToken || kind == syntax.ParamToken {
		return p.Operand()
	}
	return nil
}

func atShortestFunction(p *syntax.Parser) bool {
	return p.At("shortestPath", "(") || p.At("allShortestPaths", "(")
}

// atPrefix reports whether a path selector or mode comes next.
func atPrefix(p *syntax.Parser) bool {
	return p.At("ANY") || p.At("ALL") || p.At("SHORTEST") || p.At("WALK") || p.At("TRAIL") || p.At("ACYCLIC")
}
