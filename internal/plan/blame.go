package plan

import (
	"fmt"
	"time"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/method"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm"
)

// Blame is the pattern that is most likely to have taken a run to a limit.
type Blame struct {
	Path       *ir.Path // nil if no pattern is to blame
	counts     vm.Counts
	total      time.Duration // of all operators; 0 without a profile
	inside     bool          // the run stopped in it
	isFallback bool
}

// Blame finds the pattern that used the most time, by counts. Without them it prefers one that lists
// its paths, and then the one in which the run stopped.
func (pl *Plan) Blame(stopped diag.Span, counts map[ir.Op]vm.Counts) (b Blame) {
	var total time.Duration
	for _, c := range counts {
		total += c.Time
	}
	fallbacks := method.Fallbacks(pl.Program)
	pl.Program.Inspect(func(n ir.Node) bool {
		p, ok := n.(*ir.Path)
		if !ok || !p.Known() {
			return true
		}
		next := Blame{p, counts[p], total, stopped.Known() && p.Start <= stopped.Start && stopped.End <= p.End, fallbacks[p]}
		if next.suspicion() > b.suspicion() {
			b = next
		}
		return true
	})
	return b
}

func (b Blame) suspicion() (score int64) {
	switch {
	case b.Path == nil:
		return 0
	case b.total > 0 && (b.inside || b.counts.Seen > 0):
		return 1 + int64(b.counts.Time)
	case b.total > 0:
		return 0
	}
	if method.Lists(b.Path) {
		score += 4
	} else if b.Path.Plan.Driver == ir.TreeSearch && !b.Path.Last().Single() {
		score += 2
	}
	if b.inside {
		score++
	}
	return score
}

// String is the rest of a sentence that begins with the pattern.
func (b Blame) String() string {
	did := "is the likely cause"
	if b.total > 0 {
		did = fmt.Sprintf("used %d%% of the time and saw %d edges", 100*b.counts.Time/b.total, b.counts.Seen)
	}
	return did + ". " + method.Reason(b.Path, b.isFallback)
}
