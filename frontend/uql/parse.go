package uql

import (
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// statementWords are the words that can begin a statement.
var statementWords = slices.AppendSeq(
	strings.Fields("where uncollect group order skip limit with return call optional union explain profile"),
	maps.Keys(commands),
)

// otherStatements are Ultipa's statements that pathvm does not have.
var otherStatements = strings.Fields(`algo alter batch cache clear compact drop exec export grant graph hdc kill
	license lte mount overwrite pause resume revoke set show stats subgraph stop top truncate try ufe unmount upsert use`)

func unsupported(span diag.Span, what string) *diag.Error {
	return syntax.Errorf(span, "%s is not supported", what)
}

func parseRequest(p *syntax.Parser) *request {
	r := new(request)
	switch {
	case p.At("explain"):
		r.Mode = ir.Explain
		p.Next()
	case p.At("profile"):
		r.Mode = ir.Profile
		p.Next()
	}
	r.Query = parseUnion(p)
	if !p.AtEnd() {
		panic(p.Expected("a statement"))
	}
	return r
}

func parseUnion(p *syntax.Parser) []query {
	queries := []query{parseQuery(p)}
	for p.Accept("union") {
		all := p.Accept("all")
		next := parseQuery(p)
		next.All = all
		queries = append(queries, next)
	}
	return queries
}

func parseQuery(p *syntax.Parser) (q query) {
	start, returned := p.Here(), false
	for len(q.Statements) == 0 || !p.AtEnd() && !p.At("}") && !p.At("union") {
		if returned && !p.At("order") && !p.At("skip") && !p.At("limit") {
			panic(syntax.Errorf(p.Here(), "%s: only order by, skip and limit may follow return", p.Expected("order by", "limit", "union", "';'").Message))
		}
		returned = returned || p.At("return")
		q.Statements = append(q.Statements, parseStatement(p))
	}
	q.Span = p.Since(start)
	return q
}

func parseStatement(p *syntax.Parser) statement {
	start := p.Here()
	switch word := strings.ToLower(p.Peek(0).Value); word {
	case "where":
		return syntax.Read[where](p)
	case "uncollect":
		return syntax.Read[uncollect](p)
	case "group":
		return syntax.Read[groupBy](p)
	case "order":
		return syntax.Read[orderBy](p)
	case "skip", "limit":
		p.Next()
		count := parseCount(p, word == "limit")
		return &skipOrLimit{p.Since(start), word == "skip", count}
	case "with", "return":
		return parseProjection(p)
	case "call":
		p.Expect("call", "{")
		body := parseUnion(p)
		p.Expect("}")
		return &call{p.Since(start), body}
	case "optional":
		p.Next()
		if !searches(strings.ToLower(p.Peek(0).Value)) {
			panic(p.Expected("a search after optional"))
		}
		c := parseChain(p)
		c.Optional = true
		return c
	default:
		if commands[word] != nil {
			return parseChain(p)
		}
		panic(notAStatement(p, word))
	}
}

func notAStatement(p *syntax.Parser, word string) *diag.Error {
	typed := p.Peek(0).Value
	if slices.Contains(otherStatements, word) {
		if p.Is(1, "(") {
			typed += "()"
		}
		return unsupported(p.Here(), "the statement "+typed)
	}
	err := p.Expected("a statement")
	if p.IsVariable(0) && !strings.HasSuffix(err.Message, "?") {
		err.Message += diag.DidYouMean(typed, slices.Values(statementWords))
	}
	return err
}

// parseCount parses a number or a parameter, and also -1 where that means no limit.
func parseCount(p *syntax.Parser, unlimited bool) syntax.Expr {
	if count := parseOptionalCount(p, unlimited); count != nil {
		return count
	}
	panic(p.Expected("an integer"))
}

func parseOptionalCount(p *syntax.Parser, unlimited bool) syntax.Expr {
	start := p.Here()
	switch {
	case p.Peek(0).Type == syntax.ParamToken:
		return p.Operand()
	case unlimited && p.At("-", "1"):
		p.Expect("-", "1")
		return &syntax.Int{Span: p.Since(start), Value: -1}
	case p.At("-"):
		panic(p.Expected("an integer that is not negative"))
	case p.Peek(0).Type == syntax.IntToken:
		return p.Int()
	}
	return nil
}

func parseProjection(p *syntax.Parser) *projection {
	start, s := p.Here(), &projection{Return: p.At("return")}
	p.Next()
	if s.Distinct = p.At("distinct"); s.Distinct {
		p.Next()
	}
	s.Items = syntax.Separated(p, ",", func(p *syntax.Parser) item {
		if p.At("table", "(") {
			return parseTable(p, s.Return)
		}
		return parseItem(p, s.Return)
	})
	s.Span = p.Since(start)
	return s
}

func parseTable(p *syntax.Parser, output bool) item {
	start := p.Here()
	p.Expect("table", "(")
	items := syntax.Separated(p, ",", func(p *syntax.Parser) item { return parseItem(p, output) })
	p.Expect(")")
	span := p.Since(start)
	return item{Value: &tableCall{span, items}, Text: p.Text(span), Alias: parseAlias(p)}
}

func parseItem(p *syntax.Parser, output bool) item {
	start := p.Here()
	it := item{Value: p.Expr()}
	it.Text = p.Text(p.Since(start))
	for output && len(it.Shown) < 2 && p.At("{") {
		it.Shown = append(it.Shown, parseShown(p))
	}
	it.Alias = parseAlias(p)
	return it
}

func parseShown(p *syntax.Parser) (s shown) {
	s.Names = syntax.Enclosed(p, "{", "}", func(p *syntax.Parser) string {
		if p.Accept("*") {
			s.All = true
			return "*"
		}
		return p.Name("a property name").Text
	})
	return s
}

func parseAlias(p *syntax.Parser) *syntax.Name {
	if !p.Accept("as") {
		return nil
	}
	if !p.IsVariable(0) {
		panic(p.Expected("an alias that is not a reserved word"))
	}
	return new(p.Variable())
}
