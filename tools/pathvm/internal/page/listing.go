package page

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/method"
	"github.com/pathvm/pathvm/ir"
)

// A line is one of the IR, a diff or the bytecode.
type line struct {
	diag.Span
	Margin  string // its indentation, or its address
	Name    string // of the operator or instruction that it begins
	Pieces  []piece
	Change  string // in a diff: "added", "removed" or ""
	Figures *figures
}

// A piece of a line has a span of its own if it is a condition or a value.
type piece struct {
	diag.Span
	Text string
}

// listing is a program as text, in which each part knows where in the query it comes from.
type listing struct {
	text      string
	lines     []line
	patterns  []*pattern
	operators []*figures
	figuresOf map[int]*figures // by line
	program   *ir.Program      // only while the listing is made
	fallbacks map[*ir.Path]bool
	source    *source
}

func newListing(program *ir.Program, text string, src *source) *listing {
	l := &listing{text: text, figuresOf: map[int]*figures{}, program: program, fallbacks: method.Fallbacks(program), source: src}
	program.Inspect(func(n ir.Node) bool { // the bytecode may refer to any of them
		if aggregate, ok := n.(*ir.Aggregate); ok {
			for _, call := range aggregate.Calls {
				src.link(call.Span)
			}
		}
		src.link(n.Where())
		return true
	})
	l.add(program.Outline(), "", "")
	l.program = nil
	return l
}

// add lists a block. within is the title of the section that holds it.
func (l *listing) add(items []ir.Item, indent, within string) {
	for _, item := range items {
		span, parts := l.partsOf(item)
		counted := &figures{name: item.Name}
		l.operators, l.figuresOf[len(l.lines)] = append(l.operators, counted), counted
		l.lines = append(l.lines, line{Span: span, Margin: indent, Name: item.Name, Pieces: mark(item.Summary, parts)})
		for _, detail := range item.Details {
			text := strings.TrimLeft(detail, " ")
			l.lines = append(l.lines, line{Span: span, Margin: indent + "  " + detail[:len(detail)-len(text)], Pieces: mark(text, parts)})
		}
		if path, ok := item.Op.(*ir.Path); ok {
			l.patterns = append(l.patterns, l.newPattern(path, item, within, parts, counted))
		}
		for _, section := range item.Blocks {
			if section.Title == "" {
				l.add(section.Items, indent+"  ", within)
				continue
			}
			l.lines = append(l.lines, line{Span: span, Margin: indent + "  ", Pieces: []piece{{Text: section.Title + ":"}}})
			l.add(section.Items, indent+"    ", section.Title)
		}
	}
}

// A part is a condition or a value in an operator.
type part struct {
	piece
	expr ir.Expr
}

// mostParts bounds the work on one operator, which grows with their square.
const mostParts = 100

// partsOf returns the span of an item, and the parts to look for in its lines, longest first.
func (l *listing) partsOf(item ir.Item) (span diag.Span, parts []*part) {
	add := func(e *ir.Expr) {
		for _, term := range ir.Conjuncts(*e) {
			if len(parts) < mostParts && canBeFound(term, item.Op) {
				text, _, _ := strings.Cut(ir.Format(term), "\n")
				parts = append(parts, &part{piece{l.source.link(term.Where()), text}, term})
			}
		}
	}
	if item.Op != nil {
		span = item.Op.Where()
		ir.Operands(item.Op, add)
	} else if item.Name == "return" {
		for i, column := range l.program.Columns {
			if at := column.Value.Where(); at.Start >= span.Start {
				span = at
			}
			add(&l.program.Columns[i].Value)
		}
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return len(b.Text) - len(a.Text) })
	return l.source.link(span), parts
}

// canBeFound reports whether the text of e is likely to stand for nothing else in the lines of op.
func canBeFound(e ir.Expr, op ir.Op) bool {
	switch e.(type) {
	case *ir.Var, *ir.Walk:
		return false
	case *ir.Const:
		_, hasBounds := op.(*ir.Path)
		return !hasBounds
	}
	return true
}

// serial matches the numbers that the printer gives to variables and subqueries. They differ between a part that
// is printed alone and the same part in its line.
var serial = regexp.MustCompile(`%\d+|subquery \d+`)

// find returns where p stands in text, or nil.
func (p *part) find(text string) []int {
	bare, offsets := withoutSerials(text)
	wanted, _ := withoutSerials(p.Text)
	if at := diag.FindWord(bare, wanted, 0); at.Known() {
		return []int{offsets[at.Start], offsets[at.End]}
	}
	return nil
}

// withoutSerials also returns, for each offset in its result, that in text just after the byte before.
func withoutSerials(text string) (string, []int) {
	var bare []byte
	offsets, from := []int{0}, 0
	for _, at := range append(serial.FindAllStringIndex(text, -1), []int{len(text), len(text)}) {
		for i := from; i < at[0]; i++ {
			bare, offsets = append(bare, text[i]), append(offsets, i+1)
		}
		from = at[1]
	}
	return string(bare), offsets
}

// mark cuts text into pieces at the parts that it holds. Each that it finds takes the line's names for variables.
func mark(text string, parts []*part) []piece {
	if text == "" {
		return nil
	}
	for i, p := range parts {
		if at := p.find(text); at != nil {
			p.Text = text[at[0]:at[1]]
			return slices.Concat(mark(text[:at[0]], parts[i+1:]), []piece{p.piece}, mark(text[at[1]:], parts[i+1:]))
		}
	}
	return []piece{{Text: text}}
}

// plain returns the text of l, in exactly as many lines.
func (l *listing) plain() (text []byte) {
	for _, line := range l.lines {
		text = append(text, line.Margin+line.Name+" "...)
		for _, p := range line.Pieces {
			text = append(text, strings.ReplaceAll(p.Text, "\n", " ")...)
		}
		text = append(text, '\n')
	}
	return text
}

// planLines returns the lines with the places for a profile.
func (l *listing) planLines() []line {
	lines := slices.Clone(l.lines)
	for i, counted := range l.figuresOf {
		lines[i].Figures = counted
	}
	return lines
}
