package builtin

import (
	"strings"
	"unicode"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(declare("cypherNotation", func(env *Env, args []value.Value) (value.Value, error) {
		w := cypherWriter{textWriter{env: env}}
		w.value(args[0])
		return w.result()
	}, kinds.Any).gives(kinds.String).with(Total | ReadsGraph))
}

// A cypherWriter prints values as openCypher's TCK does.
type cypherWriter struct{ textWriter }

var cypherEscapes = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

func (w *cypherWriter) value(v value.Value) {
	switch kind := v.Kind(); {
	case v.IsUnknown():
		w.write("null")
	case (kinds.Bool | kinds.Number).Has(kind):
		w.write(v.String())
	case kinds.Scalar.Has(kind):
		w.write("'", cypherEscapes.Replace(scalarText(v)), "'")
	case kind == value.ListKind:
		w.write("[")
		w.each(len(v.List()), ", ", func(i int) { w.value(v.List()[i]) })
		w.write("]")
	case kind == value.MapKind:
		w.entries(v.Entries(), ", ", w.value)
	case kind == value.NodeKind:
		w.element("(", v, w.env.Labels(v), ")")
	case kind == value.EdgeKind:
		w.element("[", v, []string{w.env.Type(v.Edge())}, "]")
	default:
		w.route(v, w.value)
	}
}

func (w *textWriter) entries(entries []value.Entry, comma string, write func(value.Value)) {
	w.write("{")
	w.each(len(entries), comma, func(i int) {
		w.write(cypherName(entries[i].Key), ": ")
		write(entries[i].Value)
	})
	w.write("}")
}

func (w *cypherWriter) element(open string, element value.Value, labels []string, shut string) {
	w.write(open)
	for _, label := range labels {
		w.write(":", cypherName(label))
	}
	if properties, _ := w.env.Properties(element); len(properties) > 0 {
		if len(labels) > 0 {
			w.write(" ")
		}
		w.entries(properties, ", ", w.value)
	}
	w.write(shut)
}

// route prints a path as its elements with arrows between them.
func (w *textWriter) route(path value.Value, element func(value.Value)) {
	route, view := path.Route(), path.View()
	w.write("<")
	element(value.Node(route.Nodes[0]).Through(view))
	w.each(len(route.Edges), "", func(i int) {
		before, after := "-", "->"
		if source, _ := w.env.Graph.Ends(route.Edges[i]); source != route.Nodes[i] {
			before, after = "<-", "-"
		}
		w.write(before)
		element(value.Edge(route.Edges[i]).Through(view))
		w.write(after)
		element(value.Node(route.Nodes[i+1]).Through(view))
	})
	w.write(">")
}

// cypherName puts backticks round a name that is not a plain word.
func cypherName(name string) string {
	plain := name != ""
	for i, r := range name {
		plain = plain && (r == '_' || unicode.IsLetter(r) || i > 0 && unicode.IsDigit(r))
	}
	if plain {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}
