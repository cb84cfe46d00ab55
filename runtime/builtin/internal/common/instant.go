package common

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(fn.Typed("duration", constructDuration, kinds.String|kinds.Map|kinds.Duration).Gives(kinds.Duration))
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
			return value.Null, fn.BadArgument("cannot read %.60s as a time: expected a form such as 09:30:00", v)
		}
		return value.Null, fn.BadArgument("cannot read %.60s as a date: expected a form such as 2024-03-17 or 2024-03-17 09:30:00", v)
	}
	return instant, nil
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

// StatementClock stands still, so what reads it is not Volatile. It cannot be read while constants are folded.
func StatementClock(env *fn.Env) temporal.Clock { return func() time.Time { return env.Now } }

// ReadClock makes the body of a function that gives the present, in an optional zone.
func ReadClock(kind value.Kind, clock func(*fn.Env) temporal.Clock) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		zone := "Z"
		if len(args) > 0 {
			zone = args[0].Str()
		}
		return temporal.Current(kind, zone, clock(env))
	}
}

// ParseTemporal reads a value of a temporal kind as its constructor does, outside any statement.
func ParseTemporal(kind value.Kind, text string) (value.Value, error) {
	if kind == value.DurationKind {
		return temporal.ParseDuration(text)
	}
	return temporal.Parse(kind, text, time.Now)
}

func constructDuration(_ *fn.Env, args []value.Value) (value.Value, error) {
	switch args[0].Kind() {
	case value.StringKind:
		return temporal.ParseDuration(args[0].Str())
	case value.MapKind:
		return temporal.BuildDuration(args[0].Entries())
	default:
		return args[0], nil
	}
}
