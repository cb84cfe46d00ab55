package pathvm

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

// Operator is one operator of a plan. The figures are set only in a profile.
type Operator struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary,omitempty"`
	Details []string `json:"details,omitempty"`
	Blocks  []Block  `json:"blocks,omitempty"`

	// EstimatedRows is what the optimizer expected, over all the runs of the operator. It is set in any optimized plan.
	EstimatedRows float64 `json:"estimated_rows,omitempty"`

	Rows int64         `json:"rows,omitempty"`
	Time time.Duration `json:"time_ns,omitempty"`
	// Seen and Admitted count the edges that a path operator looked at, and those that it crossed.
	Seen     int64 `json:"seen,omitempty"`
	Admitted int64 `json:"admitted,omitempty"`
}

// Block is a pipeline inside an operator.
type Block struct {
	Title     string     `json:"title,omitempty"`
	Operators []Operator `json:"operators"`
}

func outline(items []ir.Item, counts map[ir.Op]vm.Counts) []Operator {
	operators := make([]Operator, len(items))
	for i, item := range items {
		c := counts[item.Op]
		if item.Op == nil { // the result has the rows of what feeds it
			if c.Rows = 1; i > 0 {
				c.Rows = operators[i-1].Rows
			} else if counts == nil {
				c.Rows = 0
			}
		}
		operators[i] = Operator{item.Name, item.Summary, item.Details, nil, item.Estimate, c.Rows, c.Time, c.Seen, c.Admitted}
		for _, section := range item.Blocks {
			operators[i].Blocks = append(operators[i].Blocks, Block{section.Title, outline(section.Items, counts)})
		}
	}
	return operators
}

// showPlan makes the plan the result, a row for each line, with the profile if there is one.
func (r *Result) showPlan() {
	table, operators := planTable{columns: []string{"operator", "details"}}, r.profile
	if operators == nil {
		operators = outline(r.plan.Program.Outline(), nil)
	} else {
		table.columns = append(table.columns, "rows", "time_ms", "seen", "admitted")
	}
	table.addBlock(operators, 0)
	r.notation = nil
	r.show(table.columns, table.cells)
}

type planTable struct {
	columns []string
	cells   []value.Value
}

func (t *planTable) addBlock(operators []Operator, depth int) {
	for _, op := range operators {
		figures := []value.Value{value.Int(op.Rows), value.Float(float64(op.Time.Microseconds()) / 1000)}
		if op.Seen > 0 {
			figures = append(figures, value.Int(op.Seen), value.Int(op.Admitted))
		}
		t.addRow(depth, op.Name, op.Summary, figures...)
		for _, detail := range op.Details {
			t.addRow(0, "", detail)
		}
		for _, block := range op.Blocks {
			if block.Title != "" {
				t.addRow(depth, block.Title, "")
			}
			t.addBlock(block.Operators, depth+1)
		}
	}
}

func (t *planTable) addRow(depth int, name, details string, figures ...value.Value) {
	row := make([]value.Value, len(t.columns))
	row[0], row[1] = value.String(strings.Repeat("  ", depth)+name), value.String(details)
	copy(row[2:], figures)
	t.cells = append(t.cells, row...)
}

// explainLimit gives the error of a run that reached a limit its profile, and a hint at the pattern to blame.
func (r *Result) explainLimit(err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Kind != ErrLimit || e.AtCompile || r.plan == nil || e.Hint != "" {
		return err
	}
	explained := *e
	if r.profile != nil {
		explained.profile = new(r.profile)
	}
	if blame := r.plan.Blame(e.span, r.counts); blame.Path != nil {
		text := r.program.script.Text
		at := r.program.settings.script.Locate(blame.Path.Span, text)
		explained.Hint = fmt.Sprintf("the pattern %s at line %d, column %d %s", excerpt(blame.Path.In(text)), at.Line, at.Column, blame)
	}
	return &explained
}

// excerpt shortens a part of a query to fit in a sentence.
func excerpt(text string) string {
	const width = 60
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > width {
		return string(runes[:width]) + "…"
	}
	return string(runes)
}
