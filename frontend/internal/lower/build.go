package lower

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// maxCopied keeps nested constructs that each copy their operand from growing exponentially.
const maxCopied = 1 << 18

// Clone copies e, and fails if the statement has had too much copied.
func (x *Exprs) Clone(e ir.Expr) ir.Expr {
	ir.Inspect(e, func(ir.Node) bool { x.copied++; return true })
	if x.copied > maxCopied {
		panic(diag.Errorf(diag.Limit, e.Where(), "the statement exceeds the nesting limit: its path conditions are too large"))
	}
	return ir.Clone(e)
}

// Substitute replaces each variable of e for which replacement does not return nil.
func Substitute(e ir.Expr, replacement func(*ir.Var) ir.Expr) ir.Expr {
	return ir.RewriteExpr(e, func(e ir.Expr) ir.Expr {
		if v, ok := e.(*ir.Var); ok {
			if other := replacement(v); other != nil {
				return other
			}
		}
		return e
	})
}

// FindVar returns the first variable of e that is in the set, or nil.
func FindVar(e ir.Expr, set map[*ir.Var]bool) (found *ir.Var) {
	ir.Contains(e, func(n ir.Node) bool {
		if v, ok := n.(*ir.Var); ok && set[v] {
			found = v
		}
		return found != nil
	})
	return found
}

// Compare returns a comparison under the rules that all dialects share.
func Compare(op ir.Relation, left, right ir.Expr) ir.Expr {
	return &ir.Compare{Span: right.Where(), Op: op, Left: left, Right: right}
}

// Choose returns CASE WHEN cond THEN then ELSE otherwise END.
func Choose(cond, then, otherwise ir.Expr) ir.Expr {
	return &ir.Case{Span: cond.Where(), Arms: []ir.Arm{{When: cond, Then: then}}, Else: otherwise}
}

// Failure returns an expression that raises an error when it is evaluated.
func Failure(span diag.Span, class diag.Class, message string) ir.Expr {
	return Call(span, "fail", Text(span, string(class)), Text(span, message))
}
