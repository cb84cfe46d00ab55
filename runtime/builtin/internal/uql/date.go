package uql

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

// UQL's date functions take a string wherever they take an instant.
func init() {
	const aMoment = kinds.Instant | kinds.String
	for name, kind := range map[string]value.Kind{
		"readDate": value.DateKind, "readLocalTime": value.LocalTimeKind, "readZonedTime": value.ZonedTimeKind,
		"readLocalDateTime": value.LocalDateTimeKind, "readZonedDateTime": value.ZonedDateTimeKind,
	} {
		fn.Register(fn.Typed("making "+fn.WithArticle(kind), instantOrNow(kind), aMoment|kinds.Map).Optional(1).As(name).Gives(value.KindsOf(kind)))
	}
	for name, field := range map[string]func(time.Time) int{
		"yearOf": time.Time.Year, "dayOf": time.Time.Day,
		"monthOf":           func(t time.Time) int { return int(t.Month()) },
		"weekdayFromSunday": func(t time.Time) int { return int(t.Weekday()) + 1 },
	} {
		fn.Register(fn.Typed("a part of a date", func(_ *fn.Env, args []value.Value) (value.Value, error) {
			moment, err := common.ReadInstant(value.ZonedDateTimeKind, args[0])
			return value.Int(int64(field(moment.Time()))), err
		}, aMoment).As(name).Gives(kinds.Int))
	}
	fn.Register(
		fn.Typed("nowInUTC", instantOrNow(value.LocalDateTimeKind)).Gives(value.KindsOf(value.LocalDateTimeKind)),
		fn.Declare("readBeside", fn.Binary(func(_ *fn.Env, v, other value.Value) (value.Value, error) {
			return ReadBeside(v, other.Kind())
		}), kinds.Any, kinds.Any).Gives(kinds.Any),
		fn.Typed("dateAdd", addUnits, aMoment, kinds.Int, kinds.String).As("addUnits").Gives(value.KindsOf(value.LocalDateTimeKind)),
		fn.Typed("dateDiff", unitsBetween, aMoment, aMoment, kinds.String).As("unitsBetween").Gives(kinds.Int),
		fn.Typed("dateFormat", formatPercent, aMoment, kinds.String).As("formatPercent").Gives(kinds.String),
	)
}

// ReadBeside returns the instant that v spells, if it is a string to be compared with an instant. Otherwise it returns v.
func ReadBeside(v value.Value, other value.Kind) (value.Value, error) {
	if v.Kind() != value.StringKind || !other.IsInstant() {
		return v, nil
	}
	if other == value.DateKind && strings.Contains(v.Str(), ":") {
		other = value.LocalDateTimeKind
	}
	return common.ReadInstant(other, v)
}

func instantOrNow(kind value.Kind) fn.Body {
	now := common.ReadClock(kind, common.StatementClock)
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		if len(args) == 0 {
			return now(env, nil)
		}
		return common.ReadInstant(kind, args[0])
	}
}

var unitPeriods = map[string]value.Period{
	"year": {Months: 12}, "month": {Months: 1}, "day": {Seconds: 86400}, "hour": {Seconds: 3600}, "minute": {Seconds: 60}, "second": {Seconds: 1},
}

func addUnits(_ *fn.Env, args []value.Value) (value.Value, error) {
	unit, known := unitPeriods[strings.ToLower(args[2].Str())]
	if !known {
		return value.Null, fn.BadArgument("unknown unit %.60s: expected year, month, day, hour, minute or second", args[2])
	}
	from, err := common.ReadInstant(value.LocalDateTimeKind, args[0])
	months, monthsFit := checked.Multiply(unit.Months, args[1].Int())
	seconds, secondsFit := checked.Multiply(unit.Seconds, args[1].Int())
	if _, overflow := common.Exactly(0, monthsFit && secondsFit); err != nil || overflow != nil {
		return value.Null, cmp.Or(err, overflow)
	}
	return temporal.Shift(from, value.Period{Months: months, Seconds: seconds}, +1)
}

// unitsBetween is its first instant less its second, cut toward zero.
func unitsBetween(_ *fn.Env, args []value.Value) (value.Value, error) {
	unit := unitPeriods[strings.ToLower(args[2].Str())].Seconds
	if unit == 0 {
		return value.Null, fn.BadArgument("unknown unit %.60s: expected day, hour, minute or second", args[2])
	}
	to, errTo := common.ReadInstant(value.ZonedDateTimeKind, args[0])
	from, errFrom := common.ReadInstant(value.ZonedDateTimeKind, args[1])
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
func formatPercent(env *fn.Env, args []value.Value) (value.Value, error) {
	moment, err := args[0], error(nil)
	if moment.Kind() == value.StringKind {
		moment, err = common.ReadInstant(value.ZonedDateTimeKind, moment)
	}
	out := fn.TextWriter{Env: env, Err: err}
	for format := args[1].Str(); format != "" && out.Err == nil; {
		plain, rest, found := strings.Cut(format, "%")
		if out.Write(plain); !found {
			break
		}
		length := min(1, len(rest))
		if strings.HasPrefix(rest, "Ez") {
			length = 2
		}
		out.Write(percentCode(moment.Time(), rest[:length]))
		format = rest[length:]
	}
	return out.Result()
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
