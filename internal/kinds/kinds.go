// Package kinds names the sets of kinds in which functions are declared and expressions are typed.
package kinds

import (
	"math/bits"

	"github.com/pathvm/pathvm/runtime/value"
)

// The sets of one kind.
const (
	Null     value.Kinds = 1 << value.NullKind
	Empty    value.Kinds = 1 << value.EmptyKind
	Bool     value.Kinds = 1 << value.BoolKind
	Int      value.Kinds = 1 << value.IntKind
	Float    value.Kinds = 1 << value.FloatKind
	String   value.Kinds = 1 << value.StringKind
	List     value.Kinds = 1 << value.ListKind
	Map      value.Kinds = 1 << value.MapKind
	Node     value.Kinds = 1 << value.NodeKind
	Edge     value.Kinds = 1 << value.EdgeKind
	Path     value.Kinds = 1 << value.PathKind
	Duration value.Kinds = 1 << value.DurationKind
)

// The sets of several.
const (
	Any       = value.AnyKind
	Unknown   = Null | Empty
	Known     = Any &^ Unknown
	Number    = value.Numbers
	Quantity  = Number | Duration // what can be summed and scaled
	Instant   = value.Instants    // a date, a time or both
	Temporal  = Instant | Duration
	Scalar    = Bool | Number | String | Temporal
	Key       = Int | String // of a node
	Element   = Node | Edge
	Keyed     = Element | Map // what has properties
	Container = List | Map
)

// Sole returns the one kind beside null in the set, or else value.NullKind.
func Sole(set value.Kinds) value.Kind {
	if set &^= Null; bits.OnesCount32(uint32(set)) == 1 {
		return value.Kind(bits.TrailingZeros32(uint32(set)))
	}
	return value.NullKind
}
