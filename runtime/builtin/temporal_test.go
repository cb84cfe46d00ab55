package builtin

import (
	"testing"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
)

func TestMakingInstants(t *testing.T) {
	checkCalls(t, `
		date("2024-W01-1") => '2024-01-01'
		date("2024060") => '2024-02-29'
		date("2024-Q2-31") => '2024-05-01'
		date("-0044-03-15") => '-0044-03-15'
		date("2023-02-29") => ArgumentError
		date("17/03/2024") => ArgumentError
		localtime("093005,25") => '09:30:05.250'
		localtime("24:00") => ArgumentError
		time("09:30-0330") => '09:30-03:30'
		datetime("2024-03-17") => '2024-03-17T00:00Z'
		datetime("2024-03-31T02:30[Europe/Paris]") => '2024-03-31T03:30+02:00[Europe/Paris]'
		datetime("2024-10-27T02:30[Europe/Paris]") => '2024-10-27T02:30+02:00[Europe/Paris]'
		datetime("2024-10-27T02:30+01:00[Europe/Paris]") => '2024-10-27T02:30+01:00[Europe/Paris]'
		datetime("2024-07-01T12:00+01:00[Europe/Paris]") => ArgumentError
		datetime("1850-01-01T00:00[Europe/Oslo]") => '1850-01-01T00:00+00:53:28[Europe/Oslo]'
		datetime("2024-07-01T12:00[Local]") => ArgumentError
		date(dict("year", 2020, "week", 53, "dayOfWeek", 7)) => '2021-01-03'
		date(dict("year", 2021, "week", 53)) => ArgumentError
		date(dict("year", 2021, "day", 3)) => ArgumentError
		date(dict("year", 2021, "month", 3, "week", 3)) => ArgumentError
		date(dict("year", 2021, "hour", 3)) => ArgumentError
		date(dict("date", date("2024-01-31"), "month", 2)) => '2024-02-29'
		localtime(dict("hour", 1, "minute", 2, "second", 3, "millisecond", 4, "nanosecond", 5)) => '01:02:03.004000005'
		localtime(dict("hour", 1, "second", 3)) => ArgumentError
		datetime(dict("datetime", datetime("2024-01-01T01:00Z"), "timezone", "America/Lima")) => '2023-12-31T20:00-05:00[America/Lima]'
		datetime(dict("epochMillis", -1)) => '1969-12-31T23:59:59.999Z'
		datetime.fromepoch(maxInt, 0) => ArithmeticError
		date(localtime("10:00")) => ArgumentError
		date() => '2031-01-05'
		date(dict("timezone", "Asia/Tokyo")) => '2031-01-06'
		time.statement("+01:00") => '00:30+01:00'
		timestamp(date("1970-01-02")) => 86400000
		date.truncate("week", date("2025-01-01"), dict("dayOfWeek", 5)) => '2025-01-03'
		datetime.truncate("month", datetime("2024-03-31T12:00[Europe/Paris]")) => '2024-03-01T00:00+01:00[Europe/Paris]'
		localtime.truncate("millisecond", localtime("10:00:00.1239"), dict("microsecond", 5)) => '10:00:00.123005'
		datetime.truncate("day") => '2031-01-05T00:00Z'
		date.truncate("hour", date("2025-01-01")) => ArgumentError`)
}

func TestDurations(t *testing.T) {
	checkCalls(t, `
		duration("-P1Y2DT0.25S") => 'P-1Y-2DT-0.25S'
		duration("P0001-02-03T04:05:06") => 'P1Y2M3DT4H5M6S'
		duration("P") => ArgumentError
		duration("P1DT") => ArgumentError
		duration(dict("days", 1.5, "second", 0.1)) => 'P1DT12H0.1S'
		duration(dict("years", maxInt)) => ArithmeticError
		duration(dict("days", NaN)) => ArithmeticError
		duration(dict("fortnights", 1)) => ArgumentError
		multiply(duration("P1DT1S"), -1.5) => 'P-1DT-12H-1.5S'
		divide(duration("PT1S"), 3) => 'PT0.333333333S'
		divide(duration("PT1S"), 0.0) => ArithmeticError
		add(date("2024-01-31"), duration("P1M1DT47H")) => '2024-03-02'
		add(date("2024-01-31"), duration(dict("days", maxInt))) => ArithmeticError
		subtract(localtime("00:30"), duration("P3DT1H")) => '23:30'
		add(datetime("2024-03-30T12:00[Europe/Paris]"), duration("P1D")) => '2024-03-31T12:00+02:00[Europe/Paris]'
		add(datetime("2024-03-30T12:00[Europe/Paris]"), duration("PT24H")) => '2024-03-31T13:00+02:00[Europe/Paris]'
		subtract(localdatetime("2024-03-02T01:00"), localdatetime("2024-02-28T00:00")) => 'P3DT1H'
		duration.between(date("2024-01-31"), localdatetime("2025-03-01T06:00")) => 'P1Y1M1DT6H'
		duration.inDays(localdatetime("2024-01-03T00:00"), localdatetime("2024-01-01T00:01")) => 'P-1D'
		duration.inMonths(localtime("10:00"), date("2024-01-01")) => 'PT0S'
		duration.inSeconds(time("10:00+02:00"), time("10:00Z")) => 'PT2H'`)
}

func TestTemporalFields(t *testing.T) {
	checkCalls(t, `
		date("2021-01-03").weekYear => 2020
		date("2021-05-01").dayOfQuarter => 31
		date("2021-05-01").hour => ArgumentError
		datetime("2024-07-01T12:00[Europe/Oslo]").timezone => 'Europe/Oslo'
		time("12:00-03:30").offsetMinutes => -210
		duration("P14M").monthsOfYear => 2
		duration("PT1M0.5S").milliseconds => 60500
		duration(dict("seconds", maxInt)).nanoseconds => ArithmeticError`)
}

func TestThePresentIsNotAConstant(t *testing.T) {
	c := newCalculator(t, budget.Limits{})
	c.env.Now = time.Time{}
	for _, text := range []string{`date()`, `timestamp()`, `time(dict("timezone", "Z"))`, `time("10:00[Europe/Paris]")`} {
		if v, err := c.evaluate(text); err == nil {
			t.Errorf("%s folds to %s", text, v)
		}
	}
}
