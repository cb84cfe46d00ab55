package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var UnbindEnd = &pass.Pass{
	Name:     "unbind-end",
	Formerly: []string{"open-end"},
	Summary:  "finds the paths to many ends in one search, instead of scanning for the ends and searching for each",
	After:    []*pass.Pass{rewrite.HoistFilters},
	Path:     openScannedEnd,
}

func openScannedEnd(s *analysis.Site) {
	p := s.Path
	to := s.PlainNode(p.To)
	if to == nil || p.Last().Node != nil || p.Limit != nil || p.Order != ir.AnyOrder || !irutil.Enumerates(p) && !p.Settles() {
		return
	}
	first := definition(s, to, s.At)
	if first < 0 {
		return
	}
	scan, ok := s.Ops[first].(*ir.Scan)
	if !ok || scan.By != ir.AllNodes || s.Scanned(s.Earlier()[first:]) <= analysis.Few || s.SearchFails(p) || s.HasEffect(p) {
		return
	}
	parts, ok := detach(s, first, nil)
	if p.To = nil; !ok || irutil.ReadsAny(p, parts.moves) {
		p.To = to
		return
	}
	p.Last().Node = to
	s.Replace(first, append(parts.stay, p), parts.after)
	s.LearnPath(p)
}
