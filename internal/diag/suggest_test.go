package diag

import (
	"slices"
	"testing"
)

func TestDidYouMean(t *testing.T) {
	names := slices.Values([]string{"length", "toLower", "n", "cot", "count"})
	for name, want := range map[string]string{
		"lenght": "; did you mean length?", "N": "; did you mean n?", "cont": "; did you mean count?", "m": "", "width": "",
	} {
		if got := DidYouMean(name, names); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
