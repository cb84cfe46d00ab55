package builtin

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		declare("uqlNotation", func(env *Env, args []value.Value) (value.Value, error) {
			w := uqlWriter{textWriter{env: env}, ", "}
			w.value(args[0])
			return w.result()
		}, kinds.Any).gives(kinds.String).with(Total|ReadsGraph),
		typed("compactText", compactText, kinds.Any).gives(kinds.String).with(Total|ReadsGraph),
	)
}

// compactText leaves a string as it is, and prints a list without spaces.
func compactText(env *Env, args []value.Value) (value.Value, error) {
	if kinds.Scalar.Has(args[0].Kind()) {
		return value.String(compactScalar(args[0])), nil
	}
	w := uqlWriter{textWriter{env: env}, ","}
	w.value(args[0])
	return w.result()
}

// compactScalar prints a float as C's %.15g does.
func compactScalar(v value.Value) string {
	switch {
	case v.Kind() == value.FloatKind:
		return strings.TrimPrefix(strconv.FormatFloat(v.Float(), 'g', 15, 64), "+")
	case v.Kind().IsInstant():
		return v.Time().Format(instantLayouts[v.Kind()])
	}
	return scalarText(v)
}

var instantLayouts = map[value.Kind]string{
	value.DateKind:          "2006-01-02",
	value.LocalTimeKind:     "15:04:05.999999999",
	value.ZonedTimeKind:     "15:04:05.999999999-0700",
	value.LocalDateTimeKind: "2006-01-02 15:04:05.999999999",
	value.ZonedDateTimeKind: "2006-01-02 15:04:05.999999999-0700",
}

// A uqlWriter prints a node as ("A" :user {age: 30}) and an edge as [:road "A"->"B" {km: 4}].
type uqlWriter struct {
	textWriter
	comma string
}

var uqlEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

func (w *uqlWriter) value(v value.Value) {
	switch kind := v.Kind(); {
	case v.IsUnknown():
		w.write("NULL")
	case (kinds.Bool | kinds.Number).Has(kind):
		text := compactScalar(v)
		if w.write(text); kind == value.FloatKind && !strings.ContainsAny(text, ".eIN") {
			w.write(".0")
		}
	case kinds.Scalar.Has(kind):
		w.quoted(compactScalar(v))
	case kind == value.ListKind:
		w.write("[")
		w.each(len(v.List()), w.comma, func(i int) { w.value(v.List()[i]) })
		w.write("]")
	case kind == value.MapKind:
		w.entries(v.Entries(), w.comma, w.value)
	case kind == value.PathKind:
		w.route(v, func(element value.Value) { w.element(element, false) })
	default:
		w.element(v, true)
	}
}

func (w *uqlWriter) quoted(text string) { w.write(`"`, uqlEscapes.Replace(text), `"`) }

func (w *uqlWriter) key(node value.Value) { w.quoted(value.KeyText(w.env.Key(node))) }

// element prints a node or an edge. In a path an edge does without its ends.
func (w *uqlWriter) element(v value.Value, withEnds bool) {
	shut := "]"
	if v.Kind() == value.NodeKind {
		w.write("(")
		w.key(v)
		for _, label := range w.env.Labels(v) {
			w.write(" :", cypherName(label))
		}
		shut = ")"
	} else if w.write("[:", cypherName(w.env.Type(v.Edge()))); withEnds {
		source, target := w.env.Graph.Ends(v.Edge())
		w.write(" ")
		w.key(value.Node(source))
		w.write("->")
		w.key(value.Node(target))
	}
	properties, _ := w.env.Properties(v)
	if properties = slices.DeleteFunc(properties, func(e value.Entry) bool { return e.Key == "_id" }); len(properties) > 0 {
		w.write(" ")
		w.entries(properties, w.comma, w.value)
	}
	w.write(shut)
}
