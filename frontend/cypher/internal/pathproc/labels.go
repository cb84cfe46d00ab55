package pathproc

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// A labelFilter judges nodes by their labels. Its steps apply to successive depths, and repeat.
type labelFilter struct {
	steps       []labelStep // at least one
	skipsStart  bool        // the first step is for depth 1
	filterStart bool
	spareStart  bool // a start that is not judged is returned, even if the filter has ends
}

// A labelStep lists what is allowed, denied, an end and a terminator.
type labelStep struct{ allow, deny, end, terminate []labelSet }

// A labelSet fits the nodes that have all of its labels.
type labelSet []string

// add files an entry under its operator. parse reads what follows the operator.
func (s *labelStep) add(entry string, parse func(string) labelSet) {
	if entry == "" {
		return
	}
	list := map[byte]*[]labelSet{'+': &s.allow, '-': &s.deny, '>': &s.end, '/': &s.terminate}[entry[0]]
	if list == nil {
		s.allow = append(s.allow, parse(entry))
		return
	}
	*list = append(*list, parse(entry[1:]))
}

func (at position) fits(sets []labelSet) ir.Expr {
	alternatives := make([]ir.Expr, len(sets))
	for i, set := range sets {
		terms := make([]ir.Expr, len(set))
		for j, label := range set {
			terms[j] = &ir.HasLabel{Span: at.span, Of: at.node(), Label: label}
		}
		alternatives[i] = and(terms...)
	}
	return or(alternatives...)
}

func (s labelStep) allows(at position) ir.Expr { return or(truth(len(s.allow) == 0), at.fits(s.allow)) }

func (f labelFilter) judgesStart() bool { return f.filterStart && !f.skipsStart }

func (f labelFilter) noEnds() ir.Expr { return truth(f.spareStart || !f.hasEnds()) }

func (f labelFilter) hasEnds() bool {
	return slices.ContainsFunc(f.steps, func(s labelStep) bool { return len(s.end)+len(s.terminate) > 0 })
}

func (f labelFilter) returns(at position) ir.Expr {
	hasEnds := f.hasEnds()
	return f.inTurn(at, func(s labelStep) ir.Expr {
		if hasEnds {
			return and(not(at.fits(s.deny)), at.fits(slices.Concat(s.terminate, s.end)))
		}
		return and(not(at.fits(s.deny)), s.allows(at))
	})
}

func (f labelFilter) continues(at position) ir.Expr {
	return f.inTurn(at, func(s labelStep) ir.Expr {
		passes := and(not(at.fits(s.terminate)), or(at.fits(s.end), s.allows(at)))
		return and(not(at.fits(s.deny)), or(and(at.early(), at.fits(s.terminate)), passes))
	})
}

// inTurn is the vote of the step whose turn it is.
func (f labelFilter) inTurn(at position, vote func(labelStep) ir.Expr) ir.Expr {
	if at.atStart || len(f.steps) == 1 {
		return vote(f.steps[0])
	}
	count := int64(len(f.steps))
	terms := make([]ir.Expr, count)
	for i, step := range f.steps {
		turn := int64(i)
		if f.skipsStart {
			turn = (turn + 1) % count
		}
		terms[i] = or(at.compare(at.apply("modulo", at.depth(), ir.Int(count)), ir.Ne, ir.Int(turn)), vote(step))
	}
	return and(terms...)
}
