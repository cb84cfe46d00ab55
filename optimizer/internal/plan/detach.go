package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// definition returns the index of the earlier operator that defines v, if it is near the site, or else -1.
func definition(s *analysis.Site, v *ir.Var, before int) int {
	for i := before - 1; i >= max(0, s.At-analysis.MaxLookahead); i-- {
		if irutil.Defines(s.Ops[i], v) {
			return i
		}
	}
	return -1
}

// detached is the operators from a Scan up to the site, sorted for a plan in which patterns find the Scan's node.
type detached struct {
	stay  ir.Block  // those that have nothing to do with it
	after ir.Block  // the Filters and Lets that must now wait for the patterns
	moved []*ir.Var // the variables that are now bound later
}

func (d *detached) moves(v *ir.Var) bool { return slices.Contains(d.moved, v) }

// detach dissolves the Scan at first. The patterns of chain keep their places in after, for the caller to fill.
func detach(s *analysis.Site, first int, chain []*ir.Path) (d detached, ok bool) {
	scan := s.Ops[first].(*ir.Scan)
	d.moved = []*ir.Var{scan.Node}
	if scan.Label != "" {
		d.after = append(d.after, irutil.Filter(&ir.HasLabel{Span: scan.Span, Of: scan.Node, Label: scan.Label}))
	}
	for _, op := range s.Earlier()[first+1:] {
		p, isPath := op.(*ir.Path)
		switch inChain := isPath && slices.Contains(chain, p); {
		case s.HasEffect(op):
			return d, false
		case inChain || irutil.ReadsAny(op, d.moves):
			if !inChain && len(s.RowOps(ir.Block{op})) == 0 {
				return d, false
			}
			ir.Defines(op, func(v **ir.Var) { d.moved = append(d.moved, *v) })
			d.after = append(d.after, op)
		case commutes(op) && !s.OpFails(op):
			d.stay = append(d.stay, op)
		default:
			return d, false
		}
	}
	return d, true
}

// commutes reports whether op gives its rows in no promised order, so that it may change places with a Scan.
func commutes(op ir.Op) bool {
	switch op := op.(type) {
	case *ir.Scan, *ir.Filter, *ir.Let:
		return true
	case *ir.Path:
		return op.Order == ir.AnyOrder && op.Selector.Keep == ir.Every
	default:
		return false
	}
}
