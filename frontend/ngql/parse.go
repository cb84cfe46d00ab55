package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

func parseSentence(p *syntax.Parser) sentence {
	s := sentence{Span: p.Here()}
	if p.Peek(0).Type == syntax.ParamToken && p.Is(1, "=") {
		s.Target = &syntax.Name{Span: p.Here(), Text: variableName(p.Next().Value)}
		p.Next()
	} else if s.Clause = parseDefinition(p); s.Clause != nil {
		s.Defines = true
	}
	if s.Clause == nil {
		s.Clause = parseQuery(p)
	}
	if q, ok := s.Clause.(*cypherQuery); ok && s.Target != nil {
		q.refuseMatch("be assigned to a variable")
	}
	s.Span = p.Since(s.Span)
	return s
}

// parseQuery parses pipes with set operators between them, which group to the left.
func parseQuery(p *syntax.Parser) clause {
	query := parsePipe(p)
	var last *setOperation
	for {
		start, operator := p.Here(), parseSetOperator(p)
		if operator == "" {
			return query
		}
		if last == nil || last.Operator != operator {
			p.Enter()
			defer p.Leave()
			last = &setOperation{p.Since(start), operator, []clause{query}}
			query = last
		}
		last.Operands = append(last.Operands, parsePipe(p))
	}
}

func parseSetOperator(p *syntax.Parser) string {
	switch {
	case p.At("UNION"):
		p.Next()
		if p.Accept("ALL") {
			return "UNION ALL"
		}
		p.Accept("DISTINCT")
		return "UNION"
	case p.At("INTERSECT"), p.At("MINUS"):
		return strings.ToUpper(p.Next().Value)
	}
	return ""
}

func parsePipe(p *syntax.Parser) clause {
	stages := []clause{parseClause(p)}
	for p.Accept("|") {
		p.Enter() // each stage may nest those before it
		defer p.Leave()
		if p.At("LIMIT") || p.At("OFFSET") {
			stages = append(stages, parseLimit(p))
		} else {
			stages = append(stages, parseClause(p))
		}
	}
	if len(stages) == 1 {
		return stages[0]
	}
	for _, stage := range stages {
		if q, ok := stage.(*cypherQuery); ok {
			q.checkPiped()
		}
	}
	return &pipe{stages}
}

func parseClause(p *syntax.Parser) clause {
	switch strings.ToUpper(p.Peek(0).Value) {
	case "(":
		p.Next()
		query := parseQuery(p)
		p.Expect(")")
		return query
	case "FIND":
		return syntax.Read[findPath](p)
	case "GO":
		return syntax.Read[goFrom](p)
	case "GET":
		if !p.Is(1, "CONFIGS") {
			return syntax.Read[getSubgraph](p)
		}
	case "FETCH":
		return parseFetch(p)
	case "LOOKUP":
		return parseLookup(p)
	case "YIELD", "GROUP":
		return parseYieldClause(p)
	case "ORDER":
		return parseOrderBy(p, false)
	case "MATCH", "OPTIONAL", "UNWIND", "WITH", "RETURN":
		return parseCypherQuery(p)
	case "INSERT":
		return parseInsert(p)
	case "UPDATE", "UPSERT":
		if !p.Is(1, "CONFIGS") {
			return parseUpdate(p)
		}
	case "DELETE":
		return parseDelete(p)
	case "SHOW", "DESCRIBE", "DESC":
		return parseShow(p)
	case "LIMIT", "OFFSET":
		panic(syntax.Errorf(p.Here(), "expected a statement and '|' before %s", strings.ToUpper(p.Peek(0).Value)))
	}
	refuseOutOfScope(p)
	err := p.Expected("a statement")
	if p.IsName(0) {
		err.Message += diag.DidYouMean(p.Peek(0).Value, slices.Values(strings.Fields(firstWords)))
	}
	panic(err)
}

const firstWords = `FIND GO GET FETCH LOOKUP YIELD GROUP ORDER LIMIT MATCH UNWIND RETURN INSERT UPDATE UPSERT DELETE
	CREATE ALTER DROP USE SHOW DESCRIBE EXPLAIN PROFILE`

