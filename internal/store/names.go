package store

import (
	"iter"
	"sync"

	"github.com/pathvm/pathvm/runtime/schema"
)

// nameIndex tells which properties a packed element may have, so that listing them does not
// take a look at every series of a graph that has thousands.
type nameIndex struct {
	once   sync.Once
	common []Symbol // worth a look for every element
	// The other names of element i are rare[starts[i]:starts[i+1]].
	starts []int
	rare   []Symbol
}

const (
	// fewNames is the number of series up to which looking at them all is as quick.
	fewNames = 32
	// commonShare says that a series is common if it spans one in so many elements.
	commonShare = 8
)

// packedProperties gives the properties that an element has in the base, with its key.
func (b *base) packedProperties(element schema.Element, id uint32) iter.Seq[Property] {
	return func(yield func(Property) bool) {
		common, rare := b.candidateNames(element, id)
		for _, names := range [...][]Symbol{common, rare} {
			for _, name := range names {
				if v := b.properties[element][name].get(id); !v.IsNull() && !yield(Property{name, v}) {
					return
				}
			}
		}
	}
}

func (b *base) candidateNames(element schema.Element, id uint32) (common, rare []Symbol) {
	x := &b.names[element]
	x.once.Do(func() { x.build(b.properties[element], b.limit(element)) })
	if int(id)+1 < len(x.starts) {
		rare = x.rare[x.starts[id]:x.starts[id+1]]
	}
	return x.common, rare
}

func (x *nameIndex) build(properties map[Symbol]series, elements int) {
	var rare []Symbol
	for name, s := range properties {
		if len(properties) <= fewNames || s.span()*commonShare >= elements {
			x.common = append(x.common, name)
		} else {
			rare = append(rare, name)
		}
	}
	if len(rare) <= fewNames {
		x.common = append(x.common, rare...)
		return
	}
	// A counting sort by element: the counts become ends, which then move back to the starts.
	x.starts = make([]int, elements+1)
	for _, name := range rare {
		for id := range properties[name].cells() {
			x.starts[id]++
		}
	}
	for id := range elements {
		x.starts[id+1] += x.starts[id]
	}
	x.rare = make([]Symbol, x.starts[elements])
	for _, name := range rare {
		for id := range properties[name].cells() {
			x.starts[id]--
			x.rare[x.starts[id]] = name
		}
	}
}

// span counts the cells of s, missing ones too.
func (s series) span() (cells int) {
	for i := range s {
		cells += s[i].len()
	}
	return cells
}
