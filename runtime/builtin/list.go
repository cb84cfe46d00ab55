package builtin

import (
	"slices"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		declare(ir.FuncIn, binary(memberBy(ir.ThreeValued)), kinds.Any, kinds.List|kinds.Unknown).gives(kinds.Bool|kinds.Null).with(Safe),
		declare(ir.FuncIndex, binary(subscript), indexable, kinds.Int|kinds.String).gives(kinds.Any).with(Strict|ReadsGraph),
		declare(ir.FuncRange, integerRange, kinds.Int, kinds.Int, kinds.Int).optional(1).givesListOf(kinds.Int).with(Strict),
		typed("a slice", sliceList, kinds.List, kinds.Int, kinds.Int).as(ir.FuncSlice).optional(1).gives(kinds.List).with(Safe),
		typed(ir.FuncSize, sizeOf, kinds.List|kinds.String|kinds.Map|kinds.Path).gives(kinds.Int).nonNegative().with(Safe),
		typed(ir.FuncHead, unary(func(list value.Value) value.Value { return itemAt(list.List(), 0) }), kinds.List).gives(kinds.Any).with(Safe),
		typed(ir.FuncLast, unary(func(list value.Value) value.Value { return itemAt(list.List(), -1) }), kinds.List).gives(kinds.Any).with(Safe),
		typed("tail", listTail, kinds.List).gives(kinds.List).with(Safe),
		typed("isEmpty", unary(hasNothing), kinds.List|kinds.String|kinds.Map).gives(kinds.Bool).with(Safe),
		typed("reverse", reverseItems, kinds.List|kinds.String).gives(kinds.List|kinds.String).with(Safe),
	)
}

// indexable are the kinds that take a subscript.
const indexable = kinds.List | kinds.Keyed | kinds.Temporal

// asItems returns the items of a list, or else v alone.
func asItems(v value.Value) []value.Value {
	if v.Kind() == value.ListKind {
		return v.List()
	}
	return []value.Value{v}
}

func memberBy(rules ir.Rules) func(env *Env, item, list value.Value) (value.Value, error) {
	return func(env *Env, item, list value.Value) (value.Value, error) { return isMember(env, rules, item, list) }
}

// isMember is not Strict, because nothing is in the empty list, not even null.
func isMember(env *Env, rules ir.Rules, item, list value.Value) (value.Value, error) {
	if list.IsUnknown() {
		return value.Null, nil
	}
	if list.Kind() != value.ListKind {
		return value.Null, wrongKind("IN", kinds.List, list)
	}
	result := value.False
	for _, candidate := range list.List() {
		same := equality(rules, item, candidate)
		if same.IsTrue() {
			return same, nil
		}
		if same.IsNull() {
			result = same
		}
		if err := env.visit(candidate); err != nil {
			return value.Null, err
		}
	}
	return result, nil
}

func subscript(env *Env, of, index value.Value) (value.Value, error) {
	switch {
	case of.Kind() == value.ListKind && index.Kind() == value.IntKind:
		return itemAt(of.List(), index.Int()), nil
	case of.Kind() == value.ListKind:
		return value.Null, wrongKind("the index of a list", kinds.Int, index)
	case !indexable.Has(of.Kind()):
		return value.Null, wrongKind("[]", kinds.List|kinds.Map|kinds.Element, of)
	case index.Kind() != value.StringKind:
		return value.Null, wrongKind("the index of "+aOrAn(of.Kind()), kinds.String, index)
	default:
		return env.Property(of, index.Str())
	}
}

func itemAt(items []value.Value, i int64) value.Value {
	if i < 0 {
		i += int64(len(items))
	}
	if i < 0 || i >= int64(len(items)) {
		return value.Null
	}
	return items[i]
}

func sliceList(env *Env, args []value.Value) (value.Value, error) {
	items := args[0].List()
	size := int64(len(items))
	bounds := [2]int64{0, size}
	for i, bound := range args[1:] {
		at := bound.Int()
		if at < 0 {
			at += size
		}
		bounds[i] = max(0, min(at, size))
	}
	items = items[bounds[0]:max(bounds[0], bounds[1])]
	return value.List(items), env.spend(len(items))
}

func listTail(env *Env, args []value.Value) (value.Value, error) {
	return sliceList(env, []value.Value{args[0], value.Int(1)})
}

func integerRange(env *Env, args []value.Value) (value.Value, error) {
	bounds := [3]int64{2: 1}
	for i, arg := range args {
		if arg.Kind() != value.IntKind {
			return value.Null, badArgument("range expects integers, not %s", aOrAn(arg.Kind()))
		}
		bounds[i] = arg.Int()
	}
	first, last, step := bounds[0], bounds[1], bounds[2]
	var steps uint64 // unsigned, because the ends may be further apart than any int64
	switch {
	case step == 0:
		return value.Null, badArgument("the step of a range cannot be 0")
	case step > 0 && first <= last:
		steps = uint64(last-first) / uint64(step)
	case step < 0 && first >= last:
		steps = uint64(first-last) / uint64(-step)
	default:
		return value.List(nil), nil
	}
	count := int64(min(steps, largestValue)) + 1
	if err := env.afford(count, value.Bytes); err != nil {
		return value.Null, err
	}
	items := make([]value.Value, count)
	for i := range items {
		if err := env.spend(1); err != nil {
			return value.Null, err
		}
		items[i] = value.Int(first + int64(i)*step)
	}
	return value.List(items), nil
}

func sizeOf(env *Env, args []value.Value) (value.Value, error) {
	switch v := args[0]; v.Kind() {
	case value.StringKind:
		return value.Int(int64(utf8.RuneCountInString(v.Str()))), env.visit(v)
	case value.PathKind:
		return pathLength(v), nil
	default:
		return value.Int(int64(len(v.List()) + len(v.Entries()))), nil
	}
}

func hasNothing(v value.Value) value.Value {
	return value.Bool(len(v.List())+len(v.Entries())+len(v.Str()) == 0)
}

func reverseItems(env *Env, args []value.Value) (value.Value, error) {
	if err := env.produce(args[0].Size()); err != nil {
		return value.Null, err
	}
	if args[0].Kind() == value.ListKind {
		items := slices.Clone(args[0].List())
		slices.Reverse(items)
		return value.List(items), nil
	}
	text := args[0].Str()
	reversed := make([]byte, 0, len(text))
	for text != "" {
		_, width := utf8.DecodeLastRuneInString(text)
		reversed, text = append(reversed, text[len(text)-width:]...), text[:len(text)-width]
		if err := env.spend(1); err != nil {
			return value.Null, err
		}
	}
	return value.String(string(reversed)), nil
}
