package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/method"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// pattern is a path operator, drawn as an automaton: its states stand in a row, and an arrow is a step, or a
// move that crosses no edge.
type pattern struct {
	diag.Span
	Text, Within   string
	Method, Reason string
	Costly         bool
	Facts          [][]piece
	Figures        *figures

	Width, Top, Height int
	States             []state
	Arrows             []arrow
	Labels             []label

	parts []*part
}

type state struct {
	X         int
	Name      string
	Accepting bool
}

type arrow struct {
	Curve string // SVG path data
	Free  bool   // it crosses no edge
}

// label is one line of text, centred on X.
type label struct {
	piece
	X, Y int
	Role string // "arcs", "condition" or "move"
}

// The measures of a drawing, in pixels. The row of states is at y = 0.
const (
	stateRadius = 14
	charWidth   = 7.3
	lineHeight  = 16
	labelChars  = 44
	labelLines  = 8
	loopDepth   = 44
)

func (l *listing) newPattern(p *ir.Path, item ir.Item, within string, parts []*part, counted *figures) *pattern {
	src, isFallback := l.source, l.fallbacks[p]
	d := &pattern{
		Span: src.link(p.Span), Within: within, Method: p.Plan.Driver.String(), Reason: method.Reason(p, isFallback),
		Costly:  method.Lists(p) && !isFallback,
		Figures: counted, parts: parts, Top: -2 * lineHeight, Height: 2 * lineHeight,
	}
	d.Text = runewidth.Truncate(strings.Join(strings.Fields(p.In(src.text)), " "), 100, "…")
	for _, detail := range item.Details {
		if word, _, _ := strings.Cut(detail, " "); !slices.Contains([]string{"", "step", "repeat", "backwards", "lists"}, word) {
			d.Facts = append(d.Facts, mark(detail, parts))
		}
	}
	d.States = []state{{X: 3 * stateRadius, Name: stateName(p.From)}}
	d.Arrows = []arrow{{Curve: fmt.Sprintf("M2 0H%d", 2*stateRadius)}}
	for i := range p.Groups {
		g := &p.Groups[i]
		d.group(g, i > 0 && !p.Groups[i-1].Single())
		if g == p.Last() && !g.Single() && g.Emit == nil {
			d.advance(nil, true)
		}
		if g.Node != nil {
			d.States[len(d.States)-1].Name = stateName(g.Node)
		}
	}
	end := &d.States[len(d.States)-1]
	if end.Accepting = true; p.To != nil {
		end.Name = stateName(p.To)
	}
	d.Width, d.Height = max(d.Width, end.X+3*stateRadius), d.Height-d.Top
	return d
}

// stateName returns the name that the query gave a node, if it gave one.
func stateName(node ir.Expr) string {
	if v, ok := node.(*ir.Var); ok {
		return runewidth.Truncate(v.Name, 10, "…")
	}
	return ""
}

// group draws the steps of g, the way back to repeat them, and the way round them if they may be left out.
func (d *pattern) group(g *ir.Group, afterLoop bool) {
	if afterLoop && !g.Single() { // or the two loops would share a state
		d.advance(nil, true)
	}
	first := len(d.States) - 1
	for _, step := range g.Steps {
		var arcs []string
		for _, arc := range step.Arcs {
			arcs = append(arcs, arc.String())
		}
		if arcs == nil {
			arcs = []string{"no edge"}
		}
		d.advance(append(wrap(piece{d.Span, strings.Join(arcs, " | ")}, "arcs"), d.conditions("", step.Admit)...), false)
	}
	if !g.Single() {
		end := d.States[len(d.States)-1].X
		depth := d.bend(end, d.States[first+g.Lead].X, loopDepth, append(wrap(piece{d.Span, bounds(g)}, "move"), d.conditions("while ", g.Continue)...))
		if least, known := ir.IntConst(g.Min); !known || least == 0 {
			d.bend(d.States[first].X, end, depth+lineHeight, wrap(piece{d.Span, "or none"}, "move"))
		}
	}
	if g.Emit != nil {
		d.advance(d.conditions("if ", g.Emit), true)
	}
}

