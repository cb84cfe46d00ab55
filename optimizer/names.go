package optimizer

import "github.com/pathvm/pathvm/ir"

// resolve looks through the Lets that name e. The result is still part of its Let.
func (o *optimizer) resolve(e ir.Expr) ir.Expr {
	for {
		v, ok := e.(*ir.Var)
		if !ok || o.facts[v] == nil {
			return e
		}
		f := o.facts[v]
		let, ok := f.origin.(*ir.Let)
		if !ok || f.optional != nil && !o.inside(f.optional) && !o.nullTogether(let) {
			return e
		}
		e = let.Value
	}
}

// nullTogether reports whether let only renames or masks a variable of its own optional block.
func (o *optimizer) nullTogether(let *ir.Let) bool {
	named, _ := unmasked(let.Value)
	v, ok := named.(*ir.Var)
	return ok && o.facts[v] != nil && o.facts[let.Var] != nil && o.facts[v].optional == o.facts[let.Var].optional
}

// bareNode returns e if it is a variable that holds a bare node, or null.
func (o *optimizer) bareNode(e ir.Expr) *ir.Var {
	if v, ok := e.(*ir.Var); ok {
		if f := o.judgeVar(v); f.bare && f.kinds.Within(node|null) {
			return v
		}
	}
	return nil
}

// identified returns x if e is x's id or key in some form, and so differs between any two elements of its kind.
func (o *optimizer) identified(e ir.Expr) (x ir.Expr) {
	switch e := e.(type) {
	case *ir.Call:
		if e.Func == ir.FuncID || e.Func == ir.FuncKey || e.Func == ir.FuncKeyText || e.Func == funcElementID {
			if f := o.judge(e.Args[0]); f.bare && (f.is(node) || f.is(edge) && e.Func == ir.FuncID) {
				return e.Args[0]
			}
		}
	case *ir.Property:
		if f := o.judge(e.Of); f.bare && f.is(node) && o.isKey("", e.Name) {
			return e.Of
		}
	}
	return nil
}

// trivial reports whether e is as cheap to evaluate again as to keep, and is the same each time.
func (o *optimizer) trivial(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Var, *ir.Const, *ir.Param:
		return true
	case *ir.Property:
		return !o.writes && o.trivial(e.Of) && o.judge(e.Of).is(node|edge)
	case *ir.Call:
		switch e.Func {
		case ir.FuncID, ir.FuncKey, funcType, funcStartNode, funcEndNode:
			return !o.writes && o.trivial(e.Args[0]) && !o.fails(e)
		}
		return false
	default:
		return false
	}
}
