// Package temporal builds, reads and computes with dates, times and durations, by openCypher's rules.
//
// A wall clock, here, is a time.Time in UTC that stands for its own date and time of day in no particular zone.
package temporal

import (
	"time"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

const (
	maxYear        = 999_999_999
	secondsPerDay  = 86_400
	nanosPerSecond = 1_000_000_000
)

func hasDate(kind value.Kind) bool {
	return kind == value.DateKind || kind == value.LocalDateTimeKind || kind == value.ZonedDateTimeKind
}

func hasClock(kind value.Kind) bool { return kind.IsInstant() && kind != value.DateKind }

func hasZone(kind value.Kind) bool {
	return kind == value.ZonedTimeKind || kind == value.ZonedDateTimeKind
}

func offsetOf(t time.Time) int {
	_, offset := t.Zone()
	return offset
}

func wallClock(t time.Time) time.Time { return t.UTC().Add(time.Duration(offsetOf(t)) * time.Second) }

// place returns the instant at which the clocks of a zone show wall. A time that they skip moves
// forward by the gap. Of one that they show twice it is the first, unless the second has the preferred offset.
func place(wall time.Time, zone *time.Location, preferred int) time.Time {
	at := func(offset int) time.Time { return inZone(wall.Add(-time.Duration(offset)*time.Second), zone) }
	before, after := offsetOf(at(secondsPerDay)), offsetOf(at(-secondsPerDay))
	if offsetOf(at(after)) == after && (after == preferred || offsetOf(at(before)) != before) {
		return at(after)
	}
	return at(before)
}

// noPreference is an offset that no zone has.
const noPreference = secondsPerDay

func civilDate(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

func midnight(t time.Time) time.Time { return civilDate(t.Year(), int(t.Month()), t.Day()) }

func timeOfDay(t time.Time) time.Duration { return wallClock(t).Sub(midnight(t)) }

func daysInMonth(year, month int) int { return civilDate(year, month+1, 0).Day() }

func quarterOf(t time.Time) int { return (int(t.Month()) + 2) / 3 }

func startOfQuarter(year, quarter int) time.Time { return civilDate(year, 3*quarter-2, 1) }

func dayOfQuarter(t time.Time) int {
	return t.YearDay() - startOfQuarter(t.Year(), quarterOf(t)).YearDay() + 1
}

// dayOfWeek is 1 on Monday and 7 on Sunday.
func dayOfWeek(t time.Time) int { return (int(t.Weekday())+6)%7 + 1 }

func startOfWeek(t time.Time) time.Time { return midnight(t).AddDate(0, 0, 1-dayOfWeek(t)) }

// startOfWeekYear is the Monday of the week that has 4 January in it.
func startOfWeekYear(year int) time.Time { return startOfWeek(civilDate(year, 1, 4)) }

func weekYearOf(t time.Time) int {
	year, _ := t.ISOWeek()
	return year
}

func weekOf(t time.Time) int {
	_, week := t.ISOWeek()
	return week
}

// addMonths keeps the day of a wall clock, or takes the last of a month that is too short.
func addMonths(wall time.Time, months int) time.Time {
	year, month := wall.Year(), int(wall.Month())+months
	return civilDate(year, month, min(wall.Day(), daysInMonth(year, month))).Add(timeOfDay(wall))
}

// instant is value.Instant for a time that may be out of range.
func instant(kind value.Kind, t time.Time) (value.Value, error) {
	if year := t.Year(); year < -maxYear || year > maxYear {
		return value.Null, outOfRange(kind)
	}
	return value.Instant(kind, t), nil
}

func outOfRange(kind value.Kind) error {
	return diag.Failf(diag.ArithmeticError, "the %s is out of range", kind)
}

func invalid(format string, args ...any) error {
	return diag.Failf(diag.ArgumentError, format, args...)
}
