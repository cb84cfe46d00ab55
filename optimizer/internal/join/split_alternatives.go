package join

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

// SplitAlternatives serves a condition such as x = a OR y = a, of which each term says where another node is.
var SplitAlternatives = &pass.Pass{
	Name:    "split-alternatives",
	Summary: "matches a pattern once for each term of an OR, if each gives it a node to start from",
	After:   []*pass.Pass{SplitChains},
	Joins:   true,
	Block: func(o *analysis.Context, b *ir.Block) {
		if slices.ContainsFunc(*b, func(op ir.Op) bool { return alternativesOf(op) != nil }) {
			rewriteRegions(o, b, func(region, _ ir.Block) ir.Block { return splitAlternatives(o, region) })
		}
	},
}

func alternativesOf(op ir.Op) []ir.Expr {
	if f, ok := op.(*ir.Filter); ok {
		if or, ok := f.Cond.(*ir.Or); ok && len(or.Terms) <= analysis.Few {
			return or.Terms
		}
	}
	return nil
}

func splitAlternatives(o *analysis.Context, region ir.Block) ir.Block {
	var nodes []*ir.Var
	for _, op := range region {
		if scan, ok := op.(*ir.Scan); ok && scan.By != ir.AllNodes {
			return region
		}
		ir.Defines(op, func(v **ir.Var) {
			if _, names := op.(*ir.Let); !names && o.InferVar(*v).Kinds == kinds.Node {
				nodes = append(nodes, *v)
			}
		})
	}
	own, e := irutil.DefinedBy(region...), o.NewEstimator()
	e.Survey(region)
	locates := func(cond ir.Expr) bool {
		return slices.ContainsFunc(nodes, func(node *ir.Var) bool {
			a := o.AccessBy(e.Label(node), ir.Conjuncts(cond), analysis.Variable(node, nil))
			return a.ProbeAt >= 0 && !irutil.ReadsAny(a.Probe.Value, own) && o.Matches(a.Label, a.Probe)*analysis.Few < o.Count(a.Label)
		})
	}
	_, scans := region[0].(*ir.Scan)
	if !scans || slices.ContainsFunc(irutil.ConditionsOf(region), locates) {
		return region
	}
	for i, op := range region {
		terms := alternativesOf(op)
		if terms != nil && !slices.ContainsFunc(region[:i+1], o.OpFails) && !slices.ContainsFunc(terms, func(term ir.Expr) bool { return !locates(term) }) {
			return append(ir.Block{unionOf(o, region[:i], terms)}, region[i+1:]...)
		}
	}
	return region
}

// unionOf gives the rows of ops that pass one of the terms, each in the branch of the first that it passes.
func unionOf(o *analysis.Context, ops ir.Block, terms []ir.Expr) *ir.Union {
	u, given := &ir.Union{Span: terms[0].Where()}, &ir.List{}
	for _, op := range ops {
		ir.Defines(op, func(v **ir.Var) { u.Vars, given.Items = append(u.Vars, *v), append(given.Items, *v) })
	}
	o.HasBlocks = true
	for i, term := range terms {
		body := slices.Clone(ops)
		for _, part := range ir.Conjuncts(term) {
			body = append(body, irutil.Filter(part))
		}
		for _, earlier := range terms[:i] {
			body = append(body, irutil.Filter(irutil.Negation(irutil.Call(u.Span, ir.FuncCoalesce, earlier, irutil.Constant(u.Span, value.False)))))
		}
		branch := o.Clone(&ir.Collect{Body: body, Value: given}).(*ir.Collect)
		u.Branches = append(u.Branches, ir.Branch{Body: branch.Body, Values: branch.Value.(*ir.List).Items})
	}
	for _, v := range u.Vars {
		o.Disown(v)
	}
	return u
}
