package pathvm

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
)

// ErrorKind says what sort of thing went wrong. Test for one with [errors.Is].
type ErrorKind string

// The kinds of error.
const (
	ErrSyntax   ErrorKind = "syntax"   // the text is not a statement of the dialect
	ErrSemantic ErrorKind = "semantic" // the statement, or the call, has no meaning here
	ErrRuntime  ErrorKind = "runtime"  // it failed on the data that it met
	ErrLimit    ErrorKind = "limit"    // it reached a limit, or its context ended
	ErrIO       ErrorKind = "io"       // a file or a source could not be read
)

func (k ErrorKind) Error() string { return string(k) + " error" }

// Error is the type of every error in this package. It wraps its cause, if it has one: a
// context's error, or that of a host's function or source.
type Error struct {
	Kind ErrorKind `json:"kind"`
	// Class is openCypher's name for the error, such as "TypeError".
	Class   string `json:"class"`
	Message string `json:"message"`
	// AtCompile says that the statement was refused before it began to run.
	AtCompile bool `json:"-"`
	// Line and Column count from 1, the column in characters. They are 0 if there is no position.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// Excerpt is the line of the query, clipped if it is long, above a line with a caret.
	Excerpt string `json:"-"`

	// Hint, if set, says more: for a limit, which pattern used the time, and why.
	Hint string `json:"hint,omitempty"`

	cause   error
	span    diag.Span
	profile *[]Operator // a pointer, so that Errors stay comparable
}

func (e *Error) Error() string {
	text := fmt.Sprintf("%v: %s", e.Kind, e.Message)
	if e.Line != 0 {
		text = fmt.Sprintf("%v at line %d, column %d: %s\n%s", e.Kind, e.Line, e.Column, e.Message, e.Excerpt)
	}
	if e.Hint != "" {
		text += "\nhint: " + e.Hint
	}
	return text
}

// Profile returns what each operator had done when the statement reached a limit. It needs the option [Profile].
func (e *Error) Profile() []Operator {
	if e.profile == nil {
		return nil
	}
	return *e.profile
}

// Is reports whether target is e's kind.
func (e *Error) Is(target error) bool { return target == error(e.Kind) }

// Unwrap returns the cause of e, or nil.
func (e *Error) Unwrap() error { return e.cause }

// phase is when an error arose.
type phase bool

const (
	compiling phase = true
	running   phase = false
)

var usualClass = map[diag.Kind]diag.Class{
	diag.Syntax:   diag.SyntaxError,
	diag.Semantic: diag.SyntaxError, // as openCypher has it for whatever is found before running
	diag.Runtime:  "ExecutionError",
	diag.Limit:    "LimitError",
	diag.IO:       "IOError",
}

// publish turns any error, or nil, into what a host sees. Its position is one in text.
func (s *settings) publish(err error, when phase, text string) error {
	if err == nil {
		return nil
	}
	if _, published := err.(*Error); published { //nolint:errorlint // one that is wrapped came from another query
		return err
	}
	kind := diag.Runtime
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		kind = diag.Limit
	}
	known := diag.Locate(err, kind, diag.Span{})
	if known.Class == "" {
		known.Class = usualClass[known.Kind]
	}
	e := &Error{Kind: ErrorKind(known.Kind), Class: string(known.Class), Message: clip(known.Message), AtCompile: bool(when), cause: known.Cause, span: known.Span}
	at := s.script.Locate(known.Span, text)
	e.Line, e.Column, e.Excerpt = at.Line, at.Column, at.Excerpt
	return e
}

// clip cuts the middle out of a message that quotes something huge.
func clip(message string) string {
	const kept = 1000 // bytes at each end
	if len(message) <= 3*kept {
		return message
	}
	return strings.ToValidUTF8(message[:kept]+"…"+message[len(message)-kept:], "")
}
