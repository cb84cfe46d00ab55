// Package cypher is the frontend for Cypher: openCypher, the path syntax of
// Neo4j 5 and GQL, and Memgraph's expansions.
//
// The grammar files parse a statement into a tree. The others check that tree
// and lower it to IR in one pass, clause by clause. Both report an error by
// panicking with a *diag.Error, which Parse and Lower return.
package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// Dialect reads Cypher.
var Dialect frontend.Dialect = language{}

type language struct{}

func (language) Split(script string) []diag.Span { return dialect.Split(script) }

func (language) Parse(text string, limits frontend.Limits) ([]frontend.Statement, error) {
	return syntax.Parse(dialect, text, limits, func(p *syntax.Parser) (statements []frontend.Statement) {
		for {
			skipSeparators(p)
			if p.AtEnd() {
				return statements
			}
			if statements = append(statements, parseStatement(p)); !p.AtEnd() {
				return statements
			}
		}
	})
}

// skipSeparators parses semicolons, and the :begin and :commit that APOC's export writes around its statements.
// Each statement is a transaction of its own all the same.
func skipSeparators(p *syntax.Parser) {
	for p.At(";") || p.At(":", "begin") || p.At(":", "commit") {
		if p.Next().Value == ":" {
			p.Next()
		}
	}
}

const keywords = `ACYCLIC ALL ALLSHORTEST ANY ASC ASSERT BFS BY CALL CONSTRAINT CONTAINS CREATE CSV DELETE DESC DETACH DROP
	END ENDS EXISTS EXPLAIN FILTER FINISH FOR FOREACH FROM GROUPS HEADERS INDEX KSHORTEST LET LIMIT LOAD MERGE NEXT
	ON OPTIONAL ORDER PROFILE REMOVE
	REQUIRE SET SHORTEST SHOW SKIP STARTS TRAIL UNIQUE WSHORTEST YIELD`

func (language) Words() []string {
	return slices.Concat(strings.Fields(keywords), strings.Fields(strings.ToUpper(dialect.Reserved)), functions().Names(), procedureNames())
}

func (s *statement) Tree() string { return syntax.Tree(s) }

func (s *statement) Lower(env frontend.Env) (_ *ir.Program, err error) {
	defer syntax.Catch(&err)
	c, program := newCompiler(env), &ir.Program{Notation: "cypherNotation"}
	switch {
	case s.Explain:
		program.Mode = ir.Explain
	case s.Profile:
		program.Mode = ir.Profile
	}
	switch {
	case s.Command != nil:
		c.emit(s.Command.define())
	case s.Listing != nil:
		program.Columns = c.list(s.Listing, env.Catalog)
	default:
		program.Columns = c.statement(s.Query)
	}
	if c.testsRepeats {
		notNull{}.rewriteBlock(c.block)
	}
	program.Body = c.block
	return program, nil
}
