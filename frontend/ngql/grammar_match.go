package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// cypherQuery is a run of the clauses that nGQL takes from openCypher, which follow each other without pipes.
type cypherQuery struct {
	Stages []clause
	Match  *diag.Span // of the first MATCH, if there is one
}

type matchClause struct {
	syntax.Located
	Optional bool            `parser:"@'OPTIONAL'? 'MATCH'"`
	Patterns []*pattern.Path `parser:"@@ (',' @@)*"`
	Filter   syntax.Expr     `parser:"('WHERE' @@)?"`
}

// patternExpr is a pattern as an expression: the list of its paths.
type patternExpr struct {
	diag.Span
	Pattern *pattern.Path
}

func parseCypherQuery(p *syntax.Parser) clause {
	q := new(cypherQuery)
	for {
		p.Enter()
		defer p.Leave()
		start := p.Here()
		switch {
		case p.At("MATCH") || p.At("OPTIONAL"):
			m := syntax.Read[matchClause](p)
			if q.Stages = append(q.Stages, m); q.Match == nil {
				q.Match = &start
			}
		case p.Accept("UNWIND"):
			list := p.Expr()
			p.Expect("AS")
			alias := p.Name("a column name")
			q.Stages = append(q.Stages, &unwind{p.Since(start), list, alias})
		case p.Accept("WITH"):
			q.Stages = append(q.Stages, parseReturnBody(p, start, false)...)
			if filter := parseWhere(p); filter != nil {
				q.Stages = append(q.Stages, &withFilter{filter})
			}
		case p.Accept("RETURN"):
			q.Stages = append(q.Stages, parseReturnBody(p, start, true)...)
			return q
		case q.Match != nil:
			panic(p.Expected("MATCH"))
		default:
			return q
		}
	}
}

// refuseMatch fails if q has a MATCH, which NebulaGraph keeps apart from pipes and variables.
func (q *cypherQuery) refuseMatch(where string) {
	if q.Match != nil {
		panic(syntax.Errorf(*q.Match, "a statement with MATCH cannot %s: expected WITH to pass rows on", where))
	}
}

// checkPiped holds q to the rules of the other stages of a pipe.
func (q *cypherQuery) checkPiped() {
	q.refuseMatch("be part of a pipe")
	for _, stage := range q.Stages {
		if c, ok := stage.(*unwind); ok {
			refuseAggregates(c.List, "UNWIND")
		}
	}
}

func parseReturnBody(p *syntax.Parser, start diag.Span, final bool) []clause {
	c := &yield{Bare: true, Final: final}
	if p.At("*") || p.At("DISTINCT", "*") {
		c.Yield.Distinct = p.Accept("DISTINCT")
		c.Yield.Items = []item{{Value: &columnRef{Span: p.Here(), Table: piped, All: true}}}
		if p.Next(); p.Accept(",") && !p.At("DISTINCT") {
			c.Yield.Items = append(c.Yield.Items, parseProjection(p).Items...)
		}
	} else {
		c.Yield = parseProjection(p)
	}
	c.Span = p.Since(start)
	stages := []clause{c}
	if p.At("ORDER") {
		stages = append(stages, parseOrderBy(p, true))
	}
	page := &limit{Span: p.Here()}
	if p.Accept("SKIP") {
		page.Skip = p.Expr()
	}
	if p.Accept("LIMIT") {
		page.Count = p.Expr()
	}
	if page.Span = p.Since(page.Span); page.Skip != nil || page.Count != nil {
		stages = append(stages, page)
	}
	return stages
}

// Complete implements syntax.Completer.
func (c *matchClause) Complete(*syntax.Parser) {
	if c.Optional && c.Filter != nil {
		panic(syntax.Errorf(c.Filter.Where(), "OPTIONAL MATCH cannot have WHERE: expected the condition in a WITH after it"))
	}
	for _, path := range c.Patterns {
		refuseCypherOnly(path)
	}
}

func parsePatternExpr(p *syntax.Parser) syntax.Expr {
	path := syntax.Read[pattern.Path](p)
	refuseCypherOnly(path)
	return &patternExpr{path.Span, path}
}

// refuseCypherOnly fails on what the shared grammar has from GQL and Memgraph. It leaves a path of one part.
func refuseCypherOnly(path *pattern.Path) {
	refuse := func(span diag.Span, what string) {
		panic(syntax.Errorf(span, "%s is not nGQL: run the query as Cypher, on the same graph", what))
	}
	if path.Mode != "" || path.Selector != nil && !path.Selector.Function {
		refuse(path.Span, "a path selector or mode")
	}
	for _, part := range path.Parts {
		if part.Group != nil {
			refuse(part.Group.Span, "a parenthesized path")
		}
	}
	for f := range path.Fillers() {
		if f.Filter != nil {
			refuse(f.Filter.Where(), "WHERE inside a pattern")
		}
	}
	for _, hop := range path.Parts[0].Hops {
		if q := hop.Edge.Quantifier; q != nil {
			refuse(q.Span, "a quantifier")
		}
		if x := hop.Edge.Expansion; x != nil && (x.Kind != "" || x.Count != nil || x.Total != nil || x.Filter != nil) {
			refuse(x.Span, "Memgraph's expansion")
		}
	}
}

// parseTags parses :tag{properties}:tag{properties}…
func parseTags(p *syntax.Parser) pattern.Labels {
	var tags []pattern.Labels
	for p.Accept(":") {
		name := p.Name("a tag")
		tag := &pattern.Label{Span: name.Span, Name: name.Text}
		if p.At("{") {
			tag.Properties = p.Map()
		}
		tags = append(tags, tag)
	}
	return pattern.JoinLabels(pattern.AllOf, tags)
}

// parseEdgeTypes parses :type|type|:type…
func parseEdgeTypes(p *syntax.Parser) pattern.EdgeTypes {
	var types []pattern.Labels
	for more := p.Accept(":"); more; more = p.Accept("|", ":") || p.Accept("|") {
		name := p.Name("an edge type")
		types = append(types, &pattern.Label{Span: name.Span, Name: name.Text})
	}
	return pattern.JoinLabels(pattern.AnyOf, types)
}

func parseProperties(p *syntax.Parser) pattern.Properties {
	if p.At("{") {
		return p.Map()
	}
	return nil
}

func parseBound(p *syntax.Parser) pattern.Bound {
	if kind := p.Peek(0).Type; kind == syntax.IntToken || kind == syntax.ParamToken {
		return parseCount(p)
	}
	return nil
}
