package load

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/pathvm/pathvm/internal/load/delimited"
	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/runtime/value"
)

// startsWithData reports whether the file has no header.
func (s *sample) startsWithData() bool {
	first, rest := s.rows[0].cells, s.cellsFrom(1)
	switch {
	case s.Header != GuessHeader:
		return s.Header == NoHeader
	case s.isHeader(first):
		return false
	case literal.IsNumber(first[0]) || isLikeCellsBelow(first, rest, 0):
		return true
	case s.Content == Nodes:
		return isLikeData(first, rest)
	}
	for i, cell := range first {
		if len(rest) > 0 && i < len(rest[0]) && literal.IsNumber(rest[0][i]) && cell != "" {
			return literal.IsNumber(cell) && first[0] != ""
		} else if isLikeCellsBelow(first, rest, i) && !namesTypedColumn(first, rest) && !literal.IsNumber(cell) {
			return true
		}
	}
	return s.Separator == delimited.Blanks || slices.ContainsFunc(first, literal.IsNumber) || slices.ContainsFunc(rest, func(row []string) bool {
		return len(row) > 1 && len(first) > 1 && first[0] != "" &&
			(slices.Contains(first[:2], row[0]) || slices.Contains(first[:2], row[1]))
	})
}

// isLikeData reports whether the first row of a node file has numbers or dates as the rows below do.
// It is a header all the same if those are years, days or the numbers of columns.
func isLikeData(first []string, rest [][]string) bool {
	var typed []string
	for i, cell := range first {
		if isLikeCellsBelow(first, rest, i) {
			typed = append(typed, cell)
		}
	}
	if typed == nil || first[0] == "" || namesTypedColumn(first, rest) || slices.ContainsFunc(first, isColumnName) {
		return false
	}
	if len(typed) == 1 {
		return !columnNumber.MatchString(typed[0]) && literal.ShapeOf(typed[0])&literal.Instant == 0
	}
	rising := func(a, b string) int {
		return cmp.Or(value.Compare(literal.ReadNumber(a, '.'), literal.ReadNumber(b, '.')), cmp.Compare(a, b))
	}
	return !slices.IsSortedFunc(typed, rising) && slices.ContainsFunc(typed, func(cell string) bool { return !columnNumber.MatchString(cell) })
}

// columnNumber matches the numbers that often name a column: 0, 1 and years.
var columnNumber = regexp.MustCompile(`^([01]|(1[89]|20)\d\d)$`)

// isLikeCellsBelow reports whether a cell of the first row is a number, a date or a boolean, like the rest of its column.
func isLikeCellsBelow(first []string, rest [][]string, column int) bool {
	shape := literal.ShapeOf(first[column]) & typedShapes
	return shape != 0 && allHave(rest, column, shape)
}

// numbersWords reports whether a row of numbers stands above a column with none, as when a data frame numbers its columns.
func numbersWords(first []string, rest [][]string) bool {
	return len(rest) > 0 && !slices.ContainsFunc(rest, func(row []string) bool { return literal.IsNumber(row[0]) }) && len(first) > 1
}

// typedShapes are those of cells that are unlikely to be the name of a column.
const typedShapes = literal.Number | literal.Instant | literal.Boolean

func isTyped(cell string) bool { return literal.ShapeOf(cell)&typedShapes != 0 }

// allHave reports whether a column has some filled cells, and each has one of the shapes.
func allHave(rows [][]string, column int, shapes literal.Shape) (found bool) {
	for _, row := range rows {
		if column >= len(row) {
			continue
		}
		switch s := literal.ShapeOf(row[column]); {
		case s&shapes != 0:
			found = true
		case s != 0 && s&literal.Placeholder == 0:
			return false
		}
	}
	return found
}

// namesTypedColumn reports whether a row has a word above a column of numbers, dates or booleans, as a header would.
func namesTypedColumn(first []string, rows [][]string) bool {
	for i, cell := range first {
		if s := literal.ShapeOf(cell); s == literal.Filled && allHave(rows, i, typedShapes) {
			return true
		}
	}
	return false
}
