package syntax

import (
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/internal/diag"
)

// Located is embedded in a struct of a grammar to give it a span.
type Located struct {
	diag.Span
	Tokens []lexer.Token // participle sets them, and Read replaces them by the span
}

func (l *Located) locate() {
	if len(l.Tokens) > 0 {
		l.Span = spanOf(&l.Tokens[0]).To(spanOf(&l.Tokens[len(l.Tokens)-1]))
	}
	l.Tokens = nil
}

// Completer is a struct of a grammar with a semantic action: Complete derives the fields that have no
// tag, and refuses what the grammar is too coarse to. Read calls it after those of the struct's parts.
type Completer interface{ Complete(*Parser) }

// shape says where a struct of a grammar holds other such structs.
type shape struct{ parts []part }

type part struct {
	field []int
	*shape
}

// shapeOf reads the tags of t and of its parts, and adds their words and explainers to g.
func (g *grammar) shapeOf(t reflect.Type, known map[reflect.Type]*shape) *shape {
	if known[t] != nil {
		return known[t]
	}
	s := new(shape)
	known[t] = s
	if explainer, ok := reflect.New(t).Interface().(Explainer); ok {
		g.explainers = append(g.explainers, explainer)
	}
	for _, field := range reflect.VisibleFields(t) {
		tag, inner := field.Tag.Get("parser"), field.Type
		for i, text := range strings.Split(tag, "'") {
			if quoted := i%2 == 1; quoted && !slices.Contains(g.words, text) {
				g.words = append(g.words, text)
			}
		}
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice {
			inner = inner.Elem()
		}
		if tag != "" && inner.Kind() == reflect.Struct {
			s.parts = append(s.parts, part{field.Index, g.shapeOf(inner, known)})
		}
	}
	return s
}

// complete sets the spans and runs the semantic actions of v, from the leaves up.
func (s *shape) complete(p *Parser, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			s.complete(p, v.Elem())
		}
	case reflect.Slice:
		for i := range v.Len() {
			s.complete(p, v.Index(i))
		}
	default:
		for _, part := range s.parts {
			part.complete(p, v.FieldByIndex(part.field))
		}
		node := v.Addr().Interface()
		if located, ok := node.(interface{ locate() }); ok {
			located.locate()
		}
		if completer, ok := node.(Completer); ok {
			completer.Complete(p)
		}
	}
}
