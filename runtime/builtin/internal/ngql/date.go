package ngql

import (
	"math"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

// nGQL keeps every instant in UTC, without a zone.
func init() {
	const readable = kinds.String | kinds.Map | kinds.Instant
	fn.Register(
		fn.Typed("utcDate", instantInUTC(value.DateKind, value.DateKind), readable).Optional(1).Gives(value.KindsOf(value.DateKind)),
		fn.Typed("utcTime", instantInUTC(value.LocalTimeKind, value.ZonedTimeKind), readable).Optional(1).Gives(value.KindsOf(value.LocalTimeKind)),
		fn.Typed("utcDateTime", instantInUTC(value.LocalDateTimeKind, value.ZonedDateTimeKind), readable|kinds.Int).Optional(1).Gives(value.KindsOf(value.LocalDateTimeKind)),
		fn.Typed("unixSeconds", unixSeconds, kinds.Int|kinds.String|kinds.Instant).Optional(1).Gives(kinds.Int),
	)
}

// instantInUTC reads its argument as the kind zoned, so that an offset in it counts. An integer is seconds since 1970.
func instantInUTC(kind, zoned value.Kind) fn.Body {
	return func(env *fn.Env, args []value.Value) (moment value.Value, err error) {
		switch {
		case len(args) == 0:
			moment, err = temporal.Current(zoned, "Z", common.StatementClock(env))
		case args[0].Kind() == value.IntKind:
			moment, err = temporal.FromEpoch(args[0].Int(), 0)
		case args[0].Kind().IsInstant():
			moment = args[0]
		case zoned == value.ZonedTimeKind && strings.HasSuffix(args[0].Str(), "]"):
			moment, err = inStandardTime(args[0].Str())
		default:
			moment, err = common.ReadInstant(zoned, args[0])
		}
		return value.Instant(kind, moment.Time().UTC()), err
	}
}

// inStandardTime reads a time of day with the name of a zone. It has no date, so summer time does not apply.
func inStandardTime(text string) (standard value.Value, err error) {
	const year = 2024
	least := math.MaxInt
	for _, month := range []time.Month{time.January, time.July} {
		moment, err := temporal.Parse(value.ZonedTimeKind, text, func() time.Time { return time.Date(year, month, 1, 0, 0, 0, 0, time.UTC) })
		if err != nil {
			return value.Null, err
		}
		if _, offset := moment.Time().Zone(); offset < least {
			standard, least = moment, offset
		}
	}
	return standard, nil
}

// unixSeconds counts from 1970 to the start of the statement, or to its argument.
func unixSeconds(env *fn.Env, args []value.Value) (value.Value, error) {
	moment, err := instantInUTC(value.LocalDateTimeKind, value.ZonedDateTimeKind)(env, args)
	return value.Int(moment.Time().Unix()), err
}
