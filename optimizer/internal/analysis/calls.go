package analysis

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

func (o *Context) inferCall(c *ir.Call) Fact {
	var buffer [3]Fact
	args, all := buffer[:0], Fact{NonNegative: true, Unmasked: true}
	for _, arg := range c.Args {
		f := o.Infer(arg)
		args, all = append(args, f), all.either(f)
	}
	if c.Func == ir.FuncCoalesce {
		return inferCoalesce(args)
	}
	f, known := inferFromArguments(c.Func, args)
	if !known {
		f = inferDeclared(o.Library.Function(c.Func), args)
	}
	if c.Func == ir.FuncSize || c.Func == ir.FuncLength || c.Func == ir.FuncID {
		f.bits = aSize.bits // they count what fits in memory
	}
	if all.May(kinds.Unknown) {
		f.Kinds |= kinds.Null
	}
	f.Origin = nil
	return f.failing(all.Fails)
}

// inferDeclared describes a call by what the library declares of the function, which may be nil.
func inferDeclared(function *builtin.Function, args []Fact) Fact {
	if function == nil {
		return anything.failing(true)
	}
	fits := function.Traits&builtin.Safe != 0
	for i, arg := range args {
		takes := function.Param(i)
		if function.Traits&builtin.Strict != 0 {
			takes |= kinds.Unknown
		}
		fits = fits && arg.Kinds.Within(takes)
	}
	return resultFact(function.Result).failing(!fits && function.Traits&builtin.Total == 0)
}

func resultFact(r builtin.Result) Fact {
	f := Fact{Kinds: cmp.Or(r.Kinds, kinds.Any), items: r.Items}
	f.NonNegative = r.NonNegative && !f.May(kinds.Float) // a float might be NaN
	return f
}

func inferCoalesce(args []Fact) Fact {
	f := Fact{NonNegative: true, Unmasked: true}
	for _, arg := range args {
		if f = f.either(arg); !arg.May(kinds.Null) {
			f.Kinds &^= kinds.Null
			break
		}
	}
	return f
}

// inferFromArguments describes a call whose result follows from what is known of its arguments, beyond what a
// declaration can say: the size of a number, or the pattern that an edge comes from. It supposes that none is null.
func inferFromArguments(name string, args []Fact) (_ Fact, known bool) {
	if len(args) == 0 {
		return Fact{}, false
	}
	first, last := args[0], args[len(args)-1]
	switch name {
	case ir.FuncAdd, ir.FuncSubtract, ir.FuncMultiply:
		if name == ir.FuncSubtract && last.Is(kinds.Number) && !first.Is(kinds.Number) {
			return Fact{Kinds: kinds.Number, Fails: true}, true // only a number can be less a number
		}
		return inferArithmetic(name, first, last)
	case irutil.FuncDivide, irutil.FuncModulo:
		f := Fact{Kinds: numberKinds(first, last), bits: first.bits, NonNegative: first.NonNegative}
		if name == irutil.FuncModulo && f.May(kinds.Float) {
			f.NonNegative = false // the remainder of infinity is NaN
		}
		return f, first.Is(kinds.Number) && last.nonZero && last.NonNegative
	case irutil.FuncAbs, irutil.FuncNegate:
		f := Fact{Kinds: first.Kinds & kinds.Number, bits: first.bits}
		f.NonNegative = name == irutil.FuncAbs && (first.NonNegative || !first.May(kinds.Float))
		return f, first.Is(kinds.Number) && first.Width() < 64
	case irutil.FuncToFloat:
		return Fact{Kinds: kinds.Float, NonNegative: first.NonNegative, magnitude: first.magnitude}, first.Is(kinds.Number)
	case ir.FuncRange:
		return inferRange(args), true
	case ir.FuncNodes:
		return Fact{Kinds: kinds.List, items: kinds.Node, Unmasked: first.Unmasked}, first.Is(kinds.Path)
	case ir.FuncEdges:
		return Fact{Kinds: kinds.List, items: kinds.Edge, Unmasked: first.Unmasked, Source: first.Source}, first.Is(kinds.Path)
	case ir.FuncPath:
		// The parts that patterns found are joined only in the order in which they touch.
		found := !slices.ContainsFunc(args[1:], func(part Fact) bool { return part.Source == nil })
		return Fact{Kinds: kinds.Path, Unmasked: first.Unmasked}, first.Is(kinds.Node) && found
	case ir.FuncIndex, ir.FuncHead, ir.FuncLast, ir.FuncSlice, irutil.FuncTail, irutil.FuncReverse, irutil.FuncToSet:
		return inferListCall(name, first, args[1:])
	default:
		return Fact{}, false
	}
}

