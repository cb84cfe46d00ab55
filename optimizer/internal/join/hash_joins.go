package join

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/plan"
)

// HashJoins runs once what a nested loop would run for each row: a subquery, or the part of a region that only
// equalities tie to the rows before it. table.go decides whether that pays.
var HashJoins = &pass.Pass{
	Name:    "hash-joins",
	Summary: "puts the rows of a pattern or subquery in a hash table, instead of matching it again for each row",
	After:   []*pass.Pass{OrderJoins, plan.IndexLookup, MultiplyCounts, CountEdges},
	Joins:   true,
	Program: func(o *analysis.Context) {
		if o.Writes || !o.HasBlocks && len(sidesOf(o, o.Program.Body)) == 0 {
			return
		}
		h := &hasher{Estimator: o.EstimateProgram()}
		(&pass.Pass{Name: o.PassName, Block: h.block}).Run(o)
	},
}

type hasher struct {
	*analysis.Estimator
	rows  float64 // how often the nested loop would run
	stops bool    // but a limit may end it sooner
}

func (h *hasher) block(o *analysis.Context, b *ir.Block) {
	for i, op := range *b {
		if h.rows, h.stops = h.Before[op], analysis.StopsEarly((*b)[i:], o.Scope); !isPath(op) {
			ir.Operands(op, h.subqueries)
		}
		if i == len(*b)-1 {
			h.rows = h.After[op]
			o.EachColumn(h.subqueries)
		}
	}
	for _, at := range slices.Backward(sidesOf(o, *b)) {
		h.rows, h.stops = h.Before[(*b)[at]], analysis.StopsEarly((*b)[at:], o.Scope)
		h.side(b, at)
	}
}

func (h *hasher) subqueries(e *ir.Expr) {
	if h.rows <= analysis.Few {
		return
	}
	ir.Operands(*e, h.subqueries)
	var join *ir.HashJoin
	switch e := (*e).(type) {
	case *ir.Exists:
		join = h.join(e, e.Body, &ir.Aggregate{Span: e.Span})
	case *ir.Collect:
		if !h.Infer(e.Value).May(kinds.Unknown) { // which collect() would skip
			join = h.join(e, e.Body, aggregateOf(ir.FuncCollect, e.Span, e.Value))
		}
	case *ir.Subquery:
		if a, _ := irutil.Aggregated(e); a != nil {
			join = h.join(e, e.Body[:len(e.Body)-1], a)
		}
	}
	if join != nil {
		*e = join
	}
}

func aggregateOf(function string, at diag.Span, args ...ir.Expr) *ir.Aggregate {
	return &ir.Aggregate{Span: at, Calls: []ir.AggregateCall{{Span: at, Var: &ir.Var{Span: at}, Func: function, Args: args}}}
}

// sidesOf returns where a side of a join may begin: at a scan of many nodes, or a search between known ones, that follows many rows.
func sidesOf(o *analysis.Context, b ir.Block) (starts []int) {
	nested := o.Scope != nil && o.Scope.Owner != nil
	for i := 0; i < len(b) && len(b) <= longestBlock; i++ {
		scan, scans := b[i].(*ir.Scan)
		p, searches := b[i].(*ir.Path)
		if (scans && scan.By == ir.AllNodes || searches && p.To != nil && longest(p) > 1) && (nested || !o.SingleRow(b[:i])) {
			starts = append(starts, i)
		}
	}
	return starts
}

// side joins by hashing the operators from b[at] on that depend on it, if that pays.
func (h *hasher) side(b *ir.Block, at int) {
	if h.rows <= analysis.Few {
		return
	}
	body, residue := h.extent((*b)[at:])
	rest, span := slices.Concat(residue, (*b)[at+len(body)+len(residue):]), (*b)[at].Where()
	read, wanted := h.ReadOutside(body...), &ir.List{Span: span}
	for _, op := range body {
		ir.Defines(op, func(v **ir.Var) {
			if read[*v] {
				wanted.Items = append(wanted.Items, *v)
			}
		})
	}
	demand := (&analysis.Site{Context: h.Context, Ops: rest}).Demand()
	tail := h.RowOps(rest)
	var joined ir.Block
	switch a := counter(h.Context, rest[len(tail):]); {
	case wanted.Items == nil && demand.Every == "" && demand.Counter == nil:
		join := h.join(nil, body, &ir.Aggregate{Span: span})
		if join == nil {
			return
		}
		joined = ir.Block{irutil.Filter(join)}
	case wanted.Items == nil && a != nil && !slices.ContainsFunc(tail, h.OpFails):
		join := h.join(nil, body, aggregateOf(ir.FuncCount, span))
		if join == nil {
			return
		}
		a.Weights = append(a.Weights, join)
	default:
		join := h.join(nil, body, aggregateOf(ir.FuncCollect, span, wanted))
		if join == nil || len(join.Probes) == 1 && isTrue(join.Probes[0]) && len(body) == 1 { // a scan is as quick as its table
			return
		}
		joined = h.unpack(join, wanted.Items)
	}
	*b = slices.Concat((*b)[:at], joined, rest)
}

// extent returns the operators that can go into the table of a side that ops begin with, and the filters among them that cannot.
// The side ends with the pattern that gives it its last key, or else with its last pattern.
func (h *hasher) extent(ops ir.Block) (body, residue ir.Block) {
	own, keyed := irutil.DefinedBy(ops[0]), false
	body = ops[:1:1]
	for _, op := range ops[1:] {
		if !inRegion(h.Context, op) || h.OpFails(op) || !irutil.ReadsAny(op, own) {
			break
		}
		p, searches := op.(*ir.Path)
		f, filters := op.(*ir.Filter)
		foreign := irutil.ReadsAny(op, func(v *ir.Var) bool { return !own(v) && h.Changes[v] > 1 })
		if searches && (keyed || isPath(ops[0])) || foreign && !filters && (!searches || irutil.ReadsAny(p.From, func(v *ir.Var) bool { return !own(v) })) {
			break
		}
		if filters && foreign {
			if _, isKey := h.keyIn(f.Cond, own); !isKey {
				residue = append(residue, op)
				continue
			}
			keyed = true
		} else if foreign || !filters && !searches && len(residue) > 0 {
			break
		}
		body = append(body, op)
		own = irutil.DefinedBy(body...)
	}
	return body, residue
}

// unpack gives a row for each list that join finds, with the variables that the list holds.
func (h *hasher) unpack(join *ir.HashJoin, vars []ir.Expr) ir.Block {
	row := &ir.Var{Span: join.Span}
	h.Know(row, analysis.Fact{Kinds: kinds.List})
	ops := ir.Block{&ir.Unwind{Span: join.Span, Var: row, List: join}}
	for i, v := range vars {
		h.Disown(v.(*ir.Var))
		ops = append(ops, &ir.Let{Span: join.Span, Var: v.(*ir.Var), Value: irutil.Call(join.Span, ir.FuncIndex, row, ir.Int(int64(i)))})
	}
	return ops
}
