package storefile

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pathvm/pathvm/runtime/value"
)

// kinds are those that a property can have, by their number in the format.
var kinds = []value.Kind{
	value.NullKind, value.EmptyKind, value.BoolKind, value.IntKind, value.FloatKind, value.StringKind, value.ListKind, value.MapKind,
	value.DateKind, value.LocalTimeKind, value.ZonedTimeKind, value.LocalDateTimeKind, value.ZonedDateTimeKind, value.DurationKind,
}

// deepest bounds the reader's recursion. It is more than a query or a parameter can nest.
const deepest = 1 << 14

func (e *encoder) kind(kind value.Kind) {
	number := slices.Index(kinds, kind)
	if e.count(number); number < 0 && e.err == nil {
		e.err = fmt.Errorf("a %v cannot be saved", kind)
	}
}

func (d *decoder) kind() value.Kind { return kinds[d.upTo(int64(len(kinds)-1))] }

// kinds writes a set as one bit for each number.
func (e *encoder) kinds(set value.Kinds) {
	var bits uint64
	for number, kind := range kinds {
		if set.Has(kind) {
			bits |= 1 << number
		}
	}
	e.uint(bits)
}

func (d *decoder) kinds() (set value.Kinds) {
	bits := d.upTo(1<<len(kinds) - 1)
	for number, kind := range kinds {
		if bits&(1<<number) != 0 {
			set |= value.KindsOf(kind)
		}
	}
	return set
}

func (e *encoder) value(v value.Value) {
	if v.Depth() > deepest {
		e.err = fmt.Errorf("a value that nests more than %d levels cannot be saved", deepest)
		return
	}
	switch e.kind(v.Kind()); v.Kind() {
	case value.NullKind:
		e.string(v.Reason())
	case value.EmptyKind:
	case value.BoolKind:
		e.bool(v.IsTrue())
	case value.IntKind:
		e.int(v.Int())
	case value.FloatKind:
		e.float(v.Float())
	case value.StringKind:
		e.string(v.Str())
	case value.ListKind:
		e.bool(v.IsSet())
		writeList(e, v.List(), e.value)
	case value.MapKind:
		writeList(e, v.Entries(), func(entry value.Entry) {
			e.string(entry.Key)
			e.value(entry.Value)
		})
	case value.DurationKind:
		p := v.Period()
		for _, part := range [...]int64{p.Months, p.Days, p.Seconds, p.Nanos} {
			e.int(part)
		}
	default:
		e.time(v.Time())
	}
}

func (d *decoder) value() value.Value { return d.nestedValue(0) }

func (d *decoder) nestedValue(depth int) value.Value {
	d.require(depth <= deepest, "a value nests too deeply")
	switch kind := d.kind(); kind {
	case value.NullKind:
		if reason := d.string(); reason != "" {
			return value.NullBecause(reason)
		}
		return value.Null
	case value.EmptyKind:
		return value.Empty
	case value.BoolKind:
		return value.Bool(d.bool())
	case value.IntKind:
		return value.Int(d.int())
	case value.FloatKind:
		return value.Float(d.float())
	case value.StringKind:
		return value.String(d.string())
	case value.ListKind:
		isSet, items := d.bool(), readList(d, func() value.Value { return d.nestedValue(depth + 1) })
		if isSet {
			return value.Set(items)
		}
		return value.List(items)
	case value.MapKind:
		return value.Map(readList(d, func() value.Entry { return value.Entry{Key: d.string(), Value: d.nestedValue(depth + 1)} }))
	case value.DurationKind:
		return value.Duration(value.Period{Months: d.int(), Days: d.int(), Seconds: d.int(), Nanos: d.int()})
	default:
		return value.Instant(kind, d.time())
	}
}

// The forms of a time zone.
const (
	utcZone   = iota
	fixedZone // an offset, perhaps with a name
	ruledZone // the name of a zone whose offset changes, with its offset at this time
)

func (e *encoder) time(t time.Time) {
	e.int(t.Unix())
	e.count(t.Nanosecond())
	form, name := fixedZone, t.Location().String()
	switch start, end := t.ZoneBounds(); {
	case t.Location() == time.UTC:
		e.count(utcZone)
		return
	case t.Location() == time.Local: // which another machine would take for its own
		name = ""
	case !start.IsZero() || !end.IsZero():
		form = ruledZone
	}
	_, offset := t.Zone()
	e.count(form)
	e.int(int64(offset))
	e.string(name)
}

func (d *decoder) time() time.Time {
	t := time.Unix(d.int(), int64(d.upTo(1e9-1))).UTC()
	form := d.upTo(ruledZone)
	if form == utcZone {
		return t
	}
	offset, name := d.int(), d.string()
	d.require(math.MinInt32 <= offset && offset <= math.MaxInt32, "a time zone is out of range")
	// Where this machine's rules differ from the writer's, the time stays as it was written.
	if form == ruledZone && d.zone(name) != nil {
		ruled := t.In(d.zone(name))
		if _, here := ruled.Zone(); int64(here) == offset {
			return ruled
		}
	}
	return t.In(time.FixedZone(name, int(offset)))
}

func (d *decoder) zone(name string) *time.Location {
	zone, asked := d.zones[name]
	if !asked {
		zone, _ = time.LoadLocation(name)
		d.zones[name] = zone
	}
	return zone
}
