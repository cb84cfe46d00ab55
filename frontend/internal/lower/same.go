package lower

import (
	"reflect"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Same reports whether a and b are one expression, apart from their positions
// and the identity of the variables that they define.
func Same(a, b ir.Expr) bool {
	return reflect.TypeOf(a) == reflect.TypeOf(b) && renaming{}.same(reflect.ValueOf(a), reflect.ValueOf(b))
}

// renaming pairs the variables that two expressions define.
type renaming map[*ir.Var]*ir.Var

func (r renaming) same(a, b reflect.Value) bool {
	if a.Type() != b.Type() {
		return false
	}
	switch left := a.Interface().(type) {
	case diag.Span, *ir.Cursor:
		return true
	case value.Value:
		right := b.Interface().(value.Value)
		return left.Kind() == right.Kind() && value.Equivalent(left, right)
	}
	switch a.Kind() {
	case reflect.Interface, reflect.Pointer:
		if a.IsNil() || b.IsNil() {
			return a.IsNil() == b.IsNil()
		}
		if v, ok := a.Interface().(*ir.Var); ok && a.Kind() == reflect.Pointer {
			return v == b.Interface() || r[v] == b.Interface()
		}
		if node, ok := a.Interface().(ir.Node); ok && a.Kind() == reflect.Pointer {
			r.pair(node, b.Interface().(ir.Node))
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

func (r renaming) pair(a, b ir.Node) {
	var partners []*ir.Var
	ir.Defines(b, func(v **ir.Var) { partners = append(partners, *v) })
	ir.Defines(a, func(v **ir.Var) {
		if len(partners) > 0 {
			r[*v], partners = partners[0], partners[1:]
		}
	})
}
