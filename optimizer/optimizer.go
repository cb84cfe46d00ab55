// Package optimizer rewrites a program into one that gives the same answer sooner.
//
// It is a list of passes, one to a file in the packages rewrite, join and plan below this one. Each is right alone, so any
// may be switched off, and all keep to the same rules:
//
//   - A condition that cannot fail moves outright. One that can is copied ahead inside an
//     ir.Attempt, and stays where it was. So the error of a row that is discarded may vanish.
//   - Nothing moves across a write, a procedure or a volatile call.
//   - What the catalog says of the data holds, except in a program that writes.
//
// The passes learn about values, sizes and demand from the package analysis.
package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/join"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/plan"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
)

// pipeline is the order of the passes. A few run again, after others have made work for them.
var pipeline = []*pass.Pass{
	// Say each thing in one way.
	join.InlineCollected, rewrite.Unnest, rewrite.Inline, rewrite.FoldConstants, rewrite.FuseLists, rewrite.NormalizeLists, rewrite.PushEdgeTypes,
	rewrite.NormalizeConditions, rewrite.SplitFilters, join.AntiJoin, rewrite.FusePaths, rewrite.DisjointEdges, rewrite.ReadPathParts,
	rewrite.FirstStep, rewrite.FoldUnwound, rewrite.DistributeAll, rewrite.AliasEnd, rewrite.Inline, rewrite.GroupByNode,
	// Test each condition as soon as it can be.
	rewrite.HoistFilters, rewrite.PushEndFilters, plan.BindEnd, rewrite.SimplePaths, rewrite.HoistInvariants, rewrite.PushAll,
	rewrite.PushConsecutive, rewrite.PushLength, rewrite.PushFolds,
	// Choose the order of the patterns, and where each begins.
	rewrite.CountRows, rewrite.DeadCode, join.CountEdges, join.SplitChains, join.SplitAlternatives, join.OrderJoins, rewrite.HoistFilters,
	plan.IndexLookup, rewrite.ImpliedLabels, rewrite.DisjointEdges,
	// Replace nested loops.
	join.CountOptionals, join.CountEdges, join.HashJoins, join.IntersectLists, join.MultiplyCounts, join.CountEdges, join.HashJoins,
	// Put the patterns together again.
	rewrite.FusePaths, rewrite.DisjointEdges, join.PairEdges, rewrite.HoistFilters, rewrite.PushEndFilters, rewrite.PushStepFilters,
	rewrite.PushEdgeTypes,
	// Compute only what is read.
	rewrite.TestExistence, rewrite.DeadCode, rewrite.MergeSteps, rewrite.RelaxOrder, rewrite.UnwindLast, plan.SearchStates,
	join.HashJoins, rewrite.PushLimits, plan.TopPaths, plan.EnumerateEnds, rewrite.SimplifyUniqueness, rewrite.DropDistinct, rewrite.Inline, rewrite.CountRows,
	rewrite.DeadCode, plan.Sweep, rewrite.DeadCode, rewrite.PushLimits,
	// Choose the machine's methods.
	plan.TypeWeights, plan.Bidirectional, plan.PruneByDistance, plan.ChooseDriver, plan.BackwardStep, plan.ChooseKernels,
	plan.FuseAggregate, plan.StopEarly,
}

// Options say what the optimizer knows, and who watches it. Every field may be nil.
type Options struct {
	Catalog    *schema.Catalog
	Statistics schema.Statistics
	Library    *builtin.Library
	// Budget makes Optimize panic with its error when it runs out, and leave the program unusable.
	Budget *budget.Budget
	// Estimate asks for the program's Estimates.
	Estimate bool
	// Skip switches a pass off.
	Skip func(pass string) bool
	// Trace is called after each pass that ran.
	Trace func(pass string, p *ir.Program)
	// Remark is told why a rewrite that the author might expect was not made.
	Remark func(pass string, at diag.Span, text string)
}

// Optimize rewrites p in place.
func Optimize(p *ir.Program, options Options) {
	o := analysis.NewContext(p, analysis.Inputs{Catalog: options.Catalog, Statistics: options.Statistics, Library: options.Library, Budget: options.Budget, OnRemark: options.Remark})
	for _, next := range pipeline {
		o.Ordered = o.Ordered || next == join.OrderJoins
		if next.Path != nil && !o.HasPaths || next.Joins && p.Joined || options.skips(next) {
			continue
		}
		next.Run(o)
		options.Budget.PaceBy(len(p.Body))
		if options.Trace != nil {
			options.Trace(next.Name, p)
		}
	}
	if p.Joined = true; options.Estimate {
		o.Literal = true
		p.Estimates = o.EstimateProgram().After
	}
	if options.Remark != nil && o.HasPaths {
		rewrite.ExplainUnpushed(o)
	}
}

// skips asks Skip about each name that the pass has had. A Skip that knows only one of them gives the
// others the answer that it gives any unknown name, so the exception is what it means.
func (o *Options) skips(p *pass.Pass) bool {
	if o.Skip == nil {
		return false
	}
	skips := o.Skip(p.Name)
	if slices.ContainsFunc(p.Formerly, func(name string) bool { return o.Skip(name) != skips }) {
		return !o.Skip("")
	}
	return skips
}

// HasPass reports whether a pass has the name, or had it in an earlier release.
func HasPass(name string) bool {
	return slices.ContainsFunc(pipeline, func(p *pass.Pass) bool { return p.Name == name || slices.Contains(p.Formerly, name) })
}

// Pass describes one rewrite.
type Pass struct{ Name, Summary string }

// Passes lists the passes in the order in which they first run.
func Passes() []Pass {
	var list []Pass
	for i, p := range pipeline {
		if slices.Index(pipeline, p) == i {
			list = append(list, Pass{p.Name, p.Summary})
		}
	}
	return list
}
