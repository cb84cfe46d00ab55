package common

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// A NotationWriter prints the parts of values that all dialects print alike.
type NotationWriter struct{ fn.TextWriter }

// NewNotationWriter returns an empty writer.
func NewNotationWriter(env *fn.Env) NotationWriter { return NotationWriter{fn.NewTextWriter(env)} }

// Entries prints a map.
func (w *NotationWriter) Entries(entries []value.Entry, comma string, write func(value.Value)) {
	w.Write("{")
	w.Each(len(entries), comma, func(i int) {
		w.Write(QuotedName(entries[i].Key), ": ")
		write(entries[i].Value)
	})
	w.Write("}")
}

// Route prints a path as its elements with arrows between them.
func (w *NotationWriter) Route(path value.Value, element func(value.Value)) {
	route, view := path.Route(), path.View()
	w.Write("<")
	element(value.Node(route.Nodes[0]).Through(view))
	w.Each(len(route.Edges), "", func(i int) {
		before, after := "-", "->"
		if source, _ := w.Env.Graph.Ends(route.Edges[i]); source != route.Nodes[i] {
			before, after = "<-", "-"
		}
		w.Write(before)
		element(value.Edge(route.Edges[i]).Through(view))
		w.Write(after)
		element(value.Node(route.Nodes[i+1]).Through(view))
	})
	w.Write(">")
}

// QuotedName puts backticks round a name that is not a plain word.
func QuotedName(name string) string {
	plain := name != ""
	for i, r := range name {
		plain = plain && (r == '_' || unicode.IsLetter(r) || i > 0 && unicode.IsDigit(r))
	}
	if plain {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

// DoubleQuoteEscapes prepares a string to stand between double quotes.
var DoubleQuoteEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

// CompactScalar prints a float as C's %.15g does.
func CompactScalar(v value.Value) string {
	switch {
	case v.Kind() == value.FloatKind:
		return strings.TrimPrefix(strconv.FormatFloat(v.Float(), 'g', 15, 64), "+")
	case v.Kind().IsInstant():
		return v.Time().Format(instantLayouts[v.Kind()])
	}
	return ScalarText(v)
}

var instantLayouts = map[value.Kind]string{
	value.DateKind:          "2006-01-02",
	value.LocalTimeKind:     "15:04:05.999999999",
	value.ZonedTimeKind:     "15:04:05.999999999-0700",
	value.LocalDateTimeKind: "2006-01-02 15:04:05.999999999",
	value.ZonedDateTimeKind: "2006-01-02 15:04:05.999999999-0700",
}
