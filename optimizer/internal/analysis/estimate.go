package analysis

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/schema"
)

// Countless bounds every estimate, so that none overflows.
const Countless = 1e100

// The costs of the model, in edges looked at.
const (
	RowCost      = 4  // to pass a row from one operator to the next
	SearchCost   = 16 // to begin a search
	subqueryCost = 64
)

// Estimator is the cost model. It supposes that different nodes and edges have nothing to do with each other, and
// counts each node among those with its rarest label.
type Estimator struct {
	*Context
	// Before and After are the rows that reach and leave an operator, over all the runs of its block.
	Before, After map[ir.Op]float64
	// Changes is how often a variable gets a new value.
	Changes  map[*ir.Var]float64
	elements map[*ir.Var]*element
}

// NewEstimator returns one that has seen nothing yet.
func (o *Context) NewEstimator() *Estimator {
	return &Estimator{Context: o, Before: map[ir.Op]float64{}, After: map[ir.Op]float64{}, Changes: map[*ir.Var]float64{}, elements: map[*ir.Var]*element{}}
}

// EstimateProgram returns an Estimator that has been through all of it.
func (o *Context) EstimateProgram() *Estimator {
	e := o.NewEstimator()
	rows, _ := e.Block(o.Program.Body, 1)
	for _, column := range o.Program.Columns {
		e.subqueries(column.Value, rows)
	}
	return e
}

// Survey finds the labels of the nodes and edges of some operators, from all that they say of each.
func (e *Estimator) Survey(ops ir.Block) {
	own := map[*element]bool{}
	note := func(x ir.Expr, label string, defines bool) {
		if v, ok := x.(*ir.Var); ok && v != nil {
			if defines || e.elements[v] == nil && e.InferVar(v).Is(kinds.Node) {
				e.elements[v] = &element{}
				own[e.elements[v]] = true
			}
			if el := e.elements[v]; own[el] {
				el.label = e.rarer(el.label, label)
			}
		}
	}
	for _, op := range ops {
		switch op := op.(type) {
		case *ir.Scan:
			note(op.Node, op.Label, true)
			e.elements[op.Node].scanned = op.By == ir.AllNodes && op == ops[0]
		case *ir.Filter:
			if has, ok := op.Cond.(*ir.HasLabel); ok {
				note(has.Of, has.Label, false)
			}
		case *ir.Path:
			for i := range op.Groups {
				g := &op.Groups[i]
				if note(g.Node, e.endLabel(op, g), true); g.Node != nil && g.Single() {
					e.elements[g.Node].via = g.Steps[0].Arcs
				}
				if g.Edge != nil {
					e.elements[g.Edge] = edgeOf(g.Steps[len(g.Steps)-1])
				}
			}
			if op.Plan.Driver == ir.Sweep && op.Groups[0].Node != nil && len(op.Groups) > 1 {
				e.elements[op.Groups[0].Node].via = irutil.Reversed(op.Last().Steps[0].Arcs)
			}
			if first := &op.Groups[0]; !irutil.MayBeEmpty(first) {
				note(op.From, e.FarLabel(irutil.Reversed(first.Steps[0].Arcs)), false)
			}
			note(op.To, e.endLabel(op, op.Last()), false)
		}
	}
}

func edgeOf(step ir.Step) *element {
	if len(step.Arcs) == 1 {
		return &element{sort: schema.Edge, label: step.Arcs[0].Type}
	}
	return &element{sort: schema.Edge}
}

func (e *Estimator) labelOf(node ir.Expr, find elementFinder) string {
	if all, ok := node.(*ir.EveryNode); ok {
		return all.Label
	}
	if el := find(node); el != nil {
		return el.label
	}
	return ""
}

// Label returns the rarest that a node is known to have, or "".
func (e *Estimator) Label(node ir.Expr) string { return e.labelOf(node, e.named) }

// Domain estimates among how many nodes this one is.
func (e *Estimator) Domain(node ir.Expr) float64 { return e.Count(e.Label(node)) }

// Block estimates the rows and the cost of running b so many times.
func (e *Estimator) Block(b ir.Block, runs float64) (rows, cost float64) {
	e.Budget.PaceBy(len(b))
	e.Survey(b)
	rows = runs
	for _, op := range b {
		e.Before[op] = rows
		after, work := e.op(op, rows, runs)
		if p, ok := op.(*ir.Path); !ok || p.Fallback == nil {
			ir.Operands(op, func(x *ir.Expr) { work += e.subqueries(*x, rows) })
		}
		rows, cost = min(after, Countless), min(cost+work, Countless)
		e.After[op] = rows
		if scan, ok := op.(*ir.Scan); ok { // the others will find no edge, or fail a filter
			rows *= min(1, e.Domain(scan.Node)/e.Count(scan.Label))
		}
		changes := rows
		if scan, ok := op.(*ir.Scan); ok && e.SingleRow(ir.Block{scan}) { // it finds the same node for the same value
			changes = min(rows, e.InputChanges(ir.Block{scan}))
		}
		ir.Defines(op, func(v **ir.Var) { e.Changes[*v] = changes })
	}
	return rows, cost
}

// subqueries estimates the cost of those in x, if it is evaluated for so many rows.
func (e *Estimator) subqueries(x ir.Expr, rows float64) (cost float64) {
	if !e.HasBlocks {
		return 0
	}
	ir.Inspect(x, func(n ir.Node) (descend bool) {
		descend = true
		ir.Blocks(n, func(b *ir.Block) { cost, descend = cost+e.Subquery(n, *b, rows), false })
		return descend
	})
	return cost
}

