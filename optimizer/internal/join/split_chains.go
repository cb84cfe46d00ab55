package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// SplitChains undoes fuse-paths and the pushing of filters, where that loses nothing.
var SplitChains = &pass.Pass{
	Name:    "split-chains",
	Summary: "takes a chain of single edges apart into bare edges and filters, which can then run in any order",
	After:   []*pass.Pass{rewrite.FusePaths, rewrite.DeadCode},
	Joins:   true,
	Path: func(s *analysis.Site) {
		if p := s.Path; irutil.IsChain(p) && !isPrunable(s) && !s.HasEffect(p) && !s.SearchFails(p) && s.PlainNode(p.From) != nil && readsOnlyItsSteps(p) {
			ops := split(s)
			s.Replace(s.At, ops, nil)
			s.LearnAll(ops)
		}
	},
}

// readsOnlyItsSteps reports whether all that the conditions of a chain read of its path is a node or an edge that it has.
func readsOnlyItsSteps(p *ir.Path) bool {
	for i, g := range p.Groups {
		beyond := func(w *ir.Walk) bool {
			return (w.Part != ir.WalkNode || w.Back > i+1) && (w.Part != ir.WalkEdge || w.Back > i)
		}
		if g.Continue != nil || p.Sees(g.Steps[0].Admit, beyond) || p.Sees(g.Emit, beyond) {
			return false
		}
	}
	return true
}

func split(s *analysis.Site) (ops ir.Block) {
	p := s.Path
	nodes, edges := []ir.Expr{p.From}, []ir.Expr{}
	for i := range p.Groups {
		g := &p.Groups[i]
		conds := slices.Concat(ir.Conjuncts(g.Steps[0].Admit), ir.Conjuncts(g.Emit))
		leg := &ir.Path{Span: p.Span, From: nodes[i], Unique: p.Unique}
		if g == p.Last() {
			leg.To = p.To
		}
		if s.PlainNode(leg.To) != nil {
			nodes = append(nodes, leg.To)
		} else {
			nodes = append(nodes, s.Output(p, &g.Node))
		}
		edges = append(edges, s.Output(p, &g.Edge))
		leg.Groups = []ir.Group{{Steps: []ir.Step{{Arcs: g.Steps[0].Arcs}}, Min: g.Min, Max: g.Max, Node: g.Node, Edge: g.Edge, Edges: g.Edges, Nodes: g.Nodes}}
		ops = append(ops, leg)
		for _, cond := range conds {
			ops = append(ops, irutil.Filter(irutil.ReplaceWalks(p, cond, func(w *ir.Walk) ir.Expr {
				if w.Part == ir.WalkNode {
					return nodes[i+1-w.Back]
				}
				return edges[i-w.Back]
			})))
		}
	}
	tested := func(op ir.Op) bool { return irutil.Covers(irutil.DistinctParts(op), p) }
	if len(edges) > 1 && p.Unique == ir.Trail && !slices.ContainsFunc(s.Around(s.Later(), 0), tested) {
		ops = append(ops, irutil.Filter(irutil.Call(p.Span, ir.FuncDistinctEdges, edges...)))
	}
	return ops
}

// isPrunable reports whether a chain gains more from the distances to its known end than from any other plan.
// The shortest such cycle does not, if they would be measured from every node.
func isPrunable(s *analysis.Site) bool {
	const steps = 4
	p := s.Path
	if irutil.MixesTypes(irutil.StepsOf(p.Groups)) {
		return false
	}
	if p.To == p.From && len(p.Groups) == steps {
		at := definer(s.Earlier(), p.From)
		return at < 0 || !scansMany(s.Context, s.Earlier()[at:])
	}
	return p.To != nil && len(p.Groups) >= steps
}
