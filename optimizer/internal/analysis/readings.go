package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// Demand is what the operators after a pattern can tell of its paths, up to the first that cannot tell a row from its repeat.
type Demand struct {
	// Readings are the expressions that they evaluate, but for the Lets that directly follow the pattern.
	Readings []Reading
	// Counter, if set, is an Aggregate that counts or sums the rows. Its calls are not among the Readings.
	Counter  *ir.Aggregate
	Optional bool // a row may reach it without the pattern's variables
	// Top, if set, is a Sort of which only the first row is read, or the first of each group.
	Top *ir.Sort
	// Settler is the operator that cannot tell a row from its repeat, if there is one.
	Settler ir.Op
	// Stops says that the rows may not be read to the end.
	Stops bool
	// Every, if not "", names what needs a row for each path.
	Every string
	// Late holds the variables that those operators define.
	Late map[*ir.Var]bool

	branched bool // the rows leave a Union, which hides the variables of its branches
}

// Reading is an expression, and which of its values must come up.
type Reading struct {
	Expr *ir.Expr
	Op   ir.Op
	Want ir.Use
	Test bool // it is a condition
}

// Demand follows the pattern's rows through the whole pipeline.
func (s *Site) Demand() Demand {
	d := Demand{Late: map[*ir.Var]bool{}}
	near, rest := len(s.RowOps(s.Later())), s.Later()
	for sc := s.Scope; ; rest, sc, near = sc.Rest, sc.Parent, 0 {
		for i, op := range rest {
			if i == MaxLookahead || s.HasEffect(op) && !isIdempotent(op) {
				d.Every = "a write, a procedure or a volatile function runs for each"
				return d
			}
			d.note(op)
			if _, names := op.(*ir.Let); (!names || i >= near) && d.follow(s, op, rest[i+1:]) {
				d.Settler, d.Stops = op, StopsEarly(rest[i:], sc)
				return d
			}
		}
		switch owner := sc.Owner.(type) {
		case *ir.Exists:
			d.Stops = true
			return d
		case *ir.Apply:
		case *ir.Optional:
			d.Optional = true
		case *ir.Union:
			for i := range owner.Branches {
				for j := 0; &owner.Branches[i].Body == sc.Block && j < len(owner.Vars); j++ {
					d.Readings = append(d.Readings, Reading{Expr: &owner.Branches[i].Values[j], Op: owner, Want: ir.Exact})
				}
			}
			d.branched = true
		case nil:
			if len(s.Program.Columns) > 0 {
				d.Every = "each is returned as a row"
			}
			return d
		default:
			d.Every = "a subquery collects them"
			return d
		}
	}
}

// note adds the variables that op defines to Late.
func (d *Demand) note(op ir.Op) {
	ir.Inspect(op, func(n ir.Node) bool {
		ir.Defines(n, func(v **ir.Var) { d.Late[*v] = true })
		return true
	})
}

// follow takes in one operator, and reports whether it settles the demand.
func (d *Demand) follow(s *Site, op ir.Op, rest ir.Block) (settled bool) {
	read := func(e *ir.Expr, want ir.Use) { d.Readings = append(d.Readings, Reading{Expr: e, Op: op, Want: want}) }
	switch op := op.(type) {
	case *ir.Filter:
		d.Readings = append(d.Readings, Reading{Expr: &op.Cond, Op: op, Want: ir.Greatest, Test: true})
		return false
	case *ir.Limit:
		if !takesOne(op) {
			d.Every = "the limit counts them"
		}
		return true
	case *ir.Sort:
		if rest = rest[len(s.RowOps(rest)):]; len(rest) > 0 && (takesOne(rest[0]) || s.takesFirsts(rest[0], op)) && d.Top == nil {
			d.Top = op
		}
		for i, key := range op.Keys {
			switch {
			case d.Top != op:
				read(&op.Keys[i].Value, ir.Exact)
			case key.Descending:
				read(&op.Keys[i].Value, ir.Greatest)
			default:
				read(&op.Keys[i].Value, ir.Least)
			}
		}
		return false
	case *ir.Aggregate:
		for i := range op.Keys {
			read(&op.Keys[i].Value, ir.Exact)
		}
		for i := range op.Weights {
			read(&op.Weights[i], ir.Exact)
		}
		if s.takesFirsts(op, d.Top) {
			return true
		}
		first := len(d.Readings)
		for _, c := range op.Calls {
			want := s.WantOf(c)
			if want == ir.Unread || want == ir.Summed && d.branched {
				d.Every = c.Func + "() reads each"
			} else if want == ir.Summed {
				d.Counter = op
			}
			for j := range c.Args {
				read(&c.Args[j], want)
			}
		}
		if d.Counter != nil {
			d.Readings = d.Readings[:first]
		}
		return true
	}
	var readAll func(op ir.Op)
	readAll = func(op ir.Op) {
		ir.Operands(op, func(e *ir.Expr) { read(e, ir.Exact) })
		ir.Blocks(op, func(b *ir.Block) {
			for _, inner := range *b {
				readAll(inner)
			}
		})
	}
	readAll(op)
	_, settled = op.(*ir.Distinct)
	return settled
}

