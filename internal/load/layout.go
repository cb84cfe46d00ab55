package load

import (
	"bytes"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/delimited"
	"github.com/pathvm/pathvm/internal/load/literal"
)

const (
	headSize   = 256 << 10 // the layout is judged from this much text,
	sampleRows = 100       // or from this many records,
	titleRows  = 20        // and the header is among the first so many
)

// layout is how a table is written, and where its data begins.
type layout struct {
	delimited.Syntax
	header     header
	headerless bool
	exporter   exporter
	offset     int // of the first record of data
	line       int
}

// sampleRow is a record near the top of a file that is not empty.
type sampleRow struct {
	cells        []string
	filled       int
	offset, line int
	beforeGap    bool // an empty row follows
}

// sample is the top of a file as one separator would read it.
type sample struct {
	*input
	delimited.Syntax
	rows   []sampleRow // from the header on; the last has no cells, and marks the end
	titles []sampleRow
	err    error // why there are no more rows
}

// findLayout works out the separator and the header from the head of a file.
func (in *input) findLayout(head []byte) (layout, error) {
	partial := len(head) == headSize
	if partial {
		head = head[:bytes.LastIndexByte(head, '\n')+1]
	}
	top := delimited.Scanner{Text: head, Line: 1}
	comment, separators := skipPreamble(&top)
	var best *sample
	for _, separator := range separators {
		top.Separator = separator
		if s := takeSample(top, in); best == nil || slices.Compare(s.merit(), best.merit()) > 0 {
			best = s
		}
	}
	first := best.rows[0]
	lay := layout{Syntax: best.Syntax, offset: first.offset, line: first.line}
	p := preview{input: in, margin: best.margin(), line: first.line, titled: len(best.titles) > 0 || comment != ""}
	names, commented := best.commentedHeader(comment)
	switch {
	case best.err != nil && first.cells == nil:
		return lay, in.errorf(first.line, "%w", best.err)
	case commented:
		p.header, p.rows, lay.headerless = parseHeader(names), best.cellsFrom(0), in.Content == Edges
	case first.cells == nil && partial:
		return lay, in.errorf(first.line, "there is no whole header or row in the first %d KiB", headSize>>10)
	case first.cells == nil:
		return lay, in.errorf(0, "the file is empty: it has no header and no data")
	case best.startsWithData():
		p.header, p.rows, p.headerless, lay.headerless = make(header, len(first.cells)), best.cellsFrom(0), true, true
		if in.Header == GuessHeader && (!literal.IsNumber(first.cells[0]) || namesTypedColumn(first.cells, p.rows[1:]) || numbersWords(first.cells, p.rows[1:])) {
			in.warnf(first.line, "this line is read as data, not as a header; --header yes or no settles it")
		}
	default:
		p.header, p.rows, lay.offset, lay.line = parseHeader(first.cells), best.cellsFrom(1), best.rows[1].offset, best.rows[1].line
		p.headerGuessed = !best.isHeader(first.cells) && (in.Header == GuessHeader || len(best.titles) > 0)
	}
	if lay.headerless && len(best.titles) > 0 {
		in.warnf(best.titles[0].line, "this line is skipped as a title")
	}
	var err error
	lay.header = p.header
	lay.exporter, err = p.interpret()
	return lay, err
}

// isHeader reports whether a row is a header for certain: it names the key or the ends, or the columns that the user chose.
func (s *sample) isHeader(cells []string) bool {
	h := parseHeader(cells)
	return s.Header != NoHeader && (h.recognised(s.Content) || h.namesChosen(s.chosen))
}

func (s *sample) cellsFrom(first int) (rows [][]string) {
	for _, row := range s.rows[first : len(s.rows)-1] {
		rows = append(rows, row.cells)
	}
	return rows
}

// skipPreamble passes over comments and Excel's sep= line. It returns the last
// comment, and the separators to try, of which the earlier wins a tie.
func skipPreamble(s *delimited.Scanner) (comment string, separators []byte) {
	separators = []byte{'\t', ';', '|', ',', delimited.Blanks}
	for s.More() {
		before := *s
		line := strings.TrimSpace(string(s.RestOfLine()))
		hint := strings.ToLower(strings.Trim(line, `"`))
		switch {
		case line == "":
		case isComment(line[0]):
			comment = line
		case hint == "sep=":
			separators = []byte{'\t'}
		case len(hint) == len("sep=;") && strings.HasPrefix(hint, "sep="):
			separators = []byte{hint[len("sep=")]}
		default:
			*s = before
			return comment, separators
		}
	}
	return comment, separators
}

