package temporal

import (
	"strings"
	"time"

	"github.com/pathvm/pathvm/runtime/value"
)

var dateTruncations = map[string]func(time.Time) time.Time{
	"millennium": startOfYears(1000),
	"century":    startOfYears(100),
	"decade":     startOfYears(10),
	"year":       startOfYears(1),
	"weekyear":   func(t time.Time) time.Time { return startOfWeekYear(weekYearOf(t)) },
	"quarter":    func(t time.Time) time.Time { return startOfQuarter(t.Year(), quarterOf(t)) },
	"month":      func(t time.Time) time.Time { return civilDate(t.Year(), int(t.Month()), 1) },
	"week":       startOfWeek,
	"day":        midnight,
}

var clockUnits = map[string]time.Duration{
	"day": 24 * time.Hour, "hour": time.Hour, "minute": time.Minute, "second": time.Second,
	"millisecond": time.Millisecond, "microsecond": time.Microsecond,
}

func startOfYears(n int) func(time.Time) time.Time {
	return func(t time.Time) time.Time { return civilDate(t.Year()-(t.Year()%n+n)%n, 1, 1) }
}

// Truncate returns the start of the unit that v is in, with some fields changed.
// A change of time zone keeps the time of day.
func Truncate(kind value.Kind, unitName string, v value.Value, changes []value.Entry, clock Clock) (value.Value, error) {
	key, t := strings.ToLower(unitName), v.Time()
	if _, err := Convert(kind, v); err != nil {
		return value.Null, err
	}
	var wall time.Time
	switch {
	case dateTruncations[key] != nil && hasDate(kind):
		wall = dateTruncations[key](t)
	case clockUnits[key] != 0 && hasClock(kind) && hasClock(v.Kind()):
		wall = midnight(t).Add(timeOfDay(t).Truncate(clockUnits[key]))
	default:
		return value.Null, invalid("cannot truncate a %s to a %s by the unit %.60q", v.Kind(), kind, unitName)
	}
	r := recipe{kind: kind, numbers: map[string]int64{}, clock: clock}
	if err := r.setAll(changes); err != nil {
		return value.Null, err
	}
	r.date = value.Instant(value.LocalDateTimeKind, wall)
	r.time = r.date
	if r.zone == nil && hasZone(v.Kind()) {
		r.time = value.Instant(value.ZonedDateTimeKind, place(wall, t.Location(), offsetOf(t)))
	}
	// Finer fractions add to the one that was kept.
	if size := int(clockUnits[key]); wall.Nanosecond() != 0 && !r.has("millisecond") && !r.has(key) {
		r.numbers[key] = int64(wall.Nanosecond() / size)
	}
	return r.build()
}
