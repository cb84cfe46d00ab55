package temporal

import (
	"strings"
	"time"

	"github.com/pathvm/pathvm/runtime/value"
)

// ParseLoosely reads an instant as people type it: Y-M-D or Y/M/D, then a space or T and h:m:s, then an offset.
// Leading zeros and later parts may be missing. Without an offset it is in UTC.
func ParseLoosely(kind value.Kind, text string) (value.Value, bool) {
	text = strings.Replace(strings.ReplaceAll(strings.TrimSpace(text), "/", "-"), " ", "T", 1)
	layouts := []string{"15:4:5", "15:4"}
	if hasDate(kind) {
		layouts = []string{"2006-1-2T15:4:5", "2006-1-2", "2006-1-2T15:4"}
	}
	for _, offset := range []string{"", "Z07:00", "Z0700"} {
		for _, layout := range layouts {
			if t, err := time.ParseInLocation(layout+offset, text, time.UTC); err == nil {
				return value.Instant(kind, t), true
			}
		}
	}
	return value.Null, false
}
