package pathvm

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/plan"
)

// Dialect is a query language.
type Dialect string

// The dialects.
const (
	Cypher Dialect = "cypher"
	UQL    Dialect = "uql"
	NGQL   Dialect = "ngql"
)

// Piece is a part of a script that can be run alone: a statement, or several that share variables.
type Piece struct {
	Text   string
	Offset int // in bytes, for [InScript]
}

// Split cuts a script into pieces, leaving out the comments and empty statements between them.
// It never fails: what is wrong with a piece is reported when that is compiled.
func Split(dialect Dialect, script string) []Piece {
	spans, err := split(dialect, script)
	if err != nil {
		return []Piece{{Text: script}}
	}
	pieces := make([]Piece, len(spans))
	for i, span := range spans {
		pieces[i] = Piece{script[span.Start:span.End], span.Start}
	}
	return pieces
}

func split(dialect Dialect, script string) (spans []diag.Span, err error) {
	defer fault.Contain(&err)
	f, err := plan.Frontend(string(dialect))
	if err != nil {
		return nil, err
	}
	return f.Split(script), nil
}

// Words lists the keywords, functions and procedures of a dialect in order, those that were
// registered included. It is meant for completion.
func (g *Graph) Words(dialect Dialect) []string {
	f, err := plan.Frontend(string(dialect))
	if err != nil {
		return nil
	}
	library := g.data.library.Load()
	words := slices.Concat(f.Words(), library.HostFunctions(), library.Procedures())
	slices.Sort(words)
	return slices.Compact(words)
}
