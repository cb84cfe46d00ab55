package cypher

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// statement is a query, a schema command or a listing.
type statement struct {
	Explain, Profile bool
	Query            *query
	Command          *schemaCommand
	Listing          *listing
}

// query is one or more runs of clauses, joined by UNION, with the queries that NEXT hands its rows on to.
type query struct {
	diag.Span
	Parts [][]clause
	All   bool
	Next  []*query
}

// last returns the query that gives the result of q.
func (q *query) last() *query {
	if len(q.Next) == 0 {
		return q
	}
	return q.Next[len(q.Next)-1]
}

type clause interface{ Where() diag.Span }

type matchClause struct {
	diag.Span
	Optional   bool
	Repeatable bool // REPEATABLE ELEMENTS
	Patterns   []*pattern.Path
	Hinted     []syntax.Name // the variables that its planner hints name
	Filter     syntax.Expr
}

type unwindClause struct {
	syntax.Located
	List syntax.Expr     `parser:"'UNWIND' @@"`
	Var  syntax.Variable `parser:"'AS' @@"`
}

type letClause struct {
	syntax.Located
	Bindings []letBinding `parser:"'LET' @@ (',' @@)*"`
}

type letBinding struct {
	Var   syntax.Variable `parser:"@@ '='"`
	Value syntax.Expr     `parser:"@@"`
}

// projection is WITH or RETURN. FILTER, and ORDER BY, SKIP or LIMIT on their own, are WITH *.
type projection struct {
	diag.Span
	Final, Distinct, Star bool
	Items                 []item
	Order                 []sortKey
	Skip, Limit, Filter   syntax.Expr
}

type item struct {
	Value   syntax.Expr
	Name    syntax.Name // the alias, or else the text of Value
	Aliased bool
}

type sortKey struct {
	Value      syntax.Expr
	Descending bool
}

type createClause struct {
	diag.Span
	Patterns []*pattern.Path
}

type mergeClause struct {
	syntax.Located
	Pattern pattern.Path  `parser:"'MERGE' @@"`
	Actions []mergeAction `parser:"@@*"`
}

type mergeAction struct {
	OnCreate bool      `parser:"'ON' (@'CREATE' | 'MATCH')"`
	Set      setClause `parser:"@@"`
}

type setClause struct {
	syntax.Located
	Items []setItem `parser:"'SET' @@ (',' @@)*"`
}

// setItem is x.key = value, x = value, x += value or x:Label.
type setItem struct {
	Target target      `parser:"@@"`
	Op     string      `parser:"(@('=' | '+=')"`
	Value  syntax.Expr `parser:" @@)?"`
}

// target is what SET or REMOVE changes. It is not a whole expression, which would swallow the "=".
type target syntax.Expr

func parseTarget(p *syntax.Parser) target {
	operand := p.Operand()
	if !p.Accept("IS") {
		return operand
	}
	labels := parseLabels(p, nil)
	return &labelTest{p.Since(operand.Where()), operand, labels}
}

type removeClause struct {
	syntax.Located
	Targets []target `parser:"'REMOVE' @@ (',' @@)*"`
}

type deleteClause struct {
	syntax.Located
	Detach  bool          `parser:"(@'DETACH' | 'NODETACH')? 'DELETE'"`
	Targets []syntax.Expr `parser:"@@ (',' @@)*"`
}

type foreachClause struct {
	syntax.Located
	Var  syntax.Variable `parser:"'FOREACH' '(' @@"`
	List syntax.Expr     `parser:"'IN' @@ '|'"`
	Body innerQuery      `parser:"@@ ')'"`
}

type procedureCall struct {
	syntax.Located
	Optional    bool          `parser:"@'OPTIONAL'? 'CALL'"`
	Name        []syntax.Name `parser:"@@ ('.' @@)*"`
	Parentheses bool          `parser:"(@'('"`
	Args        []syntax.Expr `parser:" (@@ (',' @@)*)? ')')?"`
	YieldAll    bool          `parser:"('YIELD' (@'*'"`
	Yields      []yieldItem   `parser:" | @@ (',' @@)*)"`
	Filter      syntax.Expr   `parser:" ('WHERE' @@)?)?"`
}

type yieldItem struct {
	Column syntax.Name      `parser:"@@"`
	Alias  *syntax.Variable `parser:"('AS' @@)?"`
}

type subqueryCall struct {
	syntax.Located
	Optional  bool              `parser:"@'OPTIONAL'? 'CALL'"`
	Scoped    bool              `parser:"(@'('"`
	ImportAll bool              `parser:" (@'*'"`
	Imports   []syntax.Variable `parser:" | @@ (',' @@)*)? ')')?"`
	Body      innerQuery        `parser:"'{' @@ '}'"`
	Batches   *batches          `parser:"@@?"`
}

