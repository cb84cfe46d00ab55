package ir

// Operands calls visit with the address of each expression directly in n, leaving out nil
// ones and those inside nested blocks.
func Operands(n Node, visit func(*Expr)) {
	each := func(exprs ...*Expr) {
		for _, e := range exprs {
			if *e != nil {
				visit(e)
			}
		}
	}
	all := func(exprs []Expr) {
		for i := range exprs {
			visit(&exprs[i])
		}
	}
	switch n := n.(type) {
	case *Property:
		visit(&n.Of)
	case *HasLabel:
		visit(&n.Of)
	case *Compare:
		each(&n.Left, &n.Right)
	case *And:
		all(n.Terms)
	case *Or:
		all(n.Terms)
	case *Not:
		visit(&n.Of)
	case *IsNull:
		visit(&n.Of)
	case *Call:
		all(n.Args)
	case *Case:
		for i := range n.Arms {
			each(&n.Arms[i].When, &n.Arms[i].Then)
		}
		each(&n.Else)
	case *Bind:
		each(&n.Value, &n.Body)
	case *List:
		all(n.Items)
	case *Map:
		all(n.Values)
	case *Comprehension:
		each(&n.List, &n.Cond, &n.Value)
	case *Quantified:
		each(&n.List, &n.Cond)
	case *Reduce:
		each(&n.Init, &n.List, &n.Step)
	case *Subquery:
		visit(&n.Value)
	case *Collect:
		visit(&n.Value)
	case *Masked:
		visit(&n.Of)
	case *Attempt:
		visit(&n.Cond)
	case *Degree:
		each(&n.Of, &n.To)
	case *HashJoin:
		all(n.Probes)

	case *Scan:
		each(&n.Value)
	case *Filter:
		visit(&n.Cond)
	case *Let:
		visit(&n.Value)
	case *Unwind:
		visit(&n.List)
	case *Aggregate:
		for i := range n.Keys {
			visit(&n.Keys[i].Value)
		}
		for i := range n.Calls {
			all(n.Calls[i].Args)
		}
		all(n.Weights)
	case *Distinct:
		all(n.Keys)
	case *Sort:
		for i := range n.Keys {
			visit(&n.Keys[i].Value)
		}
		each(&n.Top)
	case *Limit:
		each(&n.Skip, &n.Count)
	case *Union:
		for i := range n.Branches {
			all(n.Branches[i].Values)
		}
	case *Invoke:
		all(n.Args)
	case *Deferred:
		all(n.Shape)
		all(n.Args)
	case *Write:
		all(n.Args)
	case *Path:
		each(&n.From, &n.To, &n.Limit, &n.Selector.Count, &n.StartCost, &n.Cost)
		for i := range n.Groups {
			g := &n.Groups[i]
			each(&g.Min, &g.Max)
			for j := range g.Steps {
				each(&g.Steps[j].Admit)
			}
			each(&g.Emit, &g.Continue)
		}
		for i := range n.Accumulators {
			each(&n.Accumulators[i].Init, &n.Accumulators[i].Step)
		}
		if n.Summary != nil {
			each(&n.Summary.Rising)
		}
		for i := 0; n.Fallback != nil && i < len(n.Fallback.Values); i++ {
			each(&n.Fallback.Values[i])
		}
		if each(&n.Plan.MaxCost); n.Plan.Backward != nil {
			each(&n.Plan.Backward.Step.Admit, &n.Plan.Backward.Cost)
		}
	}
}

// Blocks calls visit with the address of each block directly in n.
func Blocks(n Node, visit func(*Block)) {
	switch n := n.(type) {
	case *Exists:
		visit(&n.Body)
	case *Subquery:
		visit(&n.Body)
	case *Collect:
		visit(&n.Body)
	case *HashJoin:
		visit(&n.Body)
	case *Apply:
		visit(&n.Body)
	case *Optional:
		visit(&n.Body)
		visit(&n.Else)
	case *Union:
		for i := range n.Branches {
			visit(&n.Branches[i].Body)
		}
	case *Path:
		if n.Fallback != nil {
			visit(&n.Fallback.Body)
		}
	}
}

