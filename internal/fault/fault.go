// Package fault words the errors that arise where a host calls in, and turns panics there into errors.
package fault

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
)

// Contain is deferred wherever a host calls in, so that no panic gets out.
func Contain(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *diag.Error:
		*err = cause
	case store.Failure:
		*err = cause.Err
	default:
		*err = diag.Failf("", "internal error: %v", cause)
	}
}

// Refuse is the error for a call or a statement that has no meaning here.
func Refuse(span diag.Span, format string, args ...any) error {
	return diag.Errorf(diag.Semantic, span, format, args...)
}

// About says what an error concerns, and where that is.
func About(err error, at diag.Span, subject string) error {
	located := diag.Locate(err, diag.Runtime, at)
	located.Message = subject + ": " + located.Message
	return located
}
