package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var FirstSteps = &pass.Pass{
	Name:    "first-steps",
	Summary: "lists only the steps that a lower bound forces, so that the rest can be a search for the different ends",
	Path:    splitOffFirstSteps,
}

// splitOffFirstSteps turns -[*3..]-> into two single steps, and -[*1..]-> over what they have not used.
// The rows stay the same. It is worth it only where the reach pass then takes the rest.
func splitOffFirstSteps(s *analysis.Site) {
	p, g := s.Path, s.Path.Last()
	least, most := irutil.Lengths(p.Groups...)
	rounds, isConst := irutil.ConstantMax(g)
	steps := least - 1
	if !isConst || !worthSplitting(p, steps, most-steps) || !p.Memoryless() || !irutil.Enumerates(p) || p.Length != nil ||
		s.PlainNode(p.From) == nil || s.SearchFails(p) || !mayReach(s) || !onlyEndsMatter(s) {
		return
	}
	first := &ir.Path{Span: p.Span, From: p.From, Unique: p.Unique}
	copied := func(cond ir.Expr) ir.Expr {
		if cond == nil {
			return nil
		}
		return irutil.ReplaceWalks(p, s.Clone(cond), func(w *ir.Walk) ir.Expr { return first.Walk(w.Part, w.Back) })
	}
	var unused ir.Expr
	for range steps {
		step := ir.Group{
			Steps: []ir.Step{{Arcs: g.Steps[0].Arcs, Admit: ir.Conjoin(copied(g.Steps[0].Admit), copied(g.Continue))}},
			Min:   ir.Int(1), Max: ir.Int(1), Node: &ir.Var{Span: p.Span},
		}
		switch p.Unique {
		case ir.Trail:
			step.Edge = &ir.Var{Span: p.Span}
			unused = ir.Conjoin(unused, irutil.Compare(s.Walk(ir.WalkEdge, 0), ir.Ne, step.Edge))
		case ir.Simple:
			unused = ir.Conjoin(unused, irutil.Compare(s.Walk(ir.WalkNode, 0), ir.Ne, p.From))
		}
		first.Groups, p.From = append(first.Groups, step), step.Node
	}
	g.Steps[0].Admit, g.Min = ir.Conjoin(g.Steps[0].Admit, unused), ir.Int(1)
	if rounds != irutil.Unbounded {
		g.Max = ir.Int(rounds - steps)
	}
	s.InsertBefore(first)
	s.LearnPath(first)
}

// worthSplitting compares listing all paths with a search of up to rest steps after each way to take the first ones.
func worthSplitting(p *ir.Path, steps, rest int64) bool {
	if p.To != nil { // listing is pruned by the distance to the end, and the first steps alone are not
		return 1 <= steps && steps <= 2 && rest >= 6
	}
	return 1 <= steps && steps <= analysis.Few && rest >= 3
}
