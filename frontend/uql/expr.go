package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// unknownKind is the kind of an expression that may have any.
const unknownKind = value.NullKind

func (l *lowering) expr(e syntax.Expr) ir.Expr {
	switch e := e.(type) {
	case *syntax.Variable:
		return l.name(syntax.Name(*e))
	case *syntax.Property:
		switch test := e.Of.(type) {
		case *schemaTest:
			return l.schemaProperty(test, e)
		case *schemaTestOf:
			return l.schemaPropertyOf(test, e)
		}
		of := l.Expr(e.Of)
		l.checkColumn(of, e.Key)
		return l.property(e.Span, of, e.Key.Text)
	case *schemaTest:
		return l.hasSchema(e)
	case *schemaTestOf:
		return l.comparison(e.Span, func() ir.Expr { return l.hasSchemaOf(e) })
	case *tableCall:
		return l.tableValue(e)
	case *schemaOf:
		if e.Of == nil {
			return lower.Call(e.Span, funcSchema, l.this(e.Span, "a lone @"))
		}
		return lower.Call(e.Span, funcSchema, l.Expr(e.Of))
	case *numeric:
		return l.number(e.Expr)
	case *syntax.Index:
		return lower.Call(e.Span, funcItem, l.Expr(e.Of), l.Expr(e.At))
	case *syntax.Slice:
		return l.slice(e)
	case *syntax.Unary:
		return l.unary(e)
	case *syntax.Binary:
		return l.binary(e)
	case *syntax.Call:
		return l.function(e)
	case *syntax.Case:
		return l.conditional(e)
	}
	return l.Shared(e)
}

// name lowers a bare name: a system alias, an alias, or else a property of the element under test.
func (l *lowering) name(name syntax.Name) ir.Expr {
	switch {
	case name.Text == "this":
		return l.this(name.Span, "this")
	case name.Text == "prev_n" || name.Text == "prev_e":
		return l.previous(name)
	case l.returned[name.Text] != nil:
		return l.returned[name.Text]
	case l.Scope.Lookup(name.Text) != nil:
		return l.alias(name)
	case clocks[strings.ToLower(name.Text)] != "":
		return lower.Call(name.Span, clocks[strings.ToLower(name.Text)])
	case l.subject == nil:
		return l.alias(name)
	}
	return l.property(name.Span, l.this(name.Span, ""), name.Text)
}

func (l *lowering) property(span diag.Span, of ir.Expr, name string) ir.Expr {
	kind := l.kindOf(of)
	if kind == value.PathKind {
		panic(errorf(span, "a path has no properties: use pnodes() or pedges() to reach its elements"))
	}
	end, ofEnd := "startNode", strings.HasPrefix(name, "_from")
	if strings.HasPrefix(name, "_to") {
		end, ofEnd = "endNode", true
	}
	switch {
	case !isSystemProperty(name):
		return &ir.Property{Span: span, Of: of, Name: name}
	case kind == value.NodeKind && name == "_id":
		return lower.Call(span, ir.FuncKeyText, of)
	case kind == value.EdgeKind && ofEnd && strings.HasSuffix(name, "_uuid"):
		return lower.Call(span, ir.FuncID, lower.Call(span, end, of))
	case kind == value.EdgeKind && ofEnd:
		return lower.Call(span, ir.FuncKeyText, lower.Call(span, end, of))
	case (kind == value.NodeKind || kind == value.EdgeKind) && name == "_uuid":
		return lower.Call(span, ir.FuncID, of)
	}
	return lower.Call(span, funcSystemProperty, of, lower.Text(span, name))
}

func isSystemProperty(name string) bool {
	return strings.HasPrefix(name, "_") && slices.Contains(systemNames, name)
}

func (l *lowering) slice(e *syntax.Slice) ir.Expr {
	args := []ir.Expr{l.Expr(e.Of), ir.Int(0)}
	if e.From != nil {
		args[1] = l.Expr(e.From)
	}
	if e.To != nil {
		args = append(args, l.Expr(e.To))
	}
	return lower.Call(e.Span, funcSlice, args...)
}

// conditional lowers case. The shared rule would not give each when a comparison's guards.
func (l *lowering) conditional(e *syntax.Case) ir.Expr {
	if e.Subject != nil {
		return l.Shared(e)
	}
	c := &ir.Case{Span: e.Span, Else: &ir.Const{Span: e.Span}}
	for _, branch := range e.Branches {
		c.Arms = append(c.Arms, ir.Arm{When: l.condition(branch.When), Then: l.Expr(branch.Then)})
	}
	if e.Else != nil {
		c.Else = l.Expr(e.Else)
	}
	return c
}

// kindOf returns the kind that e has whenever it is not null, or unknownKind.
func (l *lowering) kindOf(e ir.Expr) value.Kind {
	switch e := e.(type) {
	case *ir.Var:
		return l.kinds[e]
	case *ir.Const:
		return e.Value.Kind()
	case *ir.Compare, *ir.HasLabel, *ir.And, *ir.Or, *ir.Not, *ir.IsNull:
		return value.BoolKind
	case *ir.List:
		return value.ListKind
	case *ir.Map:
		return value.MapKind
	case *ir.Bind:
		return l.kindOf(e.Body)
	case *ir.Call:
		return l.resultKind(e.Func)
	case *ir.Walk:
		switch e.Part {
		case ir.WalkNode:
			return value.NodeKind
		case ir.WalkEdge:
			return value.EdgeKind
		}
	}
	return unknownKind
}

// substitute replaces each v in e, which may be nil, with what replacement makes.
func substitute(e ir.Expr, v *ir.Var, replacement func() ir.Expr) ir.Expr {
	return ir.RewriteExpr(e, func(e ir.Expr) ir.Expr {
		if e == ir.Expr(v) {
			return replacement()
		}
		return e
	})
}
