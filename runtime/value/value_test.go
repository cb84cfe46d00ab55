package value

import (
	"cmp"
	"math"
	"testing"
	"time"
)

// Each group is equivalent within itself, and sorts before the next.
func TestOrderEquivalenceAndHash(t *testing.T) {
	noon := time.Date(2024, 2, 29, 12, 0, 0, 0, time.UTC)
	groups := [][]Value{
		{Map(nil)},
		{Map([]Entry{{"a", Int(1)}}), Map([]Entry{{"a", Int(2)}, {"a", Float(1)}})},
		{Node(1), Node(1).Through(&View{})}, {Node(2)}, {AbsentNode(String("a"))}, {AbsentNode(String("b"))},
		{Edge(0)},
		{List(nil)}, {List([]Value{Int(1)}), List([]Value{Float(1)})}, {List([]Value{Int(1), Null})}, {List([]Value{Null})},
		{Path([]NodeID{1}, nil)}, {Path([]NodeID{1, 2}, []EdgeID{7})},
		{Instant(ZonedDateTimeKind, noon)}, {Instant(DateKind, noon), Instant(DateKind, noon.Add(time.Hour))},
		{Duration(Period{Seconds: 1}), Duration(Period{Nanos: 1e9})}, {Duration(Period{Days: 1})},
		{String("")}, {String("a")}, {False}, {True},
		{Float(math.Inf(-1))}, {Int(math.MinInt64), Float(math.MinInt64)}, {Float(-0.5)}, {Int(0), Float(0), Float(math.Copysign(0, -1))},
		{Int(1 << 53), Float(1 << 53)}, {Int(1<<53 + 1)}, {Int(math.MaxInt64)}, {Float(1 << 63)}, {Float(math.NaN()), Float(-math.NaN())},
		{Empty}, {Null, NullBecause("BAD_TYPE")},
	}
	for i, these := range groups {
		for j, those := range groups {
			for _, a := range these {
				for _, b := range those {
					if got := Compare(a, b); got != cmp.Compare(i, j) || Equivalent(a, b) != (i == j) {
						t.Errorf("Compare(%v, %v) = %d, want %d", a, b, got, cmp.Compare(i, j))
					}
					if i == j && Hash(a) != Hash(b) {
						t.Errorf("%v and %v hash differently", a, b)
					}
				}
			}
		}
	}
}

func TestSizeCountsSharedPartsEachTime(t *testing.T) {
	v := String("abcd")
	for range 70 {
		v = List([]Value{v, v})
	}
	if v.Depth() != 70 || v.Size() < maxWeight {
		t.Errorf("depth %d and size %d, want 70 and the greatest size", v.Depth(), v.Size())
	}
}

func TestText(t *testing.T) {
	at := time.Date(1984, 10, 11, 12, 31, 0, 645e6, time.FixedZone("", -90*60))
	for want, v := range map[string]Value{
		`[1, 1.0, 1e+21, "a\n", {k: null}]`:             List([]Value{Int(1), Float(1), Float(1e21), String("a\n"), Map([]Entry{{"k", Null}})}),
		"zoned datetime(1984-10-11T12:31:00.645-01:30)": Instant(ZonedDateTimeKind, at),
		"local time(12:31)":                             Instant(LocalTimeKind, at.Truncate(time.Second)),
		"duration(P1Y2M-3DT-0.5S)":                      Duration(Period{Months: 14, Days: -3, Nanos: -5e8}),
	} {
		if got := v.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for text, want := range map[string]bool{"7": true, "-7": true, "007": false, "+7": false, "-0": false, "": false, "9223372036854775808": false} {
		if _, got := IntKey(text); got != want {
			t.Errorf("IntKey(%q) reports %v", text, got)
		}
	}
}
