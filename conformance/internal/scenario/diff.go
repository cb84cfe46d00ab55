package scenario

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/google/go-cmp/cmp"
)

// difference reports how two lists of lines differ.
func difference(what string, want, got []string) error {
	var r lineReporter
	// To cmp a nil list differs from another as a whole, not line by line.
	cmp.Equal(append([]string{}, want...), append([]string{}, got...), cmp.Reporter(&r))
	return fmt.Errorf("wrong %s (-want +got):\n%s", what, strings.Join(r.lines, "\n"))
}

// lineReporter shows whole lines, where cmp's own report would cut long ones short or into pieces.
type lineReporter struct {
	step  cmp.PathStep
	lines []string
}

func (r *lineReporter) PushStep(step cmp.PathStep) { r.step = step }

func (*lineReporter) PopStep() {}

func (r *lineReporter) Report(result cmp.Result) {
	want, got := r.step.Values()
	if result.Equal() {
		r.add("  ", want)
		return
	}
	r.add("- ", want)
	r.add("+ ", got)
}

func (r *lineReporter) add(mark string, line reflect.Value) {
	if line.Kind() == reflect.String {
		r.lines = append(r.lines, mark+line.String())
	}
}
