package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var Inline = &pass.Pass{
	Name:    "inline",
	Summary: "replaces a name for a variable, a constant, a parameter or a property with what it names",
	Program: func(o *analysis.Context) {
		in := inliner{Context: o}
		in.block(&o.Program.Body, nil)
		o.EachColumn(in.expr)
	},
}

type inliner struct {
	*analysis.Context
	values map[*ir.Var]ir.Expr
}

func (in *inliner) block(b *ir.Block, owner ir.Node) {
	in.Scope = &analysis.Scope{Block: b, Owner: owner, Parent: in.Scope}
	var local []*ir.Var
	*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
		in.inside(op)
		let, ok := op.(*ir.Let)
		if !ok || !in.Cheap(let.Value) {
			return false
		}
		in.name(let.Var, let.Value)
		if in.nullAlone(let) {
			local = append(local, let.Var)
			return false
		}
		return true
	})
	for _, v := range local {
		delete(in.values, v)
	}
	in.Scope = in.Scope.Parent
}

// nullAlone reports whether, after an optional block, let's variable can be null where its value is not.
func (in *inliner) nullAlone(let *ir.Let) bool {
	for s := in.Scope; s != nil; s = s.Parent {
		switch owner := s.Owner.(type) {
		case *ir.Optional:
			return len(owner.Else) > 0 || !in.NullTogether(let)
		case *ir.Apply:
		default:
			return false
		}
	}
	return false
}

func (in *inliner) name(v *ir.Var, value ir.Expr) {
	if in.values == nil {
		in.values = map[*ir.Var]ir.Expr{}
	}
	in.values[v] = value
	if alias, ok := value.(*ir.Var); ok && alias.Name == "" {
		alias.Name = v.Name
	}
}

func (in *inliner) inside(n ir.Node) {
	if in.values == nil && !in.HasBlocks {
		return
	}
	ir.Blocks(n, func(b *ir.Block) { in.block(b, n) })
	ir.Operands(n, in.expr)
}

func (in *inliner) expr(e *ir.Expr) {
	v, ok := (*e).(*ir.Var)
	if !ok {
		in.inside(*e)
	} else if value := in.values[v]; value != nil {
		*e = ir.Clone(value)
	}
}
