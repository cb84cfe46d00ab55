// Package pathproc lowers the procedures of APOC and MAGE. Every search among them becomes an ir.Path.
//
// A call's arguments are first gathered into settings by name. Some settings decide the shape of the
// pattern: filters, levels, uniqueness. If they are all constants the call is lowered at once, and
// otherwise by the same code when it runs. Starts, node lists and the limit are never part of the shape.
package pathproc

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Procedure is one of the path procedures.
type Procedure struct {
	Name            string
	Inputs, Outputs []builtin.Field
	MinArgs         int

	shape    []string // the settings that must be constants
	operands []string // the settings that may be any expression
	unread   []string // the settings that cannot change an answer
	converts bool     // takes 3.0 or "3" for 3, and "true" or 1 for true
	build    func(*call)
}

// What several procedures take or give. An input is the setting of its name, but for the map of further settings.
var (
	startInput  = field("start", kinds.Node|kinds.Int|kinds.String|kinds.List)
	configInput = field("config", kinds.Map)
	pathOutput  = field("path", kinds.Path)
)

func field(name string, set value.Kinds) builtin.Field {
	return builtin.Field{Name: name, Kinds: set | kinds.Null}
}

var procedures = slices.Concat(apocProcedures, algoProcedures, neighborProcedures, rowProcedures, mageProcedures)

// Lookup returns the procedure of that name, in any letter case, or nil.
func Lookup(name string) *Procedure {
	for _, p := range procedures {
		if strings.EqualFold(p.Name, name) {
			return p
		}
	}
	return nil
}

// Names returns the names of all procedures.
func Names() []string {
	names := make([]string, len(procedures))
	for i, p := range procedures {
		names[i] = p.Name
	}
	return names
}

// Lower returns operators that only read, and define yields: one for each output, nil where it is not wanted.
// isNode reports whether an expression is known to be a node or null, which spares looking it up.
func (p *Procedure) Lower(span diag.Span, args []ir.Expr, yields []*ir.Var, isNode func(ir.Expr) bool, warnings *diag.Warnings) (ir.Block, error) {
	if len(args) < p.MinArgs || len(args) > len(p.Inputs) {
		return nil, diag.Errorf(diag.Semantic, span, "%s takes the arguments (%s), and was given %d", p.Name, p.inputNames(), len(args))
	}
	c := &call{Procedure: p, span: span, settings: map[string]ir.Expr{}, yields: yields, isNode: isNode, failure: diag.Semantic}
	for i, arg := range args {
		if p.Inputs[i] == configInput {
			c.spread(arg, warnings)
		} else {
			c.settings[p.Inputs[i].Name] = arg
		}
	}
	if slices.ContainsFunc(p.shape, c.varies) {
		c.postpone()
	} else {
		p.build(c)
	}
	return c.block, c.err
}

func (p *Procedure) inputNames() string {
	names := make([]string, len(p.Inputs))
	for i, input := range p.Inputs {
		names[i] = input.Name
	}
	return strings.Join(names, ", ")
}

// postpone leaves the lowering to the machine, which will know the shape. Which operands are null
// counts as shape too, so that a setting that is absent costs nothing.
func (c *call) postpone() {
	p, span := c.Procedure, c.span
	deferred := &ir.Deferred{Span: span, Name: p.Name, Yields: c.yields}
	var names []string // of the values in Shape
	for _, name := range p.shape {
		if e := c.settings[name]; e != nil {
			names, deferred.Shape = append(names, name), append(deferred.Shape, e)
		}
	}
	firstOperand := len(names)
	for _, name := range p.operands {
		if e := c.settings[name]; e != nil {
			operand := c.bind(e)
			names, deferred.Shape = append(names, name), append(deferred.Shape, &ir.IsNull{Span: span, Of: operand})
			deferred.Args = append(deferred.Args, operand)
		}
	}
	deferred.Lower = func(shape []value.Value) (*ir.Program, error) {
		settings := map[string]ir.Expr{}
		for i, v := range shape {
			if i < firstOperand {
				settings[names[i]] = &ir.Const{Span: span, Value: v}
			} else if !v.IsTrue() {
				settings[names[i]] = &ir.Param{Span: span, Name: strconv.Itoa(i - firstOperand)}
			}
		}
		return p.program(span, settings)
	}
	c.block = append(c.block, deferred)
}

// program lowers a call whose shape has become known to a program with a column for each output.
func (p *Procedure) program(span diag.Span, settings map[string]ir.Expr) (*ir.Program, error) {
	c := &call{Procedure: p, span: span, settings: settings, isNode: func(ir.Expr) bool { return false }, failure: diag.Runtime}
	program := &ir.Program{}
	for _, output := range p.Outputs {
		v := &ir.Var{Span: span, Name: output.Name}
		c.yields, program.Columns = append(c.yields, v), append(program.Columns, ir.Column{Name: v.Name, Value: v})
	}
	p.build(c)
	program.Body = c.block
	return program, c.err
}
