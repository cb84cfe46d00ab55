// Package ir defines the one intermediate form of all dialects.
//
// A Program is a Block: a pipeline of operators. A block starts with one row,
// and each operator turns each row into none, one or many. A row is a set of
// variables. Each Var is defined by one operator and is visible to all that
// follow, until an Aggregate hides it. A nested block runs once for each row of
// its parent, and sees the parent's variables.
//
// Apart from a few row operators there is one way to cross edges: Path.
//
// The IR is a tree: passes edit it in place, so no node but a Var or a Cursor may
// appear in it twice. Use Clone for a second copy of an expression.
package ir

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// Program is one statement.
type Program struct {
	Body    Block
	Columns []Column // none for a statement that only writes
	// Notation names the library function that prints a cell the way the
	// statement's author is used to.
	Notation string
	Mode     Mode
	// Space, if set, is all that the statement does.
	Space *SpaceCommand
	// Joined, set by the optimizer, says that the order and the methods of the joins have been chosen.
	Joined bool
	// Estimates, which the optimizer sets on request, are the rows that it expects of each operator. Only people read them.
	Estimates map[Op]float64
}

// Column is one column of a program's result.
type Column struct {
	Name  string
	Value Expr
}

// Mode says what the user wants of a program.
type Mode uint8

// The modes.
const (
	Execute Mode = iota
	Explain      // its plan, without running it
	Profile      // its plan, with what each operator did
)

// SpaceCommand manages the named graphs that live side by side. The embedding API carries it out.
type SpaceCommand struct {
	diag.Span
	Action    SpaceAction
	Name      string
	KeyKind   value.Kind // for CreateSpace
	KeyLength int
	Lenient   bool // IF [NOT] EXISTS
}

// SpaceAction is what a SpaceCommand does.
type SpaceAction uint8

// The actions on spaces.
const (
	CreateSpace SpaceAction = iota
	UseSpace
	DropSpace
	ClearSpace // deletes the data and keeps the schema
	ListSpaces // one column, Name
)

// Block is a pipeline of operators.
type Block []Op

// Node is an operator or an expression.
type Node interface{ Where() diag.Span }

// Op is an operator.
type Op interface {
	Node
	isOp()
}

// Expr is an expression.
type Expr interface {
	Node
	isExpr()
}