// Defines calls visit with the address of each variable that n itself defines,
// leaving out nil ones and those of nested blocks.
func Defines(n Node, visit func(**Var)) {
	each := func(vars ...**Var) {
		for _, v := range vars {
			if *v != nil {
				visit(v)
			}
		}
	}
	all := func(vars []*Var) {
		for i := range vars {
			each(&vars[i])
		}
	}
	switch n := n.(type) {
	case *Bind:
		visit(&n.Var)
	case *Comprehension:
		visit(&n.Var)
	case *Quantified:
		visit(&n.Var)
	case *Reduce:
		each(&n.Total, &n.Var)
	case *Scan:
		visit(&n.Node)
	case *Let:
		visit(&n.Var)
	case *Unwind:
		visit(&n.Var)
	case *Aggregate:
		for i := range n.Keys {
			visit(&n.Keys[i].Var)
		}
		for i := range n.Calls {
			visit(&n.Calls[i].Var)
		}
	case *Union:
		all(n.Vars)
	case *Invoke:
		all(n.Yields)
	case *Deferred:
		all(n.Yields)
	case *Write:
		each(&n.Result)
	case *Path:
		n.eachOutput(func(v **Var) { each(v) })
	}
}

// Inspect calls visit on n and, where it returns true, on everything inside. n may be nil.
// A *Var is visited where it is read, not where it is defined.
func Inspect(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	Blocks(n, func(b *Block) { b.Inspect(visit) })
	Operands(n, func(e *Expr) { Inspect(*e, visit) })
}

// Inspect calls Inspect on each operator.
func (b Block) Inspect(visit func(Node) bool) {
	for _, op := range b {
		Inspect(op, visit)
	}
}

// Inspect calls Inspect on each operator and column.
func (p *Program) Inspect(visit func(Node) bool) {
	p.Body.Inspect(visit)
	for _, c := range p.Columns {
		Inspect(c.Value, visit)
	}
}

// Contains reports whether match is true of n or of anything inside it.
func Contains(n Node, match func(Node) bool) bool {
	found := false
	Inspect(n, func(n Node) bool {
		found = found || match(n)
		return !found
	})
	return found
}

// rewriteInside replaces each expression inside n, innermost first, with what replace returns for it.
func rewriteInside(n Node, replace func(Expr) Expr) {
	Blocks(n, func(b *Block) {
		for _, op := range *b {
			rewriteInside(op, replace)
		}
	})
	Operands(n, func(e *Expr) { *e = RewriteExpr(*e, replace) })
}

// RewriteExpr replaces each expression in e, innermost first and then e itself, with what replace returns for it. e may be nil.
func RewriteExpr(e Expr, replace func(Expr) Expr) Expr {
	if e == nil {
		return nil
	}
	rewriteInside(e, replace)
	return replace(e)
}

// IsWrite reports whether n itself changes the graph or its schema.
func IsWrite(n Node) bool {
	switch n.(type) {
	case *Write, *Define:
		return true
	default:
		return false
	}
}

// Writes reports whether p can change the graph or its schema.
func (p *Program) Writes() bool {
	writes := false
	p.Inspect(func(n Node) bool {
		writes = writes || IsWrite(n)
		return !writes
	})
	return writes
}

// Inputs lists the variables and Walks that b reads from outside.
func (b Block) Inputs() (inputs []Expr) {
	own, cursors := map[*Var]bool{}, map[*Cursor]bool{}
	b.Inspect(func(n Node) bool {
		Defines(n, func(v **Var) { own[*v] = true })
		if p, ok := n.(*Path); ok {
			cursors[p.Cursor] = true
		}
		return true
	})
	b.Inspect(func(n Node) bool {
		switch n := n.(type) {
		case *Var:
			if !own[n] {
				inputs, own[n] = append(inputs, n), true
			}
		case *Walk:
			if !cursors[n.Cursor] {
				inputs = append(inputs, n)
			}
		}
		return true
	})
	return inputs
}
