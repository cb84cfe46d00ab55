package temporal

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // for machines without a zone database

	"github.com/pathvm/pathvm/runtime/value"
)

// A Clock tells the current time, or gives the zero time if there is none yet.
type Clock func() time.Time

func (clock Clock) in(zone *time.Location) (time.Time, error) {
	now := clock()
	if now.IsZero() {
		return now, invalid("the current time is not known until the statement runs")
	}
	return inZone(now, zone), nil
}

// Current returns the present as it is in a zone.
func Current(kind value.Kind, zoneName string, clock Clock) (value.Value, error) {
	zone, err := parseZone(zoneName)
	if err != nil {
		return value.Null, err
	}
	now, err := clock.in(zone)
	return value.Instant(kind, now), err
}

var (
	offsetForm = regexp.MustCompile(`^(?:UTC|GMT)?([+-])(\d\d)(?::?([0-5]\d)(?::?([0-5]\d))?)?$`)
	// zoneNameForm keeps out the other files of a machine's zone database.
	zoneNameForm = regexp.MustCompile(`^[A-Z][\w+-]{0,30}(/[A-Z][\w+-]{0,30}){0,2}$`)
	namedZones   sync.Map // of *time.Location
)

// parseZone reads Z, an offset, or the name of a zone.
func parseZone(text string) (*time.Location, error) {
	const maxOffset = 18 * 3600
	if text == "Z" || text == "z" {
		return time.UTC, nil
	}
	parts := offsetForm.FindStringSubmatch(text)
	if parts == nil {
		return namedZone(strings.ReplaceAll(text, " ", "_"))
	}
	offset := 0
	for _, digits := range parts[2:] {
		n, _ := strconv.Atoi(cmp.Or(digits, "0"))
		offset = 60*offset + n
	}
	if offset > maxOffset {
		return nil, invalid("the offset %s is more than 18 hours", text)
	}
	if parts[1] == "-" {
		offset = -offset
	}
	return fixedZone(offset), nil
}

func fixedZone(offset int) *time.Location { return time.FixedZone("", offset) }

func namedZone(name string) (*time.Location, error) {
	if zone, ok := namedZones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	if name != "Local" && zoneNameForm.MatchString(name) {
		if zone, err := time.LoadLocation(name); err == nil {
			namedZones.Store(strings.Clone(name), zone)
			return zone, nil
		}
	}
	return nil, invalid("unknown time zone %.60q: expected an offset such as +01:00 or a name such as Europe/Paris", name)
}

// inZone is t.In(zone) by IANA's standard database, in which zones that agree since 1970 share
// their earlier history too. Go and most systems use a variant that does not.
func inZone(t time.Time, zone *time.Location) time.Time {
	name := zone.String()
	shared, merged := mergedZones[name]
	if !merged {
		return t.In(zone)
	}
	rules, err := namedZone(shared)
	if err != nil {
		return t.In(zone)
	}
	return t.In(time.FixedZone(name, offsetOf(t.In(rules))))
}
