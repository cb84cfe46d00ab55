package optimizer

import "github.com/pathvm/pathvm/ir"

var openEnd = &pass{
	name:    "open-end",
	summary: "finds the paths to many ends in one search, instead of scanning for the ends and searching for each",
	path:    openScannedEnd,
}

func openScannedEnd(s *site) {
	p := s.path
	to := s.bareNode(p.To)
	if to == nil || p.Last().Node != nil || p.Limit != nil || p.Order != ir.AnyOrder || !enumerates(p) && !p.Settles() {
		return
	}
	first := s.definition(to, s.at)
	if first < 0 {
		return
	}
	scan, ok := s.ops[first].(*ir.Scan)
	if !ok || scan.By != ir.AllNodes || s.scanned(s.earlier()[first:]) <= few || s.searchFails(p) || s.hasEffect(p) {
		return
	}
	parts, ok := s.detach(first, nil)
	if p.To = nil; !ok || readsAny(p, parts.moves) {
		p.To = to
		return
	}
	p.Last().Node = to
	s.replace(first, append(parts.stay, p), parts.after)
	s.learnPath(p)
}
