package builtin

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

// Date functions that take a string wherever they take an instant.
func init() {
	const aMoment = kinds.Instant | kinds.String
	for name, kind := range map[string]value.Kind{
		"readDate": value.DateKind, "readLocalTime": value.LocalTimeKind, "readZonedTime": value.ZonedTimeKind,
		"readLocalDateTime": value.LocalDateTimeKind, "readZonedDateTime": value.ZonedDateTimeKind,
	} {
		register(typed("making "+aOrAn(kind), instantOrNow(kind), aMoment|kinds.Map).optional(1).as(name).gives(value.KindsOf(kind)))
	}
	for name, field := range map[string]func(time.Time) int{
		"yearOf": time.Time.Year, "dayOf": time.Time.Day,
		"monthOf":           func(t time.Time) int { return int(t.Month()) },
		"weekdayFromSunday": func(t time.Time) int { return int(t.Weekday()) + 1 },
	} {
		register(typed("a part of a date", func(_ *Env, args []value.Value) (value.Value, error) {
			moment, err := ReadInstant(value.ZonedDateTimeKind, args[0])
			return value.Int(int64(field(moment.Time()))), err
		}, aMoment).as(name).gives(kinds.Int))
	}
	register(
		typed("nowInUTC", instantOrNow(value.LocalDateTimeKind)).gives(value.KindsOf(value.LocalDateTimeKind)),
		declare("readBeside", binary(func(_ *Env, v, other value.Value) (value.Value, error) {
			return ReadBeside(v, other.Kind())
		}), kinds.Any, kinds.Any).gives(kinds.Any),
		typed("dateAdd", addUnits, aMoment, kinds.Int, kinds.String).as("addUnits").gives(value.KindsOf(value.LocalDateTimeKind)),
		typed("dateDiff", unitsBetween, aMoment, aMoment, kinds.String).as("unitsBetween").gives(kinds.Int),
		typed("dateFormat", formatPercent, aMoment, kinds.String).as("formatPercent").gives(kinds.String),
	)
}

// ReadInstant makes an instant of the given kind from another, from a map of fields, or from a string
// in ISO 8601 form or as people type it.
func ReadInstant(kind value.Kind, v value.Value) (value.Value, error) {
	noClock := func() time.Time { return time.Time{} }
	switch {
	case v.Kind() == value.MapKind:
		return temporal.Build(kind, completeFields(kind, v), noClock)
	case v.Kind().IsInstant():
		return temporal.Convert(kind, v)
	}
	if instant, ok := temporal.ParseLoosely(kind, v.Str()); ok {
		return instant, nil
	}
	instant, err := temporal.Parse(kind, strings.Replace(v.Str(), " ", "T", 1), noClock)
	if err != nil {
		if isTimeOfDay(kind) {
			return value.Null, badArgument("cannot read %.60s as a time: expected a form such as 09:30:00", v)
		}
		return value.Null, badArgument("cannot read %.60s as a date: expected a form such as 2024-03-17 or 2024-03-17 09:30:00", v)
	}
	return instant, nil
}

// ReadBeside returns the instant that v spells, if it is a string to be compared with an instant. Otherwise it returns v.
func ReadBeside(v value.Value, other value.Kind) (value.Value, error) {
	if v.Kind() != value.StringKind || !other.IsInstant() {
		return v, nil
	}
	if other == value.DateKind && strings.Contains(v.Str(), ":") {
		other = value.LocalDateTimeKind
	}
	return ReadInstant(other, v)
}

func isTimeOfDay(kind value.Kind) bool {
	return kind == value.LocalTimeKind || kind == value.ZonedTimeKind
}

// completeFields gives the fields that a map leaves out their lowest values, and reads a timezone such as -0600.
func completeFields(kind value.Kind, fields value.Value) []value.Entry {
	var lowest []value.Entry
	if !isTimeOfDay(kind) {
		lowest = []value.Entry{{Key: "month", Value: value.Int(1)}, {Key: "day", Value: value.Int(1)}}
	}
	if kind != value.DateKind {
		for _, key := range []string{"hour", "minute", "second"} {
			lowest = append(lowest, value.Entry{Key: key, Value: value.Int(0)})
		}
	}
	entries := slices.Concat(lowest, fields.Entries())
	if zone, _ := fields.Get("timezone"); zone.Kind() == value.IntKind {
		entries = append(entries, value.Entry{Key: "timezone", Value: value.String(fmt.Sprintf("%+05d", zone.Int()))})
	}
	return value.Map(entries).Entries()
}

