package isa

import (
	"github.com/pathvm/pathvm/runtime/builtin"
)

// BufferSpec describes a Sort or a Barrier. It carries the variables of its own stage. For those of
// earlier ones each row points to the row that it came from, so a long run of stages stays linear.
type BufferSpec struct {
	Keys    []SortKey
	Carried []Reg
	Top     Reg
	Source  int32 // the buffer that its stage draws on, or NoBuffer
	Prunes  bool  // a search asks it what it wants, so it should know early
	Feeds   bool  // it is the source of another
}

// NoBuffer is the source of a stage that draws on no buffer.
const NoBuffer = -1

// SortKey is one key of a sort.
type SortKey struct {
	Reg                   Reg
	Descending, NullsLast bool
}

// FoldSpec says where each aggregate of a table finds its argument for a selected neighbour.
type FoldSpec struct {
	Table int32
	Keys  []int32 // columns, if the group differs between neighbours
	// ByStart says that the one key is the node that a sweep has left. Its column is then only space to work in.
	ByStart bool
	Inputs  []FoldInput
	// A neighbour counts as many times as the product of the table's Weights and these columns.
	Weights []int32
}

// FoldInput is where one aggregate finds its argument.
type FoldInput struct {
	Source  FoldSource
	Operand int32 // a register, a name or a column
}

// FoldSource says what the Operand of a FoldInput is.
type FoldSource uint8

// The sources.
const (
	FoldRows FoldSource = iota // no argument
	FoldRegister
	FoldLength
	FoldNodeProperty
	FoldColumn
)

// Shareable is a scan, or a depth-first search, whose work can be handed on.
type Shareable struct {
	Search bool
	Slot   int32
	Resume int32 // the address of a scan's loop
}

// TableSpec describes an Aggregate or a Distinct.
type TableSpec struct {
	Slot      int32
	Keys      []Reg
	Keyless   bool
	Calls     []AggregateSpec
	Results   []Reg // the keys, then the calls
	Weights   []Reg // a row counts as many times as their product
	Shareable []Shareable
	Top       *TopSpec
}

// TopSpec names a buffer that keeps only the top of a table's groups, by one of its aggregates.
type TopSpec struct{ Buffer, Call int32 }

// AggregateSpec is one aggregate of a table.
type AggregateSpec struct {
	*builtin.Aggregate
	Args     []Reg
	Distinct bool
}
