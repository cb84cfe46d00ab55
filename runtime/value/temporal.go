package value

import (
	"fmt"
	"strings"
	"time"
	"unsafe"
)

// Period is a duration. Its parts do not convert into each other: a month has
// no fixed number of days, nor a day of seconds. Nanos is in [0, 1e9).
type Period struct{ Months, Days, Seconds, Nanos int64 }

// SecondsPerMonth is the length of the average Gregorian month.
const SecondsPerMonth = 2629746

// Length returns the seconds in p, given average months and 24-hour days.
func (p Period) Length() float64 {
	return float64(p.Months)*SecondsPerMonth + float64(p.Days)*86400 + float64(p.Seconds) + float64(p.Nanos)/1e9
}

// Duration returns p as a Value, carrying excess nanoseconds into seconds.
func Duration(p Period) Value {
	p.Seconds, p.Nanos = p.Seconds+p.Nanos/1e9, p.Nanos%1e9
	if p.Nanos < 0 {
		p.Seconds, p.Nanos = p.Seconds-1, p.Nanos+1e9
	}
	return Value{tag: container(DurationKind, 0, int64(unsafe.Sizeof(p))), ptr: unsafe.Pointer(&p)}
}

// Instant returns the parts of t's wall clock that kind has. Times fall on
// 1970-01-01, and the kinds without a zone are held in UTC. A location with an
// empty name, or UTC, is a plain offset; any other is a named zone.
func Instant(kind Kind, t time.Time) Value {
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	switch kind {
	case DateKind:
		t = time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	case LocalTimeKind:
		t = time.Date(1970, 1, 1, hour, minute, second, t.Nanosecond(), time.UTC)
	case ZonedTimeKind:
		_, offset := t.Zone()
		t = time.Date(1970, 1, 1, hour, minute, second, t.Nanosecond(), time.FixedZone("", offset))
	case LocalDateTimeKind:
		t = time.Date(year, month, day, hour, minute, second, t.Nanosecond(), time.UTC)
	case ZonedDateTimeKind:
		t = t.Round(0) // drops the monotonic reading
	default:
		panic("value: " + kind.String() + " is not an instant")
	}
	return Value{tag: container(kind, 0, int64(unsafe.Sizeof(t))), ptr: unsafe.Pointer(&t)}
}

// Time returns the instant in v, or the zero time if v is none.
func (v Value) Time() time.Time {
	if !v.Kind().IsInstant() {
		return time.Time{}
	}
	return *(*time.Time)(v.ptr)
}

// Period returns the duration in v, or the zero Period if v is none.
func (v Value) Period() Period {
	if v.Kind() != DurationKind {
		return Period{}
	}
	return *(*Period)(v.ptr)
}

// ISO returns an instant or a duration in ISO 8601 form, leaving out seconds that are zero.
func (v Value) ISO() string {
	t := v.Time()
	switch v.Kind() {
	case DateKind:
		return isoDate(t)
	case LocalTimeKind:
		return isoClock(t)
	case ZonedTimeKind:
		return isoClock(t) + isoOffset(t)
	case LocalDateTimeKind:
		return isoDate(t) + "T" + isoClock(t)
	case ZonedDateTimeKind:
		text := isoDate(t) + "T" + isoClock(t) + isoOffset(t)
		if zone := zoneName(t); zone != "" {
			text += "[" + zone + "]"
		}
		return text
	default:
		return isoPeriod(v.Period())
	}
}

func zoneName(t time.Time) string {
	if loc := t.Location(); loc != time.UTC && loc != time.Local {
		return loc.String()
	}
	return ""
}

func isoDate(t time.Time) string {
	if year := t.Year(); year < 0 || year > 9999 {
		return fmt.Sprintf("%+05d-%02d-%02d", year, t.Month(), t.Day())
	}
	return t.Format(time.DateOnly)
}

func isoClock(t time.Time) string {
	switch nanos := t.Nanosecond(); {
	case nanos == 0 && t.Second() == 0:
		return t.Format("15:04")
	case nanos == 0:
		return t.Format("15:04:05")
	case nanos%1e6 == 0:
		return t.Format("15:04:05.000")
	case nanos%1e3 == 0:
		return t.Format("15:04:05.000000")
	default:
		return t.Format("15:04:05.000000000")
	}
}

func isoOffset(t time.Time) string {
	if _, offset := t.Zone(); offset%60 != 0 {
		return t.Format("Z07:00:00")
	}
	return t.Format("Z07:00")
}

func isoPeriod(p Period) string {
	if p == (Period{}) {
		return "PT0S"
	}
	part := func(n int64, unit string) string {
		if n == 0 {
			return ""
		}
		return fmt.Sprint(n, unit)
	}
	seconds, nanos := p.Seconds, p.Nanos
	if seconds < 0 && nanos > 0 {
		seconds, nanos = seconds+1, nanos-1e9
	}
	clock := part(seconds/3600, "H") + part(seconds/60%60, "M")
	switch seconds %= 60; {
	case nanos > 0:
		clock += strings.TrimRight(fmt.Sprintf("%d.%09d", seconds, nanos), "0") + "S"
	case nanos < 0:
		clock += strings.TrimRight(fmt.Sprintf("-%d.%09d", -seconds, -nanos), "0") + "S"
	default:
		clock += part(seconds, "S")
	}
	if clock != "" {
		clock = "T" + clock
	}
	return "P" + part(p.Months/12, "Y") + part(p.Months%12, "M") + part(p.Days, "D") + clock
}