func instantOrNow(kind value.Kind) call {
	now := readClock(kind, statementClock)
	return func(env *Env, args []value.Value) (value.Value, error) {
		if len(args) == 0 {
			return now(env, nil)
		}
		return ReadInstant(kind, args[0])
	}
}

var unitPeriods = map[string]value.Period{
	"year": {Months: 12}, "month": {Months: 1}, "day": {Seconds: 86400}, "hour": {Seconds: 3600}, "minute": {Seconds: 60}, "second": {Seconds: 1},
}

func addUnits(_ *Env, args []value.Value) (value.Value, error) {
	unit, known := unitPeriods[strings.ToLower(args[2].Str())]
	if !known {
		return value.Null, badArgument("unknown unit %.60s: expected year, month, day, hour, minute or second", args[2])
	}
	from, err := ReadInstant(value.LocalDateTimeKind, args[0])
	months, monthsFit := checked.Multiply(unit.Months, args[1].Int())
	seconds, secondsFit := checked.Multiply(unit.Seconds, args[1].Int())
	if _, overflow := exactly(0, monthsFit && secondsFit); err != nil || overflow != nil {
		return value.Null, cmp.Or(err, overflow)
	}
	return temporal.Shift(from, value.Period{Months: months, Seconds: seconds}, +1)
}

// unitsBetween is its first instant less its second, cut toward zero.
func unitsBetween(_ *Env, args []value.Value) (value.Value, error) {
	unit := unitPeriods[strings.ToLower(args[2].Str())].Seconds
	if unit == 0 {
		return value.Null, badArgument("unknown unit %.60s: expected day, hour, minute or second", args[2])
	}
	to, errTo := ReadInstant(value.ZonedDateTimeKind, args[0])
	from, errFrom := ReadInstant(value.ZonedDateTimeKind, args[1])
	seconds, nanos := to.Time().Unix()-from.Time().Unix(), to.Time().Nanosecond()-from.Time().Nanosecond()
	switch {
	case seconds > 0 && nanos < 0:
		seconds--
	case seconds < 0 && nanos > 0:
		seconds++
	}
	return value.Int(seconds / unit), cmp.Or(errTo, errFrom)
}

// percentLayouts holds the codes of strftime that Go has a layout for.
var percentLayouts = map[string]string{
	"a": "Mon", "A": "Monday", "b": "Jan", "h": "Jan", "B": "January", "c": time.ANSIC, "d": "02", "e": "2", "j": "002",
	"D": "01/02/06", "x": "01/02/06", "F": time.DateOnly, "g": "06", "y": "06", "G": "2006", "Y": "2006", "m": "01",
	"H": "15", "I": "03", "M": "04", "S": "05", "p": "PM", "P": "pm", "r": "03:04:05 PM", "R": "15:04",
	"T": time.TimeOnly, "X": time.TimeOnly, "z": "-0700", "Ez": "-07:00", "Z": "MST", "n": "\n", "t": "\t", "%": "%",
}

// formatPercent is strftime in English, except that %G is %Y, %g is %y and %e has no padding.
func formatPercent(env *Env, args []value.Value) (value.Value, error) {
	moment, err := args[0], error(nil)
	if moment.Kind() == value.StringKind {
		moment, err = ReadInstant(value.ZonedDateTimeKind, moment)
	}
	out := textWriter{env: env, err: err}
	for format := args[1].Str(); format != "" && out.err == nil; {
		plain, rest, found := strings.Cut(format, "%")
		if out.write(plain); !found {
			break
		}
		length := min(1, len(rest))
		if strings.HasPrefix(rest, "Ez") {
			length = 2
		}
		out.write(percentCode(moment.Time(), rest[:length]))
		format = rest[length:]
	}
	return out.result()
}

func percentCode(t time.Time, code string) string {
	if layout, ok := percentLayouts[code]; ok {
		return t.Format(layout)
	}
	sinceSunday := int(t.Weekday())
	sinceMonday := (sinceSunday + 6) % 7
	_, week := t.ISOWeek()
	switch code {
	case "C":
		return fmt.Sprintf("%02d", t.Year()/100)
	case "s":
		return fmt.Sprint(t.Unix())
	case "u":
		return fmt.Sprint(sinceMonday + 1)
	case "w":
		return fmt.Sprint(sinceSunday)
	case "U":
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceSunday)/7)
	case "W":
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceMonday)/7)
	case "V":
		return fmt.Sprintf("%02d", week)
	}
	return "%" + code
}
