package ngql

import (
	"math"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// columnName returns e as NebulaGraph prints it, which names a column that has no alias.
func columnName(e syntax.Expr) string {
	var p printer
	p.expr(e)
	return p.String()
}

type printer struct{ strings.Builder }

// around prints e between two texts, unless e is nil.
func (p *printer) around(before string, e syntax.Expr, after string) {
	if e != nil {
		p.WriteString(before)
		p.expr(e)
		p.WriteString(after)
	}
}

func (p *printer) list(opener string, items []syntax.Expr, closer string) {
	p.WriteString(opener)
	for i, e := range items {
		p.around(","[:min(i, 1)], e, "")
	}
	p.WriteString(closer)
}

// number prints a minus sign as the operator that NebulaGraph takes it for.
func (p *printer) number(text string, negated bool) {
	if negated {
		text = "-(" + text[1:] + ")"
	}
	p.WriteString(text)
}

func (p *printer) expr(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Null:
		p.WriteString("NULL")
	case *syntax.Bool:
		p.WriteString(strconv.FormatBool(e.Value))
	case *syntax.Int:
		p.number(strconv.FormatInt(e.Value, 10), e.Value < 0 && e.Value != math.MinInt64)
	case *syntax.Float:
		p.number(strconv.FormatFloat(e.Value, 'f', -1, 64), e.Value < 0)
	case *syntax.String:
		p.WriteString(`"` + e.Value + `"`)
	case *syntax.Variable:
		p.WriteString(e.Text)
	case *syntax.Param:
		p.WriteString("$" + e.Text)
	case *columnRef:
		p.WriteString("$" + e.Table + "." + e.Name)
	case *contextWord:
		p.WriteString(e.Word)
	case *patternExpr:
		p.pattern(e.Pattern.Parts[0])
	case *cast:
		p.around("("+e.Type+")", e.Operand, "")
	case *syntax.List:
		p.list("[", e.Items, "]")
	case *set:
		p.list("{", e.Items, "}")
	case *syntax.Map:
		p.WriteString("{")
		for i, entry := range e.Entries {
			p.around(","[:min(i, 1)]+entry.Key.Text+":", entry.Value, "")
		}
		p.WriteString("}")
	case *syntax.Property:
		p.around("", e.Of, "."+e.Key.Text)
	case *syntax.Index:
		p.expr(e.Of)
		p.around("[", e.At, "]")
	case *syntax.Slice:
		p.around("", e.Of, "[")
		p.expr(e.From)
		p.WriteString("..")
		p.expr(e.To)
		p.WriteString("]")
	default:
		p.operation(e)
	}
}

func (p *printer) pattern(part *pattern.Part) {
	p.vertex(part.Start)
	for _, hop := range part.Hops {
		p.edge(&hop.Edge)
		p.vertex(&hop.Node)
	}
}

func (p *printer) vertex(n *pattern.Node) {
	if p.WriteString("("); n.Var != nil {
		p.WriteString(n.Var.Text)
	}
	for _, tag := range pattern.PlainLabels(n.Labels) {
		if p.WriteString(":" + tag.Name); tag.Properties != nil {
			p.expr(tag.Properties)
		}
	}
	p.WriteString(")")
}

func (p *printer) edge(e *pattern.Edge) {
	var inner printer
	if e.Var != nil {
		inner.WriteString(e.Var.Text)
	}
	for i, edgeType := range pattern.PlainLabels(e.Labels) {
		inner.WriteString([...]string{":", "|:"}[min(i, 1)] + edgeType.Name)
	}
	if x := e.Expansion; x != nil {
		inner.WriteString("*")
		if inner.expr(x.Min); x.Range {
			inner.WriteString("..")
			inner.expr(x.Max)
		}
	}
	inner.expr(e.Properties)
	if e.Left && !e.Right {
		p.WriteString("<")
	}
	if p.WriteString("-"); inner.Len() > 0 {
		p.WriteString("[" + inner.String() + "]")
	}
	if p.WriteString("-"); e.Right && !e.Left {
		p.WriteString(">")
	}
}

func (p *printer) operation(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Unary:
		if strings.HasPrefix(e.Op, "IS") {
			p.around("", e.Operand, " "+e.Op)
		} else {
			p.around(strings.Replace(e.Op, "NOT", "!", 1)+"(", e.Operand, ")")
		}
	case *syntax.Binary:
		operator := strings.Replace(e.Op, "<>", "!=", 1)
		if operator[0] >= 'A' {
			operator = " " + operator + " "
		}
		p.around("(", e.Left, operator)
		p.around("", e.Right, ")")
	case *conditional:
		p.around("(", e.Cond, " ? ")
		p.expr(e.Then)
		p.around(" : ", e.Else, ")")
	case *syntax.Call:
		opener := e.Name.Text + "("
		if e.Distinct {
			opener += "distinct "
		}
		if e.Star {
			opener += "*"
		}
		p.list(opener, e.Args, ")")
	case *syntax.Case:
		p.WriteString("CASE")
		p.around(" ", e.Subject, "")
		for _, branch := range e.Branches {
			p.around(" WHEN ", branch.When, "")
			p.around(" THEN ", branch.Then, "")
		}
		p.around(" ELSE ", e.Else, "")
		p.WriteString(" END")
	case *syntax.Comprehension:
		opener, closer := "[", "]"
		if e.Quantifier != "" {
			opener, closer = e.Quantifier+"(", ")"
		}
		p.around(opener+e.Var.Text+" IN ", e.List, "")
		p.around(" WHERE ", e.Filter, "")
		p.around(" | ", e.Result, "")
		p.WriteString(closer)
	case *syntax.Reduce:
		p.around("reduce("+e.Total.Text+" = ", e.Initial, ", ")
		p.around(e.Var.Text+" IN ", e.List, " | ")
		p.around("", e.Step, ")")
	}
}
