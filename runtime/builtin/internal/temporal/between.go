package temporal

import (
	"time"

	"github.com/pathvm/pathvm/runtime/value"
)

// Measure says which parts the duration between two instants has.
type Measure uint8

// The measures.
const (
	Months Measure = 1 << iota
	Days
	Seconds
	Mixed = Months | Days | Seconds // as many months as fit, then days, then the rest
)

// Between returns the duration from one instant to another. Each takes a date or a zone that it lacks from the other.
func Between(from, to value.Value, measure Measure) value.Value {
	start, end := complete(from, to), complete(to, from)
	var p value.Period
	if hasDate(from.Kind()) && hasDate(to.Kind()) {
		if measure&Months != 0 {
			first, last := wholeDays(start, end)
			p.Months = (monthsAndDays(last) - monthsAndDays(first)) / 32
			start = addCalendar(start, p.Months, 0)
		}
		if measure&Days != 0 {
			first, last := wholeDays(start, end)
			p.Days = (last.Unix() - first.Unix()) / secondsPerDay
			start = addCalendar(start, 0, p.Days)
		}
	}
	if measure&Seconds != 0 {
		p.Seconds, p.Nanos = secondsBetween(start, end)
	}
	return value.Duration(p)
}

func complete(v, other value.Value) time.Time {
	t := v.Time()
	wall, zone := wallClock(t), t.Location()
	switch {
	case hasDate(v.Kind()) && hasZone(v.Kind()):
		return t
	case !hasDate(v.Kind()):
		wall = midnight(other.Time()).Add(timeOfDay(t))
	}
	if !hasZone(v.Kind()) {
		zone = other.Time().Location()
	}
	return place(wall, zone, noPreference)
}

// wholeDays returns the dates of start and end in the zone of start, not counting a last day that is incomplete.
func wholeDays(start, end time.Time) (first, last time.Time) {
	end = inZone(end, start.Location())
	first, last = midnight(start), midnight(end)
	switch {
	case last.After(first) && timeOfDay(end) < timeOfDay(start):
		last = last.AddDate(0, 0, -1)
	case last.Before(first) && timeOfDay(end) > timeOfDay(start):
		last = last.AddDate(0, 0, 1)
	}
	return first, last
}

// monthsAndDays numbers dates as if every month had 32 days.
func monthsAndDays(t time.Time) int64 {
	return (int64(t.Year())*12+int64(t.Month()))*32 + int64(t.Day())
}
