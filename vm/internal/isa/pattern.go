package isa

import (
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// Pattern is what a search needs of an ir.Path beside its code.
type Pattern struct {
	From, To   Reg
	Ends       EndRule
	Groups     []GroupSpec
	Steps      [][]ArcSpec
	GuideSteps int // how many of the steps come before those of a tree search
	Unique     ir.Uniqueness
	OneWay     bool // every edge is crossed in the same direction

	Keep     ir.Keep
	Quota    Reg
	Settles  bool
	Greedy   bool
	Weighted bool

	Queued   bool // the tree search is not depth first
	BothEnds bool // a BFS or Dijkstra's search also starts from the end
	Traced   bool // it must be able to give a path's edges
	Floats   bool // Dijkstra's search sums floats

	MaxCost      Reg
	Resumes      bool
	Accumulators int
	Columns      int        // of which the first belong to the accumulators
	States       *StateSpec // if the pattern has an ir.Summary

	Operator int32 // for the profile
}

// EndRule restricts a search to the paths that return to their start, or to the others.
type EndRule uint8

// The rules.
const (
	AnyEnds EndRule = iota
	SameEnds
	OtherEnds
)

// GroupSpec describes an ir.Group.
type GroupSpec struct {
	Least, Most Reg
	Steps, Lead int
	Open        bool
	Arrive      int32 // the address of its code
}

// Phase returns which of its steps the group takes after count of them.
func (g *GroupSpec) Phase(count int) int {
	if count < g.Lead {
		return count
	}
	return g.Lead + (count-g.Lead)%(g.Steps-g.Lead)
}

// ArcSpec is one list of a node's edges.
type ArcSpec struct {
	Side     store.Side
	EdgeType int32 // a name
}

// GroupPart is one of the variables of an ir.Group.
type GroupPart uint8

// The parts.
const (
	GroupNode GroupPart = iota
	GroupEdge
	GroupEdges
	GroupNodes
)

// StateSpec describes an ir.Summary. When edges are offered, the column of each accumulator holds
// its new value, or its term if it is merged into a total.
type StateSpec struct {
	Merge                   ir.Merge
	Exact, Streams, GivesUp bool // GivesUp says that there is a fallback
	Accumulators            []AccumulatorSpec
	Cost                    int32 // the column of a weighted step's cost
	Rising                  int32 // the column of ir.Summary.Rising, or NoColumn
	Falling                 bool
	First, End              int32 // the groups whose elements are wanted
	Nodes                   bool
	Shares                  bool // the code of its steps can run on other goroutines
	ReadsPaths              bool // or their lengths, beside the accumulators
}

// AccumulatorSpec describes an ir.Accumulator of a state search.
type AccumulatorSpec struct {
	State, Result ir.Use
	// Merged says that the accumulator is no part of the state: it is computed over all paths at the end, with Function.
	Merged   bool
	Function *builtin.Function // nil if the value never changes
}

// NoColumn stands for a column that is absent.
const NoColumn = -1

// Branching is the test by which OpColumnWhen splits a selection.
type Branching uint8

// The tests.
const (
	WhereTrue Branching = iota
	WhereFalse
	WhereNotNull
)