func isComment(first byte) bool { return first == '#' || first == '%' }

func takeSample(s delimited.Scanner, in *input) *sample {
	taken := &sample{input: in, Syntax: s.Syntax}
	for {
		row := sampleRow{offset: s.Pos, line: s.Line}
		var cells [][]byte
		if s.More() && len(taken.rows) < sampleRows {
			cells, taken.err = s.Record()
		}
		for _, cell := range cells {
			if row.cells = append(row.cells, string(cell)); len(cell) > 0 {
				row.filled++
			}
		}
		if row.filled > 0 || cells == nil {
			taken.rows = append(taken.rows, row)
		} else if n := len(taken.rows); n > 0 {
			taken.rows[n-1].beforeGap = true
		}
		if cells == nil {
			n := taken.countTitles()
			taken.titles, taken.rows = taken.rows[:n], taken.rows[n:]
			return taken
		}
	}
}

// countTitles returns the number of rows above the header.
func (s *sample) countTitles() int {
	if s.Header == NoHeader {
		return 0
	}
	rows := s.rows[:min(len(s.rows)-1, titleRows)]
	for i, row := range rows {
		// Two ends in one row are proof enough, but a cell of data may well say "ID".
		likeData := func(above sampleRow) bool {
			return above.filled >= row.filled && (row.filled > 1 || row.cells[0] != "id" || !strings.Contains(above.cells[0], " "))
		}
		if s.isHeader(row.cells) &&
			(s.Content == Edges || i == 0 || rows[i-1].beforeGap || !slices.ContainsFunc(rows[:i], likeData)) {
			return i
		}
	}
	for i, row := range rows[:max(0, len(rows)-1)] {
		next := rows[i+1]
		unnamedIndex := len(row.cells) == 2 && row.cells[0] == "" && len(next.cells) == 2 && next.filled == 2 && !row.beforeGap
		if unnamedIndex || row.filled > 1 && (!row.beforeGap || row.filled >= next.filled) {
			return i
		}
	}
	return 0
}

// merit ranks the readings of a file by different separators.
func (s *sample) merit() []int {
	first, data := s.rows[0], s.rows[:len(s.rows)-1]
	fitting := 0
	for _, row := range data {
		if len(row.cells) == len(first.cells) {
			fitting++
		}
	}
	recognised := s.isHeader(first.cells) || s.fitsChosenPositions()
	switch {
	case s.Separator == delimited.Blanks && s.Content == Nodes && (!recognised || fitting < len(data) || len(s.titles) > 0):
		return nil // names have spaces in them
	case len(first.cells) < 2:
		return []int{rank(recognised), 0, rank(s.Separator == ',')}
	}
	padded := s.Separator == delimited.Blanks && strings.ContainsAny(first.cells[0], ",;|")
	return []int{rank(recognised), 1, rank(!padded), 100 * fitting / len(data), rank(s.Separator != delimited.Blanks), len(first.cells)}
}

// fitsChosenPositions reports whether the user counts on several columns, and there are that many.
func (s *sample) fitsChosenPositions() bool {
	last := 0
	for _, f := range s.chosen {
		last = max(last, position(f.name))
	}
	return last > 0 && last < len(s.rows[0].cells)
}

func rank(good bool) int {
	if good {
		return 1
	}
	return 0
}

// commentedHeader returns the column names in the last comment, if that is what it holds.
func (s *sample) commentedHeader(comment string) ([]string, bool) {
	first := s.rows[0]
	if comment == "" || s.Header == NoHeader || s.isHeader(first.cells) {
		return nil, false
	}
	line := delimited.Scanner{Text: []byte(strings.TrimLeft(comment, "#%")), Syntax: s.Syntax}
	cells, err := line.Record()
	if err != nil || len(cells) != len(first.cells) {
		return nil, false
	}
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = string(cell)
	}
	numbered := len(names) > 1 && comment[1] == s.Separator && s.Separator != delimited.Blanks // a first column named #
	return names, numbered || s.isHeader(names)
}

// margin returns the number of empty columns to the left of the table.
func (s *sample) margin() int {
	margin := len(s.rows[0].cells)
	for _, row := range s.rows[:len(s.rows)-1] {
		margin = min(margin, slices.IndexFunc(row.cells, func(cell string) bool { return cell != "" }))
	}
	return margin
}
