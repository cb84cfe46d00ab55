package store

import (
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// catalogIndex lets a write check an element against the catalog in a time that does not grow with
// the number of property names. All the states of a store share it, and only the one writer uses it.
type catalogIndex struct {
	catalog *schema.Catalog // that labels describes
	labels  map[labelName]*labelIndex
}

type labelName struct {
	element schema.Element
	name    string
}

// labelIndex holds positions in the Properties of a label.
type labelIndex struct {
	byName    map[string]int
	neverNull []int
}

// indexOf takes a label of the transaction's catalog.
func (tx *Tx) indexOf(label *schema.Label) *labelIndex {
	all, key := tx.indexed, labelName{label.Element, label.Name}
	if all.catalog != tx.catalog {
		*all = catalogIndex{tx.catalog, map[labelName]*labelIndex{}}
	}
	x := all.labels[key]
	if x == nil {
		x = &labelIndex{byName: make(map[string]int, len(label.Properties))}
		for at := range label.Properties {
			p := &label.Properties[at]
			if x.byName[p.Name] = at; !p.Kinds.Has(value.NullKind) {
				x.neverNull = append(x.neverNull, at)
			}
		}
		all.labels[key] = x
	}
	return x
}

// editLabel is EditCatalog for a caller that keeps the label's index up to date.
func (tx *Tx) editLabel(element schema.Element, name string) (*schema.Label, *labelIndex) {
	kept := *tx.indexed
	current := kept.catalog == tx.catalog
	label := tx.EditCatalog().Ensure(element, name)
	if current {
		*tx.indexed = catalogIndex{tx.catalog, kept.labels}
	}
	return label, tx.indexOf(label)
}

// ensure is Label.Ensure without the search, and returns a position.
func (x *labelIndex) ensure(label *schema.Label, name string) int {
	at, found := x.byName[name]
	if !found {
		at, x.byName[name] = len(label.Properties), len(label.Properties)
		empty := schema.Label{Used: label.Used}
		label.Properties = append(label.Properties, *empty.Ensure(name))
	}
	return at
}
