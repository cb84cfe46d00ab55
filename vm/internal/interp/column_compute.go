package interp

import (
	"math"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// The kernels that compute a column from others. Each has a typed loop for the usual kinds. Anything else, and any
// error, goes value by value through the same code as a scalar instruction, so the two cannot disagree.

func (s *search) compareColumns(number int32, x uint8, left, right int32) {
	a, b, selected := &s.columns[left], &s.columns[right], s.top.selected
	if a.kind != b.kind || !a.ordered(selected) || !b.ordered(selected) {
		if byID := a.kind == value.NodeKind || a.kind == value.EdgeKind; !byID || a.kind != b.kind || isa.RelationOf(x) > ir.Ne {
			s.compute(number, func(i int32) value.Value { return s.m.compare(x, a.at(i), b.at(i)) })
			return
		}
	}
	relation := isa.RelationOf(x)
	holds := [4]int64{int64(one(relation.Holds(0))), int64(one(relation.Holds(-1))), int64(one(relation.Holds(1)))}
	_, out := s.output(number, value.BoolKind)
	kind, as, bs := a.kind, a.bits, b.bits
	for _, i := range selected {
		p, q := ordinal(kind, as[i]), ordinal(kind, bs[i])
		out[i] = holds[(one(p < q)|one(p > q)<<1)&3]
	}
}

func (s *search) connectColumns(number, left, right int32, decisive bool) {
	a, b := &s.columns[left], &s.columns[right]
	if a.kind == value.BoolKind && b.kind == value.BoolKind { // a did not decide, or b would not have been computed
		_, out := s.output(number, value.BoolKind)
		widenInto(out, b.bits, s.top.selected)
		return
	}
	s.compute(number, func(i int32) value.Value {
		result, _ := connect(a.at(i), b.at(i), decisive)
		return result
	})
}

func (s *search) notColumn(number, source int32) {
	of := &s.columns[source]
	if of.kind != value.BoolKind {
		s.compute(number, func(i int32) value.Value { return not(of.at(i)) })
		return
	}
	_, out := s.output(number, value.BoolKind)
	for _, i := range s.top.selected {
		out[i] = 1 - of.bits[i]
	}
}

func (s *search) isNullColumn(number, source int32) {
	if of := &s.columns[source]; of.kind == boxed {
		s.compute(number, func(i int32) value.Value { return value.Bool(of.values[i].IsNull()) })
	} else {
		s.fillColumn(number, value.False)
	}
}

func (s *search) hasLabelColumn(number, source, label int32) {
	of := &s.columns[source]
	s.compute(number, func(i int32) value.Value { return s.m.hasLabel(of.at(i), label) })
}

// keepTrue narrows the selection by a column of truth values, or else of counts.
func (s *search) keepTrue(source int32, counts bool) bool {
	f, cond := s.top, &s.columns[source]
	if cond.kind != value.BoolKind && !counts {
		return f.keepIf(func(i int32) bool { return truth(cond.at(i)).IsTrue() })
	}
	room, n, bits := f.room(), 0, cond.bits
	for _, i := range f.selected {
		room[n] = i
		n += one(bits[i] != 0)
	}
	return f.narrowTo(n)
}

func (s *search) callColumns(number int32, c *isa.Call) {
	if len(c.Args) > 0 && len(c.Args) <= 2 && s.arithmeticColumn(number, c.Function.Name, &s.columns[c.Args[0]], &s.columns[c.Args[len(c.Args)-1]]) {
		return
	}
	args := make([]value.Value, len(c.Args))
	s.compute(number, func(i int32) value.Value {
		for j, source := range c.Args {
			args[j] = s.columns[source].at(i)
		}
		result := s.m.apply(c, args)
		check(s.m.budget.Afford(result.Size() * int64(len(s.top.selected)))) // the column holds them all at once
		return result
	})
}

// arithmeticColumn reports whether it had a typed loop for the function. If that has one operand, b is a.
func (s *search) arithmeticColumn(number int32, function string, a, b *column) bool {
	if !a.isNumeric() || !b.isNumeric() {
		return false
	}
	if a.kind == value.IntKind && b.kind == value.IntKind && function != "toFloat" {
		_, out := s.output(number, value.IntKind)
		return intArithmetic(function, out, a.bits, b.bits, s.top.selected)
	}
	var apply func(x, y float64) float64
	switch function {
	case ir.FuncAdd:
		apply = func(x, y float64) float64 { return x + y }
	case ir.FuncSubtract:
		apply = func(x, y float64) float64 { return x - y }
	case ir.FuncMultiply:
		apply = func(x, y float64) float64 { return x * y }
	case "divide":
		apply = func(x, y float64) float64 { return x / y }
	case "abs":
		apply = func(x, _ float64) float64 { return math.Abs(x) }
	case "toFloat":
		apply = func(x, _ float64) float64 { return x }
	default:
		return false
	}
	_, out := s.output(number, value.FloatKind)
	for _, i := range s.top.selected {
		out[i] = floatBits(apply(a.float(i), b.float(i)))
	}
	return true
}

func (c *column) float(i int32) float64 {
	if c.kind == value.IntKind {
		return float64(c.bits[i])
	}
	return floatOf(c.bits[i])
}

// intArithmetic reports false for another function, and where one of these might fail.
func intArithmetic(function string, out, a, b []int64, selected []int32) bool {
	var overflow int64 // its sign
	switch function {
	case ir.FuncAdd:
		for _, i := range selected {
			out[i] = a[i] + b[i]
			overflow |= (a[i] ^ out[i]) & (b[i] ^ out[i])
		}
	case ir.FuncSubtract:
		for _, i := range selected {
			out[i] = a[i] - b[i]
			overflow |= (a[i] ^ b[i]) & (a[i] ^ out[i])
		}
	case ir.FuncMultiply:
		for _, i := range selected {
			product, fits := multiplyInts(a[i], b[i])
			out[i], overflow = product, overflow|-int64(one(!fits))
		}
	case "divide", "modulo":
		for _, i := range selected {
			switch x, y := a[i], b[i]; {
			case y <= 0:
				return false
			case function == "divide":
				out[i] = x / y
			case uint64(x|y) <= math.MaxUint32: // a much quicker instruction
				out[i] = int64(uint32(x) % uint32(y))
			default:
				out[i] = x % y
			}
		}
	case "abs":
		for _, i := range selected {
			out[i] = max(a[i], -a[i])
			overflow |= out[i]
		}
	default:
		return false
	}
	return overflow >= 0
}

// branch is a selection split by a condition, so that each arm of a CASE is computed only where it applies.
type branch struct{ all, taken, rest []int32 }

func (s *search) branchOn(number, source int32, test isa.Branching) bool {
	f, b, cond := s.top, &s.branches[number], &s.columns[source]
	b.all, b.taken, b.rest = f.selected, sized(b.taken, len(f.selected)), sized(b.rest, len(f.selected))
	taken, rest := 0, 0
	for _, i := range f.selected {
		var holds bool
		switch {
		case test == isa.WhereNotNull:
			holds = cond.kind != boxed || !cond.values[i].IsNull()
		case cond.kind == value.BoolKind:
			holds = (cond.bits[i] != 0) == (test == isa.WhereTrue)
		default:
			v := truth(cond.at(i))
			holds = !v.IsUnknown() && v.IsTrue() == (test == isa.WhereTrue)
		}
		b.taken[taken], b.rest[rest] = i, i
		taken, rest = taken+one(holds), rest+one(!holds)
	}
	b.taken, b.rest = b.taken[:taken], b.rest[:rest]
	f.selected = b.taken
	return taken > 0
}

func (s *search) branchElse(number int32) bool {
	s.top.selected = s.branches[number].rest
	return len(s.top.selected) > 0
}

func (s *search) mergeBranch(number, first, second int32) {
	b := &s.branches[number]
	s.top.selected = b.all
	out, _ := s.output(number, undecided)
	for _, i := range b.taken {
		out.copyFrom(i, &s.columns[first], i)
	}
	for _, i := range b.rest {
		out.copyFrom(i, &s.columns[second], i)
	}
}
