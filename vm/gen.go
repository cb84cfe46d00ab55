package vm

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// label stands for an address until the code is complete.
type label = int32

// haltAddress holds an opHalt in every program, so that a frame can return to it.
const haltAddress = 0

// generator holds the state of one compilation.
type generator struct {
	*Program
	budget    *budget.Budget
	addresses []int32 // of each label
	span      diag.Span

	vars    map[*ir.Var]*variable
	defined []reg // of the variables, in order
	carrier *carrier
	nameAt  map[string]int32
	paramAt map[string]reg
	cursors map[*ir.Cursor]cursor

	depth    int        // of nested blocks
	sharing  *tableSpec // the aggregate whose input loops may be shared among goroutines
	operator int32      // the one being profiled
}

type variable struct {
	reg      reg
	carriers []*carrier // the innermost around each of its definitions
}

// carrier is a stage that ends in a buffer. A variable of the stage that is read later must pass through it.
type carrier struct {
	buffer  *bufferSpec
	outer   *carrier
	ended   bool
	carried map[reg]bool
}

// cursor says how to compile a Walk.
type cursor struct {
	search int32
	ahead  int // the steps by which the Walk is ahead of the machine's cursor
}

func newGenerator(options Options) *generator {
	const typical = 48
	return &generator{
		Program: &Program{
			options: options, code: make([]instr, 0, typical), spans: make([]diag.Span, 0, typical),
			registers: make([]value.Value, 0, typical/2), captions: make([]caption, 0, typical/2),
		},
		addresses: make([]int32, 0, typical),
		vars:      map[*ir.Var]*variable{}, nameAt: map[string]int32{}, paramAt: map[string]reg{}, cursors: map[*ir.Cursor]cursor{},
	}
}

func (g *generator) program(p *ir.Program) {
	halt := g.here()
	g.emit(instr{op: opHalt})
	retry := g.block(p.Body, halt)
	for _, c := range p.Columns {
		g.columns = append(g.columns, g.value(c.Value))
	}
	if len(p.Columns) > 0 {
		g.emit(instr{op: opYield})
	}
	g.jump(retry)
	g.resolveLabels()
}

// resolveLabels replaces labels with addresses, and lets a jump to a jump go straight on.
func (g *generator) resolveLabels() {
	resolve := func(l label) int32 {
		const maxHops = 8
		for range maxHops {
			if next := g.code[g.addresses[l]]; next.op == opJump {
				l = next.to
			}
		}
		return g.addresses[l]
	}
	for l := range g.addresses {
		g.addresses[l] = resolve(label(l))
	}
	for i := range g.code {
		in := &g.code[i]
		if opcodes[in.op].operands[2] == '>' {
			in.c = g.addresses[in.c]
		}
		if opcodes[in.op].operands[3] == '>' {
			in.to = g.addresses[in.to]
		}
	}
	for _, p := range g.patterns {
		for i := range p.groups {
			p.groups[i].arrive = g.addresses[p.groups[i].arrive]
		}
	}
}

func (g *generator) emit(in instr) {
	g.budget.Pace()
	g.code, g.spans = append(g.code, in), append(g.spans, g.span)
}

func (g *generator) jump(to label) { g.emit(instr{op: opJump, to: to}) }

func (g *generator) move(dst, src reg) { g.emit(instr{op: opMove, a: dst, b: src}) }

func (g *generator) label() label {
	g.addresses = append(g.addresses, haltAddress)
	return label(len(g.addresses) - 1)
}

func (g *generator) place(l label) { g.addresses[l] = int32(len(g.code)) }

func (g *generator) here() label {
	l := g.label()
	g.place(l)
	return l
}

// aside emits code that only a jump reaches, and returns its label.
func (g *generator) aside(code func()) label {
	over := g.label()
	g.jump(over)
	start := g.here()
	code()
	g.place(over)
	return start
}

// at attributes the code to n, and returns the span to restore.
func (g *generator) at(n ir.Node) diag.Span {
	outer := g.span
	if span := n.Where(); span.Known() {
		g.span = span
	}
	return outer
}

func (g *generator) failf(format string, args ...any) {
	fail(diag.Errorf(diag.Semantic, g.span, format, args...))
}

func (g *generator) register(initial value.Value, c caption) reg {
	g.registers, g.captions = append(g.registers, initial), append(g.captions, c)
	return reg(len(g.registers) - 1)
}

func (g *generator) temporary() reg { return g.register(value.Null, caption{}) }

func (g *generator) constant(v value.Value) reg { return g.register(v, caption{constant: true}) }

func (g *generator) param(p *ir.Param) reg {
	r, ok := g.paramAt[p.Name]
	if !ok {
		r = g.register(value.Null, caption{name: "$" + p.Name})
		g.paramAt[p.Name], g.params = r, append(g.params, Param{p.Name, p.Span, r})
	}
	return r
}

// define returns the register of v, or noReg for nil.
func (g *generator) define(v *ir.Var) reg {
	if v == nil {
		return noReg
	}
	known := g.vars[v]
	if known == nil {
		known = &variable{reg: g.register(value.Null, caption{name: v.Name})}
		g.vars[v] = known
	}
	if g.defined = append(g.defined, known.reg); g.carrier != nil {
		known.carriers = append(known.carriers, g.carrier)
	}
	return known.reg
}

func (g *generator) defineAll(vars []*ir.Var) []reg {
	regs := make([]reg, len(vars))
	for i, v := range vars {
		regs[i] = g.define(v)
	}
	return regs
}

// read returns the register of v, and has the buffers that end its stages carry it.
func (g *generator) read(v *ir.Var) reg {
	known := g.vars[v]
	if known == nil {
		g.failf("internal error: variable %q is not defined", v.Name)
	}
	for _, c := range known.carriers {
		for ; c != nil && c.ended; c = c.outer {
			if !c.carried[known.reg] {
				c.carried[known.reg], c.buffer.carried = true, append(c.buffer.carried, known.reg)
			}
		}
	}
	return known.reg
}

func (g *generator) name(name string) int32 {
	i, ok := g.nameAt[name]
	if !ok {
		i = int32(len(g.names))
		g.nameAt[name], g.names = i, append(g.names, name)
	}
	return i
}

func (g *generator) addCall(c call) int32 {
	g.calls = append(g.calls, c)
	return int32(len(g.calls) - 1)
}

func (g *generator) loop() int32 {
	g.loops++
	return int32(g.loops - 1)
}

func flag(b bool) uint8 { return uint8(one(b)) }

// The operand x of a comparison holds its relation and its rules.
func comparison(op ir.Relation, rules ir.Rules) uint8 { return uint8(op) | uint8(rules)<<4 }
func relationOf(x uint8) ir.Relation                  { return ir.Relation(x & 15) }
func rulesOf(x uint8) ir.Rules                        { return ir.Rules(x >> 4) }
