package page

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// figures are what one operator did. Without a profile Text is empty.
type figures struct {
	Text    string
	Percent int // of the time of all operators
	name    string
}

// Measure adds the profile of a run, under a caption.
func (s *Statement) Measure(profile []pathvm.Operator, caption string) {
	s.Times = caption
	operators := flatten(nil, profile)
	if len(operators) != len(s.operators) {
		return // an earlier statement of the same piece has changed the plan
	}
	total := time.Nanosecond
	for i, op := range operators {
		if total += op.Time; op.Name != s.operators[i].name {
			return
		}
	}
	for i, op := range operators {
		text := fmt.Sprintf("%s, %s", rowCount(op.Rows), render.Milliseconds(op.Time))
		if op.EstimatedRows > 0 {
			text += " (expected " + render.Estimate(op.EstimatedRows) + ")"
		}
		if op.Seen > 0 {
			text += fmt.Sprintf(", %s of %s edges admitted", humanize.Comma(op.Admitted), humanize.Comma(op.Seen))
		}
		s.operators[i].Text, s.operators[i].Percent = text, int(100*op.Time/total)
	}
}

func rowCount(n int64) string {
	if n == 1 {
		return "1 row"
	}
	return humanize.Comma(n) + " rows"
}

func flatten(all, operators []pathvm.Operator) []pathvm.Operator {
	for _, op := range operators {
		all = append(all, op)
		for _, block := range op.Blocks {
			all = flatten(all, block.Operators)
		}
	}
	return all
}
