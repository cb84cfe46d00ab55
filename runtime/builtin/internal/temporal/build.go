package temporal

import (
	"cmp"
	"strings"
	"time"

	"github.com/pathvm/pathvm/runtime/value"
)

// A recipe makes an instant from fields, and from other instants that supply what the fields leave out.
type recipe struct {
	kind       value.Kind
	numbers    map[string]int64 // by lower-case name
	date, time value.Value      // null if not given
	zone       *time.Location   // nil if not given
	clock      Clock
	err        error // the first bad field
}

// Build makes an instant from the entries of a map. A time zone alone asks for the present.
func Build(kind value.Kind, entries []value.Entry, clock Clock) (value.Value, error) {
	if len(entries) == 1 && strings.EqualFold(entries[0].Key, "timezone") && entries[0].Value.Kind() == value.StringKind {
		return Current(kind, entries[0].Value.Str(), clock)
	}
	r := recipe{kind: kind, numbers: map[string]int64{}, clock: clock}
	if err := r.setAll(entries); err != nil {
		return value.Null, err
	}
	return r.build()
}

// Convert takes the parts of an instant that kind has. A missing time of day is midnight, and a missing zone UTC.
func Convert(kind value.Kind, v value.Value) (value.Value, error) {
	if hasDate(kind) && !hasDate(v.Kind()) || !hasDate(kind) && !hasClock(v.Kind()) {
		return value.Null, invalid("cannot make a %s from a %s", kind, v.Kind())
	}
	return value.Instant(kind, v.Time()), nil
}

// FromEpoch returns the datetime in UTC that is so long after the start of 1970.
func FromEpoch(seconds, nanos int64) (value.Value, error) {
	return Shift(value.Instant(value.ZonedDateTimeKind, time.Unix(0, nanos).UTC()), value.Period{Seconds: seconds}, +1)
}

func (r *recipe) setAll(entries []value.Entry) error {
	for _, e := range entries {
		if err := r.set(e.Key, e.Value); err != nil {
			return err
		}
	}
	return nil
}

func (r *recipe) set(name string, v value.Value) (err error) {
	key := strings.ToLower(name)
	isEpoch := r.kind == value.ZonedDateTimeKind && (key == "epochseconds" || key == "epochmillis")
	switch {
	case key == "date" || key == "time" || key == "datetime":
		return r.setSource(key, v)
	case key == "timezone" && hasZone(r.kind):
		if v.Kind() != value.StringKind {
			return invalid("a time zone must be a string, not %.60s", v)
		}
		r.zone, err = parseZone(v.Str())
		return err
	case !isEpoch && (!hasDate(r.kind) || !isDateComponent(key)) && (!hasClock(r.kind) || clockFields[key] == nil):
		return invalid("cannot set the field %s of a %s", name, r.kind)
	case v.Kind() != value.IntKind:
		return invalid("the %s of a %s must be an integer, not %.60s", name, r.kind, v)
	case key == "epochseconds":
		r.date, err = FromEpoch(v.Int(), 0)
		r.time = r.date
	case key == "epochmillis":
		r.date, err = FromEpoch(v.Int()/1e3, v.Int()%1e3*1e6)
		r.time = r.date
	default:
		r.numbers[key] = v.Int()
	}
	return err
}

func (r *recipe) setSource(key string, v value.Value) error {
	givesDate, givesTime := key != "time", key != "date"
	switch {
	case givesDate && !hasDate(v.Kind()), givesTime && !hasClock(v.Kind()):
		return invalid("cannot take a %s from %.60s", key, v)
	case !givesDate && !hasClock(r.kind), !givesTime && !hasDate(r.kind):
		return invalid("cannot set the field %s of a %s", key, r.kind)
	case givesDate && !r.date.IsNull(), givesTime && !r.time.IsNull():
		return invalid("datetime cannot be given together with date or time")
	}
	if givesDate {
		r.date = v
	}
	if givesTime {
		r.time = v
	}
	return nil
}

func (r *recipe) has(name string) bool {
	_, given := r.numbers[name]
	return given
}

// number returns a field that is within its range, or else otherwise.
func (r *recipe) number(name string, otherwise, least, most int) int {
	n, given := r.numbers[name]
	if !given {
		return otherwise
	}
	if n < int64(least) || n > int64(most) {
		r.fail("the %s must be from %d to %d, not %d", name, least, most, n)
		return otherwise
	}
	return int(n)
}

func (r *recipe) fail(format string, args ...any) {
	if r.err == nil {
		r.err = invalid(format, args...)
	}
}

// descend requires each of the fields that is given to come with the one before it.
func (r *recipe) descend(names ...string) {
	for i, name := range names[1:] {
		if r.has(name) && !r.has(names[i]) {
			r.fail("the %s cannot be given without the %s", name, names[i])
		}
	}
}

