package interp

import (
	"math"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// memberSet answers `x IN list` for a list that stays the same from row to row.
type memberSet struct {
	list    []value.Value
	scanned int // lookups since the list changed
	indexed bool

	// If the items are all nodes, or all integers in a narrow range, a bitmap from least on holds them. Otherwise items does.
	kind    value.Kind
	least   int64
	bitmap  []uint64
	items   tuples
	hasNull bool
	coerces bool // some item is of a kind that ir.Coercing can equal with another
	nested  bool // some item is a list or a map, whose equality can be unknown; the library compares those
	held    int64
}

// follow notes that a number of lookups are to be made in list, and reports whether the index can serve them.
// It is built once scanning would have cost as much.
func (set *memberSet) follow(m *Machine, list value.Value, lookups int) bool {
	const shortList, scansPerBuild = 4, 4
	items := list.List()
	if len(items) <= shortList && lookups == 1 || len(items) == 0 {
		return false
	}
	if len(items) != len(set.list) || &items[0] != &set.list[0] {
		m.resize(&set.held, 0)
		*set = memberSet{list: items}
	}
	if set.scanned += lookups; !set.indexed && set.scanned > scansPerBuild {
		set.build(m)
	}
	return set.indexed && !set.nested
}

func (set *memberSet) build(m *Machine) {
	set.indexed, set.kind = true, undecided
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for _, item := range set.list {
		kind, bits := pack(item)
		set.coerces = set.coerces || isCoerced(item)
		switch {
		case item.IsUnknown():
			set.hasNull = true
			continue
		case item.Depth() > 0:
			set.nested = true
			return
		case set.kind == undecided || set.kind == kind:
			set.kind, least, most = kind, min(least, bits), max(most, bits)
		default:
			set.kind = boxed
		}
	}
	m.spend(len(set.list))
	const smallBitmap, bitsPerItem = 1 << 16, 512
	if span := uint64(most - least); (set.kind == value.IntKind || set.kind == value.NodeKind) && span < uint64(smallBitmap+bitsPerItem*len(set.list)) {
		m.hold(&set.held, int64(span/8))
		set.least, set.bitmap = least, make([]uint64, span/64+1)
		for _, item := range set.list {
			if _, bits := pack(item); !item.IsUnknown() {
				set.bitmap[(bits-least)/64] |= 1 << ((bits - least) % 64)
			}
		}
		return
	}
	set.kind = boxed
	set.hashItems(m)
}

func (set *memberSet) hashItems(m *Machine) {
	m.hold(&set.held, int64(len(set.list))*(value.Bytes+tupleOverhead))
	for i := range set.list {
		set.items.add(m, set.list[i:i+1])
	}
}

func (set *memberSet) bit(bits int64) int64 {
	if at := uint64(bits - set.least); at/64 < uint64(len(set.bitmap)) {
		return int64(set.bitmap[at/64] >> (at % 64) & 1)
	}
	return 0
}

func isCoerced(v value.Value) bool { return v.Kind() == value.BoolKind || v.Kind().IsInstant() }

// has answers a call from the index, unless something may be coerced.
func (set *memberSet) has(m *Machine, c *isa.Call, v, list value.Value) value.Value {
	if (set.coerces || isCoerced(v)) && c.Function.Name == ir.FuncInCoercing {
		m.args = append(m.args[:0], v, list)
		return m.apply(c, m.args)
	}
	var found bool
	switch kind, bits := pack(v); {
	case v.IsUnknown():
		return value.Null
	case kind == set.kind && kind != boxed:
		found = set.bit(bits) != 0
	default:
		if set.items.count == 0 {
			set.hashItems(m)
		}
		m.spendOn(v)
		found = set.items.find([]value.Value{v}) != none && (kind != value.FloatKind || !math.IsNaN(v.Float()))
	}
	if !found && set.hasNull {
		return value.Null
	}
	return value.Bool(found)
}

func (m *Machine) in(dst isa.Reg, c *isa.Call) {
	if set := &m.sets[c.Set]; set.follow(m, m.regs[c.Args[1]], 1) {
		m.regs[dst] = set.has(m, c, m.regs[c.Args[0]], m.regs[c.Args[1]])
	} else {
		m.call(dst, c)
	}
}

func (s *search) inColumn(number, source int32, c *isa.Call) {
	m, items := s.m, &s.columns[source]
	switch set, list := &m.sets[c.Set], m.regs[c.Args[1]]; {
	case !set.follow(m, list, len(s.top.selected)):
		s.compute(number, func(i int32) value.Value {
			m.args = append(m.args[:0], items.at(i), list)
			return m.apply(c, m.args)
		})
	case items.kind == set.kind && set.kind != boxed && !set.hasNull:
		_, out := s.output(number, value.BoolKind)
		for _, i := range s.top.selected {
			out[i] = set.bit(items.bits[i])
		}
	default:
		s.compute(number, func(i int32) value.Value { return set.has(m, c, items.at(i), list) })
	}
}
