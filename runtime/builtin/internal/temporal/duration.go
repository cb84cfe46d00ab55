package temporal

import (
	"math"
	"math/big"
	"regexp"
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

var durationUnits = map[string]unit{
	"years":        {inMonths, 12, 1},
	"quarters":     {inMonths, 3, 1},
	"months":       {inMonths, 1, 1},
	"weeks":        {inDays, 7, 1},
	"days":         {inDays, 1, 1},
	"hours":        {inSeconds, 3600, 1},
	"minutes":      {inSeconds, 60, 1},
	"seconds":      {inSeconds, 1, 1},
	"milliseconds": {inSeconds, 1, 1e3},
	"microseconds": {inSeconds, 1, 1e6},
	"nanoseconds":  {inSeconds, 1, 1e9},
}

// BuildDuration adds up numbers of units. Their names may also be singular, as in Memgraph.
func BuildDuration(entries []value.Entry) (value.Value, error) {
	var total amount
	for _, e := range entries {
		u, known := durationUnits[strings.TrimSuffix(strings.ToLower(e.Key), "s")+"s"]
		if !known {
			return value.Null, invalid("a duration has no field %s", e.Key)
		}
		if !e.Value.IsNumber() {
			return value.Null, invalid("the %s of a duration must be a number, not %.60s", e.Key, e.Value)
		}
		count, err := rational(e.Value)
		if err != nil {
			return value.Null, err
		}
		total.add(u, count)
	}
	return total.duration()
}

// durationForms are ISO 8601's: by units, and like a date and a time.
var durationForms = []*regexp.Regexp{
	regexp.MustCompile(strings.ReplaceAll(`(?i)^[+-]?P(?:(?P<years>#)Y)?(?:(?P<months>#)M)?(?:(?P<weeks>#)W)?(?:(?P<days>#)D)?`+
		`(?:T(?:(?P<hours>#)H)?(?:(?P<minutes>#)M)?(?:(?P<seconds>#)S)?)?$`, "#", `[+-]?\d+(?:[.,]\d+)?`)),
	regexp.MustCompile(`(?i)^[+-]?P(?:(?P<years>\d{4})-?(?P<months>\d\d)-?(?P<days>\d\d))?` +
		`(?:T(?P<hours>\d\d):?(?P<minutes>\d\d)(?::?(?P<seconds>\d\d(?:[.,]\d+)?))?)?$`),
}

// ParseDuration reads a duration in ISO 8601 form.
func ParseDuration(text string) (value.Value, error) {
	for _, form := range durationForms {
		parts := namedParts(form, text)
		if len(parts) == 0 || strings.HasSuffix(strings.ToUpper(text), "T") {
			continue
		}
		var total amount
		for name, digits := range parts {
			count, _ := new(big.Rat).SetString(strings.Replace(digits, ",", ".", 1))
			if text[0] == '-' {
				count.Neg(count)
			}
			total.add(durationUnits[name], count)
		}
		return total.duration()
	}
	return value.Null, unreadable(value.DurationKind, text)
}

// An amount is a duration whose months, days and seconds may have fractions.
type amount [3]big.Rat

// The parts of an amount.
const (
	inMonths = iota
	inDays
	inSeconds
)

// A unit is times/per of one part of an amount.
type unit struct {
	part       int
	times, per int64
}

func (a *amount) add(u unit, count *big.Rat) {
	term := big.NewRat(u.times, u.per)
	a[u.part].Add(&a[u.part], term.Mul(term, count))
}

// duration passes the fraction of each part down to the next, and drops that of a nanosecond.
func (a *amount) duration() (value.Value, error) {
	ratios := [...]*big.Rat{big.NewRat(value.SecondsPerMonth, secondsPerDay), big.NewRat(secondsPerDay, 1), big.NewRat(nanosPerSecond, 1)}
	var wholes [3]int64
	carry := new(big.Rat)
	for i := range a {
		carry.Add(carry, &a[i])
		whole := wholePart(carry)
		if wholes[i] = whole.Int64(); !whole.IsInt64() || wholes[i] == math.MinInt64 {
			return value.Null, outOfRange(value.DurationKind)
		}
		carry.Sub(carry, new(big.Rat).SetInt(whole)).Mul(carry, ratios[i])
	}
	return value.Duration(value.Period{Months: wholes[inMonths], Days: wholes[inDays], Seconds: wholes[inSeconds], Nanos: wholePart(carry).Int64()}), nil
}

func wholePart(r *big.Rat) *big.Int { return new(big.Int).Quo(r.Num(), r.Denom()) }
