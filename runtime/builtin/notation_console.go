package builtin

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		declare("consoleNotation", consoleNotation, kinds.Any).gives(kinds.String).with(Total|ReadsGraph),
		typed("consoleText", consoleText, kinds.Any).gives(kinds.String).with(Total|ReadsGraph),
	)
}

func consoleNotation(env *Env, args []value.Value) (value.Value, error) {
	w := consoleWriter{textWriter{env: env}}
	w.value(args[0])
	return w.result()
}

// consoleText is consoleNotation, but leaves a string as it is.
func consoleText(env *Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() == value.StringKind {
		return args[0], nil
	}
	return consoleNotation(env, args)
}

// A consoleWriter prints values as NebulaGraph's console does.
type consoleWriter struct{ textWriter }

func (w *consoleWriter) value(v value.Value) {
	switch v.Kind() {
	case value.NullKind:
		w.write(cmp.Or(v.Reason(), "__NULL__"))
	case value.EmptyKind:
		w.write("EMPTY")
	case value.StringKind:
		w.write(`"`, uqlEscapes.Replace(v.Str()), `"`)
	case value.ListKind:
		brackets := "[]"
		if v.IsSet() {
			brackets = "{}"
		}
		w.write(brackets[:1])
		w.each(len(v.List()), ", ", func(i int) { w.value(v.List()[i]) })
		w.write(brackets[1:])
	case value.MapKind:
		w.entries(v.Entries(), ", ", w.value)
	case value.NodeKind:
		w.vertex(v)
	case value.EdgeKind:
		w.edge(v, true)
	case value.PathKind:
		w.route(v, func(element value.Value) {
			if element.Kind() == value.NodeKind {
				w.vertex(element)
			} else {
				w.edge(element, false)
			}
		})
	default:
		w.write(consoleScalar(v))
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
	return scalarText(v)
}

func (w *consoleWriter) vertex(node value.Value) {
	w.write("(")
	w.value(w.env.Key(node))
	labels := w.env.Labels(node)
	slices.Sort(labels)
	for _, label := range labels {
		w.write(" :", cypherName(label))
		w.entries(w.env.labelEntries(node, label), ", ", w.value)
	}
	if len(labels) == 0 {
		if entries := w.env.unlabelledEntries(node); len(entries) > 0 {
			w.write(" ")
			w.entries(entries, ", ", w.value)
		}
	}
	w.write(")")
}

// edge leaves out the ends in a path, which shows them already.
func (w *consoleWriter) edge(edge value.Value, withEnds bool) {
	edgeType := w.env.Type(edge.Edge())
	if w.write("[:", cypherName(edgeType)); withEnds {
		source, target := w.env.Graph.Ends(edge.Edge())
		w.write(" ")
		w.value(w.env.Graph.Key(source))
		w.write("->")
		w.value(w.env.Graph.Key(target))
		w.write(" ")
	}
	w.write("@", w.env.rank(edge.Edge()).String(), " ")
	w.entries(w.env.labelEntries(edge, edgeType), ", ", w.value)
	w.write("]")
}
