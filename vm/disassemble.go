package vm

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// caption says how a listing shows a register.
type caption struct {
	name     string
	constant bool
}

// Disassemble lists the code. Where the position changes, a line says where in source it comes from.
func (p *Program) Disassemble(source string) string {
	var text strings.Builder
	var last diag.Span
	position := positioner{source: source}
	for pc, in := range p.code {
		line := fmt.Sprintf("%4d  %-15s %s", pc, opcodes[in.op].mnemonic, strings.Join(p.operands(in), " "))
		if span := p.spans[pc]; span != last && span.Known() && span.Start <= span.End && span.End <= len(source) {
			line, last = fmt.Sprintf("%-62s ; %s %s", line, position.of(span.Start), excerpt(source[span.Start:span.End])), span
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

func (p *Program) operands(in instr) []string {
	var words []string
	for i, operand := range [...]int32{in.a, in.b, in.c, in.to} {
		if word := p.operand(opcodes[in.op].operands[i], operand); word != "" {
			words = append(words, word)
		}
	}
	detail := p.detail(in)
	if detail == "" {
		return words
	}
	at := len(words)
	if opcodes[in.op].operands[3] == '>' {
		at--
	}
	if compares(in.op) {
		at-- // the relation stands before its right operand
	}
	return append(words[:at:at], append([]string{detail}, words[at:]...)...)
}

func compares(op opcode) bool {
	return op == opCompare || op == opUnlessCompare || opKeepEdgeProp <= op && op <= opKeepNode
}

func (p *Program) operand(letter byte, n int32) string {
	switch letter {
	case 'r':
		return p.register(n)
	case 'n':
		if p.names[n] == "" {
			return ""
		}
		return fmt.Sprintf("%q", p.names[n])
	case 'f':
		c := &p.calls[n]
		switch {
		case c.function != nil:
			return c.function.Name + p.registerList(c.args)
		case c.procedure != nil:
			return c.procedure.Name + p.registerList(c.args)
		case c.define != nil:
			return c.define.Summary
		default:
			return p.registerList(c.args)
		}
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
func (p *Program) detail(in instr) string {
	if compares(in.op) {
		return relationOf(in.x).String()
	}
	switch in.op {
	case opYield:
		return p.registerList(p.columns)
	case opWrite:
		return ir.Action(in.x).String()
	case opLookup:
		return "by " + [...]string{ir.ByKey: "key", ir.ByKeyText: "key text", ir.ByID: "id", ir.ByProperty: "property"}[in.x]
	case opWalk:
		return [...]string{"node", "edge", "depth", "path", "cost"}[in.x]
	case opGroupPart:
		return [...]string{"node", "edge", "edges", "nodes"}[in.x]
	case opBegin:
		return strings.TrimSpace("from " + p.register(p.patterns[in.a].from) + p.prefixed(" to ", p.patterns[in.a].to))
	case opOpen, opOpenToEnd, opSweep:
		return p.arcs(p.patterns[in.a].steps[in.b])
	case opDistinct, opGroup:
		return p.registerList(p.tables[in.a].keys)
	case opAccumulate:
		c := &p.tables[in.a].calls[in.b]
		return c.Name + p.registerList(c.args)
	case opNextGroup:
		return p.registerList(p.tables[in.a].results)
	case opBufferAdd, opNextRow:
		return p.registerList(p.buffers[in.a].carried)
	case opNextCall:
		return p.registerList(p.calls[in.b].results)
	default:
		return ""
	}
}

func (p *Program) arcs(step []arcSpec) string {
	parts := make([]string, len(step))
	for i, a := range step {
		parts[i] = ir.Arc{Type: p.names[a.edgeType], Direction: ir.Out << a.side}.String()
	}
	return strings.Join(parts, " ")
}

func (p *Program) prefixed(prefix string, r reg) string {
	if r == noReg {
		return ""
	}
	return prefix + p.register(r)
}

func (p *Program) register(r reg) string {
	switch {
	case r == noReg:
		return "_"
	case p.captions[r].constant:
		return excerpt(p.registers[r].String())
	case p.captions[r].name != "":
		return fmt.Sprintf("r%d:%s", r, excerpt(p.captions[r].name))
	default:
		return fmt.Sprint("r", r)
	}
}

func (p *Program) registerList(regs []reg) string {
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
