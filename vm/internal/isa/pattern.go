package isa

import (
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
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
