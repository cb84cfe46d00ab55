package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

func parseFetch(p *syntax.Parser) clause {
	start := p.Here()
	p.Expect("FETCH", "PROP", "ON")
	labels := parseLabels(p, "a tag or an edge type")
	first := parseID(p)
	if !p.At("->") {
		ids := idList{first}
		for p.Accept(",") {
			ids = append(ids, parseID(p))
		}
		columns := parseRowYield(p)
		return &fetchVertices{p.Since(start), labels, ids, columns}
	}
	if len(labels) != 1 {
		panic(semanticError(p.Since(start), "expected one edge type to fetch"))
	}
	keys := []edgeKey{finishEdgeKey(p, first)}
	for p.Accept(",") {
		keys = append(keys, parseEdgeKey(p))
	}
	columns := parseRowYield(p)
	return &fetchEdges{p.Since(start), labels[0], keys, columns}
}

func parseLookup(p *syntax.Parser) clause {
	c := &lookup{Span: p.Here()}
	p.Expect("LOOKUP", "ON")
	c.Label = p.Name("a tag or an edge type")
	c.Filter = parseWhere(p)
	c.Yield = parseRowYield(p)
	c.Span = p.Since(c.Span)
	return c
}

func parseIDs(p *syntax.Parser, keyword string) idList {
	p.Expect(keyword)
	return syntax.Separated(p, ",", parseID)
}

func parseID(p *syntax.Parser) vertexID {
	if p.AtEnd() || p.IsName(0) && !p.Is(1, "(") && !p.At("NULL") {
		panic(p.Expected("a vertex id (a quoted string or an integer)"))
	}
	return p.Operand()
}

func parseEdgeKey(p *syntax.Parser) edgeKey { return finishEdgeKey(p, parseID(p)) }

func finishEdgeKey(p *syntax.Parser, from syntax.Expr) edgeKey {
	p.Expect("->")
	key := edgeKey{From: from, To: parseID(p)}
	if p.Accept("@") {
		key.Rank = p.Operand()
	}
	return key
}

// parseLabels parses a list of names, or * for none.
func parseLabels(p *syntax.Parser, what string) []syntax.Name {
	if p.Accept("*") {
		return nil
	}
	return syntax.Separated(p, ",", func(p *syntax.Parser) syntax.Name {
		if !p.IsVariable(0) {
			panic(p.Expected(what))
		}
		return p.Name(what)
	})
}

func parseList(p *syntax.Parser, opener, closer string) *syntax.List {
	start := p.Here()
	items := syntax.Enclosed(p, opener, closer, (*syntax.Parser).Expr)
	return &syntax.List{Span: p.Since(start), Items: items}
}
