package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// draft is a pattern that is being fitted for a state search. Its Lifter's site has the draft's own pattern and row
// operators, and then the real operators that follow them. Those are left alone until commit applies the edits.
type draft struct {
	*rewrite.Lifter
	site     *analysis.Site // the real one
	original ir.Block       // the patterns and row operators that the draft stands for
	ops      ir.Block       // their copies, which define the same variables
	hints    []*ir.Filter   // those that were attempts: the pattern may take them, and otherwise they are dropped
	demand   analysis.Demand

	uses          []uses   // of each accumulator
	renamed       []lifted // the Lets of folds
	edits         []func()
	outputs       []ir.Group          // the draft's groups, with all the variables that its folds may read
	values        map[*ir.Var]ir.Expr // what the fallback gives for the variables that only the draft has
	whole, length *ir.Var             // likewise
	keptSelector  bool                // each start has its own best paths, which matter
	keepsOne      bool                // one row for each end will do
}

func newDraft(s *analysis.Site, length int) *draft {
	d := &draft{site: s, original: append(ir.Block{s.Path}, s.Later()[:length]...), values: map[*ir.Var]ir.Expr{}}
	copied, originals := ir.Clone(&ir.Apply{Body: d.original}), map[*ir.Var]*ir.Var{}
	for i, op := range copied.Body {
		var vars []*ir.Var
		ir.Defines(d.original[i], func(v **ir.Var) { vars = append(vars, *v) })
		ir.Defines(op, func(v **ir.Var) { originals[*v], *v, vars = vars[0], vars[0], vars[1:] })
	}
	ir.RewriteExpr(&ir.Exists{Body: copied.Body}, func(e ir.Expr) ir.Expr {
		if v, ok := e.(*ir.Var); ok && originals[v] != nil {
			return originals[v]
		}
		return e
	})
	for _, op := range copied.Body {
		switch op := op.(type) {
		case *ir.Path:
			irutil.EachCondition(op, func(cond *ir.Expr) {
				*cond = ir.RewriteExpr(*cond, func(e ir.Expr) ir.Expr { e, _ = irutil.Unattempted(e); return e })
			})
		case *ir.Filter:
			if cond, attempted := irutil.Unattempted(op.Cond); attempted {
				op.Cond, d.hints = cond, append(d.hints, op)
			}
		}
	}
	d.ops, s.Optimistic = copied.Body, true
	return d
}

// draftPasses join the draft's patterns into one, and move into it all the conditions that they can.
var draftPasses = []*pass.Pass{
	rewrite.FusePaths, rewrite.DisjointEdges, rewrite.ReadPathParts, rewrite.PushEndFilters, rewrite.SimplePaths, rewrite.PushAll,
	rewrite.PushConsecutive, rewrite.PushLength, rewrite.PushStepFilters, rewrite.PushEdgeTypes,
}

// prepare reports whether the draft has come to one pattern whose memory is all in accumulators.
func (d *draft) prepare() bool {
	s := d.site
	d.openJoints()
	s.LearnAll(d.ops)
	name, remark := s.PassName, s.OnRemark
	s.OnRemark = nil
	for _, p := range draftPasses {
		p.RunOn(s.Context, &d.ops)
	}
	s.PassName, s.OnRemark = name, remark
	// A test of the start may fail, so it must be inside the search.
	at := slices.IndexFunc(d.ops, isPath)
	p := d.ops[at].(*ir.Path)
	if p.Last().Emit = ir.Conjoin(append(irutil.ConditionsOf(d.ops[:at]), p.Last().Emit)...); slices.ContainsFunc(d.ops[at+1:], isPath) {
		return false
	}
	rest := s.Later()[len(d.original)-1:]
	own := &analysis.Site{Context: s.Context, Path: p, Ops: slices.Concat(d.ops[at:], rest[:min(len(rest), analysis.MaxLookahead+1)]), Next: 1}
	d.Lifter = rewrite.NewLifter(own, own.Demand().Late)
	return d.liftConditions()
}

func isPath(op ir.Op) bool {
	_, ok := op.(*ir.Path)
	return ok
}

