package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// caseTests is what follows WHEN in a CASE with a subject: conditions, any of which will do.
type caseTests struct {
	diag.Span
	Tests []syntax.Expr
}

// caseSubject stands for the operand that WHEN > 1 and WHEN IS NULL leave out.
type caseSubject struct{ diag.Span }

// Operands implements syntax.Parent.
func (t *caseTests) Operands() []syntax.Expr { return t.Tests }

func parseCaseTests(p *syntax.Parser) syntax.Expr {
	start := p.Here()
	tests := syntax.Separated(p, ",", func(p *syntax.Parser) syntax.Expr {
		subject := &caseSubject{p.Here()}
		if atComparator(p) {
			return p.ExprAfter(subject)
		}
		operand := p.Expr()
		return &syntax.Binary{Span: operand.Where(), Op: "=", Left: subject, Right: operand}
	})
	return &caseTests{p.Since(start), tests}
}

func atComparator(p *syntax.Parser) bool {
	if p.At("CONTAINS") { // also the name of a function, and perhaps of a variable
		return p.Peek(1).Type != syntax.PunctToken && !p.Is(1, "THEN")
	}
	return slices.Contains(comparisons, p.Peek(0).Value) ||
		p.At("=~") || p.At("::") || p.At("IS") || p.At("IN") || p.At("STARTS", "WITH") || p.At("ENDS", "WITH")
}

// simpleCase lowers a CASE with a subject as one without, whose conditions read the subject.
func (c *compiler) simpleCase(e *syntax.Case) ir.Expr {
	return lower.Once(c.Expr(e.Subject), func(subject *ir.Var) ir.Expr {
		enclosing := c.subject
		defer func() { c.subject = enclosing }()
		c.subject = subject
		return c.Shared(&syntax.Case{Span: e.Span, Branches: e.Branches, Else: e.Else})
	})
}

func (c *compiler) anyTest(e *caseTests) ir.Expr {
	if len(e.Tests) == 1 {
		return c.Expr(e.Tests[0])
	}
	return lower.Or(e.Span, c.Each(e.Tests)...)
}
