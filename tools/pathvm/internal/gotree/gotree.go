// Package gotree prints a syntax tree or a program of the IR as a Go value, for people to read.
//
// kr/pretty lays out each node. Given a whole tree it would stop ten pointers down, take a shared
// variable for a cycle, and print every position and empty field, so it is given one node at a time.
package gotree

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/kr/pretty"

	"github.com/pathvm/pathvm/internal/diag"
)

// maxDepth bounds the indentation, without which a+b+c+… would print in quadratic space.
const maxDepth = 100

// Sprint returns root as a composite literal, without positions, unexported fields and zero values.
// Pointers of the numbered types stand for identities, and each gets its number in a comment.
func Sprint(root any, numbered ...reflect.Type) string {
	p := printer{numbered: numbered, numbers: map[any]int{}}
	return p.value(reflect.ValueOf(root), 0) + "\n"
}

type printer struct {
	numbered []reflect.Type
	numbers  map[any]int
}

// Text that is printed already. kr/pretty puts a struct on one line unless it holds another struct.
type (
	inline string
	block  struct{ text string }
)

func (t inline) GoString() string { return string(t) }
func (b block) GoString() string  { return b.text }

func (p *printer) value(v reflect.Value, depth int) string {
	switch kind := v.Kind(); {
	case depth > maxDepth:
		return "nil /* too deep to show */"
	case kind == reflect.Invalid:
		return "nil"
	case kind == reflect.Interface || kind == reflect.Pointer && v.IsNil():
		return p.value(v.Elem(), depth)
	case kind == reflect.Pointer:
		return "&" + p.value(v.Elem(), depth) + p.number(v)
	case kind == reflect.Slice || kind == reflect.Array:
		items := make([]block, v.Len())
		for i := range items {
			items[i].text = p.value(v.Index(i), depth+1)
		}
		return literal(v.Type(), reflect.ValueOf(items))
	case kind == reflect.Struct:
		return p.fields(v, depth)
	case v.CanInt() || v.CanUint():
		return fmt.Sprintf("%d", v.Interface()) + meaning(v)
	case kind == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case kind == reflect.Func:
		return "nil /* a function */"
	}
	return fmt.Sprintf("%# v", pretty.Formatter(v.Interface()))
}

func (p *printer) number(pointer reflect.Value) string {
	if !slices.Contains(p.numbered, pointer.Type()) {
		return ""
	}
	if p.numbers[pointer.Interface()] == 0 {
		p.numbers[pointer.Interface()] = len(p.numbers) + 1
	}
	return fmt.Sprintf(" /* #%d */", p.numbers[pointer.Interface()])
}

// fields prints a struct, by way of a new one that has only the fields worth showing.
func (p *printer) fields(v reflect.Value, depth int) string {
	var (
		shown []reflect.StructField
		texts []reflect.Value
	)
	for _, field := range reflect.VisibleFields(v.Type()) {
		part, err := v.FieldByIndexErr(field.Index)
		if err != nil || !field.IsExported() || field.Anonymous || isPosition(v.Type(), field) || part.IsZero() {
			continue
		}
		text := p.value(part, depth+1)
		printed := reflect.ValueOf(inline(text))
		if strings.HasSuffix(text, "}") || strings.HasSuffix(text, "*/") && part.Kind() > reflect.Float64 {
			printed = reflect.ValueOf(block{text})
		}
		shown, texts = append(shown, reflect.StructField{Name: field.Name, Type: printed.Type()}), append(texts, printed)
	}
	if len(shown) == 0 {
		return v.Type().String() + "{}" + meaning(v)
	}
	node := reflect.New(reflect.StructOf(shown)).Elem()
	for i, text := range texts {
		node.Field(i).Set(text)
	}
	return literal(v.Type(), node)
}

func isPosition(owner reflect.Type, field reflect.StructField) bool {
	span := reflect.TypeFor[diag.Span]()
	return field.Type == span || len(field.Index) > 1 && owner.FieldByIndex(field.Index[:len(field.Index)-1]).Type == span
}

// literal prints contents under the name of the type t.
func literal(t reflect.Type, contents reflect.Value) string {
	return t.String() + strings.TrimPrefix(pretty.Sprint(contents.Interface()), contents.Type().String())
}

// meaning is a comment with what an enumeration or an opaque value says of itself.
func meaning(v reflect.Value) string {
	if s, ok := v.Interface().(fmt.Stringer); ok {
		return " /* " + strings.ReplaceAll(s.String(), "*/", "* /") + " */"
	}
	return ""
}
