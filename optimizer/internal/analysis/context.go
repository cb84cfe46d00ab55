// Package analysis tells the passes what is certain about a program. It changes nothing by itself.
//
//   - facts.go and calls.go: the kinds and sizes of values.
//   - failure.go: what can raise an error.
//   - index.go and access.go: what an index can answer, and how many nodes it finds.
//   - estimate.go, selectivity.go and reach.go: the cost model.
//   - hops.go: which single edges could be one and the same.
//   - demand.go and readings.go: what later operators can notice of a pattern's rows.
//   - site.go and segment.go: a pattern among its neighbours, and the lists that are parts of its path.
package analysis

import (
	"maps"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
)

// Context is the state of one call of Optimize.
type Context struct {
	Inputs
	Program  *ir.Program
	PassName string // of the pass that is running
	Scope    *Scope // of the block that is being rewritten

	// Optimistic supposes that nothing fails. It is set while a pattern is rewritten that will have a fallback.
	Optimistic bool
	onStep     bool // expressions are evaluated after a step, so there is an edge
	supposed   []supposition

	// What the program holds anywhere, so that nobody looks for it in vain.
	HasPaths, HasBlocks, Writes, impure bool

	Facts     map[*ir.Var]*Fact
	cursors   map[*ir.Cursor]*ir.Path
	attempted map[*ir.Filter]bool // as a whole
	finished  map[*ir.Filter]bool // by an earlier call of Optimize

	// Ordered says that the patterns are now in the order in which they will run.
	Ordered bool
	// Literal makes the estimates be for the graph as it is, with no room to grow.
	Literal bool
	matches map[probeOf]float64

	Remarked []diag.Span
	// Obstacles says what kept the paths of a pattern from being merged.
	Obstacles map[*ir.Path]string
}

// Scope places a block in the program.
type Scope struct {
	Block  *ir.Block
	Owner  ir.Node  // nil for the program's body
	Rest   ir.Block // what follows the owner, if that is an operator
	Parent *Scope
}

// EachColumn visits the program's columns if they follow the current block.
func (o *Context) EachColumn(visit func(*ir.Expr)) {
	if o.Scope == nil || o.Scope.Owner == nil {
		for i := range o.Program.Columns {
			visit(&o.Program.Columns[i].Value)
		}
	}
}

// inside reports whether b is the current block or encloses it.
func (o *Context) inside(b *ir.Block) bool {
	for s := o.Scope; s != nil; s = s.Parent {
		if s.Block == b {
			return true
		}
	}
	return false
}

// Remark tells the user why a rewrite was not made.
func (o *Context) Remark(at ir.Node, text string) {
	if o.OnRemark != nil {
		o.Remarked = append(o.Remarked, at.Where())
		o.OnRemark(o.PassName, at.Where(), text)
	}
}

// Attempt returns a copy of f's condition that cannot fail, or nil if f has one already or it would cost too much.
func (o *Context) Attempt(f *ir.Filter) ir.Expr {
	if o.attempted[f] || o.Finished(f) || o.HasSubquery(f) {
		return nil
	}
	o.MarkAttempted(f)
	return o.Safely(o.Clone(f.Cond))
}

// MarkAttempted notes that an attempt at f would gain nothing more.
func (o *Context) MarkAttempted(f *ir.Filter) {
	if o.attempted == nil {
		o.attempted = map[*ir.Filter]bool{}
	}
	o.attempted[f], f.Attempted = true, true
}

// Safely returns cond, made true wherever testing it would fail.
func (o *Context) Safely(cond ir.Expr) ir.Expr {
	f := o.Infer(cond)
	if o.Optimistic {
		return cond
	}
	if !f.Is(kinds.Bool) {
		cond = irutil.Negation(irutil.Negation(cond)) // so that the wrong kind of value fails inside the Attempt
	} else if !f.Fails {
		return cond
	}
	return &ir.Attempt{Span: cond.Where(), Cond: cond}
}

// Clone copies e, and learns about the variables that the copy defines.
func (o *Context) Clone(e ir.Expr) ir.Expr {
	if e == nil {
		return nil
	}
	e = ir.Clone(e)
	o.Learn(e)
	return e
}

// Inputs are the optimizer's Options, which describes them.
type Inputs struct {
	Catalog    *schema.Catalog
	Statistics schema.Statistics
	Library    *builtin.Library
	Budget     *budget.Budget
	OnRemark   func(pass string, at diag.Span, text string)
}

// NewContext analyses a program.
func NewContext(p *ir.Program, inputs Inputs) *Context {
	o := &Context{Inputs: inputs, Program: p}
	o.survey()
	return o
}

// Output returns the variable in one of p's slots, which it fills if need be.
func (o *Context) Output(p *ir.Path, slot **ir.Var) *ir.Var {
	if *slot == nil {
		// The new variable is as optional as the others, wherever it is asked for.
		known := map[*ir.Var]*Fact{}
		var optional *ir.Block
		ir.Defines(p, func(v **ir.Var) {
			if known[*v] = o.Facts[*v]; known[*v] != nil {
				optional = known[*v].optional
			}
		})
		*slot = &ir.Var{Span: p.Span}
		o.LearnPath(p)
		if len(known) > 0 {
			o.Facts[*slot].optional = optional
		}
		maps.Copy(o.Facts, known)
	}
	return *slot
}

// Finished reports whether an earlier call of Optimize has made all the copies of f that it could.
func (o *Context) Finished(f *ir.Filter) bool { return o.finished[f] }
