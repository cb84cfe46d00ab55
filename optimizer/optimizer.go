// Package optimizer rewrites a program into one that gives the same answer sooner.
//
// It is a list of passes, one to a file. Each is right alone, so any may be switched off, and
// all keep to the same rules:
//
//   - A condition that cannot fail moves outright. One that can is copied ahead inside an
//     ir.Attempt, and stays where it was. So the error of a row that is discarded may vanish.
//   - Nothing moves across a write, a procedure or a volatile call.
//   - What the catalog says of the data holds, except in a program that writes.
//
// The passes learn about values from facts.go, about sizes from estimate.go, and about
// what later operators can notice from demand.go.
package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
)

// pipeline is the order of the passes. A few run again, after others have made work for them.
var pipeline = []*pass{
	// Say each thing in one way.
	unnest, inline, constants, arcs, conditions, split, fuse, disjoint, pathParts, distribute, knownEnd, inline,
	// Test each condition as soon as it can be.
	hoist, ends, targets, simple, invariants, quantifiers, consecutive, bounds, totals,
	// Choose where searches begin.
	openEnd, ends, start, hoist, lookup, steps, arcs,
	// Compute only what is read.
	limits, counts, needs, roll, shortestFirst, order, firstSteps, reach, candidates, uniqueness, distinct, counts, needs,
	// Choose the machine's methods.
	kernels, weights, bothEnds, prune, fold,
}

// Options say what the optimizer knows, and who watches it. Every field may be nil.
type Options struct {
	Catalog    *schema.Catalog
	Statistics schema.Statistics
	Library    *builtin.Library
	// Budget makes Optimize panic with its error when it runs out, and leave the program unusable.
	Budget *budget.Budget
	// Skip switches a pass off.
	Skip func(pass string) bool
	// Trace is called after each pass that ran.
	Trace func(pass string, p *ir.Program)
	// Remark is told why a rewrite that the author might expect was not made.
	Remark func(pass string, at diag.Span, text string)
}

// Optimize rewrites p in place.
func Optimize(p *ir.Program, options Options) {
	o := &optimizer{Options: options, program: p}
	o.survey()
	for _, o.pass = range pipeline {
		if o.pass.path != nil && !o.searches || o.Skip != nil && o.Skip(o.pass.name) {
			continue
		}
		o.run(o.pass)
		o.Budget.PaceBy(len(p.Body))
		if o.Trace != nil {
			o.Trace(o.pass.name, p)
		}
	}
	if o.Remark != nil && o.searches {
		o.remarkLeftovers()
	}
}

// Pass describes one rewrite.
type Pass struct{ Name, Summary string }

// Passes lists the passes in the order in which they first run.
func Passes() []Pass {
	var list []Pass
	for i, p := range pipeline {
		if slices.Index(pipeline, p) == i {
			list = append(list, Pass{p.name, p.summary})
		}
	}
	return list
}
