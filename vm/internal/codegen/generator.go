package codegen

import (
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// label stands for an address until the code is complete.
type label = int32

// generator holds the state of one compilation.
type generator struct {
	*isa.Program
	options   Options
	budget    *budget.Budget
	addresses []int32 // of each label
	span      diag.Span

	vars    map[*ir.Var]*variable
	defined []isa.Reg // of the variables, in order
	carrier *carrier
	nameAt  map[string]int32
	paramAt map[string]isa.Reg
	cursors map[*ir.Cursor]cursor
	degrees []*ir.Degree // the first user of each link

	depth    int            // of nested blocks
	sharing  *isa.TableSpec // the aggregate whose input loops may be shared among goroutines
	operator int32          // the one being profiled
}

type variable struct {
	reg      isa.Reg
	carriers []*carrier // the innermost around each of its definitions
}

// carrier is a stage that ends in a buffer. A variable of the stage that is read later must pass through it.
type carrier struct {
	buffer  *isa.BufferSpec
	outer   *carrier
	ended   bool
	carried map[isa.Reg]bool
}

// cursor says how to compile a Walk.
type cursor struct {
	search int32
	ahead  int // the steps by which the Walk is ahead of the machine's cursor
}

func newGenerator(options Options) *generator {
	const typical = 48
	return &generator{
		options: options,
		Program: &isa.Program{
			Profiled: options.Profile, Code: make([]isa.Instr, 0, typical), Spans: make([]diag.Span, 0, typical),
			Registers: make([]value.Value, 0, typical/2), RegisterNames: make([]isa.RegisterName, 0, typical/2),
		},
		addresses: make([]int32, 0, typical),
		vars:      map[*ir.Var]*variable{}, nameAt: map[string]int32{}, paramAt: map[string]isa.Reg{}, cursors: map[*ir.Cursor]cursor{},
	}
}

func (g *generator) program(p *ir.Program) {
	halt := g.here()
	g.emit(isa.Instr{Op: isa.OpHalt})
	retry := g.block(p.Body, halt)
	for _, c := range p.Columns {
		g.Columns = append(g.Columns, g.value(c.Value))
	}
	if len(p.Columns) > 0 {
		g.emit(isa.Instr{Op: isa.OpYield})
	}
	g.jump(retry)
	g.resolveLabels()
}

// resolveLabels replaces labels with addresses, and lets a jump to a jump go straight on.
func (g *generator) resolveLabels() {
	resolve := func(l label) int32 {
		const maxHops = 8
		for range maxHops {
			if next := g.Code[g.addresses[l]]; next.Op == isa.OpJump {
				l = next.To
			}
		}
		return g.addresses[l]
	}
	for l := range g.addresses {
		g.addresses[l] = resolve(label(l))
	}
	for i := range g.Code {
		in := &g.Code[i]
		if isa.Opcodes[in.Op].Operands[2] == '>' {
			in.C = g.addresses[in.C]
		}
		if isa.Opcodes[in.Op].Operands[3] == '>' {
			in.To = g.addresses[in.To]
		}
	}
	for _, p := range g.Patterns {
		for i := range p.Groups {
			p.Groups[i].Arrive = g.addresses[p.Groups[i].Arrive]
		}
	}
}

func (g *generator) emit(in isa.Instr) {
	g.budget.Pace()
	g.Code, g.Spans = append(g.Code, in), append(g.Spans, g.span)
}

func (g *generator) jump(to label) { g.emit(isa.Instr{Op: isa.OpJump, To: to}) }

func (g *generator) move(dst, src isa.Reg) { g.emit(isa.Instr{Op: isa.OpMove, A: dst, B: src}) }

func (g *generator) label() label {
	g.addresses = append(g.addresses, isa.HaltAddress)
	return label(len(g.addresses) - 1)
}

func (g *generator) place(l label) { g.addresses[l] = int32(len(g.Code)) }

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
	panic(diag.Errorf(diag.Semantic, g.span, format, args...))
}

func (g *generator) register(initial value.Value, c isa.RegisterName) isa.Reg {
	g.Registers, g.RegisterNames = append(g.Registers, initial), append(g.RegisterNames, c)
	return isa.Reg(len(g.Registers) - 1)
}

func (g *generator) temporary() isa.Reg { return g.register(value.Null, isa.RegisterName{}) }

func (g *generator) constant(v value.Value) isa.Reg {
	return g.register(v, isa.RegisterName{Constant: true})
}

func (g *generator) param(p *ir.Param) isa.Reg {
	r, ok := g.paramAt[p.Name]
	if !ok {
		r = g.register(value.Null, isa.RegisterName{Name: "$" + p.Name})
		g.paramAt[p.Name], g.Params = r, append(g.Params, isa.Param{Name: p.Name, Span: p.Span, Reg: r})
	}
	return r
}

// define returns the register of v, or noReg for nil.
func (g *generator) define(v *ir.Var) isa.Reg {
	if v == nil {
		return isa.NoReg
	}
	known := g.vars[v]
	if known == nil {
		known = &variable{reg: g.register(value.Null, isa.RegisterName{Name: v.Name})}
		g.vars[v] = known
	}
	if g.defined = append(g.defined, known.reg); g.carrier != nil {
		known.carriers = append(known.carriers, g.carrier)
	}
	return known.reg
}

func (g *generator) defineAll(vars []*ir.Var) []isa.Reg {
	regs := make([]isa.Reg, len(vars))
	for i, v := range vars {
		regs[i] = g.define(v)
	}
	return regs
}

// read returns the register of v, and has the buffers that end its stages carry it.
func (g *generator) read(v *ir.Var) isa.Reg {
	known := g.vars[v]
	if known == nil {
		g.failf("internal error: variable %q is not defined", v.Name)
	}
	for _, c := range known.carriers {
		for ; c != nil && c.ended; c = c.outer {
			if !c.carried[known.reg] {
				c.carried[known.reg], c.buffer.Carried = true, append(c.buffer.Carried, known.reg)
			}
		}
	}
	return known.reg
}

func (g *generator) name(name string) int32 {
	i, ok := g.nameAt[name]
	if !ok {
		i = int32(len(g.Names))
		g.nameAt[name], g.Names = i, append(g.Names, name)
	}
	return i
}

func (g *generator) addCall(c isa.Call) int32 {
	g.Calls = append(g.Calls, c)
	return int32(len(g.Calls) - 1)
}

func (g *generator) loop() int32 {
	g.Loops++
	return int32(g.Loops - 1)
}

func flag(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// catchSince makes a run-time error in the code from start on jump to here.
func (g *generator) catchSince(start int32) {
	here := int32(len(g.Code))
	g.Handlers = append(g.Handlers, isa.Handler{Start: start, End: here, Resume: here})
}
