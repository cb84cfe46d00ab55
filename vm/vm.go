// Package vm compiles the IR to bytecode and runs it.
//
// The machine has registers, and no call stack. The whole query is one piece of
// code that works by backtracking: the code of an operator falls through to the
// next operator when it has a row, and jumps back to the previous one when it
// has no more. The last operator yields, which suspends the machine, so rows
// stream and a limit simply stops jumping back. What a loop must remember lives
// in a numbered slot: a loop, a table, a buffer or a search.
//
// A search keeps its paths in a tree of entries, and a stack of frames on the
// heap, so no path is too long. The code of a step works on a node's whole
// neighbour list: it opens the list, narrows a selection with typed kernels,
// runs what has no kernel as scalar code on what is left, and then folds the
// selection into an aggregate, descends into it, or adds it to a frontier.
// Three drivers share that code:
//
//   - the tree search, depth first or from an agenda, runs any pattern;
//   - the wave is breadth first over bitsets, for patterns without memory;
//   - the cheapest-first search does the same for known weights.
//
// Errors leave the interpreter as panics of a private type, and Next recovers them.
package vm

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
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
	options   Options
	code      []instr
	spans     []diag.Span   // of each instruction
	registers []value.Value // at the start: constants, and null elsewhere
	captions  []caption     // of each register
	params    []Param
	columns   []reg
	handlers  []handler
	operators []ir.Op // that are profiled

	// What instructions refer to by number.
	names      []string
	calls      []call
	patterns   []*pattern
	tables     []*tableSpec
	buffers    []*bufferSpec
	folds      []foldSpec
	loops      int
	collectors int
}

// Param is a parameter that a program reads.
type Param struct {
	Name string
	Span diag.Span
	reg  reg
}

// handler sends the errors of the code from start up to end to end itself.
type handler struct{ start, end int32 }

// call holds the operands of an instruction that has many, and what it applies to them.
type call struct {
	args      []reg
	results   []reg
	function  *builtin.Function
	spelling  ir.Spelling
	procedure *builtin.Procedure
	deferred  *deferred
	define    *ir.Define
	keys      []string
	view      *value.View
}

// Params lists the parameters, in the order in which Start wants their values.
func (p *Program) Params() []Param { return p.params }

// Compile generates the code of a program that ir.Verify accepts.
func Compile(source *ir.Program, options Options) (program *Program, err error) {
	defer func() {
		if caught := recover(); caught != nil {
			program, err = nil, asError(caught, diag.Semantic, diag.Span{})
		}
	}()
	meter := options.Budget
	options.Budget = nil
	g := newGenerator(options)
	g.budget = meter
	g.program(source)
	return g.Program, nil
}
