package hosted

import (
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// properties are those of one element. They are fetched together, and with other elements', so
// one that is unreadable must not fail a query until it is read.
type properties struct {
	readable   []store.Property
	unreadable []unreadable
}

type unreadable struct {
	name store.Symbol
	err  error
}

// Property implements store.Reader.
func (r *Reader) Property(element schema.Element, id uint32, name store.Symbol) value.Value {
	if name == store.Unknown {
		return value.Null
	}
	all := r.properties(element, id)
	for _, p := range all.readable {
		if p.Name == name {
			return p.Value
		}
	}
	for _, p := range all.unreadable {
		if p.name == name {
			r.failToRead(element, id, p)
		}
	}
	return value.Null
}

// Properties implements store.Reader.
func (r *Reader) Properties(element schema.Element, id uint32) []store.Property {
	all := r.properties(element, id)
	if len(all.unreadable) > 0 {
		r.failToRead(element, id, all.unreadable[0])
	}
	return slices.Clone(all.readable)
}

func (r *Reader) failToRead(element schema.Element, id uint32, p unreadable) {
	var owner string
	if element == schema.Node {
		owner = fmt.Sprint("node ", r.keys[id])
	} else {
		from, to := r.Ends(value.EdgeID(id))
		owner = fmt.Sprintf("edge from %v to %v", r.keys[from], r.keys[to])
	}
	must(readError(fmt.Errorf("%s: property %s: %w", owner, r.Symbols().Name(p.name), p.err)))
}

func (r *Reader) properties(element schema.Element, id uint32) properties {
	if element == schema.Node {
		return r.node(value.NodeID(id)).properties
	}
	return r.edgeProperties(value.EdgeID(id))
}

// convertProperties also returns the bytes that the result takes.
func (r *Reader) convertProperties(given map[string]any) (all properties, bytes int64) {
	all.readable = make([]store.Property, 0, len(given))
	for name, x := range given {
		var v value.Value
		err, failed := x.(error)
		if !failed {
			v, err = r.source.convert(x)
		}
		if err != nil {
			all.unreadable = append(all.unreadable, unreadable{r.Symbols().Intern(name), err})
			bytes += entryBytes
		} else if !v.IsNull() {
			all.readable = append(all.readable, store.Property{Name: r.Symbols().Intern(name), Value: v})
		}
		bytes += v.Size() + 8
	}
	return all, bytes
}
