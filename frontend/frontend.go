// Package frontend is the contract between the dialects and the rest of pathvm.
// Each package below it exports one Dialect. Nothing after a frontend knows
// which dialect it serves.
package frontend

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
)

// Dialect reads one query language.
type Dialect interface {
	// Split cuts a script into the pieces that can be parsed apart: one statement each, or
	// several where they share variables. It leaves out empty pieces, and never fails.
	Split(script string) []diag.Span
	// Parse reads all the statements in text.
	Parse(text string, limits Limits) ([]Statement, error)
	// Words lists the keywords and function names, for completion.
	Words() []string
}

// Limits bound a parse, which fails with an error of kind limit beyond them.
type Limits struct {
	Nesting int            // 0 means the default
	Budget  *budget.Budget // may be nil
}

// Statement is a parsed statement. It is immutable: Lower may be called again, and concurrently.
type Statement interface {
	// Lower checks the statement and translates it. The result holds while the graph has the same catalog.
	Lower(Env) (*ir.Program, error)
	// Tree returns the syntax tree as indented text.
	Tree() string
}

// Env is what a statement is checked against.
type Env struct {
	Catalog *schema.Catalog
	Library *builtin.Library
	Budget  *budget.Budget // may be nil; the program does not keep it
	// Warnings, which may be nil, takes those that the IR cannot show, as when a frontend drops what is misspelt.
	Warnings *diag.Warnings
}
