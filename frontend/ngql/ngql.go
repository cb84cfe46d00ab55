// Package ngql is the frontend for NebulaGraph's nGQL.
//
// A statement is a tree of clauses. Each clause takes the table that is piped into it and
// gives a table: a pipeline of IR operators with named columns. A pipe only extends the
// pipeline, so rows stream through it. A variable holds its table as a list of rows.
//
// Values of nGQL that other dialects lack stay here and in the library: EMPTY is made by the
// guard around tag.prop and type.prop, and an edge's rank is its property _rank.
package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// Dialect is nGQL.
var Dialect frontend.Dialect = dialect{}

type dialect struct{}

const keywords = `ADD ALL ALTER AND AS ASC BIDIRECT BOTH BY CASE CHANGE CLEAR CONTAINS CREATE DEFAULT DELETE DESC
	DESCRIBE DISTINCT DROP EDGE EDGES ELSE EMPTY END ENDS EXISTS EXPLAIN FALSE FETCH FIND FROM GET GO GROUP IF IN INDEX
	INDEXES INNER INSERT INTERSECT IS JOIN LIMIT LOOKUP MATCH MINUS NOLOOP NOT NULL OFFSET ON OPTIONAL OR ORDER OUT OVER PATH PROFILE PROP REBUILD
	RETURN REVERSELY SAMPLE SET SHORTEST SHOW SINGLE SKIP SPACE SPACES STARTS STEPS SUBGRAPH TAG TAGS THEN TO TRUE UNION
	UNWIND UPDATE UPSERT UPTO USE VALUES VERTEX VERTICES WHEN WHERE WITH XOR YIELD all allShortestPaths any none reduce shortestPath single`

func (dialect) Words() []string { return slices.Concat(strings.Fields(keywords), functions.Names()) }

func (dialect) Parse(text string, limits frontend.Limits) ([]frontend.Statement, error) {
	return syntax.Parse(grammar, text, limits, parseScript)
}

// statement is a run of sentences that share variables, or just one.
type statement struct {
	Sentences []sentence
}

func (s *statement) Tree() string { return syntax.Tree(s) }

func (s *statement) Lower(env frontend.Env) (program *ir.Program, err error) {
	defer syntax.Catch(&err)
	first, last := s.Sentences[0], len(s.Sentences)-1
	l := newLowerer(env)
	program = &ir.Program{Notation: "consoleNotation", Mode: first.Mode}
	if command, ok := first.Clause.(*spaceCommand); ok && last == 0 {
		program.Space = new(command.SpaceCommand)
		return program, nil
	}
	for _, earlier := range s.Sentences[:last] {
		program.Body = append(program.Body, l.lowerEarlier(earlier)...)
	}
	result := s.Sentences[last].Clause.lower(l, nil)
	if last > 0 {
		// The nested block keeps the variables in sight of whatever follows an aggregate.
		result.ops = ir.Block{&ir.Apply{Span: s.Sentences[last].Span, Body: result.ops}}
	}
	program.Body = append(program.Body, result.ops...)
	for _, c := range result.columns {
		program.Columns = append(program.Columns, ir.Column{Name: c.name, Value: c.read()})
	}
	return program, nil
}

func semanticError(span diag.Span, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Semantic, span, format, args...)
}

// executionError is for what NebulaGraph reports only once it runs a statement.
func executionError(span diag.Span, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Runtime, span, format, args...)
}
