package ir

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Scan gives a row for each node that has Label (any, if "") and matches the lookup.
// Edges are scanned by a Path of one outgoing step from every node.
type Scan struct {
	diag.Span
	Node     *Var
	Label    string
	By       Lookup
	Property string // for ByProperty
	Value    Expr   // what to look up; a null finds nothing
	// Tentative, set by the optimizer, gives all nodes with the label where evaluating Value fails.
	// It is to a lookup what Attempt is to a condition.
	Tentative bool
}

// Lookup is how a Scan finds its nodes.
type Lookup uint8

// The lookups.
const (
	AllNodes   Lookup = iota
	ByKey             // key(node) = Value
	ByKeyText         // keyText(node) = Value
	ByID              // id(node) = Value
	ByProperty        // node.Property = Value, compared as ThreeValued
)

// Filter keeps the rows where Cond is true. A Cond that is not a boolean, null or empty is an error.
type Filter struct {
	diag.Span
	Cond Expr
	// Attempted, set by the optimizer, says that Cond has been tested earlier too, as far as it can be: in part, or inside an Attempt.
	Attempted bool
}

// Let adds a variable to each row.
type Let struct {
	diag.Span
	Var   *Var
	Value Expr
}

// Unwind gives a row for each item of List. Null and empty have no items; any other value is its own only item.
type Unwind struct {
	diag.Span
	Var  *Var
	List Expr
}

// Aggregate gives one row for each group of rows with equivalent keys, in order of first
// appearance. Without keys it gives exactly one. It hides all earlier variables of its block.
type Aggregate struct {
	diag.Span
	Keys  []Binding
	Calls []AggregateCall
	// Weights, set by the optimizer, are integers that are not negative. A row counts as many times as their product.
	// If that is 0, nothing else is evaluated for it.
	Weights []Expr
	// FeedsTop, set by the optimizer, says that a Sort with a Top follows directly, whose first key is the Var of a call.
	FeedsTop bool
}

// Binding gives a variable a value.
type Binding struct {
	Var   *Var
	Value Expr
}

// AggregateCall applies the library's aggregate Func to the rows of a group, skipping those
// whose first argument is null or empty. Count with no arguments counts rows.
type AggregateCall struct {
	diag.Span
	Var      *Var
	Func     string
	Args     []Expr
	Distinct bool
}

// Distinct keeps the first row of each group with equivalent keys. It streams, and hides nothing.
type Distinct struct {
	diag.Span
	Keys []Expr
}

// Sort orders rows by value.Compare on the keys. It is stable.
type Sort struct {
	diag.Span
	Keys []SortKey
	// Top, set by the optimizer, is how many leading rows are read. It is evaluated like Limit.Count.
	Top Expr
}

// SortKey is one key of a Sort.
type SortKey struct {
	Value      Expr
	Descending bool
	NullsLast  bool // even when descending
}

// Limit drops the first Skip rows and stops after Count more. Either may be nil. They are
// evaluated once, may read only variables from outside the block, and must be integers
// that are not negative. Operators before a Limit stop early, back to the last Aggregate,
// Sort or Barrier.
type Limit struct {
	diag.Span
	Skip, Count Expr
}

// Barrier reads all its rows before it gives any. Frontends put one between reads and the
// writes that they must not see, and between writes and what must see them all.
type Barrier struct{ diag.Span }

// Apply runs Body for each row, so that its aggregates, sorts and limits are per row.
// The variables that are visible at the end of Body stay visible.
type Apply struct {
	diag.Span
	Body Block
}

// Optional is an Apply that runs Else instead when Body gives no rows, with Body's variables
// null. Else may define those same variables again, which is how a merge creates.
// An empty Else gives the one row of an optional match.
type Optional struct {
	diag.Span
	Body, Else Block
}

// Union runs each branch in turn for each row. Only Vars stay visible from them.
type Union struct {
	diag.Span
	Vars     []*Var
	Branches []Branch
}

// Branch is one arm of a Union, with a value for each of its variables.
type Branch struct {
	Body   Block
	Values []Expr
}

// Invoke gives a row for each row of a library procedure, or one if it has no outputs.
type Invoke struct {
	diag.Span
	Procedure string
	Args      []Expr
	Yields    []*Var // one for each output; nil where it is not wanted
}

// Deferred runs a program that cannot be lowered until the values of Shape are known.
// The machine calls Lower for each distinct shape, and caches the compiled result. The
// program reads Args as the parameters "0", "1", ... and its columns define Yields.
// It must not write.
type Deferred struct {
	diag.Span
	Name        string
	Shape, Args []Expr
	Yields      []*Var // nil where a column is not wanted
	Lower       func(shape []value.Value) (*Program, error)
}

// Write changes the graph once for each row. A null target is left alone.
type Write struct {
	diag.Span
	Action Action
	Args   []Expr
	Result *Var // what was created; may be nil
}

// Action is what a Write does. Labels are a list of strings. Properties are a map, or an
// element to copy from, and a null in them removes the property.
type Action uint8

// The actions, with their arguments.
const (
	// CreateNode (key, labels, properties) fails if the key is taken. With a null key the node
	// adopts its property _id or id, if that is a free key, and else has a generated one.
	CreateNode        Action = iota
	CreateEdge               // (from, type, to, properties)
	SetProperty              // (element, name, value)
	UpdateProperties         // (element, properties)
	ReplaceProperties        // (element, properties)
	AddLabels                // (node, labels)
	RemoveLabels             // (node, labels)
	Delete                   // (node, edge or path); a node that has edges at commit is an error
	DetachDelete             // (node, edge or path), with the edges of its nodes
)

// Define changes the schema once for each row.
type Define struct {
	diag.Span
	Summary string // for listings: "create label player"
	// Edit changes a private copy of the catalog.
	Edit func(*schema.Catalog) error
}

func (*Scan) isOp()      {}
func (*Filter) isOp()    {}
func (*Let) isOp()       {}
func (*Unwind) isOp()    {}
func (*Aggregate) isOp() {}
func (*Distinct) isOp()  {}
func (*Sort) isOp()      {}
func (*Limit) isOp()     {}
func (*Barrier) isOp()   {}
func (*Apply) isOp()     {}
func (*Optional) isOp()  {}
func (*Union) isOp()     {}
func (*Invoke) isOp()    {}
func (*Deferred) isOp()  {}
func (*Write) isOp()     {}
func (*Define) isOp()    {}
func (*Path) isOp()      {}
