package ngql

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare("consoleNotation", consoleNotation, kinds.Any).Gives(kinds.String).With(fn.Total|fn.ReadsGraph),
		fn.Typed("consoleText", consoleText, kinds.Any).Gives(kinds.String).With(fn.Total|fn.ReadsGraph),
	)
}

func consoleNotation(env *fn.Env, args []value.Value) (value.Value, error) {
	w := consoleWriter{common.NewNotationWriter(env)}
	w.value(args[0])
	return w.Result()
}

// consoleText is consoleNotation, but leaves a string as it is.
func consoleText(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() == value.StringKind {
		return args[0], nil
	}
	return consoleNotation(env, args)
}

// A consoleWriter prints values as NebulaGraph's console does.
type consoleWriter struct{ common.NotationWriter }

func (w *consoleWriter) value(v value.Value) {
	switch v.Kind() {
	case value.NullKind:
		w.Write(cmp.Or(v.Reason(), "__NULL__"))
	case value.EmptyKind:
		w.Write("EMPTY")
	case value.StringKind:
		w.Write(`"`, common.DoubleQuoteEscapes.Replace(v.Str()), `"`)
	case value.ListKind:
		brackets := "[]"
		if v.IsSet() {
			brackets = "{}"
		}
		w.Write(brackets[:1])
		w.Each(len(v.List()), ", ", func(i int) { w.value(v.List()[i]) })
		w.Write(brackets[1:])
	case value.MapKind:
		w.Entries(v.Entries(), ", ", w.value)
	case value.NodeKind:
		w.vertex(v)
	case value.EdgeKind:
		w.edge(v, true)
	case value.PathKind:
		w.Route(v, func(element value.Value) {
			if element.Kind() == value.NodeKind {
				w.vertex(element)
			} else {
				w.edge(element, false)
			}
		})
	default:
		w.Write(consoleScalar(v))
	}
}

// consoleScalar prints a printable value without quotes, and a time to the microsecond.
func consoleScalar(v value.Value) string {
	switch v.Kind() {
	case value.LocalTimeKind:
		return v.Time().Format("15:04:05.000000")
	case value.LocalDateTimeKind:
		return v.Time().Format("2006-01-02T15:04:05.000000")
	case value.DurationKind:
		if p := v.Period(); p.Seconds >= 0 && p.Days >= 0 || p.Nanos == 0 {
			return fmt.Sprintf("P%dMT%d.%09dS", p.Months, p.Days*86400+p.Seconds, p.Nanos)
		}
	}
	return common.ScalarText(v)
}

func (w *consoleWriter) vertex(node value.Value) {
	w.Write("(")
	w.value(w.Env.Key(node))
	labels := w.Env.Labels(node)
	slices.Sort(labels)
	for _, label := range labels {
		w.Write(" :", common.QuotedName(label))
		w.Entries(labelEntries(w.Env, node, label), ", ", w.value)
	}
	if len(labels) == 0 {
		if entries := unlabelledEntries(w.Env, node); len(entries) > 0 {
			w.Write(" ")
			w.Entries(entries, ", ", w.value)
		}
	}
	w.Write(")")
}

// edge leaves out the ends in a path, which shows them already.
func (w *consoleWriter) edge(edge value.Value, withEnds bool) {
	edgeType := w.Env.Type(edge.Edge())
	if w.Write("[:", common.QuotedName(edgeType)); withEnds {
		source, target := w.Env.Graph.Ends(edge.Edge())
		w.Write(" ")
		w.value(w.Env.Graph.Key(source))
		w.Write("->")
		w.value(w.Env.Graph.Key(target))
		w.Write(" ")
	}
	w.Write("@", edgeRank(w.Env, edge.Edge()).String(), " ")
	w.Entries(labelEntries(w.Env, edge, edgeType), ", ", w.value)
	w.Write("]")
}
