package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// GroupByNode makes use of the machine's arrays, which find the group of a node without hashing.
var GroupByNode = &pass.Pass{
	Name:    "group-by-node",
	Summary: "groups by a node instead of by its key and properties, which are then read once for each group",
	After:   []*pass.Pass{Inline},
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := len(*b) - 1; i >= 0 && !o.Writes; i-- {
			if a, ok := (*b)[i].(*ir.Aggregate); ok && len(a.Keys) <= analysis.MaxLookahead {
				*b = slices.Insert(*b, i+1, groupByNode(o, a)...)
			}
		}
	},
}

// groupByNode returns the Lets for the keys that it takes from a.
func groupByNode(o *analysis.Context, a *ir.Aggregate) (lets ir.Block) {
	if _, isTable := o.Scope.Owner.(*ir.HashJoin); isTable {
		return nil
	}
	for _, key := range slices.Clone(a.Keys) {
		node := o.PlainNode(key.Value)
		if x := o.Identified(key.Value); x != nil && o.Cheap(key.Value) {
			node = o.PlainNode(x)
		}
		if node == nil {
			continue
		}
		follows := func(k ir.Binding) bool {
			return !irutil.Is(k.Value, node) && o.Cheap(k.Value) && irutil.Reads(k.Value, node)
		}
		first := slices.IndexFunc(a.Keys, follows)
		if first < 0 {
			continue
		}
		at := slices.IndexFunc(a.Keys, func(k ir.Binding) bool { return irutil.Is(k.Value, node) })
		if at < 0 {
			at, a.Keys = first, slices.Insert(a.Keys, first, ir.Binding{Var: &ir.Var{Span: node.Span, Name: node.Name}, Value: node})
			o.Learn(a)
		}
		grouped := a.Keys[at].Var
		a.Keys = slices.DeleteFunc(a.Keys, func(k ir.Binding) bool {
			if !follows(k) {
				return false
			}
			lets = append(lets, &ir.Let{Span: a.Span, Var: k.Var, Value: irutil.Substitute(k.Value, node, func() ir.Expr { return grouped })})
			return true
		})
	}
	o.LearnAll(lets)
	return lets
}
