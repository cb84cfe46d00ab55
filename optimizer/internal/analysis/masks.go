package analysis

import (
	"cmp"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// Peel looks through the Lets and masks of e. It returns the mask that takes effect, which is the outermost.
func (o *Context) Peel(e ir.Expr) (inner ir.Expr, outermost *ir.Masked) {
	for {
		inner, mask := irutil.Unmasked(o.Resolve(e))
		if mask == nil {
			return inner, outermost
		}
		e, outermost = inner, cmp.Or(outermost, mask)
	}
}

// ThroughMask simplifies a reading of a masked element, for which it is known whether the mask is in the way.
func (o *Context) ThroughMask(e ir.Expr) ir.Expr {
	var operand *ir.Expr
	var hides func(*value.View, Fact) bool
	switch e := e.(type) {
	case *ir.Property:
		operand, hides = &e.Of, func(v *value.View, f Fact) bool {
			return f.May(kinds.Node) && !v.Node.Shows(e.Name) || f.May(kinds.Edge) && !v.Edge.Shows(e.Name)
		}
	case *ir.HasLabel:
		operand, hides = &e.Of, func(v *value.View, f Fact) bool { return f.May(kinds.Node) && !v.ShowsLabel(e.Label) }
	case *ir.Call:
		if _, identifies := lookups[e.Func]; !identifies {
			return e
		}
		operand, hides = &e.Args[0], func(*value.View, Fact) bool { return false }
	default:
		return e
	}
	if of, mask := irutil.Unmasked(*operand); mask != nil {
		if f := o.Infer(of); f.Unmasked && f.Is(kinds.Node|kinds.Edge) && (mask.View == nil || !hides(mask.View, f)) {
			*operand = of
		}
	}
	return e
}
