package interp

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// memory is the machine's account with its budget.
type memory struct {
	total     int64
	searches  int64
	indexes   int64
	registers map[isa.Reg]int64 // those that were given a large value
}

const (
	// largeValue is the size from which a value in a register counts as held.
	largeValue = 32 << 10
	// maxValueDepth keeps the functions that recurse on values far from the end of the stack.
	maxValueDepth = 10_000
)

// spend accounts for n steps of work.
func (m *Machine) spend(n int) {
	if m.budget.Burn(n) {
		m.checkpoint()
	}
}

// checkpoint does what is too costly to do at every step.
func (m *Machine) checkpoint() {
	check(m.budget.Check())
	m.meterSearches()
	if m.threads > 1 {
		m.shareWork()
	}
}

// meterSearches accounts for what the searches hold, with room for them to grow until the next checkpoint.
func (m *Machine) meterSearches() {
	var bytes int64
	for _, s := range m.searches {
		bytes += s.bytes()
	}
	m.resize(&m.memory.searches, bytes)
}

// hold adds bytes to an account, or fails if they do not fit.
func (m *Machine) hold(account *int64, bytes int64) {
	check(m.budget.Hold(bytes))
	*account += bytes
	m.memory.total += bytes
}

func (m *Machine) resize(account *int64, bytes int64) {
	if bytes > *account {
		m.hold(account, bytes-*account)
		return
	}
	m.budget.Release(*account - bytes)
	m.memory.total -= *account - bytes
	*account = bytes
}

// store puts a value that may be new and large in a register.
func (m *Machine) store(dst isa.Reg, v value.Value) {
	if v.Size() > largeValue || m.memory.registers != nil {
		m.meterRegister(dst, v)
	}
	m.regs[dst] = v
}

func (m *Machine) meterRegister(dst isa.Reg, v value.Value) {
	if v.Depth() > maxValueDepth {
		fail(diag.Errorf(diag.Limit, diag.Span{}, "nesting limit exceeded: a value has more than %d levels", maxValueDepth))
	}
	if m.memory.registers == nil {
		m.memory.registers = map[isa.Reg]int64{}
	}
	if held := m.memory.registers[dst]; held > 0 || v.Size() > largeValue {
		m.resize(&held, v.Size())
		m.memory.registers[dst] = held
	}
}

// spendOn accounts for reading all of the values, as hashing or comparing them may.
func (m *Machine) spendOn(values ...value.Value) (bytes int64) {
	for _, v := range values {
		bytes += v.Size()
	}
	const bytesPerStep = 64
	m.spend(int(bytes / bytesPerStep))
	return bytes
}

// reserve makes room for more items, in a way that a deadline can interrupt.
func reserve[T any](m *Machine, items *[]T, more int) {
	if more > cap(*items)-len(*items) {
		*items = must(budget.Grow(m.budget, *items, more))
	}
}

// await does a chore of the store's within the deadline. If the query stops first, the chore goes on, for the next.
func (m *Machine) await(chore store.Chore) {
	if chore != nil {
		check(must(budget.Await(m.budget, func() error { return guarded(chore) })))
	}
}
