package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// parseLabels parses what follows a colon. subject is the expression under
// test, or nil in a pattern.
func parseLabels(p *syntax.Parser, subject syntax.Expr) pattern.Labels {
	operands := []pattern.Labels{parseLabelConjunction(p)}
	for p.At("|") && (subject == nil || !barStartsResult(p, subject)) {
		p.Next()
		if p.At(":") {
			p.Next()
		}
		operands = append(operands, parseLabelConjunction(p))
	}
	return pattern.JoinLabels(pattern.AnyOf, operands)
}

func parseLabelConjunction(p *syntax.Parser) pattern.Labels {
	operands := []pattern.Labels{parseLabel(p)}
	for p.At("&") || p.At(":") {
		p.Next()
		operands = append(operands, parseLabel(p))
	}
	return pattern.JoinLabels(pattern.AllOf, operands)
}

func parseLabel(p *syntax.Parser) pattern.Labels {
	start := p.Here()
	switch {
	case p.At("%"):
		p.Next()
		return &pattern.AnyLabel{Span: start}
	case p.At("$", "(") || p.At("$all", "(") || p.At("$any", "("):
		l := &pattern.DynamicLabel{Join: pattern.AllOf}
		if p.At("$any") {
			l.Join = pattern.AnyOf
		}
		p.Next()
		p.Next()
		l.Names = p.Expr()
		p.Expect(")")
		l.Span = p.Since(start)
		return l
	case p.Peek(0).Type == syntax.ParamToken:
		return &pattern.DynamicLabel{Span: start, Join: pattern.AllOf, Names: p.Param()}
	case p.At("!"):
		p.Enter()
		defer p.Leave()
		p.Next()
		operand := parseLabel(p)
		return &pattern.NotLabel{Span: p.Since(start), Operand: operand}
	case p.At("("):
		p.Next()
		inner := parseLabels(p, nil)
		p.Expect(")")
		return inner
	}
	return &pattern.Label{Span: start, Name: p.Name("a label or type").Text}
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