// batches is IN TRANSACTIONS. A statement is atomic here, so all that is left of it is to check it.
type batches struct {
	syntax.Located
	Threads pattern.Count    `parser:"'IN' @@? 'CONCURRENT'? 'TRANSACTIONS'"`
	Size    syntax.Expr      `parser:"( 'OF' @@ ('ROWS' | 'ROW')"`
	OnError *syntax.Name     `parser:"| 'ON' 'ERROR' @@"`
	Status  *syntax.Variable `parser:"| 'REPORT' 'STATUS' 'AS' @@ )*"`
}

// Complete implements syntax.Completer.
func (b *batches) Complete(*syntax.Parser) {
	if b.OnError != nil && !strings.EqualFold(b.OnError.Text, "FAIL") {
		panic(syntax.Errorf(b.OnError.Span, "ON ERROR %s is not supported: a statement is one transaction, which fails as a whole", b.OnError.Text))
	}
	if b.Status != nil {
		panic(syntax.Errorf(b.Status.Span, "REPORT STATUS is not supported: a statement is one transaction, which fails as a whole"))
	}
}

// finishClause ends a query without a result.
type finishClause struct{ diag.Span }

func parseStatement(p *syntax.Parser) *statement {
	freeReservedWords(p)
	skipPlannerOptions(p)
	s := &statement{Explain: p.At("EXPLAIN"), Profile: p.At("PROFILE")}
	if s.Explain || s.Profile {
		p.Next()
		skipPlannerOptions(p)
	}
	if p.At("SHOW") {
		s.Listing = syntax.Read[listing](p)
	} else if s.Command = parseSchemaCommand(p); s.Command == nil {
		s.Query = parseQuery(p)
	}
	return s
}

// innerQuery is a *query as the production of a grammar, which must have an interface type.
type innerQuery interface{ query() *query }

func (q *query) query() *query { return q }

func parseInnerQuery(p *syntax.Parser) innerQuery { return parseQuery(p) }

func parseQuery(p *syntax.Parser) *query {
	q := parseUnion(p)
	for p.At("NEXT") {
		p.Next()
		q.Next = append(q.Next, parseUnion(p))
	}
	return q
}

func parseUnion(p *syntax.Parser) *query {
	start := p.Here()
	q := &query{Parts: [][]clause{parseClauses(p)}}
	for union := p.Here(); p.Accept("UNION"); union = p.Here() {
		all := p.Accept("ALL")
		if !all {
			p.Accept("DISTINCT")
		}
		if len(q.Parts) > 1 && all != q.All {
			panic(syntax.Errorf(p.Since(union), "UNION and UNION ALL cannot be mixed: expected the same one throughout"))
		}
		q.Parts, q.All = append(q.Parts, parseClauses(p)), all
	}
	q.Span = p.Since(start)
	return q
}

func parseClauses(p *syntax.Parser) (clauses []clause) {
	for {
		c := parseClause(p)
		clauses = append(clauses, c)
		if endsQuery(c) || p.At("NEXT") || p.AtEnd() || p.At("UNION") || p.At("}") || p.At(")") {
			return clauses
		}
	}
}

func endsQuery(c clause) bool {
	_, finish := c.(*finishClause)
	return finish || isReturn(c)
}

func isReturn(c clause) bool {
	last, ok := c.(*projection)
	return ok && last.Final
}

// unsupported names the statements and clauses of other engines that have no meaning here.
var unsupported = map[string]string{
	"USE": "USE", "DUMP": "DUMP DATABASE", "START": "START",
	"ALTER": "ALTER", "GRANT": "GRANT", "DENY": "DENY", "REVOKE": "REVOKE", "BEGIN": "BEGIN", "COMMIT": "COMMIT",
	"ROLLBACK": "ROLLBACK", "STORAGE": "STORAGE MODE", "ANALYZE": "ANALYZE GRAPH",
	"WHEN": "a conditional query", "{": "a query in braces", ":": "a shell command such as :param or :rollback",
}

