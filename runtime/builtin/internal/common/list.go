package common

import (
	"slices"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare(ir.FuncIn, fn.Binary(MemberBy(ir.ThreeValued)), kinds.Any, kinds.List|kinds.Unknown).Gives(kinds.Bool|kinds.Null).With(fn.Safe),
		fn.Declare(ir.FuncIndex, fn.Binary(Subscript), Indexable, kinds.Int|kinds.String).Gives(kinds.Any).With(fn.Strict|fn.ReadsGraph),
		fn.Declare(ir.FuncRange, integerRange, kinds.Int, kinds.Int, kinds.Int).Optional(1).GivesListOf(kinds.Int).With(fn.Strict),
		fn.Typed("a slice", SliceList, kinds.List, kinds.Int, kinds.Int).As(ir.FuncSlice).Optional(1).Gives(kinds.List).With(fn.Safe),
		fn.Typed(ir.FuncSize, sizeOf, kinds.List|kinds.String|kinds.Map|kinds.Path).Gives(kinds.Int).NonNegative().With(fn.Safe),
		fn.Typed(ir.FuncHead, fn.Unary(func(list value.Value) value.Value { return itemAt(list.List(), 0) }), kinds.List).Gives(kinds.Any).With(fn.Safe),
		fn.Typed(ir.FuncLast, fn.Unary(func(list value.Value) value.Value { return itemAt(list.List(), -1) }), kinds.List).Gives(kinds.Any).With(fn.Safe),
		fn.Typed("tail", listTail, kinds.List).Gives(kinds.List).With(fn.Safe),
		fn.Typed("isEmpty", fn.Unary(hasNothing), kinds.List|kinds.String|kinds.Map).Gives(kinds.Bool).With(fn.Safe),
		fn.Typed("reverse", reverseItems, kinds.List|kinds.String).Gives(kinds.List|kinds.String).With(fn.Safe),
	)
}

// Indexable are the kinds that take a subscript.
const Indexable = kinds.List | kinds.Keyed | kinds.Temporal

// MemberBy returns the operator IN under the given rules of comparison.
func MemberBy(rules ir.Rules) fn.Operator {
	return func(env *fn.Env, item, list value.Value) (value.Value, error) {
		return IsMember(env, rules, item, list)
	}
}

// IsMember is not Strict, because nothing is in the empty list, not even null.
func IsMember(env *fn.Env, rules ir.Rules, item, list value.Value) (value.Value, error) {
	if list.IsUnknown() {
		return value.Null, nil
	}
	if list.Kind() != value.ListKind {
		return value.Null, fn.WrongKind("IN", kinds.List, list)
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
		if err := env.Visit(candidate); err != nil {
			return value.Null, err
		}
	}
	return result, nil
}

// Subscript is of[index]. A negative index counts from the end.
func Subscript(env *fn.Env, of, index value.Value) (value.Value, error) {
	switch {
	case of.Kind() == value.ListKind && index.Kind() == value.IntKind:
		return itemAt(of.List(), index.Int()), nil
	case of.Kind() == value.ListKind:
		return value.Null, fn.WrongKind("the index of a list", kinds.Int, index)
	case !Indexable.Has(of.Kind()):
		return value.Null, fn.WrongKind("[]", kinds.List|kinds.Map|kinds.Element, of)
	case index.Kind() != value.StringKind:
		return value.Null, fn.WrongKind("the index of "+fn.WithArticle(of.Kind()), kinds.String, index)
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

// SliceList takes a list, a start and an optional end, which is left out.
func SliceList(env *fn.Env, args []value.Value) (value.Value, error) {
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
	return value.List(items), env.Spend(len(items))
}

func listTail(env *fn.Env, args []value.Value) (value.Value, error) {
	return SliceList(env, []value.Value{args[0], value.Int(1)})
}

func integerRange(env *fn.Env, args []value.Value) (value.Value, error) {
	bounds := [3]int64{2: 1}
	for i, arg := range args {
		if arg.Kind() != value.IntKind {
			return value.Null, fn.BadArgument("range expects integers, not %s", fn.WithArticle(arg.Kind()))
		}
		bounds[i] = arg.Int()
	}
	first, last, step := bounds[0], bounds[1], bounds[2]
	var steps uint64 // unsigned, because the ends may be further apart than any int64
	switch {
	case step == 0:
		return value.Null, fn.BadArgument("the step of a range cannot be 0")
	case step > 0 && first <= last:
		steps = uint64(last-first) / uint64(step)
	case step < 0 && first >= last:
		steps = uint64(first-last) / uint64(-step)
	default:
		return value.List(nil), nil
	}
	count := int64(min(steps, fn.LargestValue)) + 1
	if err := env.Afford(count, value.Bytes); err != nil {
		return value.Null, err
	}
	items := make([]value.Value, count)
	for i := range items {
		if err := env.Spend(1); err != nil {
			return value.Null, err
		}
		items[i] = value.Int(first + int64(i)*step)
	}
	return value.List(items), nil
}

func sizeOf(env *fn.Env, args []value.Value) (value.Value, error) {
	switch v := args[0]; v.Kind() {
	case value.StringKind:
		return value.Int(int64(utf8.RuneCountInString(v.Str()))), env.Visit(v)
	case value.PathKind:
		return pathLength(v), nil
	default:
		return value.Int(int64(len(v.List()) + len(v.Entries()))), nil
	}
}

func hasNothing(v value.Value) value.Value {
	return value.Bool(len(v.List())+len(v.Entries())+len(v.Str()) == 0)
}

func reverseItems(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Produce(args[0].Size()); err != nil {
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
		if err := env.Spend(1); err != nil {
			return value.Null, err
		}
	}
	return value.String(string(reversed)), nil
}
