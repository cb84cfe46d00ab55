package pathvm

import (
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/position"
)

// Warning is about something in a query that is legal, but probably not meant: a label or property
// that the graph lacks, a comparison that is never true, or a pattern that may take very long.
type Warning struct {
	Message string `json:"message"`
	// Line, Column and Excerpt are as in [Error].
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Excerpt string `json:"-"`
}

func (w Warning) String() string {
	if w.Line == 0 {
		return w.Message
	}
	return fmt.Sprintf("line %d, column %d: %s\n%s", w.Line, w.Column, w.Message, w.Excerpt)
}

// Warnings returns those of all the statements of the program, up to 20. They are known before any row
// is read, but for those about a file, which come last and as LOAD CSV reads it.
func (r *Result) Warnings() []Warning { return r.program.publishWarnings(r.allWarnings()) }

func (r *Result) allWarnings() diag.Warnings {
	if r.plan == nil || len(r.plan.Warnings)+len(r.doubts) == 0 {
		return r.warnings
	}
	all := slices.Concat(r.warnings, r.plan.Warnings, r.doubts)
	return all[:min(len(all), diag.MostWarnings)]
}

func (r *Result) warnOfFile(message string) { r.doubts.Add(diag.Span{}, "%s", message) }

func (p *Program) publishWarnings(found diag.Warnings) (warnings []Warning) {
	for _, w := range found {
		var at position.Position
		if w.Span.Known() {
			at = p.settings.script.Locate(w.Span, p.script.Text)
		}
		warnings = append(warnings, Warning{clip(w.Message), at.Line, at.Column, at.Excerpt})
	}
	return warnings
}
