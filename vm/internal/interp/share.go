package interp

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// A machine that has been busy for a while, in a stage that ends in an aggregate whose groups can be
// merged, hands half of what is left of its outermost loop to a helper whenever a thread is spare.
// A helper is a machine with a copy of the registers, which runs that one loop and may do the same.

type sharing struct {
	table       *isa.TableSpec // of the stage that is running, if it can be shared
	team        *team
	helper      bool
	builds      int // of the tables of hash joins, that are under way and get no helpers
	checkpoints int // since the last attempt
}

const (
	checkpointsBeforeHelp  = 8 // small queries start no goroutine
	checkpointsBetweenHelp = 2
)

// team is the helpers of one stage.
type team struct {
	ctx     context.Context
	cancel  context.CancelFunc
	spare   atomic.Int32 // threads
	running sync.WaitGroup

	mu     sync.Mutex
	totals *Machine // the first helper to finish, which takes the groups of the others
	err    error
}

func (m *Machine) shareWork() {
	sh := &m.sharing
	if sh.builds > 0 {
		return
	}
	if sh.checkpoints++; sh.table == nil || sh.checkpoints < checkpointsBeforeHelp {
		return
	}
	sh.checkpoints -= checkpointsBetweenHelp
	if sh.team == nil {
		sh.team = new(team)
		sh.team.ctx, sh.team.cancel = context.WithCancel(m.env.Context)
		sh.team.spare.Store(int32(m.threads - 1))
	}
	t := sh.team
	if t.ctx.Err() != nil {
		check(t.failure())
	}
	if t.spare.Add(-1) >= 0 {
		if helper := m.splitOutermost(); helper != nil {
			t.running.Go(func() { t.work(helper) })
			return
		}
	}
	t.spare.Add(1)
}

// hasSpareThreads reports whether there are other threads, and no helper is at work on them.
func (m *Machine) hasSpareThreads() bool {
	t := m.sharing.team
	return m.threads > 1 && (t == nil || int(t.spare.Load()) >= m.threads-1)
}

func (m *Machine) splitOutermost() *Machine {
	for _, loop := range m.sharing.table.Shareable {
		var helper *Machine
		if loop.Search {
			helper = m.searches[loop.Slot].split(loop.Slot)
		} else {
			helper = m.splitScan(loop)
		}
		if helper != nil {
			return helper
		}
	}
	return nil
}

func (m *Machine) newHelper(pc int32) *Machine {
	env := m.env
	env.Context, env.Budget = m.sharing.team.ctx, nil
	helper := newMachine(m.Program, &helpers, env)
	helper.own, helper.pc, helper.threads = m.budget.Fork(env.Context), pc, m.threads
	helper.sharing = sharing{table: m.sharing.table, team: m.sharing.team, helper: true, checkpoints: checkpointsBeforeHelp - checkpointsBetweenHelp}
	copy(helper.regs, m.regs)
	for i := range m.tables {
		m.tables[i].lendTo(&helper.tables[i])
	}
	return helper
}

func (m *Machine) splitScan(loop isa.Shareable) *Machine {
	l := &m.loops[loop.Slot]
	if !l.refill() {
		return nil
	}
	if l.more != nil && l.shared == nil {
		l.shared = &sharedScan{next: l.more}
		l.nodes, l.more = slices.Clone(l.nodes), l.shared.reader()
	}
	helper, half := m.newHelper(loop.Resume), len(l.nodes)/2
	h := &helper.loops[loop.Slot]
	if h.nodes, h.more, h.shared, h.borrowed = slices.Clone(l.nodes[half:]), nil, l.shared, true; l.more != nil {
		h.more = l.shared.reader()
	}
	l.nodes = l.nodes[:half]
	return helper
}

// sharedScan lets several machines draw batches from one scan.
type sharedScan struct {
	mu   sync.Mutex
	next func() []value.NodeID
}

// reader is for one machine. It copies each batch, which the next call by any of them may overwrite.
func (s *sharedScan) reader() func() []value.NodeID {
	var batch []value.NodeID
	return func() []value.NodeID {
		s.mu.Lock()
		defer s.mu.Unlock()
		batch = append(batch[:0], s.next()...)
		return batch
	}
}

// split hands on half of the neighbours that are left in the shallowest frame that has any.
func (s *search) split(slot int32) *Machine {
	at := slices.IndexFunc(s.frames, func(f frame) bool {
		return f.resume != 0 && f.next < len(f.selected) && !s.lister.lastStep.backs(&f.list)
	})
	if at < 0 || at == len(s.frames)-1 && len(s.top.selected)-s.top.next < 2 {
		return nil
	}
	f := &s.frames[at]
	helper, half := s.m.newHelper(f.resume), (f.next+len(f.selected))/2
	h := helper.searches[slot]
	h.bindRow()
	h.lister.begin()
	h.tree, h.size = append(h.tree[:0], s.tree[:f.at+1]...), 0
	for h.size <= f.at {
		h.commit()
	}
	if s.Accumulators > 0 {
		h.values = append(h.values, s.values[:int(f.at+1)*s.Accumulators]...)
	}
	if s.Weighted {
		h.costs = append(h.costs, s.costs[:f.at+1]...)
	}
	if s.uses(&s.guide) {
		h.guide.copy(&s.guide)
	}
	h.push(f.at, f.count, isa.HaltAddress)
	h.top.part, h.top.list, h.top.side = unbounded, f.list, f.side
	h.top.selected, h.top.next = slices.Clone(f.selected[half:]), 0
	f.selected = f.selected[:half]
	return helper
}

func (t *team) work(helper *Machine) {
	spec := helper.sharing.table
	err := guarded(func() {
		helper.tables[spec.Slot].begin(helper, spec)
		must(helper.Next())
	})
	t.spare.Add(1)
	t.mu.Lock()
	defer t.mu.Unlock()
	helper.threads = 1
	if err == nil && t.totals == nil {
		t.totals = helper
		return
	}
	defer helper.Close()
	if err == nil {
		err = guarded(func() { t.totals.tables[spec.Slot].merge(t.totals, &helper.tables[spec.Slot]) })
	}
	if err != nil && t.err == nil {
		t.err = err
		t.cancel()
	}
}

func guarded(work func()) (err error) {
	defer func() {
		if caught := recover(); caught != nil {
			err = asError(caught, diag.Runtime, diag.Span{})
		}
	}()
	work()
	return nil
}

func (t *team) failure() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.err
}

// join waits for the helpers, and adds their groups to the table.
func (m *Machine) join(into *table) {
	if m.sharing.builds > 0 {
		return
	}
	m.sharing.table = nil
	if t := m.sharing.team; t != nil {
		t.spare.Add(1)
		t.running.Wait()
		check(t.err)
		if t.totals != nil {
			into.merge(m, &t.totals.tables[into.Slot])
		}
		m.dismissHelpers()
	}
}

func (m *Machine) dismissHelpers() {
	t := m.sharing.team
	if t == nil || m.sharing.helper {
		return
	}
	t.cancel()
	t.running.Wait()
	if t.totals != nil {
		t.totals.Close()
	}
	m.sharing = sharing{}
}
