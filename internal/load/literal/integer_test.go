package literal

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestLeadingIntegerPrintsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		digits := rapid.StringMatching(`-?[0-9]{0,21}`).Draw(t, "digits")
		text := digits + rapid.StringMatching(`([,/:é\n][0-9é]{0,9})?`).Draw(t, "after")
		want, err := strconv.ParseInt(digits, 10, 64)
		wantLength := len(digits)
		if err != nil || strconv.FormatInt(want, 10) != digits {
			want, wantLength = 0, 0
		}
		if got, length := LeadingInteger([]byte(text)); got != want || length != wantLength {
			t.Fatalf("got %d and length %d, want %d and %d", got, length, want, wantLength)
		}
	})
}
