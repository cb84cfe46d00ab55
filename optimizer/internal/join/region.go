package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// longestBlock bounds the blocks on which a pass does work that grows faster than their length.
const longestBlock = 4 * analysis.MaxLookahead

// inRegion reports whether op may change places with its like.
func inRegion(o *analysis.Context, op ir.Op) bool {
	switch op := op.(type) {
	case *ir.Scan, *ir.Filter, *ir.Let:
		return !o.HasEffect(op)
	case *ir.Path:
		return irutil.Unordered(op) && !o.HasEffect(op)
	default:
		return false
	}
}

// rewriteRegions replaces each region of b with what rewrite makes of it. That is also given the operators after it.
func rewriteRegions(o *analysis.Context, b *ir.Block, rewrite func(region, rest ir.Block) ir.Block) {
	done := make(ir.Block, 0, len(*b))
	for rest := *b; len(rest) > 0; {
		length, units := 0, 0
		for ; length < min(len(rest), longestBlock) && units+2 <= maxUnits && inRegion(o, rest[length]); length++ {
			switch op := rest[length].(type) {
			case *ir.Scan:
				units++
			case *ir.Path:
				units += 1 + irutil.Count(op.To == nil)
			}
		}
		if units == 0 {
			length = max(length, 1)
			done = append(done, rest[:length]...)
		} else {
			done = append(done, rewrite(slices.Clone(rest[:length]), rest[length:])...)
		}
		rest = rest[length:]
	}
	*b = done
}

// counter returns the operator that ops begin with, if it is an Aggregate that can count a row several times at once.
func counter(o *analysis.Context, ops ir.Block) *ir.Aggregate {
	if len(ops) == 0 {
		return nil
	}
	a, ok := ops[0].(*ir.Aggregate)
	if !ok || o.HasEffect(a) || slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool { return o.WantOf(c) == ir.Unread }) {
		return nil
	}
	return a
}

func isPath(op ir.Op) bool {
	_, ok := op.(*ir.Path)
	return ok
}

func longest(p *ir.Path) int64 {
	_, most := irutil.Lengths(p.Groups...)
	return most
}

// definer returns the index of the operator that defines v, or -1.
func definer(ops ir.Block, v ir.Expr) int {
	named, _ := v.(*ir.Var)
	return slices.IndexFunc(ops, func(op ir.Op) bool { return irutil.Defines(op, named) })
}

// endsLongChain reports whether ops[at] is the last of patterns in a row that are long enough for a search of states.
func endsLongChain(ops ir.Block, at int) bool {
	length := int64(0)
	for target := definer(ops, ops[at].(*ir.Path).To); at > target && isPath(ops[at]); at = definer(ops[:at], ops[at].(*ir.Path).From) {
		if length += min(longest(ops[at].(*ir.Path)), irutil.Long+1); length > irutil.Long {
			return true
		}
	}
	return false
}

// scansMany reports whether ops begin with a Scan that the filters after it do not narrow to one node.
func scansMany(o *analysis.Context, ops ir.Block) bool {
	scan, ok := ops[0].(*ir.Scan)
	if !ok || scan.By != ir.AllNodes {
		return false
	}
	tail := o.RowOps(ops[1:])
	a := o.AccessBy(scan.Label, irutil.ConditionsOf(tail), analysis.Variable(scan.Node, tail))
	return !o.Single(a.Label, a.Probe)
}
