package plan

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var BindEnd = &pass.Pass{
	Name:     "bind-end",
	Formerly: []string{"targets"},
	Summary:  "looks up the node at which a path must end, so that the search can aim for it",
	After:    []*pass.Pass{rewrite.PushEndFilters},
	Path: func(s *analysis.Site) {
		if s.HasEffect(s.Path) {
			return
		}
		if s.Path.To == nil && !aimAtNamed(s) {
			aimAtFound(s)
		}
		if to := s.PlainNode(s.Path.To); to != nil {
			s.InsertBefore(rewrite.TakeEndTests(s.Context, s.Path, to)...)
		}
	},
}

// aimAtNamed turns "the end is that node" into To.
func aimAtNamed(s *analysis.Site) bool {
	p := s.Path
	irutil.DropTerms(&p.Last().Emit, func(term ir.Expr) bool {
		c, ok := irutil.Oriented(term, s.AtNode)
		if ok = ok && p.To == nil && c.Op == ir.Eq && s.Independent(c.Right) && !s.FailsUnless(c.Right, kinds.Node); ok {
			p.To = c.Right
		}
		return ok
	})
	return p.To != nil
}

// aimAtFound scans for the ends first, if an index finds so few that each can have a search.
func aimAtFound(s *analysis.Site) {
	p, last := s.Path, s.Path.Last()
	a := s.AccessBy("", slices.DeleteFunc(ir.Conjuncts(last.Emit), s.TestFails), s.End())
	if a.ProbeAt < 0 || !s.Single(a.Label, a.Probe) && !worthSeveral(s, a) {
		return
	}
	end := s.Output(p, &last.Node)
	p.To, last.Node = end, nil
	s.InsertBefore(&ir.Scan{Span: p.Span, Node: end})
	s.Learn(s.Earlier()[s.At-1])
}

func worthSeveral(s *analysis.Site, a analysis.Access) bool {
	p := s.Path
	if p.Limit != nil || p.Order != ir.AnyOrder && s.OrderMatters() {
		return false
	}
	_, longest := irutil.Lengths(p.Groups...)
	return longest > 2 && s.Matches(a.Label, a.Probe) <= analysis.Few || p.Selector.Keep != ir.Every && !p.Settles()
}
