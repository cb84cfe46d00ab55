package temporal

import (
	"strings"
	"time"

	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/value"
)

var dateFields = map[string]func(time.Time) int{
	"year":         time.Time.Year,
	"quarter":      quarterOf,
	"month":        func(t time.Time) int { return int(t.Month()) },
	"week":         weekOf,
	"weekyear":     weekYearOf,
	"day":          time.Time.Day,
	"ordinalday":   time.Time.YearDay,
	"dayofweek":    dayOfWeek,
	"weekday":      dayOfWeek,
	"dayofquarter": dayOfQuarter,
	"quarterday":   dayOfQuarter,
}

var clockFields = map[string]func(time.Time) int{
	"hour":        time.Time.Hour,
	"minute":      time.Time.Minute,
	"second":      time.Time.Second,
	"millisecond": func(t time.Time) int { return t.Nanosecond() / 1e6 },
	"microsecond": func(t time.Time) int { return t.Nanosecond() / 1e3 },
	"nanosecond":  time.Time.Nanosecond,
}

var zoneFields = map[string]func(time.Time) value.Value{
	"timezone":      zoneText,
	"offset":        offsetText,
	"offsetminutes": func(t time.Time) value.Value { return value.Int(int64(offsetOf(t) / 60)) },
	"offsetseconds": func(t time.Time) value.Value { return value.Int(int64(offsetOf(t))) },
}

var periodFields = map[string]func(value.Period) int64{
	"years":                func(p value.Period) int64 { return p.Months / 12 },
	"quarters":             func(p value.Period) int64 { return p.Months / 3 },
	"months":               func(p value.Period) int64 { return p.Months },
	"weeks":                func(p value.Period) int64 { return p.Days / 7 },
	"days":                 func(p value.Period) int64 { return p.Days },
	"hours":                func(p value.Period) int64 { return p.Seconds / 3600 },
	"minutes":              func(p value.Period) int64 { return p.Seconds / 60 },
	"seconds":              func(p value.Period) int64 { return p.Seconds },
	"quartersofyear":       func(p value.Period) int64 { return p.Months / 3 % 4 },
	"monthsofquarter":      func(p value.Period) int64 { return p.Months % 3 },
	"monthsofyear":         func(p value.Period) int64 { return p.Months % 12 },
	"daysofweek":           func(p value.Period) int64 { return p.Days % 7 },
	"minutesofhour":        func(p value.Period) int64 { return p.Seconds / 60 % 60 },
	"secondsofminute":      func(p value.Period) int64 { return p.Seconds % 60 },
	"millisecondsofsecond": func(p value.Period) int64 { return p.Nanos / 1e6 },
	"microsecondsofsecond": func(p value.Period) int64 { return p.Nanos / 1e3 },
	"nanosecondsofsecond":  func(p value.Period) int64 { return p.Nanos },
}

// Field returns a component of an instant or a duration. Names ignore letter case.
func Field(v value.Value, name string) (value.Value, error) {
	kind, t, key := v.Kind(), v.Time(), strings.ToLower(name)
	switch {
	case hasDate(kind) && dateFields[key] != nil:
		return value.Int(int64(dateFields[key](t))), nil
	case hasClock(kind) && clockFields[key] != nil:
		return value.Int(int64(clockFields[key](t))), nil
	case hasZone(kind) && zoneFields[key] != nil:
		return zoneFields[key](t), nil
	case kind == value.ZonedDateTimeKind && key == "epochseconds":
		return value.Int(t.Unix()), nil
	case kind == value.ZonedDateTimeKind && key == "epochmillis":
		return ticks(kind, t.Unix(), int64(t.Nanosecond()), 1e3)
	case kind == value.DurationKind && periodFields[key] != nil:
		return value.Int(periodFields[key](v.Period())), nil
	case kind == value.DurationKind && durationUnits[key].per > 1:
		return ticks(kind, v.Period().Seconds, v.Period().Nanos, durationUnits[key].per)
	case kind == value.DurationKind && (key == "day" || nanosIn[key] != 0):
		return elapsedField(v.Period(), key)
	default:
		return value.Null, invalid("a %s has no field %s", kind, name)
	}
}

var nanosIn = map[string]time.Duration{
	"hour": time.Hour, "minute": time.Minute, "second": time.Second,
	"millisecond": time.Millisecond, "microsecond": time.Microsecond, "nanosecond": time.Nanosecond,
}

// elapsedField is a singular field, as Memgraph has them: the whole days of 24 hours, or what is left over in one unit.
func elapsedField(p value.Period, key string) (value.Value, error) {
	if p.Months != 0 {
		return value.Null, invalid("a duration with months has no field %s: use %ss", key, key)
	}
	const day = 24 * time.Hour
	const daySeconds = int64(day / time.Second)
	days, fits := checked.Add(p.Days, p.Seconds/daySeconds)
	if !fits {
		return value.Null, outOfRange(value.DurationKind)
	}
	rest := time.Duration(p.Seconds%daySeconds)*time.Second + time.Duration(p.Nanos)
	if days > 0 && rest < 0 {
		days, rest = days-1, rest+day
	} else if days < 0 && rest > 0 {
		days, rest = days+1, rest-day
	}
	if key == "day" {
		return value.Int(days), nil
	}
	return value.Int(int64(rest / nanosIn[key])), nil
}

// ticks counts a time in fractions of a second.
func ticks(kind value.Kind, seconds, nanos, perSecond int64) (value.Value, error) {
	whole, wholeFits := checked.Multiply(seconds, perSecond)
	total, totalFits := checked.Add(whole, nanos/(nanosPerSecond/perSecond))
	if !wholeFits || !totalFits {
		return value.Null, outOfRange(kind)
	}
	return value.Int(total), nil
}

func zoneText(t time.Time) value.Value {
	if zone := t.Location(); zone != time.UTC && zone != time.Local && zone.String() != "" {
		return value.String(zone.String())
	}
	return offsetText(t)
}

func offsetText(t time.Time) value.Value {
	if offsetOf(t)%60 != 0 {
		return value.String(t.Format("Z07:00:00"))
	}
	return value.String(t.Format("Z07:00"))
}
