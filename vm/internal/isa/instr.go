// Package isa defines the machine's instructions and programs, and lists them for people.
//
// The machine has registers and no call stack. A whole query is one piece of code that works by
// backtracking: the code of an operator falls through to the next operator when it has a row, and jumps
// back to the previous one when it has no more. The last operator yields, which suspends the machine, so
// rows stream and a limit simply stops jumping back.
//
// The terms that the opcodes use:
//
//   - A slot is a numbered piece of state that outlasts an instruction: a loop, a collector of a list,
//     a table of groups, a buffer of rows, or a search.
//   - A search is the state of one path pattern. Its cursor is on the path that the code is looking at.
//   - A driver is the part of a search that decides which path comes next: a tree search, BFS and so on.
//   - A frame is a path that is being extended. To return is to drop the frame, and go to the address that
//     it was given. Frames are on the heap, so no path is too long.
//   - A list is the edges of one type on one side of the framed node, with the neighbours that they lead to.
//     The selection is those of them that have passed all conditions so far.
//   - A kernel is an instruction that works on the whole selection at once. A condition that has none runs
//     as scalar code, with each neighbour in turn on trial: added to the path at the cursor, but not yet accepted.
//   - A column has one value for each selected neighbour, so that a kernel can compute an expression.
//   - A link is a slot that counts the edges of some types between two nodes, or at one.
//   - To fold a selection is to add it to an aggregate without making a row for each neighbour.
package isa

import "github.com/pathvm/pathvm/ir"

// Instr is one instruction. The comment of Op says what the operands mean.
type Instr struct {
	Op          Opcode
	X           uint8
	A, B, C, To int32
}

// Reg is the number of a register.
type Reg = int32

// NoReg stands for an operand that is absent.
const NoReg Reg = -1

// HaltAddress holds an OpHalt in every program, so that a frame can return to it.
const HaltAddress = 0

// Comparison packs the operand X of an instruction that compares.
func Comparison(op ir.Relation, rules ir.Rules) uint8 { return uint8(op) | uint8(rules)<<4 }

// RelationOf unpacks the relation of a Comparison.
func RelationOf(x uint8) ir.Relation { return ir.Relation(x & 15) }

// RulesOf unpacks the rules of a Comparison.
func RulesOf(x uint8) ir.Rules { return ir.Rules(x >> 4) }
