package temporal

import (
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/value"
)

// Shift adds p to an instant or a duration if sign is 1, and subtracts it if sign is -1.
func Shift(v value.Value, p value.Period, sign int64) (value.Value, error) {
	kind, t := v.Kind(), v.Time()
	switch {
	case kind == value.DurationKind:
		return combine(v.Period(), p, sign)
	case !hasDate(kind):
		p = value.Period{Seconds: p.Seconds % secondsPerDay, Nanos: p.Nanos}
	case beyondCalendar(p):
		return value.Null, outOfRange(kind)
	case kind == value.DateKind:
		p = value.Period{Months: p.Months, Days: p.Days + p.Seconds/secondsPerDay}
	}
	t = addCalendar(t, sign*p.Months, sign*p.Days)
	return instant(kind, inZone(time.Unix(t.Unix()+sign*p.Seconds, int64(t.Nanosecond())+sign*p.Nanos), t.Location()))
}

// beyondCalendar reports whether a part of p leads from every date to none.
func beyondCalendar(p value.Period) bool {
	const years = 2*maxYear + 1
	exceeds := func(n, limit int64) bool { return n > limit || n < -limit }
	return exceeds(p.Months, years*12) || exceeds(p.Days, years*366) || exceeds(p.Seconds, years*366*secondsPerDay)
}

// addCalendar moves the date of t, and keeps its time of day.
func addCalendar(t time.Time, months, days int64) time.Time {
	if months == 0 && days == 0 {
		return t
	}
	return place(addMonths(wallClock(t), int(months)).AddDate(0, 0, int(days)), t.Location(), offsetOf(t))
}

func combine(p, q value.Period, sign int64) (value.Value, error) {
	operator := checked.Add
	if sign < 0 {
		operator = checked.Subtract
	}
	months, monthsFit := operator(p.Months, q.Months)
	days, daysFit := operator(p.Days, q.Days)
	seconds, secondsFit := operator(p.Seconds, q.Seconds)
	if !monthsFit || !daysFit || !secondsFit || seconds == math.MaxInt64 || seconds == math.MinInt64 {
		return value.Null, outOfRange(value.DurationKind)
	}
	return value.Duration(value.Period{Months: months, Days: days, Seconds: seconds, Nanos: p.Nanos + sign*q.Nanos}), nil
}

// Elapsed returns the days and seconds between two instants of one kind.
func Elapsed(from, to value.Value) value.Value {
	seconds, nanos := secondsBetween(from.Time(), to.Time())
	return value.Duration(value.Period{Days: seconds / secondsPerDay, Seconds: seconds % secondsPerDay, Nanos: nanos})
}

// secondsBetween returns seconds and nanoseconds that do not differ in sign.
func secondsBetween(from, to time.Time) (seconds, nanos int64) {
	seconds, nanos = to.Unix()-from.Unix(), int64(to.Nanosecond()-from.Nanosecond())
	switch {
	case seconds > 0 && nanos < 0:
		return seconds - 1, nanos + nanosPerSecond
	case seconds < 0 && nanos > 0:
		return seconds + 1, nanos - nanosPerSecond
	default:
		return seconds, nanos
	}
}

// Multiply returns p times a number.
func Multiply(p value.Period, factor value.Value) (value.Value, error) {
	exact, err := rational(factor)
	if err != nil {
		return value.Null, err
	}
	return scale(p, exact)
}

// Divide returns p over a number that is not zero.
func Divide(p value.Period, divisor value.Value) (value.Value, error) {
	exact, err := rational(divisor)
	if err != nil {
		return value.Null, err
	}
	return scale(p, exact.Inv(exact))
}

func scale(p value.Period, factor *big.Rat) (value.Value, error) {
	var total amount
	total.add(unit{inMonths, 1, 1}, new(big.Rat).SetInt64(p.Months))
	total.add(unit{inDays, 1, 1}, new(big.Rat).SetInt64(p.Days))
	total.add(unit{inSeconds, 1, 1}, new(big.Rat).SetInt64(p.Seconds))
	total.add(unit{inSeconds, 1, nanosPerSecond}, new(big.Rat).SetInt64(p.Nanos))
	for i := range total {
		total[i].Mul(&total[i], factor)
	}
	return total.duration()
}

// rational reads a float as the decimal that it prints as, so that 0.1 seconds is exactly 100 milliseconds.
func rational(number value.Value) (*big.Rat, error) {
	if number.Kind() == value.IntKind {
		return new(big.Rat).SetInt64(number.Int()), nil
	}
	exact, finite := new(big.Rat).SetString(strconv.FormatFloat(number.Float(), 'g', -1, 64))
	if !finite {
		return nil, outOfRange(value.DurationKind)
	}
	return exact, nil
}
