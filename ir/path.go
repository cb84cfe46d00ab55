package ir

import "github.com/pathvm/pathvm/internal/diag"

// Path is the path pattern: it gives a row for each path from From that crosses the groups in turn.
//
// Each step of a path goes through these stages, in order:
//
//  1. The edge must fit one of the step's arcs.
//  2. It is weighed, if there is a Cost.
//  3. It must pass the step's Admit.
//  4. It must pass the test of uniqueness, and only then is marked as used.
//  5. Within its group's bounds the path leaves the group if it passes Emit, for the next group or as
//     a candidate result. Independently, it is extended within the group if it passes Continue.
//
// The selector then picks among the candidates of each start and end, and Limit cuts the rest off.
// Conditions see the path so far through Walk expressions, the variables of earlier groups, and
// outer variables. They treat their results as a Filter does; nil passes everything.
type Path struct {
	diag.Span
	Cursor *Cursor
	// From is a node, or a list of nodes that share one search and its uniqueness marks.
	// A selector needs a single node. Null, and a node that is absent or deleted, match nothing.
	From Expr
	// To, if set, is the one node at which paths must end. They may pass through it before.
	To       Expr
	Groups   []Group // at least one
	Unique   Uniqueness
	Selector Selector
	Order    Order
	// Limit, if set, is the most rows for each input row: an integer that is not negative.
	Limit Expr
	// Cost, if set, weighs a step: a number or duration that is not negative, or else an error. Selectors
	// rank by its total instead of by hops. StartCost, if set and not null, weighs the first node.
	Cost, StartCost Expr

	// What is read of each path, beside the groups' variables; nil where nothing is.
	Length, Total, Path *Var

	Accumulators []Accumulator
	Summary      *Summary
	Fallback     *Fallback
	Plan         Plan
}

// Cursor identifies the search that a Walk looks at.
type Cursor struct{ _ byte }

// Group is a sequence of steps that repeats.
type Group struct {
	Steps []Step
	// Min and Max bound the rounds. They are integers that are not negative, evaluated for each
	// input row from outer variables. Max may be nil or null, for no bound. If Min > Max nothing matches.
	Min, Max Expr
	// Open counts steps instead of rounds, so that a path may leave mid-round. The first
	// Lead steps of an open group are taken once, and only the others repeat.
	Open bool
	Lead int
	// Emit is tested where a path would leave the group, even after no steps. The group's own
	// variables are not yet visible in it.
	Emit Expr
	// Kernels is to Emit what a step's Kernels is to its Admit.
	Kernels int
	// Continue is tested where a path has taken a step in this group and would take another.
	Continue Expr

	// The variables of the group; nil where not needed.
	Node  *Var // where the path left the group
	Edge  *Var // the last edge of the path at that point, or null
	Edges *Var // the list of edges crossed in the group
	Nodes *Var // the list of nodes on them, both ends included
}

// Step is one edge of a pattern.
type Step struct {
	// Arcs lists the ways to cross an edge. An edge that fits several, or a self-loop that
	// fits both directions, is one step. With no arcs, no edge fits.
	Arcs  []Arc
	Admit Expr
	// Kernels, set by the optimizer, is how many of the first conjuncts of Admit are tested on a whole neighbour list at once.
	Kernels int
}

// Arc is an edge type ("" for any) and the direction in which it may be crossed.
type Arc struct {
	Type      string
	Direction Direction
}

// Direction is a set of ways to cross an edge.
type Direction uint8

// The directions.
const (
	Out  Direction = 1 << iota // from source to target
	In                         // against the arrow
	Both = Out | In
)

// Reverse returns the direction as seen from the other end.
func (d Direction) Reverse() Direction { return d&Out<<1 | d&In>>1 }

// Uniqueness says what may not repeat, and within what. The zero value lets everything repeat.
type Uniqueness struct {
	Of     Repeat
	Within Scope
}

// Repeat is what a Uniqueness is about.
type Repeat uint8

// What can be unique.
const (
	Nothing Repeat = iota
	Edges
	Nodes // the starts count as used
	// Departures lets any number of paths arrive at a node, and extends only the first that passes
	// Continue. Its scope is PerLevel or Global.
	Departures
)

// Scope is how far a Uniqueness reaches.
type Scope uint8

// The scopes. Beyond PerPath, which of several competing paths survives is unspecified.
const (
	PerPath  Scope = iota
	PerLevel       // among the paths of one length
	Global         // in the whole search
	Recent         // among the last RecentCount elements marked
)

// RecentCount is how many elements the scope Recent remembers.
const RecentCount = 10_000

// The usual kinds of path.
var (
	Trail  = Uniqueness{Edges, PerPath}
	Simple = Uniqueness{Nodes, PerPath}
)

// Selector picks among the paths that have the same start and end. It needs a Trail or Simple
// pattern, or one of bounded length in which everything may repeat.
// The paths of each end come shortest first.
type Selector struct {
	Keep  Keep
	Count Expr // k: an integer that is not negative; nil or null for no limit
	// Greedy, with AnyShortest or AllShortest over one group, extends only the best paths to each
	// node (for each number of hops, if there are both a Cost and a Max), although conditions that
	// look back might have let a worse one go further.
	Greedy bool
}

// Keep is the rule of a Selector.
type Keep uint8

// The rules. Float costs tie within a relative 1e-12, and integer costs beyond 2^53 may tie as floats do.
const (
	Every       Keep = iota
	AnyShortest      // one of the shortest
	AllShortest      // all that tie for shortest
	KShortest        // the k shortest
	KGroups          // all of the k least lengths or costs
)

// Order is the order in which a pattern without a selector must explore and give its paths.
type Order uint8

// The orders. Uniqueness beyond PerPath needs one of the last two.
const (
	AnyOrder     Order = iota
	BreadthFirst       // by length
	DepthFirst         // a path before its extensions
)

// Walk reads the path that a search is looking at. In Admit that path includes the step under test;
// in Cost too, but its total does not yet.
type Walk struct {
	diag.Span
	Cursor *Cursor
	Part   Part
	// Back counts steps from the end, for a node, an edge or an accumulator. Before the start is null.
	Back  int
	Index int // of an accumulator
}

// Part is what a Walk reads.
type Part uint8

// The parts of a path.
const (
	WalkNode Part = iota
	WalkEdge
	WalkDepth // the number of edges
	WalkPath
	WalkCost // the running total of Cost
	WalkAccumulator
)

// Walk returns an expression that reads part of p's path, back steps from its end.
func (p *Path) Walk(part Part, back int) *Walk {
	if p.Cursor == nil {
		p.Cursor = new(Cursor)
	}
	return &Walk{Span: p.Span, Cursor: p.Cursor, Part: part, Back: back}
}

// Last returns the last group, whose Node is the end of the path.
func (p *Path) Last() *Group { return &p.Groups[len(p.Groups)-1] }
