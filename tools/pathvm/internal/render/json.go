package render

import (
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"github.com/pathvm/pathvm"
)

// jsonEncoder writes each result on one line.
type jsonEncoder struct {
	spill spill
	rows  int
}

func (e *jsonEncoder) begin(b []byte, columns []string) []byte {
	e.rows = 0
	b = append(b, `{"columns":[`...)
	for i, name := range columns {
		if i > 0 {
			b = append(b, ',')
		}
		if isPlain(name) {
			b = strconv.AppendQuote(b, name)
		} else {
			b = AppendJSON(b, name)
		}
	}
	return append(b, `],"rows":[`...)
}

func (e *jsonEncoder) row(b []byte, row pathvm.Row) (_ []byte, err error) {
	if e.rows++; e.rows > 1 {
		b = append(b, ',')
	}
	b = append(b, '[')
	for i := range row.Len() {
		if i > 0 {
			if b, err = e.spill(b); err != nil {
				return nil, err
			}
			b = append(b, ',')
		}
		start := len(b)
		if b, err = row.AppendCellJSON(b, i); err != nil {
			return nil, err
		}
		if !isPlain(b[start:]) {
			b = append(b[:start], Safe(string(b[start:]))...) // JSON itself allows DEL and the C1 controls
		}
	}
	return append(b, ']'), nil
}

func (*jsonEncoder) end(b []byte, stats Stats) []byte {
	b = appendMilliseconds(append(b, `],"stats":{"compile_ms":`...), stats.Compile)
	b = appendMilliseconds(append(b, `,"run_ms":`...), stats.Run)
	b = append(b, '}')
	if stats.Warnings != nil {
		b = AppendJSON(append(b, `,"warnings":`...), stats.Warnings)
	}
	if stats.Profile != nil {
		b = AppendJSON(append(b, `,"profile":`...), stats.Profile)
	}
	return append(b, "}\n"...)
}

func appendMilliseconds(b []byte, d time.Duration) []byte {
	return strconv.AppendFloat(b, float64(d)/float64(time.Millisecond), 'f', -1, 64)
}

// appendJSONFailure writes an error on a line of its own, or closes a line of rows with it.
func appendJSONFailure(b []byte, afterRows bool, file string, failure *pathvm.Error) []byte {
	if afterRows {
		b = append(b, `],"error":`...)
	} else {
		b = append(b, `{"error":`...)
	}
	b = AppendJSON(b, struct {
		Kind    string `json:"kind"`
		Message string `json:"message"`
		Line    int    `json:"line,omitempty"`
		Column  int    `json:"column,omitempty"`
		File    string `json:"file,omitempty"`
		Hint    string `json:"hint,omitempty"`
	}{string(failure.Kind), failure.Message, failure.Line, failure.Column, file, failure.Hint})
	if profile := failure.Profile(); profile != nil {
		b = AppendJSON(append(b, `,"profile":`...), profile)
	}
	return append(b, "}\n"...)
}

// AppendJSON appends v, which must be made of strings, integers, slices and structs.
func AppendJSON(b []byte, v any) []byte {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		panic(err)
	}
	return append(b, Safe(strings.TrimSpace(text.String()))...)
}
