package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(fn.Typed("orderedSet", orderedSet, kinds.Any).Gives(kinds.List).With(fn.Total))
}

// orderedSet makes a value.Set of the items of a list, or of any other value alone.
func orderedSet(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Produce(args[0].Size()); err != nil {
		return value.Null, err
	}
	items := slices.Clone(fn.AsItems(args[0]))
	if err := common.SortValues(env, items); err != nil {
		return value.Null, err
	}
	return value.Set(slices.CompactFunc(items, value.Equivalent)), nil
}
