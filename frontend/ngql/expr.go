package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// expression lowers any expression.
func (l *lowerer) expression(e syntax.Expr) ir.Expr { return l.fold(unmask(l.translate(e))) }

func (l *lowerer) translate(e syntax.Expr) ir.Expr {
	switch e := e.(type) {
	case *columnRef:
		return l.column(e)
	case *contextWord:
		return l.contextWord(e)
	case *patternExpr:
		return l.patternList(e)
	case *cast:
		return lower.Call(e.Span, casts[e.Type], l.Expr(e.Operand))
	case *conditional:
		return choose(l.boolean(e.Cond), l.Expr(e.Then), l.Expr(e.Else))
	case *set:
		return lower.Call(e.Span, "orderedSet", l.fold(list(e.Span, l.Each(e.Items)...)))
	case *syntax.Param:
		if l.variables[e.Text] != nil {
			panic(syntax.Errorf(e.Span, "$%s is a table: expected one of its columns, as in $%[1]s.name", e.Text))
		}
	case *syntax.Variable:
		if l.Scope.Lookup(e.Text) == nil {
			return l.bareName(syntax.Name(*e))
		}
	case *syntax.Property:
		return l.property(e)
	case *syntax.Slice:
		return l.slice(e)
	case *syntax.Unary:
		return l.unary(e)
	case *syntax.Binary:
		return l.binary(e)
	case *syntax.Call:
		return l.function(e)
	case *syntax.Reduce:
		return l.reduce(e)
	}
	return l.Shared(e)
}

func (l *lowerer) contextWord(e *contextWord) ir.Expr {
	if v := l.Scope.Lookup(e.Spelling); v != nil {
		return v
	}
	if l.env.contextWord != nil {
		if meant := l.env.contextWord(e.Word); meant != nil {
			return meant
		}
	}
	if l.env.bare != nil && e.Word[0] != '$' {
		return l.env.bare(syntax.Name{Span: e.Span, Text: e.Spelling})
	}
	panic(semanticError(e.Span, "%s cannot be used in %s", e.Spelling, l.env.clause))
}

func (l *lowerer) bareName(name syntax.Name) ir.Expr {
	if l.env.bare != nil {
		return l.env.bare(name)
	}
	if t := l.env.input; t != nil && slices.Contains(slices.Collect(t.names()), name.Text) {
		panic(semanticError(name.Span, "%s is not defined; did you mean $%s.%[1]s?", name.Text, t.name))
	}
	panic(semanticError(name.Span, "%s is not defined%s", name.Text, diag.DidYouMean(name.Text, l.Scope.Names())))
}

func (l *lowerer) slice(e *syntax.Slice) ir.Expr {
	args := []ir.Expr{l.Expr(e.Of), integer(e.Span, 0)}
	if e.From != nil {
		args[1] = l.Expr(e.From)
	}
	if e.To != nil {
		args = append(args, l.Expr(e.To))
	}
	return lower.Call(e.Span, ir.FuncSlice, args...)
}

// reduce takes a total that starts as a number to stay one, so that its sum is the plain one
// that the optimizer can follow along a path.
func (l *lowerer) reduce(e *syntax.Reduce) ir.Expr {
	r := &ir.Reduce{Span: e.Span, Init: l.Expr(e.Initial), List: l.Expr(e.List)}
	l.Nested(func() {
		r.Total, r.Var = l.Declare(e.Total), l.Declare(e.Var)
		l.iterates(r.Var, r.List)
		if l.kindsOf(r.Init).Within(value.Numbers) {
			l.typed(r.Total, value.Numbers|aNull)
		}
		r.Step = l.Expr(e.Step)
	})
	return r
}
