package page

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/position"
	"github.com/pathvm/pathvm/ir"
)

// Compile compiles text, which is a piece of script, and adds its statements to the page. It adds one even if it fails.
func (p *Page) Compile(ctx context.Context, g *pathvm.Graph, text string, in position.Script, options []pathvm.Option) (warnings []pathvm.Warning, err error) {
	r := recorder{source: newSource(text, in)}
	inspections, err := g.InspectContext(ctx, text, append(slices.Clip(options), pathvm.InspectWith(r.record))...)
	if len(inspections) == 0 {
		inspections, r.stages = make([]pathvm.Inspection, 1), make([][]*listing, 1)
	}
	for i, inspection := range inspections {
		s := newStatement(r.source, inspection, r.stages[i])
		s.Title = fmt.Sprint("Statement ", len(p.Statements)+1)
		p.Statements, warnings = append(p.Statements, s), append(warnings, inspection.Warnings...)
	}
	return warnings, err
}

// Last returns the statement that was added last.
func (p *Page) Last() *Statement { return p.Statements[len(p.Statements)-1] }

// recorder lists the IR each time that the compiler offers it, since the passes change it in place.
type recorder struct {
	source *source
	stages [][]*listing // for each statement: as it was lowered, and then after each pass
}

func (r *recorder) record(tree any) string {
	program, ok := tree.(*ir.Program)
	if !ok { // the syntax tree, with which a statement begins
		r.stages = append(r.stages, nil)
		return ""
	}
	stages, text := &r.stages[len(r.stages)-1], program.String()
	if n := len(*stages); n > 0 && (*stages)[n-1].text == text {
		*stages = append(*stages, (*stages)[n-1])
	} else {
		*stages = append(*stages, newListing(program, text, r.source))
	}
	return text
}

// pass is one that changed something, or had something to say.
type pass struct {
	Name    string
	Diff    []line
	Remarks []note
}

func newStatement(src *source, in pathvm.Inspection, stages []*listing) *Statement {
	s := &Statement{source: src}
	for _, w := range in.Warnings {
		s.Warnings = append(s.Warnings, src.note(w.Line, w.Column, w.Message))
	}
	for i, trace := range in.Passes {
		p := pass{Name: trace.Name}
		if i+1 < len(stages) {
			p.Diff = difference(stages[i], stages[i+1])
		}
		for _, remark := range trace.Remarks {
			p.Remarks = append(p.Remarks, src.remark(remark))
		}
		if s.Remarks = append(s.Remarks, p.Remarks...); p.Diff != nil || p.Remarks != nil {
			s.Passes = append(s.Passes, p)
		}
	}
	if len(stages) > 0 {
		last := stages[len(stages)-1]
		s.IR, s.Plan, s.Patterns, s.operators = stages[0].lines, last.planLines(), last.patterns, last.operators
	}
	s.Bytecode = bytecodeLines(in.Bytecode, src)
	s.Source = src.segments()
	return s
}

// difference returns the lines of a unified diff, each with its links.
func difference(before, after *listing) (lines []line) {
	if before == after {
		return nil
	}
	unified := string(diff.Diff("", before.plain(), "", after.plain()))
	var old, next int // the numbers of the lines that come next, from 1
	for text := range strings.Lines(unified[max(0, strings.Index(unified, "@@")):]) {
		var l line
		switch text[0] {
		case '@':
			_, _ = fmt.Sscanf(text, "@@ -%d,%d +%d", &old, new(int), &next)
			if lines == nil {
				continue
			}
			l = line{Pieces: []piece{{Text: "⋯"}}}
		case '-':
			l, old = before.lines[old-1], old+1
			l.Change = "removed"
		case '+':
			l, next = after.lines[next-1], next+1
			l.Change = "added"
		default:
			l, old, next = after.lines[next-1], old+1, next+1
		}
		lines = append(lines, l)
	}
	return lines
}
