package cypher

import (
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(fn.Declare("cypherNotation", func(env *fn.Env, args []value.Value) (value.Value, error) {
		w := cypherWriter{common.NewNotationWriter(env)}
		w.value(args[0])
		return w.Result()
	}, kinds.Any).Gives(kinds.String).With(fn.Total | fn.ReadsGraph))
}

// A cypherWriter prints values as openCypher's TCK does.
type cypherWriter struct{ common.NotationWriter }

var cypherEscapes = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

func (w *cypherWriter) value(v value.Value) {
	switch kind := v.Kind(); {
	case v.IsUnknown():
		w.Write("null")
	case (kinds.Bool | kinds.Number).Has(kind):
		w.Write(v.String())
	case kinds.Scalar.Has(kind):
		w.Write("'", cypherEscapes.Replace(common.ScalarText(v)), "'")
	case kind == value.ListKind:
		w.Write("[")
		w.Each(len(v.List()), ", ", func(i int) { w.value(v.List()[i]) })
		w.Write("]")
	case kind == value.MapKind:
		w.Entries(v.Entries(), ", ", w.value)
	case kind == value.NodeKind:
		w.element("(", v, w.Env.Labels(v), ")")
	case kind == value.EdgeKind:
		w.element("[", v, []string{w.Env.Type(v.Edge())}, "]")
	default:
		w.Route(v, w.value)
	}
}

func (w *cypherWriter) element(open string, element value.Value, labels []string, shut string) {
	w.Write(open)
	for _, label := range labels {
		w.Write(":", common.QuotedName(label))
	}
	if properties, _ := w.Env.Properties(element); len(properties) > 0 {
		if len(labels) > 0 {
			w.Write(" ")
		}
		w.Entries(properties, ", ", w.value)
	}
	w.Write(shut)
}