// WantOf returns what an aggregate needs of the values of its argument, or ir.Unread if that is each as often as it comes.
func (o *Context) WantOf(c ir.AggregateCall) ir.Use {
	switch fold := o.FoldOf(c.Func); {
	case fold == builtin.FoldMin:
		return ir.Least
	case fold == builtin.FoldMax:
		return ir.Greatest
	case c.Distinct:
		return ir.Exact
	case fold != builtin.NoFold:
		return ir.Summed
	default:
		return ir.Unread
	}
}

// takesFirsts reports whether op is an Aggregate that keeps only the first row of each group, after a sort that may be nil.
func (o *Context) takesFirsts(op ir.Op, sort *ir.Sort) bool {
	a, ok := op.(*ir.Aggregate)
	return ok && len(a.Calls) > 0 && !slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool {
		if c.Func != irutil.FuncFirst {
			return true
		}
		// It skips nulls, so they must come last or not at all.
		f, leads := o.Infer(c.Args[0]), sort != nil && !sort.Keys[0].Descending && ir.Same(sort.Keys[0].Value, c.Args[0])
		return f.May(kinds.Unknown) && !f.Is(kinds.Path) && !leads
	})
}

func takesOne(op ir.Op) bool {
	limit, ok := op.(*ir.Limit)
	if !ok {
		return false
	}
	count, isConst := ir.IntConst(limit.Count)
	return isConst && count <= 1 && limit.Skip == nil
}

// StopsEarly reports whether the operators, and what follows their block, may ask for only some rows.
func StopsEarly(ops ir.Block, sc *Scope) bool {
	for ; ; ops, sc = sc.Rest, sc.Parent {
		for _, op := range ops[:min(len(ops), MaxLookahead)] {
			switch op.(type) {
			case *ir.Limit:
				return true
			case *ir.Aggregate, *ir.Sort, *ir.Barrier:
				return false
			}
		}
		if _, isOp := sc.Owner.(ir.Op); !isOp {
			return sc.Owner != nil
		}
	}
}

// isIdempotent reports whether op is a write that changes nothing when it is repeated, whatever comes between.
func isIdempotent(op ir.Op) bool {
	w, ok := op.(*ir.Write)
	if !ok || w.Action == ir.CreateNode || w.Action == ir.CreateEdge {
		return false
	}
	_, named := w.Args[0].(*ir.Var)
	return named && !slices.ContainsFunc(w.Args[1:], func(arg ir.Expr) bool {
		_, isConst := arg.(*ir.Const)
		_, isParam := arg.(*ir.Param)
		return !isConst && !isParam
	})
}

// ReadAfter reports whether a variable of the current block that matches may be read by ops, which end the block, or after them.
func (s *Site) ReadAfter(ops ir.Block, match func(*ir.Var) bool) (read bool) {
	for i, op := range ops {
		if i == MaxLookahead || irutil.ReadsAny(op, match) {
			return true
		}
		if _, hides := op.(*ir.Aggregate); hides {
			return false
		}
	}
	s.EachColumn(func(e *ir.Expr) { read = read || irutil.ReadsAny(*e, match) })
	switch owner := s.Scope.Owner.(type) {
	case nil, *ir.Exists:
		return read
	case *ir.Collect:
		return irutil.ReadsAny(owner.Value, match)
	default:
		return true
	}
}

// ReadOutside returns the variables that the program reads anywhere but in the given operators.
func (o *Context) ReadOutside(ops ...ir.Op) map[*ir.Var]bool {
	read := map[*ir.Var]bool{}
	o.Program.Inspect(func(n ir.Node) bool {
		if v, ok := n.(*ir.Var); ok {
			read[v] = true
		}
		op, isOp := n.(ir.Op)
		return !isOp || !slices.Contains(ops, op)
	})
	return read
}
