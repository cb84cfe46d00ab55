package syntax

import "github.com/pathvm/pathvm/internal/diag"

// Expr is a node of an expression: a pointer to one of the types below, or to a
// dialect's own. Parentheses leave no node, and lie outside their operand's span.
type Expr interface{ Where() diag.Span }

// Name is an identifier, without its backquotes.
type Name struct {
	diag.Span
	Text string
}

// The shared nodes of an expression. A part that was left out is nil.
type (
	// Null is null.
	Null struct{ diag.Span }
	// Bool is true or false.
	Bool struct {
		diag.Span
		Value bool
	}
	// Int is an integer, with the minus sign that directly precedes it.
	Int struct {
		diag.Span
		Value int64
	}
	// Float is a floating-point number, signed like an Int.
	Float struct {
		diag.Span
		Value float64
	}
	// String is a string, with its escapes decoded.
	String struct {
		diag.Span
		Value string
	}
	// Variable is a bare name.
	Variable Name
	// Param is $Text.
	Param Name
	// List is [Items].
	List struct {
		diag.Span
		Items []Expr
	}
	// Map is {Entries}.
	Map struct {
		diag.Span
		Entries []Entry
	}
	// Entry is Key: Value. The key may have been written as a string.
	Entry struct {
		Key   Name
		Value Expr
	}
	// Unary is a prefix or postfix operator, spelled as in the dialect's table.
	Unary struct {
		diag.Span
		Op      string
		Operand Expr
	}
	// Binary is an infix operator, spelled as in the dialect's table.
	Binary struct {
		diag.Span
		Op          string
		Left, Right Expr
		Chained     bool // Left is a Binary of the same level, without parentheses: a < b < c
	}
	// Property is Of.Key.
	Property struct {
		diag.Span
		Of  Expr
		Key Name
	}
	// Index is Of[At].
	Index struct {
		diag.Span
		Of, At Expr
	}
	// Slice is Of[From..To].
	Slice struct {
		diag.Span
		Of, From, To Expr
	}
	// Call is Name(DISTINCT Args) or Name(*).
	Call struct {
		diag.Span
		Name           Name
		Distinct, Star bool
		Args           []Expr
	}
	// Case is CASE Subject Branches ELSE Else END.
	Case struct {
		diag.Span
		Subject  Expr
		Branches []Branch
		Else     Expr
	}
	// Branch is WHEN When THEN Then.
	Branch struct{ When, Then Expr }
	// Comprehension is [Var IN List WHERE Filter | Result], or, if Quantifier
	// is "all", "any", "none" or "single", Quantifier(Var IN List WHERE Filter).
	Comprehension struct {
		diag.Span
		Quantifier           string
		Var                  Name
		List, Filter, Result Expr
	}
	// Reduce is reduce(Total = Initial, Var IN List | Step).
	Reduce struct {
		diag.Span
		Total, Var          Name
		Initial, List, Step Expr
	}
)

// Parent is implemented by a dialect's own nodes whose operands Inspect should visit.
type Parent interface{ Operands() []Expr }

// Inspect calls visit for e, unless it is nil, and then, if visit returned
// true, inspects the operands of e.
func Inspect(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	inspect := func(operands ...Expr) {
		for _, operand := range operands {
			Inspect(operand, visit)
		}
	}
	switch e := e.(type) {
	case *List:
		inspect(e.Items...)
	case *Map:
		for _, entry := range e.Entries {
			inspect(entry.Value)
		}
	case *Unary:
		inspect(e.Operand)
	case *Binary:
		inspect(e.Left, e.Right)
	case *Property:
		inspect(e.Of)
	case *Index:
		inspect(e.Of, e.At)
	case *Slice:
		inspect(e.Of, e.From, e.To)
	case *Call:
		inspect(e.Args...)
	case *Case:
		inspect(e.Subject)
		for _, branch := range e.Branches {
			inspect(branch.When, branch.Then)
		}
		inspect(e.Else)
	case *Comprehension:
		inspect(e.List, e.Filter, e.Result)
	case *Reduce:
		inspect(e.Initial, e.List, e.Step)
	case Parent:
		inspect(e.Operands()...)
	}
}
