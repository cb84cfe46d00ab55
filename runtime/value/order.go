package value

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
	"strings"
)

// rank orders the kinds as openCypher does. Integers and floats share a rank.
var rank = [kindCount]uint8{
	MapKind: 1, NodeKind: 2, EdgeKind: 3, ListKind: 4, PathKind: 5,
	ZonedDateTimeKind: 6, LocalDateTimeKind: 7, DateKind: 8, ZonedTimeKind: 9, LocalTimeKind: 10, DurationKind: 11,
	StringKind: 12, BoolKind: 13, IntKind: 14, FloatKind: 14, EmptyKind: 15, NullKind: 16,
}

// Compare is the total order of values: maps, nodes, edges, lists, paths,
// temporal values, strings, booleans, numbers, NaN, empty, null.
func Compare(a, b Value) int {
	if ra, rb := rank[a.Kind()], rank[b.Kind()]; ra != rb {
		return cmp.Compare(ra, rb)
	}
	switch a.Kind() {
	case NullKind, EmptyKind:
		return 0
	case IntKind, FloatKind:
		return compareNumbers(a, b)
	case BoolKind, EdgeKind:
		return cmp.Compare(a.bits, b.bits)
	case NodeKind:
		if a.Node() != NoNode || b.Node() != NoNode {
			return cmp.Compare(a.bits, b.bits)
		}
		x, _ := a.AbsentKey()
		y, _ := b.AbsentKey()
		return Compare(x, y)
	case StringKind:
		return strings.Compare(a.Str(), b.Str())
	case ListKind:
		return slices.CompareFunc(a.List(), b.List(), Compare)
	case MapKind:
		return compareMaps(a.Entries(), b.Entries())
	case PathKind:
		return compareRoutes(a.Route(), b.Route())
	case DurationKind:
		p, q := a.Period(), b.Period()
		return cmp.Or(cmp.Compare(p.Length(), q.Length()), cmp.Compare(p.Months, q.Months),
			cmp.Compare(p.Days, q.Days), cmp.Compare(p.Seconds, q.Seconds), cmp.Compare(p.Nanos, q.Nanos))
	default:
		s, t := a.Time(), b.Time()
		_, x := s.Zone()
		_, y := t.Zone()
		return cmp.Or(s.Compare(t), cmp.Compare(x, y), strings.Compare(zoneName(s), zoneName(t)))
	}
}

// Equivalent reports whether a and b fall into one group: 1 and 1.0 do, and so
// do two nulls or two NaNs.
func Equivalent(a, b Value) bool {
	return a.tag == b.tag && a.bits == b.bits && a.ptr == b.ptr || Compare(a, b) == 0
}

// Equal reports whether v and other are equivalent and of the same kind.
func (v Value) Equal(other Value) bool { return v.Kind() == other.Kind() && Equivalent(v, other) }

func compareNumbers(a, b Value) int {
	switch {
	case a.Kind() == IntKind && b.Kind() == IntKind:
		return cmp.Compare(a.Int(), b.Int())
	case a.Kind() == IntKind:
		return compareIntFloat(a.Int(), b.Float())
	case b.Kind() == IntKind:
		return -compareIntFloat(b.Int(), a.Float())
	default:
		return cmp.Compare(-b.Float(), -a.Float()) // mirrored, to put NaN last
	}
}

// compareIntFloat is exact, although most large integers have no float.
func compareIntFloat(i int64, f float64) int {
	switch {
	case math.IsNaN(f) || f >= 1<<63:
		return -1
	case f < -(1 << 63):
		return 1
	default:
		return cmp.Or(cmp.Compare(i, int64(f)), cmp.Compare(math.Trunc(f), f))
	}
}

func compareMaps(a, b []Entry) int {
	byKey := func(x, y Entry) int { return strings.Compare(x.Key, y.Key) }
	if c := cmp.Or(cmp.Compare(len(a), len(b)), slices.CompareFunc(a, b, byKey)); c != 0 {
		return c
	}
	return slices.CompareFunc(a, b, func(x, y Entry) int { return Compare(x.Value, y.Value) })
}

func compareRoutes(a, b *Route) int {
	for i := range min(len(a.Edges), len(b.Edges)) {
		if c := cmp.Or(cmp.Compare(a.Nodes[i], b.Nodes[i]), cmp.Compare(a.Edges[i], b.Edges[i])); c != 0 {
			return c
		}
	}
	return slices.Compare(a.Nodes, b.Nodes)
}

var seed = maphash.MakeSeed()

// Hash returns a hash on which equivalent values agree. It differs between processes.
func Hash(v Value) uint64 {
	h := uint64(rank[v.Kind()])
	switch v.Kind() {
	case NullKind, EmptyKind:
		return Mix(h, 0)
	case BoolKind, IntKind, NodeKind, EdgeKind:
		return Mix(h, v.bits)
	case FloatKind:
		f := v.Float()
		if f == math.Trunc(f) && -(1<<63) <= f && f < 1<<63 {
			return Mix(h, uint64(int64(f)))
		}
		if math.IsNaN(f) {
			return Mix(h, 0)
		}
		return Mix(h, v.bits)
	case StringKind:
		return maphash.String(seed, v.Str())
	case ListKind:
		for _, item := range v.List() {
			h = Mix(h, Hash(item))
		}
	case MapKind:
		for _, e := range v.Entries() {
			h = Mix(Mix(h, maphash.String(seed, e.Key)), Hash(e.Value))
		}
	case PathKind:
		h = Mix(h, uint64(v.Route().Nodes[0]))
		for _, edge := range v.Route().Edges {
			h = Mix(h, uint64(edge))
		}
	case DurationKind:
		return maphash.Comparable(seed, v.Period())
	default:
		return Mix(Mix(h, uint64(v.Time().Unix())), uint64(v.Time().Nanosecond()))
	}
	return h
}

var salt = maphash.String(seed, "")

// Mix folds x into the hash h.
func Mix(h, x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x = (x ^ salt + h*odd) * odd
	x = (x ^ x>>32) * odd
	return x ^ x>>29
}
