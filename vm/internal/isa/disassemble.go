package isa

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// RegisterName says how a listing shows a register.
type RegisterName struct {
	Name     string
	Constant bool
}

// Disassemble lists the code. Where the position changes, a line says where in source it comes from.
func (p *Program) Disassemble(source string) string {
	var text strings.Builder
	var last diag.Span
	position := positioner{source: source}
	for pc, in := range p.Code {
		line := fmt.Sprintf("%4d  %-16s %s", pc, Opcodes[in.Op].Mnemonic, strings.Join(p.operands(in), " "))
		if span := p.Spans[pc]; span != last && span.Known() && span.Start <= span.End && span.End <= len(source) {
			line, last = fmt.Sprintf("%-62s ; %s %s", line, position.of(span.Start), excerpt(source[span.Start:span.End])), span
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

func (p *Program) operands(in Instr) []string {
	var words []string
	for i, operand := range [...]int32{in.A, in.B, in.C, in.To} {
		if word := p.operand(Opcodes[in.Op].Operands[i], operand); word != "" {
			words = append(words, word)
		}
	}
	detail := p.detail(in)
	if detail == "" {
		return words
	}
	at := len(words)
	if Opcodes[in.Op].Operands[3] == '>' {
		at--
	}
	if compares(in.Op) {
		at-- // the relation stands before its right operand
	}
	return append(words[:at:at], append([]string{detail}, words[at:]...)...)
}

func compares(op Opcode) bool {
	return op == OpCompare || op == OpColumnCompare || op == OpUnlessCompare || OpKeepEdgeProp <= op && op <= OpKeepNode
}

func (p *Program) operand(letter byte, n int32) string {
	switch letter {
	case 'r':
		return p.register(n)
	case 'n':
		if p.Names[n] == "" {
			return ""
		}
		return fmt.Sprintf("%q", p.Names[n])
	case 'f':
		c := &p.Calls[n]
		switch {
		case c.Function != nil:
			return c.Function.Name + p.registerList(c.Args)
		case c.Procedure != nil:
			return c.Procedure.Name + p.registerList(c.Args)
		case c.Define != nil:
			return c.Define.Summary
		default:
			return p.registerList(c.Args)
		}
	case 'c':
		return fmt.Sprint("c", n)
	case 'F':
		columns := make([]string, len(p.Calls[n].Args))
		for i, column := range p.Calls[n].Args {
			columns[i] = p.operand('c', column)
		}
		if f := p.Calls[n].Function; f != nil {
			return f.Name + "(" + strings.Join(columns, ", ") + ")"
		}
		return "(" + strings.Join(columns, ", ") + ")"
	case 'l':
		return p.arcs(p.Links[n])
	case 's':
		return fmt.Sprint("s", n)
	case '#':
		return fmt.Sprint("#", n)
	case '>':
		return fmt.Sprint("-> ", n)
	default:
		return ""
	}
}

// detail shows what the operand x, or the slot's specification, adds to an instruction.
func (p *Program) detail(in Instr) string {
	if compares(in.Op) {
		return RelationOf(in.X).String()
	}
	switch in.Op {
	case OpYield:
		return p.registerList(p.Columns)
	case OpWrite:
		return ir.Action(in.X).String()
	case OpLookup:
		return "by " + [...]string{ir.ByKey: "key", ir.ByKeyText: "key text", ir.ByID: "id", ir.ByProperty: "property"}[in.X]
	case OpWalk, OpColumnRead:
		return [...]string{"node", "edge", "depth", "path", "cost", "accumulator"}[in.X]
	case OpAccumulatorRead:
		return [...]string{"", "before"}[in.X]
	case OpColumnWhen:
		return [...]string{"true", "false", "not null"}[in.X]
	case OpKeepLinked:
		return [...]string{"", "not"}[in.X]
	case OpColumnDegree:
		return p.prefixed("of ", [...]Reg{NoReg, p.Calls[in.C].Fixed}[in.X])
	case OpColumnConnect:
		return [...]string{"and", "or"}[in.X]
	case OpGroupPart:
		return [...]string{"node", "edge", "edges", "nodes"}[in.X]
	case OpBegin:
		return strings.TrimSpace("from " + p.register(p.Patterns[in.A].From) + p.prefixed(" to ", p.Patterns[in.A].To))
	case OpOpen, OpOpenToEnd, OpBFSExpand, OpStatesExpand, OpSweepEdges:
		return p.arcs(p.Patterns[in.A].Steps[in.B])
	case OpDistinct, OpGroup:
		return p.registerList(p.Tables[in.A].Keys)
	case OpAccumulate:
		c := &p.Tables[in.A].Calls[in.B]
		return c.Name + p.registerList(c.Args)
	case OpNextGroup:
		return p.registerList(p.Tables[in.A].Results)
	case OpBufferAdd, OpNextRow:
		return p.registerList(p.Buffers[in.A].Carried)
	case OpNextCall:
		return p.registerList(p.Calls[in.B].Results)
	default:
		return ""
	}
}

func (p *Program) arcs(step []ArcSpec) string {
	parts := make([]string, len(step))
	for i, a := range step {
		parts[i] = ir.Arc{Type: p.Names[a.EdgeType], Direction: ir.Out << a.Side}.String()
	}
	return strings.Join(parts, " ")
}

func (p *Program) prefixed(prefix string, r Reg) string {
	if r == NoReg {
		return ""
	}
	return prefix + p.register(r)
}

func (p *Program) register(r Reg) string {
	switch {
	case r == NoReg:
		return "_"
	case p.RegisterNames[r].Constant:
		return excerpt(p.Registers[r].String())
	case p.RegisterNames[r].Name != "":
		return fmt.Sprintf("r%d:%s", r, excerpt(p.RegisterNames[r].Name))
	default:
		return fmt.Sprint("r", r)
	}
}

func (p *Program) registerList(regs []Reg) string {
	parts := make([]string, len(regs))
	for i, r := range regs {
		parts[i] = p.register(r)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// excerpt shortens text to part of one line.
func excerpt(text string) string {
	const width = 40
	cut := len(text) > 4*width*utf8.UTFMax
	if cut {
		text = strings.ToValidUTF8(text[:4*width*utf8.UTFMax], "")
	}
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if cut || len(runes) > width {
		return string(runes[:min(len(runes), width-3)]) + "..."
	}
	return string(runes)
}

// positioner turns offsets into lines and columns, in time proportional to the distance between calls.
type positioner struct {
	source               string
	offset, line, column int // counted from 0
}

func (p *positioner) of(offset int) string {
	from, to, sign := p.offset, offset, 1
	if to < from {
		from, to, sign = to, from, -1
	}
	if lines := strings.Count(p.source[from:to], "\n"); lines == 0 {
		p.column += sign * utf8.RuneCountInString(p.source[from:to])
	} else {
		p.line += sign * lines
		p.column = utf8.RuneCountInString(p.source[strings.LastIndexByte(p.source[:offset], '\n')+1 : offset])
	}
	p.offset = offset
	return fmt.Sprintf("%d:%d", p.line+1, p.column+1)
}
