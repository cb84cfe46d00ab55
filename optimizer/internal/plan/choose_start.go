package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var ChooseStart = &pass.Pass{
	Name:     "choose-start",
	Formerly: []string{"start"},
	Summary:  "searches from the end that has fewer nodes",
	After:    []*pass.Pass{BindEnd, UnbindEnd, rewrite.PushAll, rewrite.PushConsecutive},
	Path:     startFromCheaperEnd,
}

func startFromCheaperEnd(s *analysis.Site) {
	p := s.Path
	first, chain := chainTo(s)
	if chain == nil {
		return
	}
	endNodes := 1.0
	if p.To == nil {
		endNodes = s.Passing("", ir.Conjuncts(p.Last().Emit), s.End())
	}
	const margin = 2 // the estimates are rough, and the order as written is the one people expect
	if s.Count("") <= margin*endNodes || s.Scanned(s.Earlier()[first:]) <= margin*endNodes {
		return
	}
	parts, ok := detach(s, first, chain)
	if to := s.PlainNode(p.To); !ok || p.To != nil && (to == nil || parts.moves(to) || p.Last().Node != nil) {
		return
	}
	if slices.ContainsFunc(chain, func(p *ir.Path) bool { return !reversible(s.Context, p, parts.moves) }) {
		s.Remark(p, "not searched from its cheaper end: the pattern does not mean the same backwards")
		return
	}
	end, _ := p.To.(*ir.Var)
	if end == nil {
		end = s.Output(p, &p.Last().Node)
		scan := &ir.Scan{Span: p.Span, Node: end}
		parts.stay = append(parts.stay, scan)
		s.Learn(scan)
	}
	parts.after = append(parts.after, p)
	for _, link := range slices.Backward(chain) {
		from, at := link.From.(*ir.Var), slices.Index(parts.after, ir.Op(link))
		parts.after = slices.Replace(parts.after, at, at+1, reverse(s.Context, link, end)...)
		parts.stay, end = append(parts.stay, link), from
	}
	s.Replace(first, parts.stay, parts.after)
}

// chainTo returns the index of a Scan of all nodes, and the patterns that lead from there to the site's end.
func chainTo(s *analysis.Site) (first int, chain []*ir.Path) {
	first = s.At
	for p := s.Path; ; {
		from, ok := p.From.(*ir.Var)
		if !ok {
			return 0, nil
		}
		if first = definition(s, from, first); first < 0 {
			return 0, nil
		}
		chain = slices.Insert(chain, 0, p)
		switch op := s.Ops[first].(type) {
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
