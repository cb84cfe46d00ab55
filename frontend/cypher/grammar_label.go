package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// labelExpr is a label expression, such as A&!(B|C).
type labelExpr struct {
	diag.Span
	Op       labelOp
	Name     string
	Names    syntax.Expr // of a dynamic label: a string or a list of them
	Operands []*labelExpr
}

type labelOp uint8

const (
	labelNamed labelOp = iota
	labelAny           // %
	labelAllOf         // $(e), $all(e) or Memgraph's $parameter
	labelAnyOf         // $any(e)
	labelNot
	labelAnd
	labelOr
)

// names returns the labels of an expression that only joins names with op.
func (l *labelExpr) names(op labelOp) (names []string, ok bool) {
	switch {
	case l == nil:
		return nil, true
	case l.Op == labelNamed:
		return []string{l.Name}, true
	case l.Op != op:
		return nil, false
	}
	for _, operand := range l.Operands {
		more, ok := operand.names(op)
		if !ok {
			return nil, false
		}
		names = append(names, more...)
	}
	return names, true
}

// parseLabels parses what follows a colon. subject is the expression under
// test, or nil in a pattern.
func parseLabels(p *syntax.Parser, subject syntax.Expr) *labelExpr {
	operands := []*labelExpr{parseLabelConjunction(p)}
	for p.At("|") && (subject == nil || !barStartsResult(p, subject)) {
		p.Next()
		if p.At(":") {
			p.Next()
		}
		operands = append(operands, parseLabelConjunction(p))
	}
	return joinLabels(p, labelOr, operands)
}

func parseLabelConjunction(p *syntax.Parser) *labelExpr {
	operands := []*labelExpr{parseLabel(p)}
	for p.At("&") || p.At(":") {
		p.Next()
		operands = append(operands, parseLabel(p))
	}
	return joinLabels(p, labelAnd, operands)
}

func joinLabels(p *syntax.Parser, op labelOp, operands []*labelExpr) *labelExpr {
	if len(operands) == 1 {
		return operands[0]
	}
	return &labelExpr{Span: p.Since(operands[0].Span), Op: op, Operands: operands}
}

func parseLabel(p *syntax.Parser) *labelExpr {
	start := p.Here()
	switch {
	case p.At("%"):
		p.Next()
		return &labelExpr{Span: start, Op: labelAny}
	case p.At("$", "(") || p.At("$all", "(") || p.At("$any", "("):
		l := &labelExpr{Op: labelAllOf}
		if p.At("$any") {
			l.Op = labelAnyOf
		}
		p.Next()
		p.Next()
		l.Names = p.Expr()
		p.Expect(")")
		l.Span = p.Since(start)
		return l
	case p.Peek(0).Type == syntax.ParamToken:
		return &labelExpr{Span: start, Op: labelAllOf, Names: p.Param()}
	case p.At("!"):
		p.Enter()
		defer p.Leave()
		p.Next()
		operand := parseLabel(p)
		return &labelExpr{Span: p.Since(start), Op: labelNot, Operands: []*labelExpr{operand}}
	case p.At("("):
		p.Next()
		inner := parseLabels(p, nil)
		p.Expect(")")
		return inner
	}
	return &labelExpr{Span: start, Name: p.Name("a label or type").Text}
}

// barStartsResult tells the bar in [x IN l WHERE x:A | x.name] from that in
// x:A|B. Only the last bar before a closing square bracket can be the former.
func barStartsResult(p *syntax.Parser, subject syntax.Expr) bool {
	for n := 1; !p.Is(n, "]"); {
		switch {
		case p.Peek(n).EOF() || p.Is(n, "|") || p.Is(n, ",") || p.Is(n, ")") || p.Is(n, "}"):
			return false
		case p.Is(n, "(") || p.Is(n, "[") || p.Is(n, "{"):
			n = p.PastGroup(n)
		default:
			n++
		}
	}
	next := p.Peek(1)
	spaced := next.Pos.Offset > p.Here().End
	continues := p.Is(2, ".") || p.Is(2, "(") || p.Is(2, "[") || p.Is(2, "{")
	return spaced || continues || !p.IsVariable(1) || next.Value == p.Text(subject.Where())
}
