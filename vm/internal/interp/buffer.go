package interp

import (
	"cmp"
	"math"
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// buffer holds rows: their keys, the number of their source row, and what they carry.
type buffer struct {
	*isa.BufferSpec
	values  []value.Value
	count   int
	order   []int32 // nil until sorted
	drained int
	loaded  int // the row that is in the registers
	held    int64

	wanted int64
	cutoff bool // the first wanted rows are sorted, so the last of them bounds what is worth adding
}

func (b *buffer) begin(m *Machine, spec *isa.BufferSpec) {
	m.resize(&b.held, 0)
	*b = buffer{BufferSpec: spec, values: b.values[:0], loaded: none, wanted: math.MaxInt64}
	if spec.Top != isa.NoReg {
		b.wanted = m.regs[spec.Top].Int()
	}
}

func (b *buffer) row(i int) []value.Value {
	width := len(b.Keys) + 1 + len(b.Carried)
	return b.values[i*width:][:width]
}

func (b *buffer) add(m *Machine) {
	start := len(b.values)
	reserve(m, &b.values, len(b.Keys)+1+len(b.Carried))
	for _, key := range b.Keys {
		b.values = append(b.values, m.regs[key.Reg])
	}
	if b.wanted == 0 || b.cutoff && b.compare(m, b.values[start:], b.row(int(b.wanted-1))) >= 0 {
		b.values = b.values[:start]
		return
	}
	origin := none
	if b.Source != isa.NoBuffer {
		origin = m.buffers[b.Source].loaded
	}
	b.values = append(b.values, value.Int(int64(origin)))
	for _, r := range b.Carried {
		b.values = append(b.values, m.regs[r])
	}
	m.hold(&b.held, rowBytes(b.values[start:]))
	const slack = 64
	if b.count++; int64(b.count-slack)/2 >= b.wanted || b.Prunes && b.wanted <= slack && int64(b.count) >= b.wanted {
		b.trim(m)
	}
}

// wants reports whether a row with that first key can still be among the wanted ones.
func (b *buffer) wants(key value.Value) bool {
	return !b.cutoff || compareKeys(b.Keys[0], key, b.worstWanted()) <= 0
}

// worstWanted returns the first key of the last wanted row, once there is a cutoff.
func (b *buffer) worstWanted() value.Value { return b.row(int(b.wanted - 1))[0] }

func rowBytes(row []value.Value) int64 {
	bytes := int64(8)
	for _, v := range row {
		bytes += v.Size()
	}
	return bytes
}

// trim keeps only the rows that can still be among the wanted ones.
func (b *buffer) trim(m *Machine) {
	b.sort(m)
	kept := make([]value.Value, 0, cap(b.values))
	for _, i := range b.order[:b.wanted] {
		kept = append(kept, b.row(int(i))...)
	}
	b.values, b.count, b.order, b.cutoff = kept, int(b.wanted), nil, true
	m.resize(&b.held, rowBytes(kept))
}

func (b *buffer) compare(m *Machine, x, y []value.Value) int {
	for i, key := range b.Keys {
		if x[i].Size() > largeValue {
			m.spendOn(x[i])
		}
		if order := compareKeys(key, x[i], y[i]); order != 0 {
			return order
		}
	}
	return 0
}

func compareKeys(key isa.SortKey, x, y value.Value) int {
	order := value.Compare(x, y)
	if key.Descending && (!key.NullsLast || !x.IsNull() && !y.IsNull()) {
		return -order
	}
	return order
}

func (b *buffer) sort(m *Machine) {
	b.order = slices.Clone(m.identity(b.count))
	slices.SortFunc(b.order, func(i, j int32) int {
		m.spend(1)
		if order := b.compare(m, b.row(int(i)), b.row(int(j))); order != 0 {
			return order
		}
		return cmp.Compare(i, j)
	})
}

func (b *buffer) next(m *Machine) bool {
	if b.drained == b.count {
		if !b.Feeds {
			b.release(m)
		}
		return false
	}
	m.spend(1)
	i := b.drained
	if b.order != nil {
		i = int(b.order[i])
	}
	b.drained++
	for ; i != b.loaded; b = &m.buffers[b.Source] {
		row := b.row(i)[len(b.Keys):]
		for j, r := range b.Carried {
			m.regs[r] = row[1+j]
		}
		if b.loaded, i = i, int(row[0].Int()); b.Source == isa.NoBuffer {
			break
		}
	}
	return true
}

// release empties b and its sources.
func (b *buffer) release(m *Machine) {
	for b.begin(m, b.BufferSpec); b.Source != isa.NoBuffer; b.begin(m, b.BufferSpec) {
		b = &m.buffers[b.Source]
	}
}
