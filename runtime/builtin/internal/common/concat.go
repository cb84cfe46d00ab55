package common

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(fn.Typed("concatenation", fn.Binary(concat), kinds.String|kinds.List, kinds.String|kinds.List).As("concat").Gives(kinds.String | kinds.List))
}

// copyPiece is how many items or bytes are copied between looks at the budget.
const copyPiece = 1 << 15

func concat(env *fn.Env, a, b value.Value) (value.Value, error) {
	if a.Kind() != b.Kind() {
		return value.Null, wrongOperands("||", a, b)
	}
	return Add(env, a, b)
}

// concatLists joins two values, each a list or a single item.
func concatLists(env *fn.Env, a, b value.Value) (value.Value, error) {
	if err := env.Afford(a.Size()+b.Size(), 1); err != nil {
		return value.Null, err
	}
	parts := [][]value.Value{fn.AsItems(a), fn.AsItems(b)}
	items := make([]value.Value, 0, len(parts[0])+len(parts[1]))
	for _, part := range parts {
		for piece := range slices.Chunk(part, copyPiece) {
			if err := env.Spend(len(piece)); err != nil {
				return value.Null, err
			}
			items = append(items, piece...)
		}
	}
	return value.List(items), nil
}

func concatTexts(env *fn.Env, a, b string) (value.Value, error) {
	if err := env.Afford(int64(len(a)+len(b)), 1); err != nil {
		return value.Null, err
	}
	var text strings.Builder
	text.Grow(len(a) + len(b))
	for _, rest := range []string{a, b} {
		for rest != "" {
			n := min(copyPiece, len(rest))
			if err := env.Spend(n / fn.BytesPerStep); err != nil {
				return value.Null, err
			}
			text.WriteString(rest[:n])
			rest = rest[n:]
		}
	}
	return value.String(text.String()), nil
}