func parseClause(p *syntax.Parser) clause {
	start, keyword := p.Here(), 0
	if p.At("OPTIONAL") {
		keyword++
	}
	switch {
	case p.Is(keyword, "CALL") && (p.Is(keyword+1, "{") || p.Is(keyword+1, "(")):
		return syntax.Read[subqueryCall](p)
	case p.Is(keyword, "CALL"):
		return syntax.Read[procedureCall](p)
	case p.At("MATCH") || p.At("OPTIONAL"):
		return parseMatch(p)
	case p.At("RETURN") || p.At("WITH"):
		return parseProjection(p)
	case p.At("ORDER") || p.At("SKIP") || p.At("OFFSET") || p.At("LIMIT"):
		c := &projection{Star: true}
		c.parseOrderAndPage(p)
		c.Span = p.Since(start)
		return c
	case p.At("FILTER"):
		p.Next()
		p.Accept("WHERE")
		filter := p.Expr()
		return &projection{Span: p.Since(start), Star: true, Filter: filter}
	case p.At("LOAD"):
		return syntax.Read[loadClause](p)
	case p.At("LET"):
		return syntax.Read[letClause](p)
	case p.At("CREATE") || p.At("INSERT"):
		p.Next()
		patterns := syntax.Separated(p, ",", parsePattern)
		return &createClause{p.Since(start), patterns}
	case p.At("UNWIND"):
		return syntax.Read[unwindClause](p)
	case p.At("MERGE"):
		return syntax.Read[mergeClause](p)
	case p.At("SET"):
		return syntax.Read[setClause](p)
	case p.At("REMOVE"):
		return syntax.Read[removeClause](p)
	case p.At("DELETE") || p.At("DETACH") || p.At("NODETACH"):
		return syntax.Read[deleteClause](p)
	case p.At("FOREACH"):
		return syntax.Read[foreachClause](p)
	case p.At("FINISH"):
		p.Next()
		return &finishClause{start}
	}
	if name, ok := unsupported[strings.ToUpper(p.Peek(0).Value)]; ok {
		panic(syntax.Errorf(start, "%s is not supported: expected a clause such as MATCH, CREATE or RETURN", name))
	}
	panic(p.Expected("MATCH", "OPTIONAL", "WITH", "UNWIND", "CALL", "CREATE", "MERGE", "SET", "REMOVE", "DELETE", "FOREACH", "RETURN"))
}

func parseMatch(p *syntax.Parser) *matchClause {
	start := p.Here()
	m := &matchClause{Optional: p.Accept("OPTIONAL")}
	p.Expect("MATCH")
	if m.Repeatable = p.At("REPEATABLE") && !p.Is(1, "="); m.Repeatable {
		parseMatchMode(p, "ELEMENT")
	} else if p.At("DIFFERENT") && !p.Is(1, "=") {
		parseMatchMode(p, "RELATIONSHIP")
	}
	parseMatchBody(p, m)
	m.Span = p.Since(start)
	return m
}

// parseMatchMode parses REPEATABLE ELEMENTS, REPEATABLE ELEMENT BINDINGS and the like.
func parseMatchMode(p *syntax.Parser, noun string) {
	if p.Next(); !p.Accept(noun, "BINDINGS") && !p.Accept(noun) {
		p.Expect(noun + "S")
	}
}

func parseMatchBody(p *syntax.Parser, m *matchClause) {
	m.Patterns = syntax.Separated(p, ",", parsePattern)
	m.Hinted = parseHints(p)
	m.Filter = parseWhere(p)
}

func parseWhere(p *syntax.Parser) syntax.Expr {
	if p.Accept("WHERE") {
		return p.Expr()
	}
	return nil
}

func parseProjection(p *syntax.Parser) *projection {
	start := p.Here()
	c := &projection{Final: p.At("RETURN")}
	p.Next()
	if c.Distinct = p.At("DISTINCT"); c.Distinct || p.At("ALL") && startsItem(p, 1) {
		p.Next()
	}
	if c.Star = p.Accept("*"); !c.Star || p.Accept(",") {
		c.Items = syntax.Separated(p, ",", parseItem)
	}
	if p.At("GROUP", "BY") {
		panic(syntax.Errorf(p.Here(), "Cypher has no GROUP BY: grouping is implicit, by the items that are not aggregates"))
	}
	if c.parseOrderAndPage(p); !c.Final {
		c.Filter = parseWhere(p)
	}
	c.Span = p.Since(start)
	return c
}

// startsItem tells RETURN ALL x from all(…), and from a variable named all.
func startsItem(p *syntax.Parser, n int) bool {
	return p.Is(n, "*") && (p.Is(n+1, ",") || p.Is(n+1, ";") || p.Peek(n+1).EOF()) ||
		p.IsVariable(n) && (p.Is(n+1, ".") || p.Is(n+1, ",") || p.Is(n+1, "AS") || p.Is(n+1, ";") || p.Peek(n+1).EOF())
}

func (c *projection) parseOrderAndPage(p *syntax.Parser) {
	if p.Accept("ORDER") {
		p.Expect("BY")
		c.Order = syntax.Separated(p, ",", parseSortKey)
	}
	if p.Accept("SKIP") || p.Accept("OFFSET") {
		c.Skip = p.Expr()
	}
	if p.Accept("LIMIT") {
		c.Limit = p.Expr()
	}
}

func parseItem(p *syntax.Parser) item {
	start := p.Here()
	value := p.Expr()
	span := p.Since(start)
	if p.Accept("AS") {
		return item{value, p.Name("a name"), true}
	}
	if v, ok := value.(*syntax.Variable); ok {
		return item{value, syntax.Name(*v), true}
	}
	return item{value, syntax.Name{Span: span, Text: p.Text(span)}, false}
}

func parseSortKey(p *syntax.Parser) sortKey {
	key := sortKey{Value: p.Expr(), Descending: p.At("DESC") || p.At("DESCENDING")}
	if key.Descending || p.At("ASC") || p.At("ASCENDING") {
		p.Next()
	}
	return key
}
