package vm

import (
	"iter"
	"slices"
	"strconv"
	"sync"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// rows is a call in progress.
type rows interface {
	next() ([]value.Value, bool)
	close()
}

func (m *Machine) invoke(l *loop, c *call) {
	l.close()
	args := slices.Clone(m.operands(c.args))
	if c.deferred != nil {
		l.rows = m.startDeferred(c.deferred, args)
	} else {
		l.rows = m.startProcedure(c.procedure, args)
	}
}

func (m *Machine) nextCall(l *loop, c *call) bool {
	if c.procedure != nil {
		m.checkpoint() // nothing says how long a row takes
	}
	row, ok := l.rows.next()
	for i := 0; ok && i < len(c.results); i++ {
		if c.results[i] != noReg {
			m.store(c.results[i], row[i])
		}
	}
	return ok
}

type procedureRows struct {
	pull func() ([]value.Value, error, bool)
	stop func()
	mute bool // it has no outputs, and its one row is yet to come
}

func (m *Machine) startProcedure(p *builtin.Procedure, args []value.Value) rows {
	for i, input := range p.Inputs {
		switch kind := args[i].Kind(); {
		case input.Kinds.Has(kind):
		case kind == value.IntKind && input.Kinds.Has(value.FloatKind):
			args[i] = value.Float(args[i].Float())
		default:
			failf(diag.TypeError, "argument %s of %s cannot be %v", input.Name, p.Name, kind)
		}
	}
	pull, stop := iter.Pull2(p.Call(&m.env, args))
	return &procedureRows{pull, stop, len(p.Outputs) == 0}
}

func (p *procedureRows) next() ([]value.Value, bool) {
	for {
		row, err, ok := p.pull()
		check(err)
		if !p.mute {
			return row, ok
		}
		if !ok {
			p.mute = false
			return nil, true
		}
	}
}

func (p *procedureRows) close() {
	defer func() { _ = recover() }() // the query is over, so a panic in the procedure's clean-up has nobody to go to
	p.stop()
}

// deferred lowers and compiles a program for each shape, and remembers the latest ones.
type deferred struct {
	lower       func(shape []value.Value) (*ir.Program, error)
	shapeLength int

	mu       sync.Mutex
	compiled []shaped
}

type shaped struct {
	shape   string
	program *Program
}

const maxShapes = 64

func (d *deferred) program(shape []value.Value, options Options) *Program {
	key := value.List(shape).String() // tells 1 from 1.0, which may lower differently
	d.mu.Lock()
	defer d.mu.Unlock()
	if i := slices.IndexFunc(d.compiled, func(s shaped) bool { return s.shape == key }); i >= 0 {
		return d.compiled[i].program
	}
	source := must(d.lower(shape))
	if options.Optimize != nil {
		options.Optimize(source)
	}
	options.Profile = false
	program := must(Compile(source, options))
	d.compiled = append(d.compiled[max(0, len(d.compiled)-maxShapes+1):], shaped{key, program})
	return program
}

type machineRows struct{ *Machine }

func (m *Machine) startDeferred(d *deferred, args []value.Value) rows {
	shape, params := args[:d.shapeLength], args[d.shapeLength:]
	check(m.budget.Afford(m.spendOn(shape...)))
	program := d.program(shape, m.options)
	inner := program.machine(&machines, m.env)
	for _, p := range program.params {
		inner.regs[p.reg] = params[must(strconv.Atoi(p.Name))]
	}
	return machineRows{inner}
}

func (m machineRows) next() ([]value.Value, bool) {
	ok := must(m.Next())
	return m.row, ok
}

func (m machineRows) close() { m.Close() }
