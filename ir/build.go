package ir

import "github.com/pathvm/pathvm/runtime/value"

// Int returns an integer constant.
func Int(i int64) *Const { return &Const{Value: value.Int(i)} }

// IntConst returns the value of e if it is an integer constant.
func IntConst(e Expr) (int64, bool) {
	c, ok := e.(*Const)
	if !ok || c.Value.Kind() != value.IntKind {
		return 0, false
	}
	return c.Value.Int(), true
}

// Conjuncts returns the terms that must all be true for cond to be. A nil cond has none.
func Conjuncts(cond Expr) []Expr { return appendConjuncts(nil, cond) }

func appendConjuncts(terms []Expr, cond Expr) []Expr {
	switch cond := cond.(type) {
	case nil:
		return terms
	case *And:
		for _, term := range cond.Terms {
			terms = appendConjuncts(terms, term)
		}
		return terms
	default:
		return append(terms, cond)
	}
}

// Conjoin returns the flat conjunction of the conds that are not nil, or nil if there are none.
func Conjoin(conds ...Expr) Expr {
	var terms []Expr
	for _, cond := range conds {
		terms = appendConjuncts(terms, cond)
	}
	switch len(terms) {
	case 0:
		return nil
	case 1:
		return terms[0]
	default:
		return &And{Span: terms[0].Where(), Terms: terms}
	}
}
