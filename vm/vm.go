// Package vm compiles the IR to bytecode and runs it.
//
// This package holds the entry points. Below it, isa defines the instructions, codegen turns the IR
// into them, and interp runs them; the comment of isa describes the machine.
package vm

import (
	"context"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/codegen"
	"github.com/pathvm/pathvm/vm/internal/interp"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// Options configure Compile.
type Options struct {
	Library *builtin.Library
	// Optimize, if set, is applied to the programs that an ir.Deferred lowers.
	Optimize func(*ir.Program)
	// Profile adds the instructions that Machine.Profile needs.
	Profile bool
	// Budget, if set, may stop the compilation. The program does not keep it.
	Budget *budget.Budget
}

// Program is compiled code. It is immutable, and any number of machines may run it at once.
type Program struct {
	code   *isa.Program
	params []Param
}

// Param is a parameter that a program reads.
type Param struct {
	Name string
	Span diag.Span
}

// Compile generates the code of a program that ir.Verify accepts.
func Compile(source *ir.Program, options Options) (*Program, error) {
	code, err := codegen.Compile(source, codegen.Options(options))
	if err != nil {
		return nil, err
	}
	p := &Program{code: code}
	for _, param := range code.Params {
		p.params = append(p.params, Param{param.Name, param.Span})
	}
	return p, nil
}

// Params lists the parameters, in the order in which Start wants their values.
func (p *Program) Params() []Param { return p.params }

// Disassemble lists the code. Where the position changes, a line says where in source it comes from.
func (p *Program) Disassemble(source string) string { return p.code.Disassemble(source) }

// Input is what one run of a program works on.
type Input struct {
	Graph   store.Reader  // a *store.Tx if the program writes
	Params  []value.Value // in the order of Program.Params
	Limits  budget.Limits
	Threads int // the most goroutines to use; less than 2 means one
}

// Machine is one run of a Program. It is not safe for concurrent use.
type Machine struct {
	*Program
	running *interp.Machine
}

// Start returns a machine that is ready for Next. It must be closed.
func (p *Program) Start(ctx context.Context, in Input) *Machine {
	return &Machine{Program: p, running: interp.Start(ctx, p.code, interp.Input(in))}
}

// Next runs to the next row, and reports whether there is one. Errors are *diag.Error, and final.
func (m *Machine) Next() (bool, error) { return m.running.Next() }

// Row returns the current row, which is valid until Next or Close.
func (m *Machine) Row() []value.Value { return m.running.Row() }

// Env returns what library functions need to read the values of a row.
func (m *Machine) Env() *builtin.Env { return m.running.Env() }

// Close stops the machine. It must not be used again.
func (m *Machine) Close() { m.running.Close() }

// Counts is what one operator did. Time leaves out the operators around it and inside it.
type Counts struct {
	Rows           int64
	Time           time.Duration
	Seen, Admitted int64 // edges, for a path
}

// Profile returns the figures so far, if the program was compiled with Options.Profile.
func (m *Machine) Profile() (totals map[ir.Op]Counts) {
	if counted := m.running.Profile(); counted != nil {
		totals = make(map[ir.Op]Counts, len(counted))
		for op, c := range counted {
			totals[op] = Counts(c)
		}
	}
	return totals
}
