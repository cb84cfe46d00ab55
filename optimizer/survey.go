package optimizer

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// survey reads the whole program once, before any pass.
func (o *optimizer) survey() {
	o.facts, o.cursors = map[*ir.Var]*fact{}, map[*ir.Cursor]*ir.Path{}
	o.program.Inspect(func(n ir.Node) bool {
		switch n.(type) {
		case *ir.Var, *ir.Const:
			return false
		case *ir.Path:
			o.searches = true
		}
		ir.Blocks(n, func(*ir.Block) { o.nested = true })
		o.writes = o.writes || ir.IsWrite(n)
		o.impure = o.impure || o.isEffect(n)
		return true
	})
	o.learnBlock(&o.program.Body, nil)
	o.eachColumn(func(e *ir.Expr) { o.learn(*e) })
}

// isEffect reports whether n itself must run exactly where and as often as it was written.
func (o *optimizer) isEffect(n ir.Node) bool {
	switch n := n.(type) {
	case *ir.Call:
		f := o.Library.Function(n.Func)
		return f == nil || f.Traits&builtin.Volatile != 0
	case *ir.Invoke:
		return true
	default:
		return ir.IsWrite(n)
	}
}

func (o *optimizer) hasEffect(n ir.Node) bool { return o.impure && ir.Contains(n, o.isEffect) }

func (o *optimizer) hasSubquery(n ir.Node) bool {
	return o.nested && ir.Contains(n, func(n ir.Node) (found bool) {
		ir.Blocks(n, func(*ir.Block) { found = true })
		return found
	})
}

func (o *optimizer) learnBlock(b *ir.Block, owner ir.Node) {
	o.scope = &scope{block: b, owner: owner, parent: o.scope}
	for _, op := range *b {
		o.learn(op)
	}
	o.scope = o.scope.parent
}

// learn records the facts of the variables that are defined in n. A pass calls it for what it
// adds. Facts are about values, so those of a variable outlast the rewriting of its definition.
func (o *optimizer) learn(n ir.Node) {
	switch n := n.(type) {
	case *ir.Var, *ir.Const:
		return
	case *ir.Bind:
		o.learn(n.Value)
		o.know(n.Var, o.judge(n.Value))
		o.learn(n.Body)
		return
	case *ir.Comprehension:
		o.learnLoop(n.Var, n.List, n.Cond, n.Value)
		return
	case *ir.Quantified:
		o.learnLoop(n.Var, n.List, n.Cond)
		return
	case *ir.Reduce:
		o.learnLoop(n.Var, n.List, n.Init, n.Step)
		return
	case *ir.Path:
		o.learnPath(n)
	}
	ir.Blocks(n, func(b *ir.Block) { o.learnBlock(b, n) })
	ir.Operands(n, func(e *ir.Expr) { o.learn(*e) })
	o.learnOutputs(n)
}

func (o *optimizer) learnLoop(item *ir.Var, list ir.Expr, inside ...ir.Expr) {
	o.learn(list)
	o.know(item, o.judge(list).item())
	for _, e := range inside {
		if e != nil {
			o.learn(e)
		}
	}
}

func (o *optimizer) learnOutputs(n ir.Node) {
	switch n := n.(type) {
	case *ir.Scan:
		o.know(n.Node, fact{kinds: node, bare: true, origin: n})
	case *ir.Let:
		f := o.judge(n.Value)
		f.origin = n
		o.know(n.Var, f)
	case *ir.Unwind:
		if list := o.judge(n.List); list.is(aList) {
			o.know(n.Var, list.item())
		}
	case *ir.Aggregate:
		for _, key := range n.Keys {
			f := o.judge(key.Value)
			f.origin = nil
			o.know(key.Var, f)
		}
		for _, call := range n.Calls {
			o.know(call.Var, o.judgeAggregate(call))
		}
	case *ir.Write:
		o.know(n.Result, fact{kinds: node | edge | null, bare: true})
	case *ir.Optional:
		for _, op := range n.Else {
			eachDefined(op, func(v *ir.Var) { o.facts[v] = mergedFact(op) })
		}
	}
}

// mergedFact describes a variable that op defines in an Else. The Body may define it too, in another way.
func mergedFact(op ir.Op) *fact {
	f := fact{kinds: value.AnyKind, merged: true}
	if w, ok := op.(*ir.Write); ok {
		if f.kinds, f.bare = edge|null, true; w.Action == ir.CreateNode {
			f.kinds = node | null
		}
	}
	return &f
}

func (o *optimizer) learnPath(p *ir.Path) {
	if p.Cursor != nil {
		o.cursors[p.Cursor] = p
	}
	for i := range p.Groups {
		g := &p.Groups[i]
		last := fact{kinds: edge, bare: true, source: p}
		if mayBeEmpty(g) {
			last.kinds |= null
		}
		o.know(g.Node, fact{kinds: node, bare: true, source: p})
		o.know(g.Edge, last)
		o.know(g.Edges, fact{kinds: aList, items: edge, bare: true, source: p})
		o.know(g.Nodes, fact{kinds: aList, items: node, bare: true, source: p})
	}
	o.know(p.Length, aSize)
	o.know(p.Path, fact{kinds: path, bare: true, source: p})
	if p.Total != nil {
		total := fact{kinds: value.Numbers | duration}
		if o.weightsOf(p) == ir.IntWeights {
			total.kinds = integer
		}
		o.know(p.Total, total)
	}
}

func (o *optimizer) know(v *ir.Var, f fact) {
	if v == nil || o.facts[v] != nil && o.facts[v].merged {
		return
	}
	f.fails, f.optional, f.guarded, f.merged = false, nil, false, false
	for s := o.scope; s != nil && f.optional == nil; s = s.parent {
		if _, ok := s.owner.(*ir.Optional); ok {
			f.optional = s.block
		}
	}
	o.facts[v] = new(f)
}
