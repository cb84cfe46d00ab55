package render

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm"
)

// csvEncoder writes scalars bare, null as nothing, and other values in the dialect's notation.
type csvEncoder struct{ spill spill }

func (csvEncoder) begin(b []byte, columns []string) []byte {
	for i, name := range columns {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendField(b, name)
	}
	return append(b, '\n')
}

func (e csvEncoder) row(b []byte, row pathvm.Row) (_ []byte, err error) {
	start := len(b)
	for i := range row.Len() {
		if i > 0 {
			if b, err = e.spill(b); err != nil {
				return nil, err
			}
			b = append(b, ',')
		}
		if b, err = appendCell(b, row, i); err != nil {
			return nil, err
		}
	}
	if row.Len() == 1 && len(b) == start { // readers skip a blank line
		b = append(b, `""`...)
	}
	return append(b, '\n'), nil
}

func (csvEncoder) end(b []byte, _ Stats) []byte { return b }

func appendCell(b []byte, row pathvm.Row, i int) ([]byte, error) {
	switch row.Type(i) {
	case pathvm.TypeNull:
		return b, nil
	case pathvm.TypeInt:
		n, err := pathvm.Get[int64](row, i)
		return strconv.AppendInt(b, n, 10), err
	case pathvm.TypeFloat:
		text, err := row.Text(i)
		return append(b, text...), err
	case pathvm.TypeString:
		text, err := pathvm.Get[string](row, i)
		return appendField(b, text), err
	case pathvm.TypeBool, pathvm.TypeList, pathvm.TypeMap, pathvm.TypeNode, pathvm.TypeEdge, pathvm.TypePath:
		text, err := row.Text(i)
		return appendField(b, text), err
	default: // temporal, as ISO 8601
		v, err := pathvm.Get[any](row, i)
		return appendField(b, fmt.Sprint(v)), err
	}
}

// appendField writes text so that a spreadsheet reads it as one cell, and not as a formula.
func appendField(b []byte, text string) []byte {
	text = Safe(text)
	if trimmed := strings.TrimSpace(text); trimmed != "" && (strings.IndexByte("=+-@", trimmed[0]) >= 0 || text[0] == '\t') {
		text = "'" + text
	}
	// In some languages a spreadsheet splits at semicolons.
	if text != "" && !strings.ContainsAny(text, "\",;\t\n") && text == strings.TrimSpace(text) {
		return append(b, text...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
