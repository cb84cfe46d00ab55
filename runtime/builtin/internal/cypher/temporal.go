package cypher

import (
	"time"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	for name, kind := range map[string]value.Kind{
		"date": value.DateKind, "localtime": value.LocalTimeKind, "time": value.ZonedTimeKind,
		"localdatetime": value.LocalDateTimeKind, "datetime": value.ZonedDateTimeKind,
	} {
		instant := value.KindsOf(kind)
		fn.Register(
			fn.Typed(name, constructInstant(kind), kinds.String|kinds.Map|kinds.Instant).Optional(1).Gives(instant),
			fn.Typed(name+".truncate", truncateInstant(kind), kinds.String, kinds.Instant, kinds.Map).Optional(2).Gives(instant),
			fn.Typed(name+".transaction", common.ReadClock(kind, common.StatementClock), kinds.String).Optional(1).Gives(instant),
			fn.Typed(name+".statement", common.ReadClock(kind, common.StatementClock), kinds.String).Optional(1).Gives(instant),
			fn.Typed(name+".realtime", common.ReadClock(kind, func(*fn.Env) temporal.Clock { return time.Now }), kinds.String).Optional(1).Gives(instant).With(fn.Volatile),
		)
	}
	for name, measure := range map[string]temporal.Measure{
		"between": temporal.Mixed, "inMonths": temporal.Months, "inDays": temporal.Days, "inSeconds": temporal.Seconds,
	} {
		fn.Register(fn.Typed("duration."+name, fn.Binary(func(_ *fn.Env, from, to value.Value) (value.Value, error) {
			return temporal.Between(from, to, measure), nil
		}), kinds.Instant, kinds.Instant).Gives(kinds.Duration))
	}
	fn.Register(
		fn.Typed("datetime.fromepoch", fromEpoch, kinds.Int, kinds.Int).Gives(value.KindsOf(value.ZonedDateTimeKind)),
		fn.Typed("datetime.fromepochmillis", fromEpochMillis, kinds.Int).Gives(value.KindsOf(value.ZonedDateTimeKind)),
		fn.Typed("timestamp", epochMillis, kinds.Instant).Optional(1).Gives(kinds.Int),
	)
}

func constructInstant(kind value.Kind) fn.Body {
	current := common.ReadClock(kind, common.StatementClock)
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		switch {
		case len(args) == 0:
			return current(env, nil)
		case args[0].Kind() == value.StringKind:
			return temporal.Parse(kind, args[0].Str(), common.StatementClock(env))
		case args[0].Kind() == value.MapKind:
			return temporal.Build(kind, args[0].Entries(), common.StatementClock(env))
		default:
			return temporal.Convert(kind, args[0])
		}
	}
}

// truncateInstant takes a unit, an instant that defaults to the present, and fields to change.
func truncateInstant(kind value.Kind) fn.Body {
	current := common.ReadClock(kind, common.StatementClock)
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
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
		return temporal.Truncate(kind, args[0].Str(), args[1], changes, common.StatementClock(env))
	}
}

func fromEpoch(_ *fn.Env, args []value.Value) (value.Value, error) {
	return temporal.FromEpoch(args[0].Int(), args[1].Int())
}

func fromEpochMillis(_ *fn.Env, args []value.Value) (value.Value, error) {
	return temporal.FromEpoch(args[0].Int()/1e3, args[0].Int()%1e3*1e6)
}

// epochMillis is of the statement's start, or of an instant. One without a zone is in UTC.
func epochMillis(env *fn.Env, args []value.Value) (value.Value, error) {
	if len(args) > 0 {
		return temporal.Field(value.Instant(value.ZonedDateTimeKind, args[0].Time()), "epochMillis")
	}
	now, err := temporal.Current(value.ZonedDateTimeKind, "Z", common.StatementClock(env))
	return value.Int(now.Time().UnixMilli()), err
}
