package fn

import (
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// WrongKind is the error of a function that was given a value of another kind than it takes.
func WrongKind(function string, want value.Kinds, got value.Value) error {
	return KindMismatch{want, got.Kind()}.In(function)
}

// KindMismatch is the cause of an error about an argument's kind.
type KindMismatch struct {
	want value.Kinds
	got  value.Kind
}

func (k KindMismatch) Error() string {
	return "expects " + DescribeKinds(k.want) + ", not " + WithArticle(k.got)
}

// In returns the error of a function that is known by that name.
func (k KindMismatch) In(function string) error {
	err := diag.Failf(diag.TypeError, "%s %v", function, k)
	err.Cause = k
	return err
}

// BadArgument is the error for an argument of the right kind and a wrong value.
func BadArgument(format string, args ...any) error {
	return diag.Failf(diag.ArgumentError, format, args...)
}

// DescribeKinds puts a set into words: "an integer or a float".
func DescribeKinds(set value.Kinds) string {
	var names []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		if set.Has(kind) {
			names = append(names, WithArticle(kind))
		}
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// WithArticle puts a kind into words: "an integer".
func WithArticle(kind value.Kind) string {
	switch kind {
	case value.NullKind, value.EmptyKind:
		return kind.String()
	case value.IntKind, value.EdgeKind:
		return "an " + kind.String()
	default:
		return "a " + kind.String()
	}
}
