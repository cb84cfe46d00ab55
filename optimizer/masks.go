package optimizer

import (
	"cmp"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// unmasked returns what e masks and the mask, or else e and nil.
func unmasked(e ir.Expr) (ir.Expr, *ir.Masked) {
	if m, ok := e.(*ir.Masked); ok {
		return m.Of, m
	}
	return e, nil
}

// masked puts e under a mask like the given one, which may be nil.
func masked(e ir.Expr, like *ir.Masked) ir.Expr {
	if like == nil {
		return e
	}
	return &ir.Masked{Span: like.Span, Of: e, View: like.View}
}

// peel looks through the Lets and masks of e. It returns the mask that takes effect, which is the outermost.
func (o *optimizer) peel(e ir.Expr) (inner ir.Expr, outermost *ir.Masked) {
	for {
		inner, mask := unmasked(o.resolve(e))
		if mask == nil {
			return inner, outermost
		}
		e, outermost = inner, cmp.Or(outermost, mask)
	}
}

// throughMask simplifies a reading of a masked element, for which it is known whether the mask is in the way.
func (o *optimizer) throughMask(e ir.Expr) ir.Expr {
	var operand *ir.Expr
	var hides func(*value.View, fact) bool
	switch e := e.(type) {
	case *ir.Property:
		operand, hides = &e.Of, func(v *value.View, f fact) bool {
			return f.may(node) && !v.Node.Shows(e.Name) || f.may(edge) && !v.Edge.Shows(e.Name)
		}
	case *ir.HasLabel:
		operand, hides = &e.Of, func(v *value.View, f fact) bool { return f.may(node) && !v.ShowsLabel(e.Label) }
	case *ir.Call:
		if _, identifies := lookups[e.Func]; !identifies {
			return e
		}
		operand, hides = &e.Args[0], func(*value.View, fact) bool { return false }
	default:
		return e
	}
	if of, mask := unmasked(*operand); mask != nil {
		if f := o.judge(of); f.bare && f.is(node|edge) && (mask.View == nil || !hides(mask.View, f)) {
			*operand = of
		}
	}
	return e
}
