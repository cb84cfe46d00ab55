package optimizer

import "github.com/pathvm/pathvm/ir"

var knownEnd = &pass{
	name:    "known-end",
	summary: "calls the end of a path by the name of the node that it must reach",
	path: func(s *site) {
		if p, last := s.path, s.path.Last(); last.Node != nil && s.bareNode(p.To) != nil {
			s.insertAfter(&ir.Let{Span: p.Span, Var: last.Node, Value: p.To})
			last.Node = nil
		}
	},
}
