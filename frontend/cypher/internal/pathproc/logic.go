package pathproc

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Conditions are simplified as they are built, so that a filter that is not used leaves no trace.

func truth(b bool) ir.Expr { return &ir.Const{Value: value.Bool(b)} }

func isAlways(cond ir.Expr, b bool) bool {
	known, ok := cond.(*ir.Const)
	return ok && known.Value.IsTrue() == b
}

func and(terms ...ir.Expr) ir.Expr {
	return connect(terms, false, func(terms []ir.Expr) ir.Expr { return ir.Conjoin(terms...) })
}

func or(terms ...ir.Expr) ir.Expr {
	return connect(terms, true, func(terms []ir.Expr) ir.Expr { return &ir.Or{Span: terms[0].Where(), Terms: terms} })
}

// connect joins terms with an operator whose result is decisive if one term is.
func connect(terms []ir.Expr, decisive bool, join func([]ir.Expr) ir.Expr) ir.Expr {
	var open []ir.Expr
	for _, term := range terms {
		if isAlways(term, decisive) {
			return term
		}
		if !isAlways(term, !decisive) {
			open = append(open, term)
		}
	}
	switch len(open) {
	case 0:
		return truth(!decisive)
	case 1:
		return open[0]
	default:
		return join(open)
	}
}

func not(cond ir.Expr) ir.Expr {
	switch cond := cond.(type) {
	case *ir.Const:
		return truth(!cond.Value.IsTrue())
	case *ir.Compare:
		if cond.Op == ir.Eq {
			cond.Op = ir.Ne
			return cond
		}
	}
	return &ir.Not{Span: cond.Where(), Of: cond}
}

// condition returns cond as a field of a pattern, where nil passes everything.
func condition(cond ir.Expr) ir.Expr {
	if isAlways(cond, true) {
		return nil
	}
	return cond
}