func parseYieldClause(p *syntax.Parser) clause {
	c := &yield{Span: p.Here()}
	if p.Accept("GROUP") {
		p.Expect("BY")
		c.GroupBy = syntax.Separated(p, ",", (*syntax.Parser).Expr)
	}
	p.Expect("YIELD")
	c.Yield = parseProjection(p)
	if c.GroupBy == nil {
		if p.Accept("FROM") {
			return parseJoin(p, c.Span, c.Yield)
		}
		c.Filter = parseWhere(p)
	}
	c.Span = p.Since(c.Span)
	return c
}

func parseWhere(p *syntax.Parser) syntax.Expr {
	if !p.Accept("WHERE") {
		return nil
	}
	return parseCondition(p)
}

func parseCondition(p *syntax.Parser) condition {
	cond := p.Expr()
	refuseAggregates(cond, "WHERE")
	return cond
}

func refuseAggregates(e syntax.Expr, where string) {
	syntax.Inspect(e, func(e syntax.Expr) bool {
		if call, ok := e.(*syntax.Call); ok && isAggregate(call) {
			panic(syntax.Errorf(call.Span, "%s cannot aggregate: expected a stage of its own, as in | YIELD %s(...)", where, call.Name.Text))
		}
		return true
	})
}

func parseProjection(p *syntax.Parser) projection { return *syntax.Read[projection](p) }

// Complete implements syntax.Completer.
func (it *item) Complete(*syntax.Parser) {
	if word, ok := it.Value.(*contextWord); ok && it.Alias == nil && word.Word[0] != '$' {
		panic(syntax.Errorf(word.Span, "expected AS and a column name after %s", word.Spelling))
	}
	syntax.Inspect(it.Value, checkAggregate)
}

// checkAggregate refuses the calls that NebulaGraph's grammar has no rule for.
func checkAggregate(e syntax.Expr) bool {
	call, ok := e.(*syntax.Call)
	if !ok || !isAggregate(call) {
		return true
	}
	if call.Star && !strings.EqualFold(call.Name.Text, "count") || !call.Star && len(call.Args) != 1 {
		panic(syntax.Errorf(call.Span, "expected one expression as the argument of %s", call.Name.Text))
	}
	if call.Star {
		return false
	}
	if whole, ok := call.Args[0].(*syntax.Param); ok {
		panic(syntax.Errorf(whole.Span, "expected a column to aggregate, such as $%s.name", whole.Text))
	}
	return true
}

// parseRowYield parses the YIELD of a clause that reads the graph, which cannot aggregate.
func parseRowYield(p *syntax.Parser) projection {
	if err := missingYield(p); err != nil {
		panic(err)
	}
	p.Expect("YIELD")
	list := parseProjection(p)
	list.refuseAggregates()
	return list
}

func (list projection) refuseAggregates() {
	for _, it := range list.Items {
		refuseAggregates(it.Value, "this YIELD")
	}
}

func parseOrderBy(p *syntax.Parser, bare bool) clause {
	start := p.Here()
	p.Expect("ORDER", "BY")
	keys := syntax.Separated(p, ",", func(p *syntax.Parser) sortKey {
		key := sortKey{Value: p.Expr()}
		if key.Descending = p.Accept("DESC") || p.Accept("DESCENDING"); !key.Descending && !p.Accept("ASC") {
			p.Accept("ASCENDING")
		}
		return key
	})
	return &orderBy{p.Since(start), keys, bare}
}

func parseLimit(p *syntax.Parser) clause {
	c := &limit{Span: p.Here()}
	if p.Accept("OFFSET") {
		c.Skip = parseCount(p)
	}
	p.Expect("LIMIT")
	c.Count = parseCount(p)
	switch {
	case c.Skip != nil:
	case p.Accept(","):
		c.Skip, c.Count = c.Count, parseCount(p)
	case p.Accept("OFFSET"):
		c.Skip = parseCount(p)
	}
	c.Span = p.Since(c.Span)
	return c
}

// parseCount parses an unsigned integer or a parameter.
func parseCount(p *syntax.Parser) syntax.Expr {
	if p.Peek(0).Type == syntax.ParamToken {
		return &syntax.Param{Span: p.Here(), Text: variableName(p.Next().Value)}
	}
	return p.Int()
}
