package builtin

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

// Constructors for a dialect that keeps every instant in UTC, without a zone.
func init() {
	const readable = kinds.String | kinds.Map | kinds.Instant
	register(
		typed("utcDate", instantInUTC(value.DateKind, value.DateKind), readable).optional(1).gives(value.KindsOf(value.DateKind)),
		typed("utcTime", instantInUTC(value.LocalTimeKind, value.ZonedTimeKind), readable).optional(1).gives(value.KindsOf(value.LocalTimeKind)),
		typed("utcDateTime", instantInUTC(value.LocalDateTimeKind, value.ZonedDateTimeKind), readable|kinds.Int).optional(1).gives(value.KindsOf(value.LocalDateTimeKind)),
		typed("unixSeconds", unixSeconds, kinds.Int|kinds.String|kinds.Instant).optional(1).gives(kinds.Int),
	)
}

// instantInUTC reads its argument as the kind zoned, so that an offset in it counts. An integer is seconds since 1970.
func instantInUTC(kind, zoned value.Kind) call {
	return func(env *Env, args []value.Value) (moment value.Value, err error) {
		switch {
		case len(args) == 0:
			moment, err = temporal.Current(zoned, "Z", statementClock(env))
		case args[0].Kind() == value.IntKind:
			moment, err = temporal.FromEpoch(args[0].Int(), 0)
		case args[0].Kind().IsInstant():
			moment = args[0]
		default:
			moment, err = ReadInstant(zoned, args[0])
		}
		return value.Instant(kind, moment.Time().UTC()), err
	}
}

// unixSeconds counts from 1970 to the start of the statement, or to its argument.
func unixSeconds(env *Env, args []value.Value) (value.Value, error) {
	moment, err := instantInUTC(value.LocalDateTimeKind, value.ZonedDateTimeKind)(env, args)
	return value.Int(moment.Time().Unix()), err
}
