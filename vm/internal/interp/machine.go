// Package interp runs bytecode. Its terms are those of package isa.
//
// run.go is the dispatch loop. search.go has what all searches share, and driver.go the lifecycle of a driver.
// The hot loops stay in this one package, so that Go can inline them. Errors leave them as panics of a private
// type, which Next recovers.
package interp

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// Input is what one run of a program works on.
type Input struct {
	Graph   store.Reader  // a *store.Tx if the program writes
	Params  []value.Value // in the order of Program.Params
	Limits  budget.Limits
	Threads int // the most goroutines to use; less than 2 means one
}

// Machine is one run of a Program. It is not safe for concurrent use.
type Machine struct {
	*isa.Program
	pool *pool
	pc   int32
	regs []value.Value
	row  []value.Value
	args []value.Value // scratch for calls
	err  error

	graph    store.Reader
	snapshot *store.Snapshot // graph, if it is one
	stored   *store.Snapshot // the same, or else the state of the transaction that graph is
	overlaid bool            // some of its nodes may have changed since it was packed
	remote   bool            // graph is the host's
	symbols  []name
	numbers  [2][]*store.Numbers // that the run has read, by side
	env      builtin.Env
	budget   *budget.Budget
	own      budget.Budget
	memory   memory

	loops        []loop
	collectors   []collector
	sets         []memberSet
	links        []link
	listIndexes  map[*value.EdgeID]listIndex
	tables       []table
	buffers      []buffer
	searches     []*search
	groupNumbers []int32 // scratch for folds
	weights      []int64
	places       []int32
	probed       []value.EdgeID
	groupKeys    []value.Value
	iota         []int32 // 0, 1, 2, ...

	threads int
	sharing sharing
	profile profile
}

// Start returns a machine that is ready for Next. It must be closed.
func Start(ctx context.Context, p *isa.Program, in Input) *Machine {
	m := newMachine(p, &machines, builtin.Env{Context: ctx, Graph: in.Graph, Now: time.Now()})
	m.own.Start(ctx, in.Limits)
	if in.Limits.Steps == 0 && m.snapshot != nil { // a step limit must be repeatable
		m.threads = in.Threads
	}
	for i, param := range p.Params {
		m.regs[param.Reg] = in.Params[i]
	}
	if ctx.Err() != nil {
		m.err = m.own.Check()
	}
	return m
}

// newMachine draws on env's budget, or on one of its own if that is nil.
func newMachine(p *isa.Program, from *pool, env builtin.Env) *Machine {
	m := from.get()
	if env.Budget == nil {
		env.Budget = &m.own
	}
	m.Program, m.pc, m.env, m.graph, m.budget, m.threads = p, isa.HaltAddress+1, env, env.Graph, env.Budget, 1
	m.snapshot, _ = env.Graph.(*store.Snapshot)
	m.stored, m.overlaid = m.snapshot, m.snapshot != nil && m.snapshot.AnyChanged()
	if tx, writes := env.Graph.(*store.Tx); writes {
		m.stored, m.overlaid = &tx.Snapshot, true
	}
	m.remote = m.stored == nil
	m.regs = append(m.regs[:0], p.Registers...)
	m.row, m.loops, m.collectors = sized(m.row, len(p.Columns)), sized(m.loops, p.Loops), sized(m.collectors, p.Collectors)
	m.tables, m.buffers, m.searches = sized(m.tables, len(p.Tables)), sized(m.buffers, len(p.Buffers)), sized(m.searches, len(p.Patterns))
	m.sets, m.links = sized(m.sets, p.Sets), sized(m.links, len(p.Links))
	m.bindNames()
	for i := range m.searches {
		if m.searches[i] == nil {
			m.searches[i] = newSearch(m)
		}
		m.searches[i].Pattern = p.Patterns[i]
	}
	m.profile = profile{}
	if p.Profiled {
		m.profile.counts = make([]Counts, len(p.Operators))
	}
	return m
}

// sized returns items at length n, keeping what its spare capacity holds.
func sized[T any](items []T, n int) []T {
	if n > cap(items) {
		items = slices.Grow(items[:cap(items)], n-cap(items))
	}
	return items[:n]
}

// Next runs to the next row, and reports whether there is one. Errors are *diag.Error, and final.
func (m *Machine) Next() (bool, error) {
	for m.err == nil {
		yielded, err := m.guardedRun()
		if err == nil {
			return yielded, nil
		}
		if !m.handle(err) {
			m.err = err
		}
	}
	return false, m.err
}

func (m *Machine) guardedRun() (yielded bool, err *diag.Error) {
	defer func() {
		m.profile.pause()
		if caught := recover(); caught != nil {
			err = asError(caught, diag.Runtime, m.Spans[m.pc])
		}
	}()
	m.profile.resume()
	return m.run(), nil
}

// handle moves on to the innermost handler around the failed instruction, if there is one.
func (m *Machine) handle(err *diag.Error) bool {
	if _, isBug := errors.AsType[runtime.Error](err.Cause); isBug { // a fallback would hide it
		return false
	}
	for _, h := range m.Handlers {
		if err.Kind == diag.Runtime && h.Start <= m.pc && m.pc < h.End {
			m.pc = h.Resume
			return true
		}
	}
	return false
}

// Row returns the current row, which is valid until Next or Close.
func (m *Machine) Row() []value.Value { return m.row }

// Env returns what library functions need to read the values of a row.
func (m *Machine) Env() *builtin.Env { return &m.env }

// Close stops the machine. It must not be used again.
func (m *Machine) Close() {
	m.dismissHelpers()
	for i := range m.loops {
		m.loops[i].close()
	}
	for i := range m.tables {
		m.tables[i].clear()
	}
	for i := range m.links {
		m.links[i].close()
	}
	for _, s := range m.searches {
		s.close()
	}
	m.budget.Release(m.memory.total)
	clear(m.regs)
	clear(m.row)
	clear(m.groupKeys)
	clear(m.args[:cap(m.args)])
	clear(m.symbols)
	for side, read := range m.numbers {
		clear(read)
		m.numbers[side] = read[:0]
	}
	clear(m.collectors)
	clear(m.sets)
	m.listIndexes = nil
	clear(m.buffers)
	m.Program, m.graph, m.snapshot, m.stored, m.err = nil, nil, nil, nil, nil
	m.env, m.own, m.memory, m.sharing = builtin.Env{}, budget.Budget{}, memory{}, sharing{}
	m.pool.put(m)
}

// failure is the panic that carries an error to Next or Compile.
type failure struct{ err error }

func fail(err error) { panic(failure{err}) }

func failf(class diag.Class, format string, args ...any) { fail(diag.Failf(class, format, args...)) }

func check(err error) {
	if err != nil {
		fail(err)
	}
}

func must[T any](result T, err error) T {
	check(err)
	return result
}

func asError(caught any, kind diag.Kind, span diag.Span) *diag.Error {
	switch caught := caught.(type) {
	case failure:
		return diag.Locate(caught.err, kind, span)
	case store.Failure:
		return diag.Locate(caught.Err, diag.IO, span)
	case runtime.Error:
		return diag.Locate(fmt.Errorf("internal error: %w", caught), kind, span)
	default:
		return diag.Locate(fmt.Errorf("internal error: %v", caught), kind, span)
	}
}
