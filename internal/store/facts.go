package store

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// fact sums up the values that some elements have for one property.
type fact struct {
	name     Symbol
	kinds    value.Kinds
	negative bool
	wide     bool  // some integer is not schema.NarrowBits narrow
	bits     uint8 // that the magnitudes need, or manyBits
	unkeyed  bool  // some value is not its element's key
}

func (f *fact) note(v value.Value) {
	f.kinds |= 1 << v.Kind()
	f.negative = f.negative || v.IsNumber() && !(v.Float() >= 0)
	if v.IsNumber() {
		f.bits = max(f.bits, bitsOf(v.Float()))
	}
	f.wide = f.wide || v.Kind() == value.IntKind && (v.Int() >= 1<<schema.NarrowBits || v.Int() <= -1<<schema.NarrowBits)
}

const manyBits = math.MaxUint8

func bitsOf(number float64) uint8 {
	if !(math.Abs(number) < 1<<100) {
		return manyBits
	}
	_, exponent := math.Frexp(number)
	const least = 8 // so that the first small numbers do not each change the catalog
	return uint8(max(exponent, least))
}

const onlyNull = 1 << value.NullKind

// observe widens the catalog to cover elements with these labels and no properties but those in facts.
// It leaves the catalog alone if it does already, so that compiled programs stay valid.
func (tx *Tx) observe(element schema.Element, labels []Symbol, facts []fact) {
	facts = slices.DeleteFunc(facts, func(f fact) bool {
		if kinds := f.kinds &^ onlyNull; f.name == keySymbol && !kinds.Within(tx.catalog.KeyKinds) {
			tx.EditCatalog().KeyKinds |= kinds
		}
		return f.name == keySymbol || f.kinds.Within(onlyNull)
	})
	tx.observeLabel(element, "", facts)
	for _, label := range labels {
		tx.observeLabel(element, tx.symbols.Name(label), facts)
	}
}

func (tx *Tx) observeLabel(element schema.Element, name string, facts []fact) {
	if tx.covers(tx.catalog.Label(element, name), facts) {
		return
	}
	label, index := tx.editLabel(element, name)
	given := make([]int, len(facts))
	for i, f := range facts {
		given[i] = index.ensure(label, tx.symbols.Name(f.name))
		p := &label.Properties[given[i]]
		p.Keyed = !f.unkeyed && (p.Keyed || p.Kinds.Within(onlyNull))
		p.Narrow = !f.wide && (p.Narrow || p.Kinds.Within(onlyNull))
		p.Bits = max(p.Bits, f.bits)
		p.Kinds, p.Negative = p.Kinds|f.kinds, p.Negative || f.negative
	}
	slices.Sort(given)
	for _, at := range index.neverNull {
		if _, has := slices.BinarySearch(given, at); !has {
			label.Properties[at].Kinds |= onlyNull
		}
	}
	index.neverNull = slices.DeleteFunc(given, func(at int) bool { return label.Properties[at].Kinds.Has(value.NullKind) })
	label.Used = true
}

func (tx *Tx) covers(label *schema.Label, facts []fact) bool {
	if label == nil || !label.Used {
		return false
	}
	index, neverNull := tx.indexOf(label), 0
	for _, f := range facts {
		at, found := index.byName[tx.symbols.Name(f.name)]
		if !found {
			return false
		}
		p := &label.Properties[at]
		if !p.Kinds.Has(value.NullKind) {
			neverNull++
		}
		if !f.kinds.Within(p.Kinds) || f.negative && !p.Negative || f.wide && p.Narrow || f.unkeyed && p.Keyed || f.bits > p.Bits {
			return false
		}
	}
	return neverNull == len(index.neverNull)
}
