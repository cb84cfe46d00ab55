// Package diag defines the one error type that every stage reports, and the
// source positions that it carries.
package diag

import (
	"errors"
	"fmt"
)

// Span is a range of bytes in the text of a query. The zero Span is unknown.
type Span struct{ Start, End int }

// Known reports whether s points into the source.
func (s Span) Known() bool { return s != Span{} }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// Where returns s, so that a node that embeds a Span can report it.
func (s Span) Where() Span { return s }

// Kind says which stage, or which resource, failed.
type Kind string

// The kinds of error.
const (
	Syntax   Kind = "syntax"
	Semantic Kind = "semantic"
	Runtime  Kind = "runtime"
	Limit    Kind = "limit"
	IO       Kind = "io"
)

// Class is openCypher's classification of an error. The empty Class is the
// usual one for the error's Kind.
type Class string

// The classes of error.
const (
	SyntaxError         Class = "SyntaxError"
	SemanticError       Class = "SemanticError"
	TypeError           Class = "TypeError"
	ArgumentError       Class = "ArgumentError"
	ArithmeticError     Class = "ArithmeticError"
	EntityNotFound      Class = "EntityNotFound"
	ConstraintViolation Class = "ConstraintVerificationFailed"
	ProcedureError      Class = "ProcedureError"
	ParameterMissing    Class = "ParameterMissing"
)

// Error is a failure that a user can act on.
type Error struct {
	Kind    Kind
	Class   Class
	Message string
	Span    Span
	Cause   error
}

func (e *Error) Error() string { return e.Message }

func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an error of the given kind at span.
func Errorf(kind Kind, span Span, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...), Span: span}
}

// Failf returns a run-time error. The machine adds the position.
func Failf(class Class, format string, args ...any) *Error {
	return Errorf(Runtime, Span{}, format, args...).WithClass(class)
}

// WithClass sets the class of e and returns e.
func (e *Error) WithClass(class Class) *Error {
	e.Class = class
	return e
}

// Locate returns err as an *Error that points at span, unless it has a
// position already. A foreign error is wrapped with the given kind.
func Locate(err error, kind Kind, span Span) *Error {
	var known *Error
	if !errors.As(err, &known) {
		return &Error{Kind: kind, Message: err.Error(), Span: span, Cause: err}
	}
	located := *known
	if !located.Span.Known() {
		located.Span = span
	}
	return &located
}
