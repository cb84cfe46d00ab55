package ir

// Plan holds the optimizer's choices of method. None changes the answer.
type Plan struct {
	// Driver is the algorithm. CycleDriver is that of the second search of a pattern that HasCycleSearch.
	Driver, CycleDriver Driver
	// Backward is the step of a search from the end. Without it, Prune and BothEnds do nothing.
	Backward *Backward
	// Prune measures distances to To first, and cuts the branches that cannot arrive in time.
	Prune bool
	// BothEnds also searches back from To. It needs a pattern that Settles and is not Greedy, with no
	// Continue, and an Admit that cannot fail.
	BothEnds bool
	// Weights says that Cost is never negative and always an integer, or always a float, on the edges that
	// fit the arcs. StartCost is then null, an integer, or of that kind.
	Weights Weights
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
	BFS
	// Dijkstra needs a Memoryless pattern with known Weights and no Max, which keeps any shortest path.
	Dijkstra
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
	return p.Settles() && p.Unique == Trail && (!known || least > 0)
}

// Varies reports whether e can differ between the neighbours that one step is trying.
func (p *Path) Varies(e Expr) bool { return p.Sees(e, func(w *Walk) bool { return w.Back == 0 }) }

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
