package rewrite

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var AliasEnd = &pass.Pass{
	Name:     "alias-end",
	Formerly: []string{"known-end"},
	Summary:  "calls the end of a path by the name of the node that it must reach",
	Path: func(s *analysis.Site) {
		if p, last := s.Path, s.Path.Last(); last.Node != nil && s.PlainNode(p.To) != nil {
			s.InsertAfter(&ir.Let{Span: p.Span, Var: last.Node, Value: p.To})
			last.Node = nil
		}
	},
}
