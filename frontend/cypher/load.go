package cypher

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
)

// loadClause is LOAD CSV, as Neo4j writes it or as Memgraph does.
type loadClause struct {
	syntax.Located
	Headers    bool            `parser:"'LOAD' 'CSV' ('WITH' @'HEADERS')?"`
	From       syntax.Expr     `parser:"'FROM' @@"`
	Header     bool            `parser:"( 'WITH' @'HEADER'"`
	NoHeader   bool            `parser:"| 'NO' @'HEADER' )?"`
	IgnoreBad  bool            `parser:"('IGNORE' @'BAD')?"`
	Delimiter  syntax.Expr     `parser:"('DELIMITER' @@)?"`
	Quote      *syntax.String  `parser:"('QUOTE' @@)?"`
	NullIf     syntax.Expr     `parser:"('NULLIF' @@)?"`
	Var        syntax.Variable `parser:"'AS' @@"`
	Terminator syntax.Expr     `parser:"('FIELDTERMINATOR' @@)?"`
}

// csvSource is where the current row comes from, for file() and linenumber().
type csvSource struct{ file, line *ir.Var }

func (c *compiler) loadCSV(clause *loadClause) {
	c.evaluate(clause.Span)
	switch {
	case clause.Quote != nil && clause.Quote.Value != `"`:
		panic(c.Errorf(clause.Quote.Span, `only " is supported as the quote of a cell`))
	case clause.Headers && clause.NoHeader, clause.Delimiter != nil && clause.Terminator != nil:
		panic(c.Errorf(clause.Span, "LOAD CSV is told about its header or its separator twice"))
	}
	format := &ir.Map{Span: clause.Span}
	flag := func(name string, set bool) {
		format.Keys, format.Values = append(format.Keys, name), append(format.Values, truthValue(clause.Span, set))
	}
	text := func(e syntax.Expr) ir.Expr { return c.expect(c.Expr(e), e.Where(), kinds.String, "LOAD CSV") }
	setting := func(name string, e syntax.Expr) {
		if e != nil {
			format.Keys, format.Values = append(format.Keys, name), append(format.Values, text(e))
		}
	}
	flag("Header", clause.Headers || clause.Header)
	flag("Memgraph", clause.Header || clause.NoHeader || clause.IgnoreBad)
	flag("IgnoreBad", clause.IgnoreBad)
	setting("Separator", clause.Delimiter)
	setting("Separator", clause.Terminator)
	setting("NullIf", clause.NullIf)

	source := csvSource{c.let(syntax.Name{Span: clause.From.Where()}, text(clause.From)), &ir.Var{Span: clause.Span}}
	row := staticType{kinds: kinds.List}
	if clause.Headers || clause.Header {
		row.kinds = kinds.Map
	}
	yields := []*ir.Var{c.declare(syntax.Name(clause.Var), row), source.line}
	c.emit(&ir.Invoke{Span: clause.Span, Procedure: "LOAD CSV", Args: []ir.Expr{source.file, format}, Yields: yields})
	c.csv, c.manyRows = source, true
}

// csvPosition lowers file() or linenumber(). Both are null outside a LOAD CSV.
func (c *compiler) csvPosition(e *syntax.Call) ir.Expr {
	c.CheckScalarCall(e, 0, 0)
	switch {
	case c.csv.file == nil:
		return &ir.Const{Span: e.Span}
	case strings.EqualFold(e.Name.Text, "file"):
		return c.csv.file
	}
	return c.csv.line
}