// openJoints takes from the patterns of a chain what would keep them from being joined: a known end in the middle,
// and variables for the whole of one pattern.
func (d *draft) openJoints() {
	if !slices.ContainsFunc(d.ops[1:], isPath) {
		return
	}
	var opened ir.Block
	var joint ir.Expr
	for i, op := range d.ops {
		p, ok := op.(*ir.Path)
		if opened = append(opened, op); !ok {
			continue
		}
		from := p.From
		if p.From = cmp.Or(joint, p.From); p.To != nil && slices.ContainsFunc(d.ops[i+1:], isPath) {
			last := p.Last()
			last.Emit, p.To = ir.Conjoin(last.Emit, irutil.Compare(p.Walk(ir.WalkNode, 0), ir.Eq, p.To)), nil
			d.site.Output(p, &last.Node)
		}
		if joint = p.Last().Node; p.Length != nil || p.Path != nil {
			opened = append(opened, wholeFromParts(d.site.Context, from, []*ir.Path{p}, p.Length, p.Path)...)
			p.Length, p.Path = nil, nil
		}
	}
	d.ops = opened
}

// wholeFromParts defines the length and the path, either of which may be nil, from the edges of each group of the patterns.
func wholeFromParts(o *analysis.Context, from ir.Expr, patterns []*ir.Path, length, path *ir.Var) (lets ir.Block) {
	at, parts := patterns[0].Span, []ir.Expr{ir.Clone(from)}
	var sum ir.Expr
	for _, p := range patterns {
		for i := range p.Groups {
			edges := o.Output(p, &p.Groups[i].Edges)
			if parts = append(parts, edges); sum == nil {
				sum = irutil.Call(at, ir.FuncSize, edges)
			} else {
				sum = irutil.Call(at, ir.FuncAdd, sum, irutil.Call(at, ir.FuncSize, edges))
			}
		}
	}
	if length != nil {
		lets = append(lets, &ir.Let{Span: at, Var: length, Value: sum})
	}
	if path != nil {
		lets = append(lets, &ir.Let{Span: at, Var: path, Value: irutil.Call(at, ir.FuncPath, parts...)})
	}
	return lets
}

// refuse notes what stands in the way, and returns false.
func (d *draft) refuse(obstacle string) bool {
	if d.Obstacles == nil {
		d.Obstacles = map[*ir.Path]string{}
	}
	d.Obstacles[d.site.Path] = obstacle
	return false
}

// refuseReading names an expression that needs more of a path than a state has.
func (d *draft) refuseReading(e ir.Expr) bool {
	const longest = 80
	text, _, _ := strings.Cut(ir.Format(e), "\n")
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return d.refuse(text + " depends on the whole path")
}

func (d *draft) discard() {
	d.site.Optimistic = false
	d.site.LearnAll(d.original)
}

func (d *draft) commit() {
	s, p := d.site, d.Path
	s.Optimistic = false
	if d.keepsOne && p.To == nil {
		s.Output(p, &p.Last().Node)
	}
	d.outputs, d.whole, d.length = slices.Clone(p.Groups), p.Path, p.Length
	for _, edit := range d.edits {
		edit()
	}
	rowOps := slices.Clone(d.RowOps(d.Later()))
	for i, a := range p.Accumulators {
		if source := d.Sources[i]; a.Var != nil && source != nil {
			d.values[a.Var] = source
		}
	}
	irutil.DropUnreadAccumulators(p)
	s.Next += len(d.original) - 1
	s.Path = p
	s.Replace(s.At, ir.Block{p}, rowOps)
	d.shareStarts()
	byNodes := d.needsNoSummary()
	if byNodes {
		p.Summary = nil
	} else if p.Plan.Driver = ir.StateSearch; p.Cost != nil {
		p.Plan.Weights = d.WeightsOf(p)
	}
	if d.mayGiveUp(byNodes) {
		p.Fallback = d.fallback()
	}
	mergeAroundElement(p)
	s.HasBlocks = s.HasBlocks || p.Fallback != nil
	s.LearnAll(append(ir.Block{p}, rowOps...))
}

// fails reports whether the draft's search can raise an error that the original might not.
func (d *draft) fails() bool {
	p := d.Path
	fails := slices.ContainsFunc(p.Accumulators, d.AccumulatorFails) || d.InferOnStep(p.Cost).Fails
	irutil.EachCondition(p, func(cond *ir.Expr) { f := d.InferOnStep(*cond); fails = fails || f.Fails || !f.Is(kinds.Bool) })
	return fails
}

