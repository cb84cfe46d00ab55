// Package value defines the values that queries compute with, and their
// ordering, equivalence and hashing.
//
// A Value is three words and immutable. Scalars never allocate. A node or an
// edge is only an id: its labels and properties are read from a graph.
package value

import (
	"math"
	"slices"
	"strings"
	"unsafe"
)

// Value is any value of a query. The zero Value is null.
type Value struct {
	_    [0]func() // == would compare addresses
	tag  uint64    // kind, then the mark of a set, then depth, then weight
	bits uint64    // a scalar, an id or a length
	ptr  unsafe.Pointer
}

// A container caches its depth and size in its tag, so limits cost O(1) to check.
const (
	setMark     = 1 << 8
	depthShift  = 9
	weightShift = 24
	maxDepth    = 1<<(weightShift-depthShift) - 1
	maxWeight   = 1<<(64-weightShift) - 1
)

// Bytes is the size of a Value itself.
const Bytes = int64(unsafe.Sizeof(Value{}))

// The values that have no constructor.
var (
	Null  = Value{}
	Empty = Value{tag: uint64(EmptyKind)} // "does not apply", as opposed to "unknown"
	True  = Bool(true)
	False = Bool(false)
)

// NullBecause returns a null that remembers why, such as "BAD_TYPE".
func NullBecause(reason string) Value {
	return Value{bits: uint64(len(reason)), ptr: unsafe.Pointer(unsafe.StringData(reason))}
}

// Bool returns b as a Value.
func Bool(b bool) Value {
	if b {
		return Value{tag: uint64(BoolKind), bits: 1}
	}
	return Value{tag: uint64(BoolKind)}
}

// Int returns i as a Value.
func Int(i int64) Value { return Value{tag: uint64(IntKind), bits: uint64(i)} }

// Float returns f as a Value.
func Float(f float64) Value { return Value{tag: uint64(FloatKind), bits: math.Float64bits(f)} }

// String returns s as a Value.
func String(s string) Value {
	return Value{tag: container(StringKind, 0, int64(len(s))), bits: uint64(len(s)), ptr: unsafe.Pointer(unsafe.StringData(s))}
}

// List returns a list that keeps items; the caller must not change them afterwards.
func List(items []Value) Value {
	depth, weight := 0, int64(0)
	for _, item := range items {
		depth, weight = max(depth, item.Depth()), min(weight+item.Size(), maxWeight)
	}
	return Value{tag: container(ListKind, depth+1, weight), bits: uint64(len(items)), ptr: unsafe.Pointer(unsafe.SliceData(items))}
}

// Set returns a list that prints as a set, in nGQL. The items must be distinct and in order.
func Set(items []Value) Value {
	set := List(items)
	set.tag |= setMark
	return set
}

// IsSet reports whether Set made v.
func (v Value) IsSet() bool { return v.tag&setMark != 0 }

// Entry is one key of a map with its value.
type Entry struct {
	Key   string
	Value Value
}

// Map returns a map that keeps entries, and sorts them by key. Of equal keys the last wins.
func Map(entries []Entry) Value {
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Key, b.Key) })
	kept, depth, weight := entries[:0], 0, int64(0)
	for i, e := range entries {
		if i+1 == len(entries) || entries[i+1].Key != e.Key {
			kept = append(kept, e)
			depth, weight = max(depth, e.Value.Depth()), min(weight+String(e.Key).Size()+e.Value.Size(), maxWeight)
		}
	}
	return Value{tag: container(MapKind, depth+1, weight), bits: uint64(len(kept)), ptr: unsafe.Pointer(unsafe.SliceData(kept))}
}

func container(kind Kind, depth int, weight int64) uint64 {
	return uint64(kind) | uint64(min(depth, maxDepth))<<depthShift | uint64(min(weight, maxWeight))<<weightShift
}

// Kind returns the kind of v.
func (v Value) Kind() Kind { return Kind(v.tag) }

// IsNull reports whether v is null.
func (v Value) IsNull() bool { return v.Kind() == NullKind }

// IsUnknown reports whether v is null or empty.
func (v Value) IsUnknown() bool { return v.Kind() <= EmptyKind }

// IsTrue reports whether v is the boolean true.
func (v Value) IsTrue() bool { return v.Kind() == BoolKind && v.bits != 0 }

// IsFalse reports whether v is the boolean false.
func (v Value) IsFalse() bool { return v.Kind() == BoolKind && v.bits == 0 }

// IsNumber reports whether v is an integer or a float.
func (v Value) IsNumber() bool { return v.Kind() == IntKind || v.Kind() == FloatKind }

// Size estimates the bytes that v occupies, counting shared parts each time.
func (v Value) Size() int64 { return Bytes + int64(v.tag>>weightShift) }

// Depth is the number of lists and maps that nest in v.
func (v Value) Depth() int { return int(v.tag >> depthShift & maxDepth) }

// Int returns the integer in v, which must be of IntKind.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns the number in v, which must be an integer or a float.
func (v Value) Float() float64 {
	if v.Kind() == IntKind {
		return float64(v.Int())
	}
	return math.Float64frombits(v.bits)
}

// Str returns the string in v, or "" if v is of another kind.
func (v Value) Str() string { return v.text(StringKind) }

// Reason returns what NullBecause was given, or "".
func (v Value) Reason() string { return v.text(NullKind) }

func (v Value) text(kind Kind) string {
	if v.Kind() != kind {
		return ""
	}
	return unsafe.String((*byte)(v.ptr), v.bits)
}

// List returns the items of v, or nil if v is not a list. They must not be changed.
func (v Value) List() []Value {
	if v.Kind() != ListKind {
		return nil
	}
	return unsafe.Slice((*Value)(v.ptr), v.bits)
}

// Entries returns the entries of v in order of key, or nil if v is not a map. They must not be changed.
func (v Value) Entries() []Entry {
	if v.Kind() != MapKind {
		return nil
	}
	return unsafe.Slice((*Entry)(v.ptr), v.bits)
}

// Get returns the value under key in the map v, and whether it is there.
func (v Value) Get(key string) (Value, bool) {
	entries := v.Entries()
	i, ok := slices.BinarySearchFunc(entries, key, func(e Entry, key string) int { return strings.Compare(e.Key, key) })
	if !ok {
		return Null, false
	}
	return entries[i].Value, true
}
