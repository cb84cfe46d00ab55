package builtin

import (
	"time"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	for name, kind := range map[string]value.Kind{
		"date": value.DateKind, "localtime": value.LocalTimeKind, "time": value.ZonedTimeKind,
		"localdatetime": value.LocalDateTimeKind, "datetime": value.ZonedDateTimeKind,
	} {
		instant := value.KindsOf(kind)
		register(
			typed(name, constructInstant(kind), kinds.String|kinds.Map|kinds.Instant).optional(1).gives(instant),
			typed(name+".truncate", truncateInstant(kind), kinds.String, kinds.Instant, kinds.Map).optional(2).gives(instant),
			typed(name+".transaction", readClock(kind, statementClock), kinds.String).optional(1).gives(instant),
			typed(name+".statement", readClock(kind, statementClock), kinds.String).optional(1).gives(instant),
			typed(name+".realtime", readClock(kind, func(*Env) temporal.Clock { return time.Now }), kinds.String).optional(1).gives(instant).with(Volatile),
		)
	}
	for name, measure := range map[string]temporal.Measure{
		"between": temporal.Mixed, "inMonths": temporal.Months, "inDays": temporal.Days, "inSeconds": temporal.Seconds,
	} {
		register(typed("duration."+name, binary(func(_ *Env, from, to value.Value) (value.Value, error) {
			return temporal.Between(from, to, measure), nil
		}), kinds.Instant, kinds.Instant).gives(kinds.Duration))
	}
	register(
		typed("duration", constructDuration, kinds.String|kinds.Map|kinds.Duration).gives(kinds.Duration),
		typed("datetime.fromepoch", fromEpoch, kinds.Int, kinds.Int).gives(value.KindsOf(value.ZonedDateTimeKind)),
		typed("datetime.fromepochmillis", fromEpochMillis, kinds.Int).gives(value.KindsOf(value.ZonedDateTimeKind)),
		typed("timestamp", epochMillis, kinds.Instant).optional(1).gives(kinds.Int),
	)
}

// statementClock stands still, so what reads it is not Volatile. It cannot be read while constants are folded.
func statementClock(env *Env) temporal.Clock { return func() time.Time { return env.Now } }

func readClock(kind value.Kind, clock func(*Env) temporal.Clock) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		zone := "Z"
		if len(args) > 0 {
			zone = args[0].Str()
		}
		return temporal.Current(kind, zone, clock(env))
	}
}

func constructInstant(kind value.Kind) call {
	current := readClock(kind, statementClock)
	return func(env *Env, args []value.Value) (value.Value, error) {
		switch {
		case len(args) == 0:
			return current(env, nil)
		case args[0].Kind() == value.StringKind:
			return temporal.Parse(kind, args[0].Str(), statementClock(env))
		case args[0].Kind() == value.MapKind:
			return temporal.Build(kind, args[0].Entries(), statementClock(env))
		default:
			return temporal.Convert(kind, args[0])
		}
	}
}

// truncateInstant takes a unit, an instant that defaults to the present, and fields to change.
func truncateInstant(kind value.Kind) call {
	current := readClock(kind, statementClock)
	return func(env *Env, args []value.Value) (value.Value, error) {
		if len(args) == 1 {
			now, err := current(env, nil)
			if err != nil {
				return value.Null, err
			}
			args = []value.Value{args[0], now}
		}
		var changes []value.Entry
		if len(args) > 2 {
			changes = args[2].Entries()
		}
		return temporal.Truncate(kind, args[0].Str(), args[1], changes, statementClock(env))
	}
}

// ParseTemporal reads a value of a temporal kind as its constructor does, outside any statement.
func ParseTemporal(kind value.Kind, text string) (value.Value, error) {
	if kind == value.DurationKind {
		return temporal.ParseDuration(text)
	}
	return temporal.Parse(kind, text, time.Now)
}

func constructDuration(_ *Env, args []value.Value) (value.Value, error) {
	switch args[0].Kind() {
	case value.StringKind:
		return temporal.ParseDuration(args[0].Str())
	case value.MapKind:
		return temporal.BuildDuration(args[0].Entries())
	default:
		return args[0], nil
	}
}

func fromEpoch(_ *Env, args []value.Value) (value.Value, error) {
	return temporal.FromEpoch(args[0].Int(), args[1].Int())
}

func fromEpochMillis(_ *Env, args []value.Value) (value.Value, error) {
	return temporal.FromEpoch(args[0].Int()/1e3, args[0].Int()%1e3*1e6)
}

// epochMillis is of the statement's start, or of an instant. One without a zone is in UTC.
func epochMillis(env *Env, args []value.Value) (value.Value, error) {
	if len(args) > 0 {
		return temporal.Field(value.Instant(value.ZonedDateTimeKind, args[0].Time()), "epochMillis")
	}
	now, err := temporal.Current(value.ZonedDateTimeKind, "Z", statementClock(env))
	return value.Int(now.Time().UnixMilli()), err
}
