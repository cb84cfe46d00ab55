package ir

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/pathvm/pathvm/runtime/value"
)

func (r Relation) String() string { return [...]string{"=", "<>", "<", "<=", ">", ">="}[r] }

func (r Rules) String() string { return [...]string{"", "coercing", "empty-aware"}[r] }

func (pr *printer) exprs(list []Expr) string { return join(list, pr.expr) }

// expr returns "" for nil.
func (pr *printer) expr(e Expr) string {
	switch e := e.(type) {
	case nil:
		return ""
	case *Var:
		return pr.name(e)
	case *Const:
		return e.Value.String()
	case *Param:
		return "$" + e.Name
	case *Walk:
		return pr.walk(e)
	case *Property:
		return pr.operand(e.Of) + "." + identifier(e.Name)
	case *HasLabel:
		return pr.operand(e.Of) + ":" + identifier(e.Label)
	case *Compare:
		return words(pr.operand(e.Left), e.Op.String(), pr.operand(e.Right), when(e.Rules != ThreeValued, "("+e.Rules.String()+")"))
	case *And:
		return joinWith(" and ", e.Terms, pr.term)
	case *Or:
		return joinWith(" or ", e.Terms, pr.term)
	case *Not:
		return "not " + pr.operand(e.Of)
	case *IsNull:
		return pr.operand(e.Of) + " is null"
	case *Call:
		return e.Func + "(" + pr.exprs(e.Args) + ")"
	case *Case:
		arms := joinWith(" ", e.Arms, func(a Arm) string { return "when " + pr.expr(a.When) + " then " + pr.expr(a.Then) })
		return words("case", arms, prefixed("else ", pr.expr(e.Else)), "end")
	case *Bind:
		return "with(" + pr.binding(Binding{e.Var, e.Value}) + " | " + pr.expr(e.Body) + ")"
	case *List:
		return "[" + pr.exprs(e.Items) + "]"
	case *Map:
		entries := make([]string, len(e.Keys))
		for i, key := range e.Keys {
			entries[i] = identifier(key) + ": " + pr.expr(e.Values[i])
		}
		return "{" + strings.Join(entries, ", ") + "}"
	case *Comprehension:
		return "[" + words(pr.iteration(e.Var, e.List, e.Cond), prefixed("| ", pr.expr(e.Value))) + "]"
	case *Quantified:
		return [...]string{"all", "any", "none", "single"}[e.Quantifier] + "(" + pr.iteration(e.Var, e.List, e.Cond) + ")"
	case *Reduce:
		return "reduce(" + pr.binding(Binding{e.Total, e.Init}) + ", " + pr.iteration(e.Var, e.List, nil) + " | " + pr.expr(e.Step) + ")"
	case *Exists:
		return "exists(" + pr.subquery(e.Body) + ")"
	case *Subquery:
		return "first(" + pr.subquery(e.Body) + " | " + pr.expr(e.Value) + ")"
	case *Collect:
		return "[" + pr.subquery(e.Body) + " | " + pr.expr(e.Value) + "]"
	case *Masked:
		return "mask(" + pr.expr(e.Of) + prefixed(", showing ", describeView(e.View)) + ")"
	case *Attempt:
		return "attempt(" + pr.expr(e.Cond) + ")"
	case *Degree:
		return "degree(" + words(pr.operand(e.Of), arcs(Step{Arcs: e.Arcs}), pr.operand(e.To)) + ")"
	case *HashJoin:
		return "hash join(" + words(pr.subquery(e.Body), "on", pr.exprs(e.Probes), when(e.Rules != ThreeValued, "("+e.Rules.String()+")")) + ")"
	case *EveryNode:
		return "all nodes" + when(e.Label != "", ":"+identifier(e.Label))
	default:
		return fmt.Sprintf("<%T>", e)
	}
}

// term brackets what binds less tightly than a comparison.
func (pr *printer) term(e Expr) string {
	switch e.(type) {
	case *And, *Or:
		return "(" + pr.expr(e) + ")"
	default:
		return pr.expr(e)
	}
}

// operand brackets everything that has an infix or prefix operator.
func (pr *printer) operand(e Expr) string {
	switch e.(type) {
	case *Compare, *Not, *IsNull:
		return "(" + pr.expr(e) + ")"
	default:
		return pr.term(e)
	}
}

func (pr *printer) iteration(v *Var, list, cond Expr) string {
	return words(pr.name(v), "in", pr.expr(list), prefixed("where ", pr.expr(cond)))
}

// subquery sets body aside, to be shown under the operator, and returns its name.
func (pr *printer) subquery(body Block) string {
	pr.numbered++
	title := fmt.Sprint("subquery ", pr.numbered)
	items := pr.block(body)
	pr.subqueries = append(pr.subqueries, Section{title, items})
	return title
}

func describeView(v *value.View) string {
	if v == nil {
		return "everything"
	}
	shown := func(element string, visible value.Visible) string {
		if visible.All {
			return element + ".*"
		}
		return joinWith(" ", visible.Names, func(name string) string { return element + "." + identifier(name) })
	}
	labels := when(!v.HideLabels, "labels")
	if v.OnlyLabels != nil {
		labels = joinWith(" ", v.OnlyLabels, func(label string) string { return ":" + identifier(label) })
	}
	return words(labels, shown("node", v.Node), shown("edge", v.Edge))
}

// identifier quotes a name that is not a plain word.
func identifier(name string) string {
	switch {
	case name != "" && !strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }):
		return name
	case strconv.CanBackquote(name):
		return "`" + name + "`"
	default:
		return strconv.Quote(name)
	}
}
