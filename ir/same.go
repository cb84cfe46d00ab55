package ir

import (
	"reflect"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// Same reports whether a and b are one expression, apart from their positions and the identity
// of the variables and cursors that they define. Either may be nil.
func Same(a, b Expr) bool {
	return a == b || reflect.TypeOf(a) == reflect.TypeOf(b) && newRenaming().same(reflect.ValueOf(a), reflect.ValueOf(b))
}

func (r renaming) same(a, b reflect.Value) bool {
	if a.Type() != b.Type() {
		return false
	}
	switch left := a.Interface().(type) {
	case diag.Span, Spelling:
		return true
	case value.Value:
		right := b.Interface().(value.Value)
		return left.Equal(right) && left.String() == right.String() // which tells 0.0 from -0.0
	}
	switch a.Kind() {
	case reflect.Interface, reflect.Pointer:
		if a.IsNil() || b.IsNil() || a.Equal(b) {
			return a.Equal(b)
		}
		if a.Kind() == reflect.Pointer {
			switch left := a.Interface().(type) {
			case *Var:
				return r.vars[left] == b.Interface()
			case *Cursor:
				return r.cursors[left] == b.Interface()
			case Node:
				r.pair(left, b.Interface().(Node))
			}
		}
		return r.same(a.Elem(), b.Elem())
	case reflect.Slice:
		return a.Len() == b.Len() && r.sameParts(a, b, a.Len(), reflect.Value.Index)
	case reflect.Struct:
		return r.sameParts(a, b, a.NumField(), reflect.Value.Field)
	default:
		return a.Comparable() && a.Equal(b)
	}
}

func (r renaming) sameParts(a, b reflect.Value, count int, part func(reflect.Value, int) reflect.Value) bool {
	for i := range count {
		if left := part(a, i); !left.CanInterface() || !r.same(left, part(b, i)) {
			return false
		}
	}
	return true
}

// pair renames what a defines to what b does.
func (r renaming) pair(a, b Node) {
	if p, ok := a.(*Path); ok {
		r.cursors[p.Cursor] = b.(*Path).Cursor
	}
	var partners []*Var
	Defines(b, func(v **Var) { partners = append(partners, *v) })
	Defines(a, func(v **Var) {
		if len(partners) > 0 {
			r.vars[*v], partners = partners[0], partners[1:]
		}
	})
}
