package conformance

import (
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/pathvm/pathvm/conformance/internal/feature"
	"github.com/pathvm/pathvm/conformance/internal/scenario"
)

// Report holds the outcome of each scenario, in the order of the files.
type Report struct{ outcomes []outcome }

type outcome struct {
	feature.Scenario
	failure        *scenario.Failure
	uncheckedPlans int
	time           time.Duration
}

type tally struct{ passed, failed, skipped, uncheckedPlans int }

func count(outcomes []outcome) (t tally) {
	for _, o := range outcomes {
		t.uncheckedPlans += o.uncheckedPlans
		switch {
		case o.Skip:
			t.skipped++
		case o.failure != nil:
			t.failed++
		default:
			t.passed++
		}
	}
	return t
}

// Failed reports whether any scenario failed.
func (r *Report) Failed() bool { return count(r.outcomes).failed > 0 }

// String gives each failure, a table by feature, the number of plan checks not made if
// there are any, and the line "N passed, N failed, N skipped".
func (r *Report) String() string {
	var text strings.Builder
	for _, o := range r.outcomes {
		if o.failure != nil {
			fmt.Fprintf(&text, "FAIL %s:%d: %s\n%s\n\n", o.File, o.Line, o.Name, indent(o.details()))
		}
	}
	text.WriteString("passed  failed  skipped  feature\n")
	for outcomes := range r.features() {
		t := count(outcomes)
		fmt.Fprintf(&text, "%6d  %6d  %7d  %s\n", t.passed, t.failed, t.skipped, outcomes[0].Feature)
	}
	t := count(r.outcomes)
	if t.uncheckedPlans > 0 {
		fmt.Fprintf(&text, "checks of the vendor's execution plan not made: %d\n", t.uncheckedPlans)
	}
	fmt.Fprintf(&text, "%d passed, %d failed, %d skipped\n", t.passed, t.failed, t.skipped)
	return text.String()
}

// features gives the outcomes of each file in turn.
func (r *Report) features() iter.Seq[[]outcome] {
	return func(yield func([]outcome) bool) {
		start := 0
		for i, o := range r.outcomes {
			if i+1 < len(r.outcomes) && r.outcomes[i+1].File == o.File {
				continue
			}
			if !yield(r.outcomes[start : i+1]) {
				return
			}
			start = i + 1
		}
	}
}

// details gives the query of a failure, and under it the step's line and what was wrong.
func (o outcome) details() string {
	return strings.TrimPrefix(fmt.Sprintf("%s\nline %d: %s", o.failure.Query, o.failure.Line, o.failure.Message), "\n")
}

func indent(text string) string { return "    " + strings.ReplaceAll(text, "\n", "\n    ") }
