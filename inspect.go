package pathvm

import (
	"context"
	"fmt"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
)

// Inspection shows a statement at each stage of the compiler. The texts are for people, and
// may change between versions.
type Inspection struct {
	Syntax, IR, Optimized, Bytecode string
	// Outline and OptimizedOutline are the two forms of the IR as trees.
	Outline, OptimizedOutline []Operator
	Passes                    []PassTrace
	Warnings                  []Warning
}

// PassTrace shows what one pass of the optimizer did. A last one, named "left alone", may have
// remarks on the filters that no pass spoke of.
type PassTrace struct {
	Name          string
	Before, After string
	// Remarks say why a rewrite that the author might expect was not made.
	Remarks []string
}

// InspectWith makes [Graph.Inspect] print the syntax tree and the IR with print, such as a printer of Go
// values. The types in a tree may change between versions, and print must neither change nor keep it.
func InspectWith(print func(tree any) string) Option {
	return Option{func(s settings) settings { s.printTree = print; return s }}
}

// Passes returns the names of the optimizer's passes, in the order in which they run.
func Passes() []string { return plan.Passes() }

// Inspect compiles each statement of text against the graph as it is, and runs none. With an
// error it also returns the stages that were reached.
func (g *Graph) Inspect(text string, options ...Option) ([]Inspection, error) {
	return g.InspectContext(context.Background(), text, options...)
}

// InspectContext is [Graph.Inspect] that stops when ctx ends.
func (g *Graph) InspectContext(ctx context.Context, text string, options ...Option) ([]Inspection, error) {
	p := Program{graph: g, settings: g.defaults.with(options)}
	timer := p.settings.startClock()
	if err := p.parse(ctx, timer, text); err != nil {
		return nil, err
	}
	var inspections []Inspection
	for i := range p.script.Statements {
		w := watcher{program: &p}
		err := w.inspect(ctx, &p.script.Statements[i], p.settings.compileBudget(ctx, timer))
		if inspections = append(inspections, w.Inspection); err != nil {
			return inspections, p.fail(timer.Name(ctx, err), compiling)
		}
	}
	return inspections, nil
}

// watcher records a compilation.
type watcher struct {
	Inspection
	program *Program
	remarks []string // of the pass that is running
}

func (w *watcher) inspect(ctx context.Context, st *plan.Statement, meter *budget.Budget) (err error) {
	defer fault.Contain(&err)
	w.Syntax = w.print(st.Statement, st.Tree)
	p := w.program
	on, err := p.graph.target(ctx)
	if err != nil {
		return err
	}
	pl, err := st.Compile(frontend.Env{Catalog: on.state.Catalog(), Library: p.graph.data.library.Load(), Budget: meter}, on.state, w.watch)
	if err != nil {
		return err
	}
	if w.remarks != nil { // made after the last pass
		w.Passes = append(w.Passes, PassTrace{"left alone", w.Optimized, w.Optimized, w.remarks})
	}
	w.Warnings = p.publishWarnings(pl.Warnings)
	w.OptimizedOutline = outline(pl.Program.Outline(), nil)
	if pl.Code != nil {
		w.Bytecode = pl.Code.Disassemble(p.script.Text)
	}
	return nil
}

// print returns the text of a tree: the host's, if it asked for its own, and otherwise the usual one.
func (w *watcher) print(tree any, usual func() string) string {
	if custom := w.program.settings.printTree; custom != nil {
		return custom(tree)
	}
	return usual()
}

// watch records the IR as it was lowered, and has the optimizer report to w.
func (w *watcher) watch(program *ir.Program, options *optimizer.Options) error {
	w.IR, w.Outline = w.print(program, program.String), outline(program.Outline(), nil)
	w.Optimized = w.IR
	options.Remark = func(_ string, at diag.Span, text string) {
		if where := w.program.settings.script.Locate(at, w.program.script.Text); at.Known() {
			text = fmt.Sprintf("line %d, column %d: %s", where.Line, where.Column, text)
		}
		w.remarks = append(w.remarks, text)
	}
	options.Trace = func(pass string, p *ir.Program) {
		trace := PassTrace{pass, w.Optimized, w.print(p, p.String), w.remarks}
		w.Passes, w.Optimized, w.remarks = append(w.Passes, trace), trace.After, nil
	}
	return ir.Verify(program)
}
