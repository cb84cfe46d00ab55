package interp

import (
	"iter"
	"slices"
	"strconv"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// rows is a call in progress.
type rows interface {
	next() ([]value.Value, bool)
	close()
}

func (m *Machine) invoke(l *loop, c *isa.Call) {
	l.close()
	args := slices.Clone(m.operands(c.Args))
	if c.Deferred != nil {
		l.rows = m.startDeferred(c.Deferred, args)
	} else {
		l.rows = m.startProcedure(c.Procedure, args)
	}
}

func (m *Machine) nextCall(l *loop, c *isa.Call) bool {
	if c.Procedure != nil {
		m.checkpoint() // nothing says how long a row takes
	}
	row, ok := l.rows.next()
	for i := 0; ok && i < len(c.Results); i++ {
		if c.Results[i] != isa.NoReg {
			m.store(c.Results[i], row[i])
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

type machineRows struct{ *Machine }

func (m *Machine) startDeferred(d *isa.DeferredSpec, args []value.Value) rows {
	shape, params := args[:d.ShapeLength], args[d.ShapeLength:]
	check(m.budget.Afford(m.spendOn(shape...)))
	program := must(d.Compile(shape))
	inner := newMachine(program, &machines, m.env)
	for _, p := range program.Params {
		inner.regs[p.Reg] = params[must(strconv.Atoi(p.Name))]
	}
	return machineRows{inner}
}

func (m machineRows) next() ([]value.Value, bool) {
	ok := must(m.Next())
	return m.row, ok
}

func (m machineRows) close() { m.Close() }
