package pattern

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// Labels is a label expression, such as A&!(B|C): a pointer to one of the types below.
// As a production, it includes the colon before it.
type Labels interface{ Where() diag.Span }

// The nodes of a label expression.
type (
	// Label is one label or edge type.
	Label struct {
		diag.Span
		Name       string
		Properties *syntax.Map // those that nGQL asks of a tag
	}
	// AnyLabel is %.
	AnyLabel struct{ diag.Span }
	// DynamicLabel is $(Names), $all(Names), $any(Names) or a parameter.
	DynamicLabel struct {
		diag.Span
		Join  Join
		Names syntax.Expr // a string or a list of them
	}
	// NotLabel is !Operand.
	NotLabel struct {
		diag.Span
		Operand Labels
	}
	// LabelList is A&B, A:B or A|B.
	LabelList struct {
		diag.Span
		Join     Join
		Operands []Labels
	}
)

// Join says how many of several labels an element must have.
type Join string

// The joins.
const (
	AllOf Join = "&"
	AnyOf Join = "|"
)

// JoinLabels returns the expression that joins operands, which is nil if there are none.
func JoinLabels(join Join, operands []Labels) Labels {
	switch len(operands) {
	case 0:
		return nil
	case 1:
		return operands[0]
	}
	return &LabelList{operands[0].Where().To(operands[len(operands)-1].Where()), join, operands}
}

// PlainLabels returns the labels that an expression, which may be nil, names outside any negation.
func PlainLabels(labels Labels) (plain []*Label) {
	switch l := labels.(type) {
	case *Label:
		return []*Label{l}
	case *LabelList:
		for _, operand := range l.Operands {
			plain = append(plain, PlainLabels(operand)...)
		}
	}
	return plain
}

// LabelNames returns the names in labels, which may be nil, if it does nothing but join names in the given way.
func LabelNames(labels Labels, join Join) (names []string, ok bool) {
	switch l := labels.(type) {
	case nil:
		return nil, true
	case *Label:
		return []string{l.Name}, true
	case *LabelList:
		for _, operand := range l.Operands {
			more, ok := LabelNames(operand, join)
			if !ok || l.Join != join {
				return nil, false
			}
			names = append(names, more...)
		}
		return names, true
	}
	return nil, false
}
