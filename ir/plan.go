package ir

// Plan holds the optimizer's choices of method. None changes the answer.
type Plan struct {
	// Driver is the algorithm. CycleDriver is that of the second search of a pattern that HasCycleSearch.
	Driver, CycleDriver Driver
	// Backward is the step of a search from the end. Without it, Prune and BothEnds do nothing.
	Backward *Backward
	// Prune measures distances to To first, and cuts the branches that cannot arrive in time.
	Prune bool
	// BothEnds also searches back from To. It needs a Memoryless pattern that Settles or has a Cost, with a selector
	// that is not Greedy, no Continue, and an Admit that cannot fail.
	BothEnds bool
	// Weights says that Cost is never negative and always an integer, or always a float, on the edges that
	// fit the arcs. StartCost is then null, an integer, or of that kind.
	Weights Weights
	// MaxCost, if it turns out to be a number, is a total beyond which later operators discard every row.
	MaxCost Expr
	// Resume lets Dijkstra go on from where it was, if the next row has the same start. The search reads nothing else of a row but To.
	Resume bool
	// Cutoff says what to do about a path that cannot get into the Top of the Sort that ends the stage.
	// The sort's first key is a variable of the pattern.
	Cutoff Cutoff
	// Listed says why every path is listed, for people. It is "" where that is cheap, or not so.
	Listed string
	// Fold feeds whole neighbour lists to the Aggregate that follows, which must be Foldable.
	Fold bool
}

// Weights is what is known about the costs of a pattern.
type Weights uint8

// The sorts of weight.
const (
	UnknownWeights Weights = iota
	IntWeights
	FloatWeights
)

// Driver is an algorithm of search.
type Driver uint8

// The drivers.
const (
	// TreeSearch lists paths one by one, and runs any pattern.
	TreeSearch Driver = iota
	// BFS needs a Memoryless pattern without a Cost, which Settles or visits each node once, breadth first.
	// Its only accumulator can be the number of shortest paths.
	BFS
	// Dijkstra needs a Memoryless pattern with known Weights, which keeps any shortest path.
	// It ignores a Max, and falls back if the path that it finds is longer.
	Dijkstra
	// StateSearch needs a Summary. It works on the edges of many states at once.
	StateSearch
	// Sweep starts From EveryNode, and works on many at once. Its first group takes no step, and so only tests and names
	// the start. One Single group may follow, whose conditions read the start through a Walk.
	Sweep
)

// Batches reports whether d tests neighbours that come from many paths at once.
func (d Driver) Batches() bool { return d == StateSearch || d == Sweep }

// Cutoff is a use of what a top-k sort has kept so far.
type Cutoff uint8

// The cutoffs.
const (
	NoCutoff   Cutoff = iota
	SkipPath          // do not build it
	StopSearch        // later ones are no better
)

// Backward is a step from the end of a pattern towards its start. It crosses at least the edges that the pattern's steps do.
type Backward struct {
	Step Step
	Cost Expr // of the step, if the pattern has one and is searched from BothEnds
	// Exact says that it crosses no others.
	Exact bool
}

// HasCycleSearch reports whether the paths of p that return to their start need a search of their own,
// because the one for the other ends settles each node once.
func (p *Path) HasCycleSearch() bool {
	least, known := IntConst(p.Groups[0].Min)
	return p.Plan.Driver != StateSearch && p.Settles() && p.Unique == Trail && (!known || least > 0)
}

// Varies reports whether e can differ between the neighbours that p's driver tests at once. Those of
// a driver that Batches agree only on whether their paths have an edge.
func (p *Path) Varies(e Expr) (varies bool) {
	if !p.Plan.Driver.Batches() {
		return p.Sees(e, func(w *Walk) bool { return w.Back == 0 })
	}
	Inspect(e, func(n Node) bool {
		w, isWalk := n.(*Walk)
		varies = varies || isWalk && w.Cursor == p.Cursor
		return !varies && !p.IsFirstStep(n)
	})
	return varies
}

// IsFirstStep reports whether n tests that the step of p has no edge before it.
func (p *Path) IsFirstStep(n Node) bool {
	if test, ok := n.(*IsNull); ok {
		w, ok := test.Of.(*Walk)
		return ok && w.Cursor == p.Cursor && w.Part == WalkEdge && w.Back == 1
	}
	return false
}

// KernelParts splits a condition into the leading alternatives that are the same for all neighbours, and so
// are tested once, and the rest, which may be nil.
func (p *Path) KernelParts(cond Expr) (guards []Expr, test Expr) {
	terms := []Expr{cond}
	if or, ok := cond.(*Or); ok {
		terms = or.Terms
	}
	n := 0
	for n < len(terms) && !p.Varies(terms[n]) {
		n++
	}
	switch rest := terms[n:]; len(rest) {
	case 0:
		return terms, nil
	case 1:
		return terms[:n], rest[0]
	default:
		return terms[:n], &Or{Span: cond.Where(), Terms: rest}
	}
}
