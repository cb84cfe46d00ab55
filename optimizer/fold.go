package optimizer

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

var fold = &pass{
	name:    "fold",
	summary: "aggregates inside the last step, a neighbour list at a time",
	path: func(s *site) {
		if len(s.later()) == 0 {
			return
		}
		if a, ok := s.later()[0].(*ir.Aggregate); ok {
			s.path.Plan.Fold = s.path.Foldable(a, func(name string) bool { return s.foldOf(name) != builtin.NoFold })
		}
	},
}
