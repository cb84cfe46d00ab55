// Package cell reads and compares the cells of a result table. The notations of the
// three dialects differ little, so one parser reads them all, expected and actual alike.
package cell

import "regexp"

// Value is a parsed cell: an int64, a float64, a bool, a string, or one of the types below.
type Value any

type (
	// Unknown is a null, by its name: Null, "EMPTY", "BAD_TYPE" and so on.
	Unknown string
	// List is a list of values.
	List []Value
	// Set is nGQL's {1, 2}.
	Set []Value
	// Map is a map. The nil Map is one that the cell leaves out.
	Map map[string]Value
	// Pattern stands for every value whose text it matches from the start.
	Pattern struct{ *regexp.Regexp }
)

// The nulls that the runner names.
const (
	Null  Unknown = "NULL"
	Empty Unknown = "EMPTY"
)

// Node is a node or a vertex.
type Node struct {
	Key Value // nil if left out
	// Labels holds each label, with its own properties where labels have them.
	Labels     map[string]Map
	Properties Map
}

// Edge is an edge. What the cell leaves out is nil or "".
type Edge struct {
	Type           string
	From, To, Rank Value
	Properties     Map
}

// Path is a node and the steps that follow it.
type Path struct {
	Start Node
	Steps []Step
}

// Step crosses an edge to a node.
type Step struct {
	Edge     Edge
	Backward bool
	Node     Node
}
