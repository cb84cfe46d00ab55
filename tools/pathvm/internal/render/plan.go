package render

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-runewidth"

	"github.com/pathvm/pathvm"
)

// maxOperatorWidth cuts the text of an operator short where it shares the space with others.
const maxOperatorWidth = 80

func heading(op pathvm.Operator) string { return strings.TrimSpace(op.Name + " " + op.Summary) }

// Estimate words the rows that the optimizer expects.
func Estimate(rows float64) string {
	switch rows {
	case 1:
		return "~1 row"
	default:
		return "~" + strconv.FormatFloat(rows, 'g', 7, 64) + " rows"
	}
}

// Plan returns the operators as indented lines, each with the rows that are expected of it.
func Plan(operators []pathvm.Operator, indent string) string {
	const column = 48
	var text strings.Builder
	for _, op := range operators {
		if line := indent + heading(op); op.EstimatedRows == 0 {
			text.WriteString(line + "\n")
		} else {
			text.WriteString(runewidth.FillRight(line, column) + "  ; " + Estimate(op.EstimatedRows) + "\n")
		}
		for _, detail := range op.Details {
			text.WriteString(indent + "  " + detail + "\n")
		}
		for _, block := range op.Blocks {
			if block.Title == "" {
				text.WriteString(Plan(block.Operators, indent+"  "))
			} else {
				text.WriteString(indent + "  " + block.Title + ":\n" + Plan(block.Operators, indent+"    "))
			}
		}
	}
	return text.String()
}

// Profile returns a table of what each operator did.
func Profile(operators []pathvm.Operator) []byte {
	grid := NewGrid("operator", "rows", "time", "edges seen", "admitted", "pruned")
	var add func(block []pathvm.Operator, indent string)
	add = func(block []pathvm.Operator, indent string) {
		for _, op := range block {
			edges := []string{"", "", ""}
			if op.Seen > 0 {
				edges = []string{decimal(op.Seen), decimal(op.Admitted), decimal(op.Seen - op.Admitted)}
			}
			name := runewidth.Truncate(indent+heading(op), maxOperatorWidth, "…")
			if op.EstimatedRows > 0 {
				name += "  ; " + Estimate(op.EstimatedRows)
			}
			grid.Add(append([]string{name, decimal(op.Rows), Milliseconds(op.Time)}, edges...)...)
			for _, nested := range op.Blocks {
				add(nested.Operators, indent+"  ")
			}
		}
	}
	add(operators, "")
	return grid.Append(nil)
}

func decimal(n int64) string { return strconv.FormatInt(n, 10) }

// Milliseconds returns d for a person to read.
func Milliseconds(d time.Duration) string { return fmt.Sprintf("%.3fms", d.Seconds()*1000) }

// PlanDOT draws operators as boxes that rows flow through. A dashed arrow leads to a nested block.
func PlanDOT(operators []pathvm.Operator) []byte {
	b := []byte("digraph plan {\n  node [shape=box, style=rounded, fontname=Courier, fontsize=10];\n")
	boxes := 0
	var draw func(block []pathvm.Operator, from int, style string)
	draw = func(block []pathvm.Operator, from int, style string) {
		for _, op := range block {
			boxes++
			box, lines := boxes, []string{runewidth.Wrap(heading(op), maxOperatorWidth)}
			for _, detail := range op.Details {
				lines = append(lines, runewidth.Wrap("  "+detail, maxOperatorWidth))
			}
			b = fmt.Appendf(b, "  op%d [label=%s];\n", box, dotLabel(strings.Split(strings.Join(lines, "\n"), "\n"), `\l`))
			if from > 0 {
				b = fmt.Appendf(b, "  op%d -> op%d%s;\n", from, box, style)
			}
			for _, nested := range op.Blocks {
				draw(nested.Operators, box, " [style=dashed, label="+dotLabel([]string{nested.Title}, `\n`)+"]")
			}
			from, style = box, ""
		}
	}
	draw(operators, 0, "")
	return append(b, "}\n"...)
}
