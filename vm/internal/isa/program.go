package isa

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Program is compiled code. It is immutable, and any number of machines may run it at once.
type Program struct {
	Profiled      bool
	Code          []Instr
	Spans         []diag.Span    // of each instruction
	Registers     []value.Value  // at the start: constants, and null elsewhere
	RegisterNames []RegisterName // of each register
	Params        []Param
	Columns       []Reg
	Handlers      []Handler
	Operators     []ir.Op // that are profiled

	// What instructions refer to by number.
	Names      []string
	Calls      []Call
	Patterns   []*Pattern
	Tables     []*TableSpec
	Buffers    []*BufferSpec
	Folds      []FoldSpec
	Links      [][]ArcSpec
	Loops      int
	Collectors int
	Sets       int // for OpIn and OpColumnIn
}

// Param is a parameter that a program reads.
type Param struct {
	Name string
	Span diag.Span
	Reg  Reg
}

// Handler catches the run-time errors of the instructions from Start to just before End, and goes on at Resume.
type Handler struct{ Start, End, Resume int32 }

// Call holds the operands of an instruction that has many, and what it applies to them.
type Call struct {
	Args      []Reg
	Results   []Reg
	Function  *builtin.Function
	Spelling  ir.Spelling
	Procedure *builtin.Procedure
	Deferred  *DeferredSpec
	Define    *ir.Define
	Set       int32 // the slot of an OpIn or OpColumnIn
	Fixed     Reg   // the node of an OpColumnDegree, if that is the same for the whole list
	Keys      []string
	View      *value.View
}

// DeferredSpec is an ir.Deferred. Its first ShapeLength operands choose the program, and the others are its parameters.
type DeferredSpec struct {
	ShapeLength int
	Compile     func(shape []value.Value) (*Program, error)
}
