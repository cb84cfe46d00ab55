package ir

import (
	"reflect"
	"slices"
)

// Clone returns a deep copy of n, which may be nil. The variables and cursors that n defines
// are replaced by new ones; those from outside are shared.
func Clone[N Node](n N) N {
	if Node(n) == nil {
		return n
	}
	return newRenaming().clone(n).(N)
}

// renaming maps the variables and cursors that one node defines to those of another.
type renaming struct {
	vars    map[*Var]*Var
	cursors map[*Cursor]*Cursor
}

func newRenaming() renaming { return renaming{map[*Var]*Var{}, map[*Cursor]*Cursor{}} }

func (r renaming) clone(n Node) Node {
	if v, ok := n.(*Var); ok {
		if fresh := r.vars[v]; fresh != nil {
			return fresh
		}
		return v
	}
	n = shallowCopy(n)
	switch n := n.(type) {
	case *Path:
		r.cursors[n.Cursor] = new(Cursor)
		n.Cursor = r.cursors[n.Cursor]
		n.Plan.Backward, n.Summary, n.Fallback = copyOf(n.Plan.Backward), copyOf(n.Summary), copyOf(n.Fallback)
	case *Walk:
		if fresh := r.cursors[n.Cursor]; fresh != nil {
			n.Cursor = fresh
		}
	}
	Defines(n, func(v **Var) {
		if r.vars[*v] == nil {
			r.vars[*v] = new(**v)
		}
		*v = r.vars[*v]
	})
	Blocks(n, func(b *Block) {
		*b = slices.Clone(*b)
		for i, op := range *b {
			(*b)[i] = r.clone(op).(Op)
		}
	})
	Operands(n, func(e *Expr) { *e = r.clone(*e).(Expr) })
	return n
}

// shallowCopy copies n and the slices in it, but not the nodes that they point to.
func shallowCopy(n Node) Node {
	original := reflect.ValueOf(n).Elem()
	duplicate := reflect.New(original.Type())
	duplicate.Elem().Set(original)
	unshare(duplicate.Elem())
	return duplicate.Interface().(Node)
}

func unshare(v reflect.Value) {
	switch {
	case !v.CanSet():
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			unshare(v.Field(i))
		}
	case v.Kind() == reflect.Slice && v.Len() > 0:
		v.Set(reflect.AppendSlice(reflect.Zero(v.Type()), v))
		for i := range v.Len() {
			unshare(v.Index(i))
		}
	case v.Kind() == reflect.Slice:
		v.SetZero()
	}
}

// copyOf is shallowCopy for a part of a node, which may be nil.
func copyOf[T any](part *T) *T {
	if part != nil {
		part = new(*part)
		unshare(reflect.ValueOf(part).Elem())
	}
	return part
}
