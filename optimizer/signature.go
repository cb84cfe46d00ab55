package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// The functions that the optimizer knows beside those that ir names.
const (
	funcReverse   = "reverse"
	funcToSet     = "toSet"
	funcTail      = "tail"
	funcType      = "type"
	funcStartNode = "startNode"
	funcEndNode   = "endNode"
	funcLabels    = "labels"
	funcElementID = "elementId"
	funcToInteger = "toInteger"
)

// signature is a function of one argument that cannot fail on the kinds that it takes.
type signature struct {
	takes value.Kinds
	gives fact
}

var signatures = map[string]signature{
	ir.FuncSize:    {aList | aMap | text | path, aSize},
	ir.FuncLength:  {path, aSize},
	ir.FuncID:      {node | edge, aSize},
	ir.FuncKey:     {node, fact{kinds: integer | text}},
	ir.FuncKeyText: {node, fact{kinds: text}},
	funcElementID:  {node | edge, fact{kinds: text}},
	funcType:       {edge, fact{kinds: text}},
	funcLabels:     {node, fact{kinds: aList, items: text}},
	funcStartNode:  {edge, fact{kinds: node}},
	funcEndNode:    {edge, fact{kinds: node}},
}

func (o *optimizer) judgeCall(c *ir.Call) fact {
	var buffer [3]fact
	args, all := buffer[:0], fact{natural: true, bare: true}
	for _, arg := range c.Args {
		f := o.judge(arg)
		args, all = append(args, f), all.either(f)
	}
	if c.Func == ir.FuncCoalesce {
		return judgeCoalesce(args)
	}
	f, known := judgeKnownCall(c.Func, args)
	if !known {
		function := o.Library.Function(c.Func)
		f = anything.failing(function == nil || function.Traits&builtin.Total == 0)
	}
	if all.may(unknown) {
		f.kinds |= null
	}
	f.origin = nil
	return f.failing(all.fails)
}

func judgeCoalesce(args []fact) fact {
	f := fact{natural: true, bare: true}
	for _, arg := range args {
		if f = f.either(arg); !arg.may(null) {
			f.kinds &^= null
			break
		}
	}
	return f
}

// judgeKnownCall describes the result of a call, supposing that no argument is null.
func judgeKnownCall(name string, args []fact) (_ fact, known bool) {
	if len(args) == 0 {
		return fact{}, false
	}
	first, last := args[0], args[len(args)-1]
	switch name {
	case ir.FuncAdd, ir.FuncSubtract, "multiply":
		return judgeArithmetic(name, first, last)
	case "divide":
		kinds := (first.kinds | last.kinds) & value.Numbers
		if !first.may(integer) || !last.may(integer) {
			kinds = float
		}
		return fact{kinds: kinds, natural: first.natural}, first.is(value.Numbers) && last.nonZero && last.natural
	case "toFloat":
		return fact{kinds: float, natural: first.natural}, first.is(value.Numbers)
	case ir.FuncIn:
		return aTruth.failing(!last.is(aList)), true
	case ir.FuncDistinctEdges, "startsWith", "endsWith", "contains":
		return aTruth, true
	case ir.FuncRange:
		return judgeRange(args), true
	case ir.FuncNodes:
		return fact{kinds: aList, items: node, bare: first.bare, fails: !first.is(path)}, true
	case ir.FuncEdges:
		return fact{kinds: aList, items: edge, bare: first.bare, source: first.source, fails: !first.is(path)}, true
	case ir.FuncPath:
		// The parts that patterns found are joined only in the order in which they touch.
		found := !slices.ContainsFunc(args[1:], func(part fact) bool { return part.source == nil })
		return fact{kinds: path, bare: first.bare, fails: !first.is(node) || !found}, true
	case ir.FuncIndex, ir.FuncHead, ir.FuncLast, ir.FuncSlice, funcTail, funcReverse, funcToSet:
		return judgeListCall(name, first, args[1:])
	}
	s, known := signatures[name]
	return s.gives.failing(!first.is(s.takes)), known
}

// judgeRange does not count exceeding the memory limit as failing.
func judgeRange(args []fact) fact {
	first, last := args[0], args[1]
	f := fact{kinds: aList, items: integer, fails: !first.is(integer) || !last.is(integer) || len(args) > 2 && (!args[2].nonZero || !args[2].is(integer))}
	if first.bits > 0 && last.bits > 0 {
		f.bits = max(first.bits, last.bits)
	}
	return f
}

func judgeListCall(name string, list fact, positions []fact) (_ fact, known bool) {
	f := list
	if name == ir.FuncIndex || name == ir.FuncHead || name == ir.FuncLast {
		f = list.item()
		f.kinds |= null
	}
	return f.failing(slices.ContainsFunc(positions, func(at fact) bool { return !at.is(integer) })), list.is(aList)
}

func judgeArithmetic(name string, a, b fact) (_ fact, known bool) {
	f := fact{kinds: (a.kinds | b.kinds) & value.Numbers, natural: name != ir.FuncSubtract && a.natural && b.natural}
	if name == "multiply" && !a.nonZero && !b.nonZero && f.may(float) {
		f.natural = false // zero times infinity is NaN
	}
	if !a.may(integer) || !b.may(integer) {
		f.kinds = float
	} else {
		width := max(a.bits, b.bits) + 1
		if name == "multiply" {
			width = a.bits + b.bits
		}
		if f.fails = a.bits == 0 || b.bits == 0 || width > 63; !f.fails {
			f.bits = width
		}
	}
	return f, a.is(value.Numbers) && b.is(value.Numbers)
}

func (o *optimizer) judgeAggregate(c ir.AggregateCall) fact {
	fails := slices.ContainsFunc(c.Args, o.fails)
	switch c.Func {
	case ir.FuncCount:
		return aSize.failing(fails)
	case ir.FuncCollect:
		return o.judge(c.Args[0]).listOf()
	default:
		return anything.failing(true)
	}
}

// foldOf returns the plain aggregate that the named one agrees with.
func (o *optimizer) foldOf(aggregate string) builtin.Fold {
	if a := o.Library.Aggregate(aggregate); a != nil {
		return a.Fold
	}
	return builtin.NoFold
}
