package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
)

const defaultPathSteps = 5

func parseFindPath(p *syntax.Parser) clause {
	c := &findPath{Span: p.Here(), Steps: defaultPathSteps}
	p.Next()
	switch {
	case p.Accept("ALL"):
		c.Variant = "ALL"
	case p.Accept("NOLOOP"):
		c.Variant = "NOLOOP"
	case p.Accept("SINGLE"):
		p.Expect("SHORTEST")
		c.Variant = "SINGLE SHORTEST"
	default:
		p.Expect("SHORTEST")
		c.Variant = "SHORTEST"
	}
	p.Expect("PATH")
	c.WithProp = parseWithProp(p)
	c.From = parseIDs(p, "FROM")
	c.To = parseIDs(p, "TO")
	c.Over = parseOver(p)
	c.Filter = parseWhere(p)
	if p.Accept("UPTO") {
		c.Steps = p.Int().Value
		expectSteps(p)
	}
	c.Yield = parseRowYield(p)
	c.Span = p.Since(c.Span)
	return c
}

func parseGo(p *syntax.Parser) clause {
	c := &goFrom{Span: p.Here(), First: 1, Last: 1}
	p.Next()
	if p.Peek(0).Type == syntax.IntToken {
		first := p.Int()
		c.First, c.Last = first.Value, first.Value
		if p.Accept("TO") {
			c.Last = p.Int().Value
		}
		if c.First > c.Last {
			panic(semanticError(p.Since(first.Span), "the first step, %d, comes after the last, %d", c.First, c.Last))
		}
		expectSteps(p)
	}
	c.From = parseIDs(p, "FROM")
	c.Over = parseOver(p)
	c.Filter = parseWhere(p)
	c.Yield = parseRowYield(p)
	if c.Sample = p.Accept("SAMPLE"); c.Sample || p.Accept("LIMIT") {
		if !p.At("[") {
			panic(p.Expected("a list with a count for each step (or '|' before LIMIT)"))
		}
		c.Limits = parseList(p, "[", "]")
	}
	c.Span = p.Since(c.Span)
	return c
}

func parseSubgraph(p *syntax.Parser) clause {
	c := &getSubgraph{Span: p.Here(), Steps: 1}
	p.Expect("GET", "SUBGRAPH")
	c.WithProp = parseWithProp(p)
	if p.Peek(0).Type == syntax.IntToken {
		c.Steps = p.Int().Value
		expectSteps(p)
	}
	c.From = parseIDs(p, "FROM")
	for _, side := range []struct {
		word      string
		direction ir.Direction
	}{{"IN", ir.In}, {"OUT", ir.Out}, {"BOTH", ir.Both}} {
		if p.Accept(side.word) {
			c.Over = append(c.Over, over{parseLabels(p, "an edge type"), side.direction})
		}
	}
	c.Filter = parseWhere(p)
	c.Yield = parseRowYield(p)
	c.Span = p.Since(c.Span)
	return c
}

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

func parseWithProp(p *syntax.Parser) bool {
	if !p.Accept("WITH") {
		return false
	}
	p.Expect("PROP")
	return true
}

func expectSteps(p *syntax.Parser) {
	if !p.Accept("STEPS") {
		p.Expect("STEP")
	}
}

func parseIDs(p *syntax.Parser, keyword string) idList {
	p.Expect(keyword)
	return syntax.Separated(p, ",", parseID)
}

func parseID(p *syntax.Parser) syntax.Expr {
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

func parseOver(p *syntax.Parser) over {
	p.Expect("OVER")
	o := over{parseLabels(p, "an edge type"), ir.Out}
	if p.Accept("REVERSELY") {
		o.Direction = ir.In
	} else if p.Accept("BIDIRECT") {
		o.Direction = ir.Both
	}
	return o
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
