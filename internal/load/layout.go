package load

import (
	"bytes"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/delimited"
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
	content Content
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
		if s := takeSample(top, in.Content); best == nil || slices.Compare(s.merit(), best.merit()) > 0 {
			best = s
		}
	}
	first := best.rows[0]
	lay := layout{Syntax: best.Syntax, offset: first.offset, line: first.line}
	names, commented := best.commentedHeader(comment)
	switch {
	case best.err != nil && first.cells == nil:
		return lay, in.errorf(first.line, "%w", best.err)
	case commented:
		lay.header, lay.headerless = parseHeader(names), in.Content == Edges
	case first.cells == nil && partial:
		return lay, in.errorf(first.line, "there is no whole header or row in the first %d KiB", headSize>>10)
	case first.cells == nil:
		return lay, in.errorf(0, "the file is empty: it has no header and no data")
	case best.startsWithData():
		lay.header, lay.headerless = make(header, len(first.cells)), true
		if !isNumber(first.cells[0]) {
			in.warnf(first.line, "this line is read as data, not as a header; add a header to be sure")
		}
	default:
		lay.header, lay.offset, lay.line = parseHeader(first.cells), best.rows[1].offset, best.rows[1].line
		lay.header.adopt(in.Content)
		if !lay.header.recognised(in.Content) {
			in.doubtHeader(lay.header, best, comment != "")
		}
	}
	if lay.headerless && len(best.titles) > 0 {
		in.warnf(best.titles[0].line, "this line is skipped as a title")
	}
	return lay, in.completeHeader(lay.header, best.margin(), first.line)
}

// doubtHeader warns of what may be wrong with a header whose key or ends go by position.
func (in *input) doubtHeader(h header, s *sample, commented bool) {
	line, first, cell := s.rows[0].line, s.margin(), ""
	if data := s.rows[1].cells; first < len(data) {
		cell = data[first]
	}
	switch {
	case len(s.titles) > 0 || commented:
		in.warnf(line, "this line is read as the header; name the columns id, or src and dst, to be sure")
	case in.Content == Edges && h.doubtsEnds(first, cell):
		in.warnf(line, "the first two columns, %s and %s, are read as the ends; if others are meant, name them src and dst",
			quote(h[first].name), quote(h[first+1].name))
	}
}

func (in *input) completeHeader(h header, margin, line int) error {
	annotated := slices.ContainsFunc(h, func(f field) bool { return f.role != propertyRole })
	if err := h.assignRoles(in.Content, margin); err != nil {
		return in.errorf(line, "%w", err)
	}
	if !annotated {
		if folded := h.foldCase(); folded != nil {
			in.warnf(line, "these names are read in lower case: %s", quote(strings.Join(folded, ", ")))
		}
	}
	h.nameTheRest()
	if err := h.check(in.Content); err != nil {
		return in.errorf(line, "%w", err)
	}
	return nil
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

func takeSample(s delimited.Scanner, content Content) *sample {
	taken := &sample{content: content, Syntax: s.Syntax}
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
	rows := s.rows[:min(len(s.rows)-1, titleRows)]
	for i, row := range rows {
		// Two ends in one row are proof enough, but a cell of data may well say "ID".
		likeData := func(above sampleRow) bool {
			return above.filled >= row.filled && (row.filled > 1 || row.cells[0] != "id" || !strings.Contains(above.cells[0], " "))
		}
		if parseHeader(row.cells).recognised(s.content) &&
			(s.content == Edges || i == 0 || rows[i-1].beforeGap || !slices.ContainsFunc(rows[:i], likeData)) {
			return i
		}
	}
	for i, row := range rows[:max(0, len(rows)-1)] {
		if next := rows[i+1]; row.filled > 1 && (!row.beforeGap || row.filled >= next.filled) {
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
	recognised := parseHeader(first.cells).recognised(s.content)
	switch {
	case s.Separator == delimited.Blanks && s.content == Nodes && (!recognised || fitting < len(data) || len(s.titles) > 0):
		return nil // names have spaces in them
	case len(first.cells) < 2:
		return []int{rank(recognised), 0, rank(s.Separator == ',')}
	}
	padded := s.Separator == delimited.Blanks && strings.ContainsAny(first.cells[0], ",;|")
	return []int{rank(recognised), 1, rank(!padded), 100 * fitting / len(data), rank(s.Separator != delimited.Blanks), len(first.cells)}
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
	if comment == "" || parseHeader(first.cells).recognised(s.content) {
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
	return names, numbered || parseHeader(names).recognised(s.content)
}

// startsWithData reports whether the file has no header.
func (s *sample) startsWithData() bool {
	first, rest := s.rows[0].cells, s.rows[1:len(s.rows)-1]
	if parseHeader(first).recognised(s.content) {
		return false
	}
	if isNumber(first[0]) || s.content == Nodes {
		return isNumber(first[0])
	}
	for i, cell := range first {
		if len(rest) > 0 && i < len(rest[0].cells) && isNumber(rest[0].cells[i]) && cell != "" {
			return isNumber(cell)
		}
	}
	return s.Separator == delimited.Blanks || slices.ContainsFunc(first, isNumber) || slices.ContainsFunc(rest, func(row sampleRow) bool {
		return len(row.cells) > 1 && len(first) > 1 && first[0] != "" &&
			(slices.Contains(first[:2], row.cells[0]) || slices.Contains(first[:2], row.cells[1]))
	})
}

// margin returns the number of empty columns to the left of the table.
func (s *sample) margin() int {
	margin := len(s.rows[0].cells)
	for _, row := range s.rows[:len(s.rows)-1] {
		margin = min(margin, slices.IndexFunc(row.cells, func(cell string) bool { return cell != "" }))
	}
	return margin
}
