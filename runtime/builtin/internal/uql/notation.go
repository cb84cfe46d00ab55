package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare("uqlNotation", func(env *fn.Env, args []value.Value) (value.Value, error) {
			w := uqlWriter{common.NewNotationWriter(env), ", "}
			w.value(args[0])
			return w.Result()
		}, kinds.Any).Gives(kinds.String).With(fn.Total|fn.ReadsGraph),
		fn.Typed("compactText", compactText, kinds.Any).Gives(kinds.String).With(fn.Total|fn.ReadsGraph),
	)
}

// compactText leaves a string as it is, and prints a list without spaces.
func compactText(env *fn.Env, args []value.Value) (value.Value, error) {
	if kinds.Scalar.Has(args[0].Kind()) {
		return value.String(common.CompactScalar(args[0])), nil
	}
	w := uqlWriter{common.NewNotationWriter(env), ","}
	w.value(args[0])
	return w.Result()
}

// A uqlWriter prints a node as ("A" :user {age: 30}) and an edge as [:road "A"->"B" {km: 4}].
type uqlWriter struct {
	common.NotationWriter
	comma string
}

func (w *uqlWriter) value(v value.Value) {
	switch kind := v.Kind(); {
	case v.IsUnknown():
		w.Write("NULL")
	case (kinds.Bool | kinds.Number).Has(kind):
		text := common.CompactScalar(v)
		if w.Write(text); kind == value.FloatKind && !strings.ContainsAny(text, ".eIN") {
			w.Write(".0")
		}
	case kinds.Scalar.Has(kind):
		w.quoted(common.CompactScalar(v))
	case kind == value.ListKind:
		w.Write("[")
		w.Each(len(v.List()), w.comma, func(i int) { w.value(v.List()[i]) })
		w.Write("]")
	case kind == value.MapKind:
		w.Entries(v.Entries(), w.comma, w.value)
	case kind == value.PathKind:
		w.Route(v, func(element value.Value) { w.element(element, false) })
	default:
		w.element(v, true)
	}
}

func (w *uqlWriter) quoted(text string) { w.Write(`"`, common.DoubleQuoteEscapes.Replace(text), `"`) }

func (w *uqlWriter) key(node value.Value) { w.quoted(value.KeyText(w.Env.Key(node))) }

// element prints a node or an edge. In a path an edge does without its ends.
func (w *uqlWriter) element(v value.Value, withEnds bool) {
	shut := "]"
	if v.Kind() == value.NodeKind {
		w.Write("(")
		w.key(v)
		for _, label := range w.Env.Labels(v) {
			w.Write(" :", common.QuotedName(label))
		}
		shut = ")"
	} else if w.Write("[:", common.QuotedName(w.Env.Type(v.Edge()))); withEnds {
		source, target := w.Env.Graph.Ends(v.Edge())
		w.Write(" ")
		w.key(value.Node(source))
		w.Write("->")
		w.key(value.Node(target))
	}
	properties, _ := w.Env.Properties(v)
	if properties = slices.DeleteFunc(properties, func(e value.Entry) bool { return e.Key == "_id" }); len(properties) > 0 {
		w.Write(" ")
		w.Entries(properties, w.comma, w.value)
	}
	w.Write(shut)
}