// Subquery estimates the cost of the body of an expression that is evaluated for so many rows.
func (e *Estimator) Subquery(owner ir.Node, body ir.Block, rows float64) float64 {
	if _, hashed := owner.(*ir.HashJoin); hashed {
		_, cost := e.Block(body, min(rows, e.InputChanges(body)))
		return cost + rows*RowCost
	}
	found, cost := e.Block(body, rows)
	if _, stops := owner.(*ir.Exists); stops && found > rows {
		cost *= rows / found
	}
	return cost + rows*subqueryCost
}

// InputChanges estimates how often something changes that b reads from outside.
func (e *Estimator) InputChanges(b ir.Block) float64 {
	most := 1.0
	for _, input := range b.Inputs() {
		most = max(most, e.ChangesOf(input))
	}
	return most
}

// ChangesOf is Changes for a variable or a Walk. What no operator defines may be new each time.
func (e *Estimator) ChangesOf(input ir.Expr) float64 {
	v, _ := input.(*ir.Var)
	if changes, known := e.Changes[v]; known {
		return changes
	}
	return Countless
}

func (e *Estimator) op(op ir.Op, rows, runs float64) (after, cost float64) {
	switch op := op.(type) {
	case *ir.Scan:
		after = rows * e.Matches(op.Label, Probe{By: op.By, Property: op.Property, Value: op.Value})
		return after, rows*SearchCost + after
	case *ir.Filter:
		return rows * e.Selectivity(op.Cond), rows
	case *ir.Path:
		el := e.named(op.From)
		sweeps := el != nil && el.scanned && el.via == nil && len(op.Groups) == 1 && op.Last().Single()
		r := e.search(op)
		if sweeps {
			return rows * r.Paths, rows * (1 + r.Work)
		}
		return rows * r.Paths, rows * (SearchCost + r.Work)
	case *ir.Unwind:
		after = rows * e.length(op.List)
	case *ir.Aggregate:
		var keys []ir.Expr
		for _, key := range op.Keys {
			keys, e.elements[key.Var] = append(keys, key.Value), e.named(key.Value)
		}
		if after = runs; keys != nil {
			after = min(rows, runs*e.groups(keys))
		}
	case *ir.Distinct:
		after = min(rows, runs*e.groups(op.Keys))
	case *ir.Limit:
		if count, ok := ir.IntConst(op.Count); ok {
			return min(rows, runs*float64(count)), 0
		}
		after = rows
	case *ir.Apply:
		return e.Block(op.Body, rows)
	case *ir.Optional:
		after, cost = e.Block(op.Body, rows)
		return max(after, rows), cost
	case *ir.Union:
		for _, branch := range op.Branches {
			found, work := e.Block(branch.Body, rows)
			after, cost = after+found, cost+work
		}
		return after, cost
	default:
		after = rows
	}
	return after, max(rows, after) * RowCost
}

// search estimates p for one row.
func (e *Estimator) search(p *ir.Path) Reach {
	r, _ := e.Reach(p)
	if el := e.named(p.From); el != nil {
		first := &p.Groups[0]
		if r = r.Times(e.Skew(el.via, p.From, first.Steps[0].Arcs)); el.via == nil && el.scanned && first.Single() {
			el.via = irutil.Reversed(first.Steps[0].Arcs)
		}
	}
	if all, ok := p.From.(*ir.EveryNode); ok {
		starts := e.Count(all.Label)
		r = Reach{Paths: starts * r.Paths, Work: starts * (1 + r.Work)}
	}
	if p.To != nil {
		if r = r.Closing(p, e.Domain(p.To)); e.named(p.To) != nil && p.Last().Single() {
			r.Paths *= e.Skew(e.named(p.To).via, p.To, irutil.Reversed(p.Last().Steps[0].Arcs))
		}
	}
	if limit, ok := ir.IntConst(p.Limit); ok {
		r.Paths = min(r.Paths, float64(limit))
	}
	return r
}

// Closing returns r for a search of p whose end is known, as one of so many nodes.
func (r Reach) Closing(p *ir.Path, ends float64) Reach {
	if _, longest := irutil.Lengths(p.Groups...); longest <= 1 {
		return Reach{Paths: r.Paths / ends, Work: min(r.Work, RowCost)}
	}
	return Reach{Paths: r.Paths / ends, Work: r.Work / Few}
}

func (e *Estimator) groups(keys []ir.Expr) float64 {
	groups := 1.0
	for _, key := range keys {
		groups = min(groups*e.variety(key, e.named), Countless)
	}
	return groups
}

// length estimates how many items a list has.
func (o *Context) length(list ir.Expr) float64 {
	switch list := o.Resolve(list).(type) {
	case *ir.Const:
		return float64(len(list.Value.List()))
	case *ir.List:
		return float64(len(list.Items))
	case *ir.Call:
		if list.Func == ir.FuncRange && len(list.Args) == 2 {
			first, hasFirst := irutil.SmallConst(list.Args[0])
			if last, hasLast := irutil.SmallConst(list.Args[1]); hasFirst && hasLast {
				return float64(max(last-first+1, 0))
			}
		}
	}
	return 2 * Few
}