func (r *recipe) build() (value.Value, error) {
	wall := civilDate(1970, 1, 1)
	if hasDate(r.kind) {
		wall = r.buildDate()
	}
	if hasClock(r.kind) {
		wall = wall.Add(r.buildClock())
	}
	switch {
	case r.err != nil:
		return value.Null, r.err
	case hasZone(r.kind):
		return r.locate(wall)
	default:
		return instant(r.kind, wall)
	}
}

// calendars are the ways to name a day of a year.
var calendars = []struct {
	fields []string
	day    func(r *recipe, base time.Time, year int) time.Time
}{
	{[]string{"month", "day"}, (*recipe).monthDay},
	{[]string{"week", "dayofweek"}, (*recipe).weekDay},
	{[]string{"quarter", "dayofquarter"}, (*recipe).quarterDay},
	{[]string{"ordinalday"}, (*recipe).ordinalDay},
}

func isDateComponent(key string) bool {
	return dateFields[key] != nil && key != "weekyear" && key != "weekday" && key != "quarterday"
}

func (r *recipe) buildDate() time.Time {
	chosen, by := calendars[0], ""
	for _, calendar := range calendars {
		for _, field := range calendar.fields {
			if !r.has(field) {
				continue
			}
			if by != "" && chosen.fields[0] != calendar.fields[0] {
				r.fail("the %s and the %s cannot both be given", by, field)
			}
			chosen, by = calendar, field
		}
	}
	base := midnight(r.date.Time()) // without a date, Monday 1 January of the year 1
	if r.date.IsNull() {
		if !r.has("year") {
			r.fail("a %s needs a year", r.kind)
		}
		r.descend(chosen.fields...)
	}
	return chosen.day(r, base, r.number("year", base.Year(), -maxYear, maxYear))
}

func (r *recipe) monthDay(base time.Time, year int) time.Time {
	month := r.number("month", int(base.Month()), 1, 12)
	days := daysInMonth(year, month)
	return civilDate(year, month, r.number("day", min(base.Day(), days), 1, days))
}

func (r *recipe) weekDay(base time.Time, year int) time.Time {
	if !r.has("year") {
		year = weekYearOf(base)
	}
	weeks := weekOf(civilDate(year, 12, 28))
	week, day := r.number("week", min(weekOf(base), weeks), 1, weeks), r.number("dayofweek", dayOfWeek(base), 1, 7)
	return startOfWeekYear(year).AddDate(0, 0, 7*(week-1)+day-1)
}

func (r *recipe) quarterDay(base time.Time, year int) time.Time {
	quarter := r.number("quarter", quarterOf(base), 1, 4)
	moved := addMonths(base, 12*(year-base.Year())+3*(quarter-quarterOf(base)))
	days := dayOfQuarter(startOfQuarter(year, quarter+1).AddDate(0, 0, -1))
	return startOfQuarter(year, quarter).AddDate(0, 0, r.number("dayofquarter", dayOfQuarter(moved), 1, days)-1)
}

func (r *recipe) ordinalDay(_ time.Time, year int) time.Time {
	return civilDate(year, 1, r.number("ordinalday", 1, 1, civilDate(year, 12, 31).YearDay()))
}

func (r *recipe) buildClock() time.Duration {
	base := r.time.Time()
	// The first fraction that is given may fill the second. Each later one fills the one before.
	nanos, room := 0, nanosPerSecond
	for i, name := range []string{"millisecond", "microsecond", "nanosecond"} {
		if size := [...]int{1e6, 1e3, 1}[i]; r.has(name) {
			nanos += size * r.number(name, 0, 0, room/size-1)
			room = size
			if r.time.IsNull() {
				r.descend("second", name)
			}
		}
	}
	if room == nanosPerSecond {
		nanos = base.Nanosecond()
	}
	if r.time.IsNull() {
		if !hasDate(r.kind) && !r.has("hour") {
			r.fail("a %s needs an hour", r.kind)
		}
		r.descend("hour", "minute", "second")
	}
	seconds := 3600*r.number("hour", base.Hour(), 0, 23) + 60*r.number("minute", base.Minute(), 0, 59) + r.number("second", base.Second(), 0, 59)
	return time.Duration(seconds)*time.Second + time.Duration(nanos)
}

// locate reads wall in the zone that the time came from, if any, and then moves to the zone that was asked for.
func (r *recipe) locate(wall time.Time) (value.Value, error) {
	var origin *time.Location
	preferred := noPreference
	if hasZone(r.time.Kind()) {
		origin, preferred = r.time.Time().Location(), offsetOf(r.time.Time())
	}
	target := r.zone
	if r.kind == value.ZonedTimeKind { // it has no date by which to choose a named zone's offset
		if origin != nil {
			origin = fixedZone(preferred)
		}
		if target != nil && target != time.UTC && target.String() != "" {
			now, err := r.clock.in(target)
			if err != nil {
				return value.Null, err
			}
			target = fixedZone(offsetOf(now))
		}
	}
	t := place(wall, cmp.Or(origin, target, time.UTC), preferred)
	return instant(r.kind, inZone(t, cmp.Or(target, origin, time.UTC)))
}
