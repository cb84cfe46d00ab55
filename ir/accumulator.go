package ir

// Accumulator is a value that a path carries along, such as a running total or its last edge's time.
// The conditions of its pattern read it through a Walk.
type Accumulator struct {
	Var *Var // its value at the end of the path; nil if nothing after the pattern reads it
	// Init is its value at the start. It may read the start node if From is a single node.
	Init Expr
	// Step is its value after a step in the groups from First to just before End. It is evaluated before
	// Admit, and reads accumulators one step back only. Unless the pattern has a Fallback, it cannot fail.
	Step       Expr
	First, End int

	// State and Result are set with a Summary: how the rest of the search uses the value, and how later operators do.
	State, Result Use
}

// Use is how a value is read, and so which of several paths that differ in it must be kept.
type Use uint8

// The uses.
const (
	Unread   Use = iota // any one
	Least               // a smaller value is never worse
	Greatest            // a greater value is never worse
	Varied              // it only has to differ from something, so any two values will do
	Exact               // one for each value
	Summed              // none: the values are added up
)

// Term returns function and term if the Step of accumulator a is function(a, term), for a sum or a product.
// The function is "" if the step leaves the value as it is.
func (p *Path) Term(a int) (function string, term Expr, ok bool) {
	itself := func(e Expr) bool {
		w, ok := e.(*Walk)
		return ok && w.Cursor == p.Cursor && w.Part == WalkAccumulator && w.Index == a
	}
	step := p.Accumulators[a].Step
	if c, isCall := step.(*Call); isCall && (c.Func == FuncAdd || c.Func == FuncMultiply) {
		for i, arg := range c.Args {
			if other := c.Args[1-i]; itself(arg) && !p.Sees(other, func(w *Walk) bool { return itself(w) }) {
				return c.Func, other, true
			}
		}
	}
	return "", nil, itself(step)
}

// Summary lets a pattern give one row for many paths, because later operators cannot tell. The optimizer sets it.
//
// A state is a node, a position in the pattern, and the values of the accumulators. Paths in one state have the same
// future, uniqueness aside, so the search extends each state once. The conditions of such a pattern read only the
// current step, accumulators, outer variables, and whether there is a previous edge. From may be a list even under a selector.
type Summary struct {
	Merge Merge
	// Exact says that no path that the search keeps can break the pattern's uniqueness. Otherwise it has to verify that.
	Exact bool
	// Streams lets rows come before the search is over, at the price that one may come again.
	Streams bool

	// Rising, if set with MergeTotals, is a value of the step that must be greater than at the step before, or less if Falling.
	Rising  Expr
	Falling bool

	// With MergeElements, Element is each edge of the groups from First to just before End, or each of their Nodes.
	Element    *Var
	First, End int
	Nodes      bool
}

// Merge is what a Summary keeps of the paths in one state.
type Merge uint8

// The merges.
const (
	// MergeBest keeps the paths that no other dominates, by the Uses of the accumulators. Every row is a real path.
	MergeBest Merge = iota
	// MergeTotals gives the sum, the least or the greatest of each accumulator over all paths, by its Result. Each has a Term.
	// If only one is merged and not Summed, the row's path is the one with that value.
	MergeTotals
	// MergeElements gives one row for each element that is on some path, and nothing else of the paths.
	MergeElements
)

// Fallback is the plain plan of a pattern whose search is a gamble. It runs for an input row if the
// search raises an error, or cannot show that its answer is exact.
type Fallback struct {
	Body Block
	// Values has one for each of the pattern's Outputs, which is nil if that is.
	Values []Expr
}

// Outputs returns the addresses of all the variables that p can define, nil ones too.
func (p *Path) Outputs() (slots []**Var) {
	p.eachOutput(func(v **Var) { slots = append(slots, v) })
	return slots
}

func (p *Path) eachOutput(visit func(**Var)) {
	for i := range p.Groups {
		g := &p.Groups[i]
		visit(&g.Node)
		visit(&g.Edge)
		visit(&g.Edges)
		visit(&g.Nodes)
	}
	visit(&p.Length)
	visit(&p.Total)
	visit(&p.Path)
	for i := range p.Accumulators {
		visit(&p.Accumulators[i].Var)
	}
	if p.Summary != nil {
		visit(&p.Summary.Element)
	}
}
