package temporal

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pathvm/pathvm/runtime/value"
)

// The parts of ISO 8601, in basic and extended form. Groups are named for fields, and may start with a separator.
const (
	dateForm = `(?P<year>\d{4}|[+-]\d{1,9})(?:` +
		`(?P<ordinalday>-?\d{3})|` +
		`(?P<month>-\d\d?|\d\d)(?P<day>-\d\d?|\d\d)?|` +
		`-?W(?P<week>\d\d?)(?P<dayofweek>-?\d)?|` +
		`-?Q(?P<quarter>\d)(?P<dayofquarter>-\d\d?|\d\d)?)?`
	clockForm     = `(?P<hour>\d\d?)(?:(?P<minute>:\d\d?|\d\d)(?:(?P<second>:\d\d?|\d\d)(?:[.,](?P<nanosecond>\d{1,9}))?)?)?`
	zoneForm      = `(?P<offset>Z|[+-][\d:]{2,8})?(?:\[(?P<zone>[^\]]+)\])?`
	maxTextLength = 256
)

var instantForms = map[value.Kind]*regexp.Regexp{
	value.DateKind:          regexp.MustCompile(`(?i)^` + dateForm + `$`),
	value.LocalTimeKind:     regexp.MustCompile(`(?i)^T?` + clockForm + `$`),
	value.ZonedTimeKind:     regexp.MustCompile(`(?i)^T?` + clockForm + zoneForm + `$`),
	value.LocalDateTimeKind: regexp.MustCompile(`(?i)^` + dateForm + `(?:T` + clockForm + `)?$`),
	value.ZonedDateTimeKind: regexp.MustCompile(`(?i)^` + dateForm + `(?:T` + clockForm + zoneForm + `)?$`),
}

// Parse reads an instant in ISO 8601 form, with the name of its zone in brackets if it has one.
func Parse(kind value.Kind, text string, clock Clock) (value.Value, error) {
	parts := namedParts(instantForms[kind], text)
	if len(parts) == 0 {
		return value.Null, unreadable(kind, text)
	}
	r := recipe{kind: kind, numbers: map[string]int64{}, clock: clock}
	var offset *time.Location
	for name, part := range parts {
		var err error
		switch name {
		case "offset":
			offset, err = parseZone(part)
		case "zone":
			r.zone, err = parseZone(part)
		case "year":
			r.numbers[name], err = strconv.ParseInt(part, 10, 64)
		case "nanosecond":
			r.numbers[name], err = strconv.ParseInt((part + "00000000")[:9], 10, 64)
		default:
			r.numbers[name], err = strconv.ParseInt(strings.TrimLeft(part, "-:"), 10, 64)
		}
		if err != nil {
			return value.Null, err
		}
	}
	if offset == nil {
		return r.build()
	}
	zone := r.zone
	r.zone = offset
	v, err := r.build()
	if err != nil || zone == nil || kind == value.ZonedTimeKind {
		return v, err
	}
	t := inZone(v.Time(), zone)
	if offsetOf(t) != offsetOf(v.Time()) {
		return value.Null, invalid("the offset and the time zone of %q do not agree", text)
	}
	return instant(kind, t)
}

// namedParts returns the named groups that matched something.
func namedParts(form *regexp.Regexp, text string) map[string]string {
	if len(text) > maxTextLength {
		return nil
	}
	parts := map[string]string{}
	for i, part := range form.FindStringSubmatch(text) {
		if name := form.SubexpNames()[i]; name != "" && part != "" {
			parts[name] = part
		}
	}
	return parts
}

func unreadable(kind value.Kind, text string) error {
	example := map[value.Kind]string{
		value.DateKind: "2024-03-17", value.LocalTimeKind: "09:30:00", value.ZonedTimeKind: "09:30:00+01:00",
		value.LocalDateTimeKind: "2024-03-17T09:30:00", value.ZonedDateTimeKind: "2024-03-17T09:30:00+01:00",
		value.DurationKind: "P1DT2H30M",
	}[kind]
	return invalid("cannot read %.60q as a %s: expected a form such as %s", text, kind, example)
}
