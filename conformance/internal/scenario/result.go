package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/cell"
	"github.com/pathvm/pathvm/conformance/internal/feature"
)

var (
	errNoQuery = errors.New("no query was executed before this step")
	errNoTable = errors.New("the step has no table")
)

func (s *state) expectSuccess(feature.Step, []string) error {
	if s.answer == nil {
		return errNoQuery
	}
	s.answer.checked = false
	return s.uncheckedError()
}

func (s *state) skipPlanCheck(step feature.Step, _ []string) error {
	s.uncheckedPlans++
	return s.expectSuccess(step, nil)
}

func (s *state) expectRowCount(step feature.Step, count []string) error {
	if err := s.expectSuccess(step, nil); err != nil {
		return err
	}
	want := "0"
	if len(count) > 0 {
		want = count[0]
	}
	if rows := s.answer.rows; strconv.Itoa(len(rows)) != want {
		return fmt.Errorf("want %s rows, got %d\n%s", want, len(rows), strings.Join(lines(rows[:min(len(rows), maxShown)]), "\n"))
	}
	return nil
}

func (s *state) expectTable(step feature.Step, groups []string) error {
	ordered := groups[0] == "" && strings.Contains(step.Text, "in order")
	rules := s.rules(groups[1] != "", groups[2] != "")
	want, got, err := s.bothTables(step, groups[3])
	if err != nil {
		return err
	}
	wantText, gotText := step.Table[1:], s.answer.rows
	partners := cell.Pair(want, got, rules.Row)
	if len(want) != len(got) || slices.Contains(partners, cell.Unpaired) {
		return difference("rows", lines(wantText), arrange(lines(wantText), lines(gotText), partners))
	}
	if ordered && !slices.EqualFunc(want, got, rules.Row) {
		shown := make([]string, len(got))
		for g, w := range partners {
			shown[g] = line(wantText[w])
		}
		return difference("order of rows", lines(wantText), shown)
	}
	return nil
}

// expectAmongRows checks that the result has each of the step's rows, or none of them.
func (s *state) expectAmongRows(step feature.Step, groups []string) error {
	want, got, err := s.bothTables(step, groups[1])
	if err != nil {
		return err
	}
	rules, wanted := s.rules(false, false), groups[0] == ""
	for i, row := range want {
		if found := slices.ContainsFunc(got, func(got []cell.Value) bool { return rules.Row(row, got) }); found != wanted {
			return fmt.Errorf("the result should %scontain %s", groups[0], line(step.Table[i+1]))
		}
	}
	return nil
}

// bothTables returns the rows of the step and of the result, if their columns agree.
func (s *state) bothTables(step feature.Step, hashedColumns string) (want, got [][]cell.Value, _ error) {
	if err := s.expectSuccess(step, nil); err != nil {
		return nil, nil, err
	}
	if len(step.Table) == 0 {
		return nil, nil, errNoTable
	}
	if header := step.Table[0]; !slices.Equal(header, s.answer.columns) {
		return nil, nil, difference("columns", header, s.answer.columns)
	}
	want, wantErr := s.parseRows(step.Table[1:])
	got, gotErr := s.parseRows(s.answer.rows)
	return want, got, errors.Join(wantErr, gotErr, s.hashColumns(want, hashedColumns))
}

// rules returns how the suites of the dialect compare cells.
func (s *state) rules(anyListOrder, relaxed bool) cell.Rules {
	switch s.Dialect {
	case pathvm.NGQL:
		return cell.Rules{Relaxed: relaxed, Bags: true, Absolute: 1e-8, Hash: s.hash}
	case pathvm.UQL:
		return cell.Rules{Relaxed: relaxed, Bags: anyListOrder, SomeProperties: relaxed, Relative: 1e-6}
	default:
		return cell.Rules{Relaxed: relaxed, Bags: anyListOrder}
	}
}

// hashColumns hashes the strings in the listed columns.
func (s *state) hashColumns(rows [][]cell.Value, list string) error {
	for _, number := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		column, err := strconv.Atoi(number)
		if err != nil || column >= len(s.answer.columns) {
			return fmt.Errorf("there is no column %s to hash", number)
		}
		for _, row := range rows {
			if text, ok := row[column].(string); ok {
				row[column] = s.hash(text)
			}
		}
	}
	return nil
}

// maxShown is how many unexpected rows a failure shows.
const maxShown = 20

// arrange writes the rows that were found as they were expected, and the others after
// them, so that a diff shows only what disagrees.
func arrange(want, got []string, partners []int) []string {
	var found, extra []string
	for w, text := range want {
		if slices.Contains(partners, w) {
			found = append(found, text)
		}
	}
	for g, w := range partners {
		if w == cell.Unpaired {
			extra = append(extra, got[g])
		}
	}
	if len(extra) > maxShown {
		extra = append(extra[:maxShown], fmt.Sprintf("and %d more", len(extra)-maxShown))
	}
	return append(found, extra...)
}

func line(row []string) string { return "| " + strings.Join(row, " | ") + " |" }

func lines(rows [][]string) []string {
	texts := make([]string, len(rows))
	for i, row := range rows {
		texts[i] = line(row)
	}
	return texts
}