// numberKinds returns the kinds that arithmetic on two numbers can give.
func numberKinds(a, b Fact) value.Kinds {
	if !a.May(kinds.Int) || !b.May(kinds.Int) {
		return kinds.Float
	}
	return (a.Kinds | b.Kinds) & kinds.Number
}

// inferRange does not count exceeding the memory limit as failing.
func inferRange(args []Fact) Fact {
	first, last := args[0], args[1]
	f := Fact{Kinds: kinds.List, items: kinds.Int, Fails: !first.Is(kinds.Int) || !last.Is(kinds.Int) || len(args) > 2 && (!args[2].nonZero || !args[2].Is(kinds.Int))}
	if first.bits > 0 && last.bits > 0 {
		f.bits = max(first.bits, last.bits)
	}
	return f
}

func inferListCall(name string, list Fact, positions []Fact) (_ Fact, known bool) {
	f := list
	if name == ir.FuncIndex || name == ir.FuncHead || name == ir.FuncLast {
		f = list.Item()
		f.Kinds |= kinds.Null
	}
	return f.failing(slices.ContainsFunc(positions, func(at Fact) bool { return !at.Is(kinds.Int) })), list.Is(kinds.List)
}

func inferArithmetic(name string, a, b Fact) (_ Fact, known bool) {
	f := Fact{Kinds: numberKinds(a, b), NonNegative: name != ir.FuncSubtract && a.NonNegative && b.NonNegative}
	if name == ir.FuncMultiply && !a.nonZero && !b.nonZero && f.May(kinds.Float) {
		f.NonNegative = false // zero times infinity is NaN
	}
	if f.May(kinds.Int) {
		width := max(a.bits, b.bits) + 1
		if name == ir.FuncMultiply {
			width = a.bits + b.bits
		}
		if f.Fails = a.bits == 0 || b.bits == 0 || width > 63; !f.Fails {
			f.bits = width
		}
	}
	return f, a.Is(value.Numbers) && b.Is(value.Numbers)
}

func (o *Context) inferAggregate(c ir.AggregateCall) Fact {
	fails := slices.ContainsFunc(c.Args, o.Fails)
	switch c.Func {
	case ir.FuncCount:
		return aSize.failing(fails)
	case ir.FuncCollect:
		return o.Infer(c.Args[0]).listOf()
	case irutil.FuncFirst:
		return Fact{Kinds: o.Infer(c.Args[0]).Kinds | kinds.Null, Fails: fails}
	}
	a := o.Library.Aggregate(c.Func)
	if a == nil {
		return anything.failing(true)
	}
	for i, arg := range c.Args {
		fails = fails || a.Traits&builtin.Total == 0 && (a.Traits&builtin.Safe == 0 || !o.Infer(arg).Kinds.Within(a.Param(i)|kinds.Unknown))
	}
	return resultFact(a.Result).failing(fails)
}

// FoldOf returns the plain aggregate that the named one agrees with.
func (o *Context) FoldOf(aggregate string) builtin.Fold {
	if a := o.Library.Aggregate(aggregate); a != nil {
		return a.Fold
	}
	return builtin.NoFold
}
