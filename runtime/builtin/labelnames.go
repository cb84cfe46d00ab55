package builtin

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		declare("labelNames", labelNames, kinds.String|kinds.List).givesListOf(kinds.String),
		typed("soleType", soleType, kinds.List).gives(kinds.Any),
	)
}

// labelNames checks the value of a dynamic label, a name or a list of them, and gives it as a list.
func labelNames(env *Env, args []value.Value) (value.Value, error) {
	names := args[0]
	if names.Kind() != value.ListKind {
		names = value.List([]value.Value{names})
	}
	for _, name := range names.List() {
		if name.Kind() != value.StringKind {
			return value.Null, wrongKind("a dynamic label or type", kinds.String, name)
		}
		if name.Str() == "" {
			return value.Null, badArgument("a label or type cannot be empty")
		}
	}
	return names, env.spend(len(names.List()))
}

func soleType(_ *Env, args []value.Value) (value.Value, error) {
	names := args[0].List()
	if len(names) != 1 {
		return value.Null, badArgument("a new relationship needs exactly one type, not %d", len(names))
	}
	return names[0], nil
}
