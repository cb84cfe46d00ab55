package interp

import (
	"time"

	"github.com/pathvm/pathvm/ir"
)

// Counts is what one operator did. Time leaves out the operators around it and inside it.
type Counts struct {
	Rows           int64
	Time           time.Duration
	Seen, Admitted int64 // edges, for a path
}

type profile struct {
	counts  []Counts // nil unless profiling
	current int32
	since   time.Time
}

func (p *profile) resume() {
	if len(p.counts) > 0 {
		p.since = time.Now()
	}
}

func (p *profile) pause() {
	if len(p.counts) > 0 {
		p.clock(p.current)
	}
}

func (p *profile) clock(operator int32) {
	now := time.Now()
	p.counts[p.current].Time += now.Sub(p.since)
	p.current, p.since = operator, now
}

// Profile returns the figures so far, if the program was compiled with Options.Profile.
func (m *Machine) Profile() map[ir.Op]Counts {
	if m.profile.counts == nil {
		return nil
	}
	totals := map[ir.Op]Counts{}
	add := func(operator int32, c Counts) {
		op := m.Operators[operator]
		sum := totals[op]
		totals[op] = Counts{sum.Rows + c.Rows, sum.Time + c.Time, sum.Seen + c.Seen, sum.Admitted + c.Admitted}
	}
	for i, c := range m.profile.counts {
		add(int32(i), c)
	}
	for _, s := range m.searches {
		add(s.Operator, Counts{Seen: s.edgesSeen, Admitted: s.admitted})
	}
	return totals
}