// needsNoSummary reports whether a state is just a node, so that BFS or Dijkstra's search will do, and may start from both ends.
func (d *draft) needsNoSummary() bool {
	p := d.Path
	switch {
	case !p.Memoryless() || !irutil.StartsEarly(p) || !d.Infer(p.From).Is(kinds.Node) || p.To == nil && d.fails():
		return false
	case p.Cost != nil && p.Last().Max != nil && (p.To == nil || !isFar(p)):
		return false
	case p.Summary.Merge == ir.MergeTotals:
		return countsPaths(p) && p.Cost == nil && irutil.RepeatsNoEdge(p)
	case p.Accumulators != nil || p.Summary.Merge != ir.MergeBest || !irutil.RepeatsNoEdge(p) && !irutil.OneWay(p):
		return false
	}
	// Only a walk without a direction can come back to its start over the edge that it left by.
	if p.Selector = (ir.Selector{Keep: ir.AnyShortest}); p.Unique != ir.Simple {
		p.Unique = ir.Trail
	}
	return true
}

// farBound is an upper bound on hops beyond which a search may hope not to reach it.
const farBound = 16

func isFar(p *ir.Path) bool {
	_, longest := irutil.Lengths(p.Groups...)
	return longest > farBound
}

func (d *draft) mayGiveUp(byNodes bool) bool {
	p := d.Path
	if byNodes {
		return d.fails() || p.Cost != nil && p.Last().Max != nil
	}
	return d.fails() || !p.Summary.Exact || p.Summary.Merge != ir.MergeBest || slices.ContainsFunc(p.Accumulators, isKey)
}

// fallback makes the original operators give the draft's variables.
func (d *draft) fallback() *ir.Fallback {
	p, body := d.Path, d.original
	var patterns []*ir.Path
	var groups []*ir.Group
	for _, op := range body {
		if q, ok := op.(*ir.Path); ok {
			patterns = append(patterns, q)
			for i := range q.Groups {
				groups = append(groups, &q.Groups[i])
			}
		}
	}
	d.LearnAll(body)
	for i, g := range groups {
		own := &d.outputs[i]
		g.Node, g.Edge, g.Edges, g.Nodes = cmp.Or(g.Node, own.Node), cmp.Or(g.Edge, own.Edge), cmp.Or(g.Edges, own.Edges), cmp.Or(g.Nodes, own.Nodes)
	}
	// A fold over the path at the cursor becomes one over the whole path.
	whole := cmp.Or(d.whole, patterns[0].Path, &ir.Var{Span: p.Span})
	if first := patterns[0]; len(patterns) == 1 {
		first.Length, first.Path = cmp.Or(first.Length, d.length), whole
	} else {
		whole = cmp.Or(d.whole, &ir.Var{Span: p.Span})
		last := slices.Index(body, ir.Op(patterns[len(patterns)-1]))
		body = slices.Insert(body, last+1, wholeFromParts(d.Context, first.From, patterns, d.length, whole)...)
	}
	switch {
	case p.Summary != nil && p.Summary.Element != nil:
		body = append(body, &ir.Distinct{Span: p.Span, Keys: []ir.Expr{cmp.Or(d.values[p.Summary.Element], ir.Expr(p.Summary.Element))}})
	case d.keepsOne && p.To != nil:
		body = append(body, &ir.Limit{Span: p.Span, Count: ir.Int(1)})
	case d.keepsOne:
		body = append(body, &ir.Distinct{Span: p.Span, Keys: []ir.Expr{p.Last().Node}})
	}
	given := &ir.List{}
	for _, output := range p.Outputs() {
		if *output != nil {
			given.Items = append(given.Items, irutil.ReplaceWalks(p, cmp.Or(d.values[*output], ir.Expr(*output)), func(w *ir.Walk) ir.Expr {
				if w.Part == ir.WalkDepth {
					return irutil.Call(w.Span, ir.FuncLength, whole)
				}
				return whole
			}))
		}
	}
	renamed := ir.Clone(&ir.Collect{Body: body, Value: given})
	f, values := &ir.Fallback{Body: renamed.Body}, renamed.Value.(*ir.List).Items
	for _, output := range p.Outputs() {
		if f.Values = append(f.Values, nil); *output != nil {
			f.Values[len(f.Values)-1], values = values[0], values[1:]
		}
	}
	return f
}
