package analysis

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// Resolve looks through the Lets that name e. The result is still part of its Let.
func (o *Context) Resolve(e ir.Expr) ir.Expr {
	for {
		v, ok := e.(*ir.Var)
		if !ok || o.Facts[v] == nil {
			return e
		}
		f := o.Facts[v]
		let, ok := f.Origin.(*ir.Let)
		if !ok || f.optional != nil && !o.inside(f.optional) && !o.NullTogether(let) {
			return e
		}
		e = let.Value
	}
}

// NullTogether reports whether let only renames or masks a variable of its own optional block.
func (o *Context) NullTogether(let *ir.Let) bool {
	named, _ := irutil.Unmasked(let.Value)
	v, ok := named.(*ir.Var)
	return ok && o.Facts[v] != nil && o.Facts[let.Var] != nil && o.Facts[v].optional == o.Facts[let.Var].optional
}

// PlainNode returns e if it is a variable that holds a bare node, or null.
func (o *Context) PlainNode(e ir.Expr) *ir.Var {
	if v, ok := e.(*ir.Var); ok {
		if f := o.InferVar(v); f.Unmasked && f.Kinds.Within(kinds.Node|kinds.Null) {
			return v
		}
	}
	return nil
}

// Identified returns x if e is x's id or key in some form, and so differs between any two elements of its kind.
func (o *Context) Identified(e ir.Expr) (x ir.Expr) {
	switch e := e.(type) {
	case *ir.Call:
		if e.Func == ir.FuncID || e.Func == ir.FuncKey || e.Func == ir.FuncKeyText || e.Func == irutil.FuncElementID {
			if f := o.Infer(e.Args[0]); f.Unmasked && (f.Is(kinds.Node) || f.Is(kinds.Edge) && e.Func == ir.FuncID) {
				return e.Args[0]
			}
		}
	case *ir.Property:
		if f := o.Infer(e.Of); f.Unmasked && f.Is(kinds.Node) && o.IsKey("", e.Name) {
			return e.Of
		}
	}
	return nil
}

// Cheap reports whether e is as cheap to evaluate again as to keep, and is the same each time.
func (o *Context) Cheap(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Var, *ir.Const, *ir.Param:
		return true
	case *ir.Property:
		return !o.Writes && o.Cheap(e.Of) && o.Infer(e.Of).Is(kinds.Node|kinds.Edge)
	case *ir.Degree:
		return !o.Writes && e.To == nil && o.Cheap(e.Of)
	case *ir.Call:
		switch e.Func {
		case ir.FuncID, ir.FuncKey, irutil.FuncType, irutil.FuncStartNode, irutil.FuncEndNode:
			return !o.Writes && o.Cheap(e.Args[0]) && !o.Fails(e)
		}
		return false
	default:
		return false
	}
}
