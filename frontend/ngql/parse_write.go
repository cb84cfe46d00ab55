package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/runtime/schema"
)

func parseInsert(p *syntax.Parser) clause {
	start := p.Here()
	p.Next()
	element := parseElement(p)
	ifNotExists := p.Accept("IF", "NOT", "EXISTS")
	p.Accept("IGNORE_EXISTED_INDEX") // a hint for NebulaGraph's storage
	if element == schema.Edge {
		columns := parseLabelColumns(p)
		expectValues(p)
		rows := syntax.Separated(p, ",", func(p *syntax.Parser) edgeRow { return edgeRow{parseEdgeKey(p), parseValues(p)} })
		return &insertEdges{p.Since(start), ifNotExists, columns, rows}
	}
	var tags []labelColumns
	if !p.At("VALUES") {
		tags = syntax.Separated(p, ",", parseLabelColumns)
	}
	expectValues(p)
	rows := syntax.Separated(p, ",", func(p *syntax.Parser) vertexRow { return vertexRow{parseID(p), parseValues(p)} })
	return &insertVertices{p.Since(start), ifNotExists, tags, rows}
}

func parseElement(p *syntax.Parser) schema.Element {
	if p.Accept("VERTEX") {
		return schema.Node
	}
	p.Expect("EDGE")
	return schema.Edge
}

func parseLabelColumns(p *syntax.Parser) labelColumns {
	columns := labelColumns{Label: p.Name("a tag or an edge type")}
	if columns.Listed = p.At("("); columns.Listed {
		columns.Names = syntax.Enclosed(p, "(", ")", func(p *syntax.Parser) syntax.Name { return p.Name("a property name") })
	}
	return columns
}

func expectValues(p *syntax.Parser) {
	if !p.At("VALUE") || !p.Accept("VALUE") {
		p.Expect("VALUES")
	}
}

func parseValues(p *syntax.Parser) *syntax.List {
	p.Expect(":")
	return parseList(p, "(", ")")
}

// parseUpdate takes both UPDATE VERTEX ON tag id, and the older form that names the tag in SET.
func parseUpdate(p *syntax.Parser) clause {
	c := &update{Span: p.Here(), Upsert: p.At("UPSERT")}
	p.Next()
	c.Element = parseElement(p)
	named := p.Accept("ON")
	if named {
		c.Label = p.Name("a tag or an edge type")
	}
	if c.Element == schema.Node {
		c.IDs = syntax.Separated(p, ",", parseID)
	} else {
		c.Keys = syntax.Separated(p, ",", parseEdgeKey)
		if !named {
			p.Expect("OF")
			c.Label, named = p.Name("an edge type"), true
		}
	}
	p.Expect("SET")
	c.Set = syntax.Separated(p, ",", parseAssignment)
	for _, a := range c.Set {
		if a.Label == nil && !named {
			panic(semanticError(a.Property.Span, "expected tag.%s, or ON and a tag after VERTEX", a.Property.Text))
		}
	}
	if !named {
		c.Label = *c.Set[0].Label
	}
	if p.Accept("WHEN") {
		c.When = p.Expr()
	}
	if p.At("YIELD") {
		c.Yield = parseRowYield(p)
	}
	c.Span = p.Since(c.Span)
	return c
}

func parseAssignment(p *syntax.Parser) assignment {
	a := assignment{Property: p.Name("a property name")}
	if p.Accept(".") {
		a.Label = new(a.Property)
		a.Property = p.Name("a property name")
	}
	p.Expect("=")
	a.Value = p.Expr()
	return a
}

func parseDelete(p *syntax.Parser) clause {
	start := p.Here()
	p.Next()
	switch {
	case p.Accept("TAG"):
		tags := parseLabels(p, "a tag")
		ids := parseIDs(p, "FROM")
		return &deleteTags{p.Since(start), tags, ids}
	case parseElement(p) == schema.Node:
		ids := syntax.Separated(p, ",", parseID)
		withEdges := p.Accept("WITH", "EDGE")
		return &deleteVertices{p.Since(start), ids, withEdges}
	default:
		edgeType := p.Name("an edge type")
		keys := syntax.Separated(p, ",", parseEdgeKey)
		return &deleteEdges{p.Since(start), edgeType, keys}
	}
}
