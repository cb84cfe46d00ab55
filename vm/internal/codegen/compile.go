// Package codegen turns the IR into bytecode. It makes no choice of method: those are the optimizer's, and stand in the IR.
package codegen

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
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

// Compile generates the code of a program that ir.Verify accepts.
func Compile(source *ir.Program, options Options) (program *isa.Program, err error) {
	defer func() {
		if caught := recover(); caught != nil {
			program, err = nil, compileError(caught)
		}
	}()
	meter := options.Budget
	options.Budget = nil
	g := newGenerator(options)
	g.budget = meter
	g.program(source)
	return g.Program, nil
}

// compileError turns what stopped the generator into an error. The compiler's stages fail by panicking.
func compileError(caught any) error {
	if err, ok := caught.(*diag.Error); ok {
		return err
	}
	return diag.Errorf(diag.Semantic, diag.Span{}, "internal error: %v", caught)
}
