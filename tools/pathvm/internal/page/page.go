// Package page shows compilations, and their runs, on one HTML page that needs nothing else.
//
// Whatever comes from a place in the query carries that span, and page.js lights what shares the span that is
// pointed at. All text goes through html/template, and the page's policy lets no script run but its own.
package page

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// Page is the statements of one command.
type Page struct{ Statements []*Statement }

// Write writes the whole page.
func (p *Page) Write(w io.Writer) error {
	functions := template.FuncMap{"safe": render.Safe, "span": spanAttribute}
	layout, err := template.New("page").Funcs(functions).Parse(markup)
	if err != nil {
		return err
	}
	hash := sha256.Sum256([]byte(script))
	return layout.Execute(w, struct {
		*Page
		Style      template.CSS
		Script     template.JS
		ScriptHash string
	}{p, template.CSS(style), template.JS(script), base64.StdEncoding.EncodeToString(hash[:])})
}

// spanAttribute links an element to a place in the query.
func spanAttribute(s diag.Span) template.HTMLAttr {
	if s.Start >= s.End {
		return ""
	}
	return template.HTMLAttr(fmt.Sprintf(`data-span="%d %d"`, s.Start, s.End))
}

// Statement is what the page shows of one statement. Any stage may be missing, if an earlier one failed.
type Statement struct {
	Title     string
	Source    []segment
	IR, Plan  []line
	Passes    []pass
	Bytecode  []line
	Patterns  []*pattern
	Warnings  []note
	Remarks   []note
	Failure   *note
	Times     string
	Result    *result
	source    *source
	operators []*figures // of the plan, in the order in which a profile lists them
}

// A note is a message about a place in the query.
type note struct {
	diag.Span
	Place, Text, Hint string
}

// WarnOfFiles adds those warnings of a run that have no place in the query. The compilation gave the others.
func (s *Statement) WarnOfFiles(warnings []pathvm.Warning) {
	for _, w := range warnings {
		if w.Line == 0 {
			s.Warnings = append(s.Warnings, note{Text: w.Message})
		}
	}
}

// Fail shows why the statement did not compile, or did not run to its end.
func (s *Statement) Fail(failure *pathvm.Error) {
	s.Failure = new(s.source.note(failure.Line, failure.Column, fmt.Sprintf("%v: %s", failure.Kind, failure.Message)))
	s.Failure.Hint = failure.Hint
	s.Source = s.source.segments()
	if profile := failure.Profile(); profile != nil {
		s.Measure(profile, "the profile up to the limit")
	}
}
