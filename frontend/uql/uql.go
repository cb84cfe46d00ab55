// Package uql compiles Ultipa's UQL to the IR.
//
// A request is a run of statements. Their aliases are columns of tables, several of which can be
// alive at once; tables.go turns those into one pipeline. Every search lowers to ir.Path.
package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// Dialect is UQL.
var Dialect frontend.Dialect = dialect{}

type dialect struct{}

func (dialect) Split(script string) []diag.Span { return grammar.Split(script) }

func (dialect) Parse(text string, limits frontend.Limits) ([]frontend.Statement, error) {
	return syntax.Parse(grammar, text, limits, func(p *syntax.Parser) (requests []frontend.Statement) {
		for !p.Peek(0).EOF() {
			if p.At(";") {
				p.Next()
			} else {
				requests = append(requests, parseRequest(p))
			}
		}
		return requests
	})
}

func (dialect) Words() []string {
	words := slices.Concat(strings.Fields(reserved), statementWords, systemNames, functions.Names())
	for _, methods := range commands {
		words = append(words, methods...)
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func (r *request) Tree() string { return syntax.Tree(r) }

func (r *request) Lower(env frontend.Env) (program *ir.Program, err error) {
	defer syntax.Catch(&err)
	result := newLowering(env).union(r.Query, nil)
	return &ir.Program{Body: result.body, Columns: result.columns, Notation: funcNotation, Mode: r.Mode}, nil
}
