package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var start = &pass{
	name:    "start",
	summary: "searches from the end that has fewer nodes",
	path:    startFromCheaperEnd,
}

func startFromCheaperEnd(s *site) {
	p := s.path
	first, chain := chainTo(s)
	if chain == nil {
		return
	}
	endNodes := 1.0
	if p.To == nil {
		endNodes = s.passing("", ir.Conjuncts(p.Last().Emit), s.end())
	}
	const margin = 2 // the estimates are rough, and the order as written is the one people expect
	if s.count("") <= margin*endNodes || s.scanned(s.earlier()[first:]) <= margin*endNodes {
		return
	}
	parts, ok := s.detach(first, chain)
	if to := s.bareNode(p.To); !ok || p.To != nil && (to == nil || parts.moves(to) || p.Last().Node != nil) {
		return
	}
	if slices.ContainsFunc(chain, func(p *ir.Path) bool { return !reversible(s.optimizer, p, parts.moves) }) {
		s.remark(p, "not searched from its cheaper end: the pattern does not mean the same backwards")
		return
	}
	end, _ := p.To.(*ir.Var)
	if end == nil {
		end = s.output(p, &p.Last().Node)
		scan := &ir.Scan{Span: p.Span, Node: end}
		parts.stay = append(parts.stay, scan)
		s.learn(scan)
	}
	parts.after = append(parts.after, p)
	for _, link := range slices.Backward(chain) {
		from, at := link.From.(*ir.Var), slices.Index(parts.after, ir.Op(link))
		parts.after = slices.Replace(parts.after, at, at+1, reverse(s.optimizer, link, end)...)
		parts.stay, end = append(parts.stay, link), from
	}
	s.replace(first, parts.stay, parts.after)
}

// chainTo returns the index of a Scan of all nodes, and the patterns that lead from there to the site's end.
func chainTo(s *site) (first int, chain []*ir.Path) {
	first = s.at
	for p := s.path; ; {
		from, ok := p.From.(*ir.Var)
		if !ok {
			return 0, nil
		}
		if first = s.definition(from, first); first < 0 {
			return 0, nil
		}
		chain = slices.Insert(chain, 0, p)
		switch op := s.ops[first].(type) {
		case *ir.Scan:
			if op.By == ir.AllNodes {
				return first, chain
			}
		case *ir.Path:
			if p = op; p.To == nil && p.Last().Node == from {
				continue
			}
		}
		return 0, nil
	}
}
