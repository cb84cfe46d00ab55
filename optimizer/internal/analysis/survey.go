package analysis

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// survey reads the whole program once, before any pass.
func (o *Context) survey() {
	o.Facts, o.cursors = map[*ir.Var]*Fact{}, map[*ir.Cursor]*ir.Path{}
	o.Program.Inspect(func(n ir.Node) bool {
		switch n := n.(type) {
		case *ir.Var, *ir.Const:
			return false
		case *ir.Filter:
			if n.Attempted {
				if o.finished == nil {
					o.finished = map[*ir.Filter]bool{}
				}
				o.finished[n] = true
			}
		case *ir.Path:
			forgetPlan(n)
			o.HasPaths = true
		}
		ir.Blocks(n, func(*ir.Block) { o.HasBlocks = true })
		o.Writes = o.Writes || ir.IsWrite(n)
		o.impure = o.impure || o.isEffect(n)
		return true
	})
	o.learnBlock(&o.Program.Body, nil)
	o.EachColumn(func(e *ir.Expr) { o.Learn(*e) })
}

// isEffect reports whether n itself must run exactly where and as often as it was written.
func (o *Context) isEffect(n ir.Node) bool {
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

func (o *Context) HasEffect(n ir.Node) bool { return o.impure && ir.Contains(n, o.isEffect) }

// HasSubquery reports whether evaluating n runs a block each time.
func (o *Context) HasSubquery(n ir.Node) (found bool) {
	if !o.HasBlocks || n == nil {
		return false
	}
	if _, runsOnce := n.(*ir.HashJoin); !runsOnce {
		ir.Blocks(n, func(*ir.Block) { found = true })
	}
	ir.Operands(n, func(e *ir.Expr) { found = found || o.HasSubquery(*e) })
	return found
}

func (o *Context) learnBlock(b *ir.Block, owner ir.Node) {
	o.Scope = &Scope{Block: b, Owner: owner, Parent: o.Scope}
	for _, op := range *b {
		o.Learn(op)
	}
	o.Scope = o.Scope.Parent
}

// Learn records the facts of the variables that are defined in n. A pass calls it for what it
// adds. Facts are about values, so those of a variable outlast the rewriting of its definition.
func (o *Context) Learn(n ir.Node) {
	switch n := n.(type) {
	case *ir.Var, *ir.Const:
		return
	case *ir.Bind:
		o.Learn(n.Value)
		o.Know(n.Var, o.Infer(n.Value))
		o.Learn(n.Body)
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
		o.LearnPath(n)
	}
	ir.Blocks(n, func(b *ir.Block) { o.learnBlock(b, n) })
	ir.Operands(n, func(e *ir.Expr) { o.Learn(*e) })
	o.learnOutputs(n)
}

func (o *Context) learnLoop(item *ir.Var, list ir.Expr, inside ...ir.Expr) {
	o.Learn(list)
	o.Know(item, o.Infer(list).Item())
	for _, e := range inside {
		if e != nil {
			o.Learn(e)
		}
	}
}

func (o *Context) learnOutputs(n ir.Node) {
	switch n := n.(type) {
	case *ir.Scan:
		o.Know(n.Node, Fact{Kinds: kinds.Node, Unmasked: true, Origin: n})
	case *ir.Let:
		f := o.Infer(n.Value)
		f.Origin = n
		o.Know(n.Var, f)
	case *ir.Unwind:
		if list := o.Infer(n.List); list.Is(kinds.List) {
			o.Know(n.Var, list.Item())
		}
	case *ir.Aggregate:
		for _, key := range n.Keys {
			f := o.Infer(key.Value)
			f.Origin = nil
			o.Know(key.Var, f)
		}
		for _, call := range n.Calls {
			o.Know(call.Var, o.inferAggregate(call))
		}
	case *ir.Write:
		o.Know(n.Result, Fact{Kinds: kinds.Node | kinds.Edge | kinds.Null, Unmasked: true})
	case *ir.Optional:
		for _, op := range n.Else {
			irutil.EachDefined(op, func(v *ir.Var) { o.Facts[v] = mergedFact(op) })
		}
	}
}

// mergedFact describes a variable that op defines in an Else. The Body may define it too, in another way.
func mergedFact(op ir.Op) *Fact {
	f := Fact{Kinds: value.AnyKind, merged: true}
	if w, ok := op.(*ir.Write); ok {
		if f.Kinds, f.Unmasked = kinds.Edge|kinds.Null, true; w.Action == ir.CreateNode {
			f.Kinds = kinds.Node | kinds.Null
		}
	}
	return &f
}

func (o *Context) LearnPath(p *ir.Path) {
	if p.Cursor != nil {
		o.cursors[p.Cursor] = p
	}
	for i := range p.Groups {
		g := &p.Groups[i]
		last := Fact{Kinds: kinds.Edge, Unmasked: true, Source: p}
		if irutil.MayBeEmpty(g) {
			last.Kinds |= kinds.Null
		}
		o.Know(g.Node, Fact{Kinds: kinds.Node, Unmasked: true, Source: p})
		o.Know(g.Edge, last)
		o.Know(g.Edges, Fact{Kinds: kinds.List, items: kinds.Edge, Unmasked: true, Source: p})
		o.Know(g.Nodes, Fact{Kinds: kinds.List, items: kinds.Node, Unmasked: true, Source: p})
	}
	o.Know(p.Length, aSize)
	o.Know(p.Path, Fact{Kinds: kinds.Path, Unmasked: true, Source: p})
	if p.Total != nil {
		total := Fact{Kinds: value.Numbers | kinds.Duration}
		if o.WeightsOf(p) == ir.IntWeights {
			total.Kinds = kinds.Int
		}
		o.Know(p.Total, total)
	}
	for i, a := range p.Accumulators {
		o.Learn(a.Init)
		if o.Learn(a.Step); a.Var != nil {
			o.Know(a.Var, o.InferFinal(p, i))
		}
	}
	if p.Summary != nil && p.Summary.Nodes {
		o.Know(p.Summary.Element, Fact{Kinds: kinds.Node, Unmasked: true})
	} else if p.Summary != nil {
		o.Know(p.Summary.Element, Fact{Kinds: kinds.Edge, Unmasked: true})
	}
	if irutil.Planned(p) { // nobody may ask it for another output
		ir.Defines(p, func(v **ir.Var) { o.Facts[*v].Source = nil })
	}
}

func (o *Context) Know(v *ir.Var, f Fact) {
	if v == nil || o.Facts[v] != nil && o.Facts[v].merged {
		return
	}
	f.Fails, f.optional, f.Guarded, f.merged = false, nil, false, false
	for s := o.Scope; s != nil && f.optional == nil; s = s.Parent {
		if _, ok := s.Owner.(*ir.Optional); ok {
			f.optional = s.Block
		}
	}
	o.Facts[v] = new(f)
}

// forgetPlan drops the choices of an earlier optimization, which a rewrite could make wrong.
func forgetPlan(p *ir.Path) {
	before := p.Plan
	if p.Plan = (ir.Plan{}); p.Summary != nil || before.Driver == ir.Sweep { // no other driver can run it
		p.Plan.Driver, p.Plan.Weights = before.Driver, before.Weights
	}
	for i := range p.Groups {
		p.Groups[i].Kernels = 0
		for j := range p.Groups[i].Steps {
			p.Groups[i].Steps[j].Kernels = 0
		}
	}
}

// LearnAll is Learn for each operator.
func (o *Context) LearnAll(b ir.Block) {
	for _, op := range b {
		o.Learn(op)
	}
}

// Disown notes that a variable now gets its value from a row that was kept, and not from the operator that found it.
func (o *Context) Disown(v *ir.Var) {
	if f := o.Facts[v]; f != nil {
		f.Source, f.Origin = nil, nil
	}
}
