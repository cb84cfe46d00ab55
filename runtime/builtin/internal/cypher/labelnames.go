package cypher

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare("labelNames", labelNames, kinds.String|kinds.List).GivesListOf(kinds.String),
		fn.Typed("soleType", soleType, kinds.List).Gives(kinds.Any),
	)
}

// labelNames checks the value of a dynamic label, a name or a list of them, and gives it as a list.
func labelNames(env *fn.Env, args []value.Value) (value.Value, error) {
	names := args[0]
	if names.Kind() != value.ListKind {
		names = value.List([]value.Value{names})
	}
	for _, name := range names.List() {
		if name.Kind() != value.StringKind {
			return value.Null, fn.WrongKind("a dynamic label or type", kinds.String, name)
		}
		if name.Str() == "" {
			return value.Null, fn.BadArgument("a label or type cannot be empty")
		}
	}
	return names, env.Spend(len(names.List()))
}

func soleType(_ *fn.Env, args []value.Value) (value.Value, error) {
	names := args[0].List()
	if len(names) != 1 {
		return value.Null, fn.BadArgument("a new relationship needs exactly one type, not %d", len(names))
	}
	return names[0], nil
}
