package store

import "slices"

// owner identifies the transaction that made a piece of the overlay, and so may change it in place.
type owner struct{ _ byte }

const (
	fanoutBits = 5
	fanout     = 1 << fanoutBits
)

// vector is a persistent sparse array. Copies share their branches.
type vector[T any] struct {
	root  *branch[T]
	shift uint // of the index, at the root
}

type branch[T any] struct {
	owner    *owner
	branches []*branch[T]
	items    []*T // in a leaf
}

func (v *vector[T]) empty() bool { return v.root == nil }

func (v *vector[T]) get(i uint32) *T {
	b := v.root
	if b == nil || i>>v.shift >= fanout {
		return nil
	}
	for shift := v.shift; shift > 0; shift -= fanoutBits {
		if b = b.branches[i>>shift%fanout]; b == nil {
			return nil
		}
	}
	return b.items[i%fanout]
}

func (v *vector[T]) set(by *owner, i uint32, item *T) {
	for i>>v.shift >= fanout {
		taller := &branch[T]{owner: by, branches: make([]*branch[T], fanout)}
		taller.branches[0] = v.root
		v.root, v.shift = taller, v.shift+fanoutBits
	}
	at := &v.root
	for shift := v.shift; ; shift -= fanoutBits {
		switch b := *at; {
		case b == nil && shift == 0:
			*at = &branch[T]{owner: by, items: make([]*T, fanout)}
		case b == nil:
			*at = &branch[T]{owner: by, branches: make([]*branch[T], fanout)}
		case b.owner != by:
			*at = &branch[T]{by, slices.Clone(b.branches), slices.Clone(b.items)}
		}
		if shift == 0 {
			(*at).items[i%fanout] = item
			return
		}
		at = &(*at).branches[i>>shift%fanout]
	}
}

// each visits the items in order of index.
func (v *vector[T]) each(visit func(uint32, *T)) { v.root.each(0, visit) }

func (b *branch[T]) each(prefix uint32, visit func(uint32, *T)) {
	if b == nil {
		return
	}
	for i, child := range b.branches {
		child.each(prefix<<fanoutBits|uint32(i), visit)
	}
	for i, item := range b.items {
		if item != nil {
			visit(prefix<<fanoutBits|uint32(i), item)
		}
	}
}
