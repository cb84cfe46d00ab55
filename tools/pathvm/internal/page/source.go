package page

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/position"
)

// source is the text of a statement, with the spans that later stages refer to.
type source struct {
	text  string
	first position.Position // of the text in its script
	spans map[diag.Span]bool
}

func newSource(text string, in position.Script) *source {
	return &source{text, in.Locate(diag.Span{End: 1}, text), map[diag.Span]bool{}}
}

// link records a span, and returns it. One that is not in the text comes back unknown.
func (s *source) link(span diag.Span) diag.Span {
	if span.In(s.text) == "" {
		return diag.Span{}
	}
	s.spans[span] = true
	return span
}

// offset returns that of a line and a column of the text, both counted from 1.
func (s *source) offset(line, column int) int {
	for i, r := range s.text {
		switch {
		case line <= 1 && column <= 1:
			return i
		case line <= 1:
			column--
		case r == '\n':
			line--
		}
	}
	return len(s.text)
}

// note links a message to the word at a line and a column of the script.
func (s *source) note(line, column int, text string) note {
	if line == 0 {
		return note{Text: text}
	}
	n := note{Place: fmt.Sprintf("line %d, column %d", line, column), Text: text}
	if line == s.first.Line {
		column -= s.first.Column - 1
	}
	start := s.offset(line-s.first.Line+1, column)
	length := strings.IndexAny(s.text[start:]+" ", " \t\r\n()[]{},|<>'\"*")
	n.Span = s.link(diag.Span{Start: start, End: start + max(1, length)})
	return n
}

// remark is note for a remark of the optimizer, which begins with its place if it has one.
func (s *source) remark(text string) note {
	var line, column int
	if _, err := fmt.Sscanf(text, "line %d, column %d:", &line, &column); err == nil {
		_, text, _ = strings.Cut(text, ": ")
	}
	return s.note(line, column, text)
}

// A segment is a stretch of the text in which no span begins or ends.
type segment struct {
	diag.Span // the shortest that covers it
	At        diag.Span
	Text      string
}

func (s *source) segments() (segments []segment) {
	longestFirst := func(a, b diag.Span) int { return cmp.Or((b.End-b.Start)-(a.End-a.Start), a.Start-b.Start) }
	owners, cuts := make([]diag.Span, len(s.text)), map[int]bool{len(s.text): true}
	for _, span := range slices.SortedFunc(maps.Keys(s.spans), longestFirst) {
		cuts[span.Start], cuts[span.End] = true, true
		for i := span.Start; i < span.End; i++ {
			owners[i] = span
		}
	}
	start := 0
	for _, end := range slices.Sorted(maps.Keys(cuts)) {
		if at := (diag.Span{Start: start, End: end}); start < end {
			segments = append(segments, segment{owners[start], at, strings.ReplaceAll(at.In(s.text), "\r", "")})
		}
		start = end
	}
	return segments
}