func bounds(g *ir.Group) string {
	text := ir.Format(g.Min) + " or more"
	if g.Max != nil {
		text = ir.Format(g.Min) + " to " + ir.Format(g.Max)
	}
	if g.Open {
		return text + " steps in all"
	}
	return text + " times"
}

// conditions gives each conjunct lines of its own, and the first a prefix.
func (d *pattern) conditions(prefix string, cond ir.Expr) (labels []label) {
	terms := ir.Conjuncts(cond)
	for _, term := range terms {
		shown := piece{d.Span, ir.Format(term)}
		if i := slices.IndexFunc(d.parts, func(p *part) bool { return p.expr == term }); i >= 0 {
			shown = d.parts[i].piece
		}
		if _, isOr := term.(*ir.Or); isOr && len(terms) > 1 {
			shown.Text = "(" + shown.Text + ")"
		}
		shown.Text, prefix = prefix+shown.Text, "and "
		labels = append(labels, wrap(shown, "condition")...)
	}
	if len(labels) > labelLines { // the plan has them all
		labels = append(labels[:labelLines-1], label{piece: piece{d.Span, "…"}, Role: "condition"})
	}
	return labels
}

// wrap breaks a text into lines, between words.
func wrap(p piece, role string) (labels []label) {
	for word := range strings.FieldsSeq(render.Safe(p.Text)) {
		if last := len(labels) - 1; last >= 0 && runewidth.StringWidth(labels[last].Text+word) < labelChars {
			labels[last].Text += " " + word
		} else {
			labels = append(labels, label{piece: piece{p.Span, runewidth.Truncate(word, labelChars, "…")}, Role: role})
		}
	}
	return labels
}

func widthOf(labels []label) (widest int) {
	for _, l := range labels {
		widest = max(widest, int(charWidth*float64(runewidth.StringWidth(l.Text))))
	}
	return widest
}

// advance adds a state, and an arrow to it with the labels above.
func (d *pattern) advance(labels []label, free bool) {
	from, least := d.States[len(d.States)-1].X, 120
	if free {
		least = 30
	}
	to := from + max(least, widthOf(labels)) + 3*stateRadius
	d.States = append(d.States, state{X: to})
	d.Arrows = append(d.Arrows, arrow{fmt.Sprintf("M%d 0H%d", from+stateRadius, to-stateRadius), free})
	top := -len(labels)*lineHeight + lineHeight/2
	d.place(labels, (from+to)/2, top)
	d.Top = min(d.Top, top-lineHeight)
}

// bend adds an arrow that runs below the states, with the labels below it, and returns how far down they reach.
func (d *pattern) bend(from, to, depth int, labels []label) int {
	const corner = 10
	turn, inset := corner, -5 // one that skips runs outside one that repeats
	if to < from {
		turn, inset = -corner, -inset
	}
	start, end := from+inset*turn/corner, to-inset*turn/corner
	d.Arrows = append(d.Arrows, arrow{fmt.Sprintf("M%d %dV%dq0 %d %d %[4]dH%[6]dq%[5]d 0 %[5]d -%[4]dV%[2]d",
		start, stateRadius, depth-corner, corner, turn, end-turn), true})
	half := widthOf(labels) / 2
	middle := max((from+to)/2, half)
	d.place(labels, middle, depth+lineHeight)
	bottom := depth + len(labels)*lineHeight
	d.Width, d.Height = max(d.Width, middle+half), max(d.Height, bottom+lineHeight/2)
	return bottom
}

func (d *pattern) place(labels []label, x, top int) {
	for i, l := range labels {
		l.X, l.Y = x, top+i*lineHeight
		d.Labels = append(d.Labels, l)
	}
}
