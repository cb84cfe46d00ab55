package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/builtin"
)

var DropDistinct = &pass.Pass{
	Name:     "drop-distinct",
	Formerly: []string{"distinct"},
	Summary:  "drops the removal of duplicates from rows that have none",
	After:    []*pass.Pass{DeadCode},
	Block:    dropDistinct,
}

func dropDistinct(o *analysis.Context, b *ir.Block) {
	kept := (*b)[:0]
	for _, op := range *b {
		switch op := op.(type) {
		case *ir.Distinct:
			if _, isFallback := o.Scope.Owner.(*ir.Path); !isFallback && !slices.ContainsFunc(op.Keys, o.Fails) && !o.HasEffect(op) && TellApart(o, op.Keys, kept) {
				continue
			}
		case *ir.Aggregate:
			if lets := singleRowGroups(o, op, kept); lets != nil {
				kept = append(slices.Clip(kept), lets...)
				continue
			}
			for j := range op.Calls {
				if c := &op.Calls[j]; c.Distinct && len(c.Args) == 1 && op.Weights == nil {
					keys := slices.Clone(c.Args)
					for _, key := range op.Keys {
						keys = append(keys, key.Value)
					}
					c.Distinct = !TellApart(o, keys, kept)
				}
			}
		}
		kept = append(kept, op)
	}
	*b = kept
}

// singleRowGroups returns the Lets that stand for an Aggregate of minima and maxima whose groups have one row each, or nil.
func singleRowGroups(o *analysis.Context, a *ir.Aggregate, before ir.Block) (lets ir.Block) {
	var keys []ir.Expr
	for _, key := range a.Keys {
		keys, lets = append(keys, key.Value), append(lets, &ir.Let{Span: a.Span, Var: key.Var, Value: key.Value})
	}
	for _, c := range a.Calls {
		if fold := o.FoldOf(c.Func); fold != builtin.FoldMin && fold != builtin.FoldMax || !o.Infer(c.Args[0]).Kinds.Within(kinds.Number) {
			return nil
		}
		lets = append(lets, &ir.Let{Span: c.Span, Var: c.Var, Value: c.Args[0]})
	}
	if _, isTable := o.Scope.Owner.(*ir.HashJoin); isTable || len(keys) == 0 || a.Weights != nil || o.Writes || o.HasEffect(a) || !TellApart(o, keys, before) {
		return nil
	}
	o.LearnAll(lets)
	return lets
}

// TellApart reports whether no two rows of b, which starts from one row, agree on the keys.
func TellApart(o *analysis.Context, keys []ir.Expr, b ir.Block) bool {
	among := func(v *ir.Var) bool {
		return v != nil && slices.ContainsFunc(keys, func(key ir.Expr) bool {
			return irutil.Is(key, v) || irutil.Is(o.Resolve(key), v) || irutil.Is(o.Identified(o.Resolve(key)), v)
		})
	}
	for i, op := range slices.Backward(b) {
		if len(b)-i > analysis.MaxLookahead {
			return false
		}
		switch op := op.(type) {
		case *ir.Filter, *ir.Let, *ir.Sort, *ir.Limit, *ir.Barrier:
		case *ir.Distinct:
			return !slices.ContainsFunc(op.Keys, func(key ir.Expr) bool { v, _ := key.(*ir.Var); return !among(v) })
		case *ir.Aggregate:
			return !slices.ContainsFunc(op.Keys, func(key ir.Binding) bool { return !among(key.Var) })
		case *ir.Scan:
			if !among(op.Node) && !o.Single(op.Label, analysis.Probe{By: op.By, Property: op.Property}) {
				return false
			}
		case *ir.Path:
			if s := op.Summary; s != nil && s.Merge == ir.MergeElements {
				if !among(s.Element) {
					return false
				}
			} else if !endsOnce(o, op) || op.To == nil && !among(op.Last().Node) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// endsOnce reports whether p gives at most one path to each node, for each row.
func endsOnce(o *analysis.Context, p *ir.Path) bool {
	if p.Fallback != nil {
		switch p.Fallback.Body[len(p.Fallback.Body)-1].(type) {
		case *ir.Distinct, *ir.Limit: // by the end
		default:
			return false
		}
	}
	if s := p.Summary; s != nil {
		return s.Merge == ir.MergeBest && !s.Streams && !slices.ContainsFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.Result != ir.Unread })
	}
	return o.Infer(p.From).Is(kinds.Node) &&
		(p.Selector.Keep == ir.AnyShortest || len(p.Groups) == 1 && p.Unique == ir.Uniqueness{Of: ir.Nodes, Within: ir.Global})
}
