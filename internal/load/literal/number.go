package literal

import (
	"math"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

// numeral is a number rewritten as strconv reads it.
type numeral struct {
	text   []byte
	digits int  // before the decimal mark
	float  bool // it has a fraction or an exponent
	code   bool // it would lose something as a number: 007, +4420794600, or too many digits
}

// neutralMarks separate thousands whatever the decimal mark is.
var neutralMarks = []string{"\u00a0", "\u202f", "\u2009", "'", "’"}

// scanNumeral reads a cell as a number whose decimal mark is the given one, a
// point or a comma. The other may separate thousands. The result is appended to buffer.
func scanNumeral(buffer []byte, cell string, decimal byte) (n numeral, ok bool) {
	rest, plus := strings.CutPrefix(cell, "+")
	if !plus {
		for _, minus := range [...]string{"-", "−"} {
			if after, found := strings.CutPrefix(cell, minus); found {
				rest, buffer = after, append(buffer, '-')
			}
		}
	}
	start := len(buffer)
	buffer, rest = appendDigits(buffer, rest)
	groups := 0
	if first := len(buffer) - start; first >= 1 && first <= 3 && buffer[start] != '0' {
		for mark := thousandsMark(rest, decimal); mark != "" && strings.HasPrefix(rest, mark); groups++ {
			before := len(buffer)
			if buffer, rest = appendDigits(buffer, rest[len(mark):]); len(buffer) != before+3 {
				return n, false
			}
		}
	}
	n.digits = len(buffer) - start
	if rest != "" && rest[0] == decimal {
		before := len(rest)
		if buffer, rest = appendDigits(append(buffer, '.'), rest[1:]); len(rest) == before-1 {
			return n, false
		}
		n.float = true
	}
	address := groups == 3 && decimal == ',' && !n.float // 192.168.100.200
	if len(buffer) == start || address {
		return n, false
	}
	if isExponent(rest) {
		buffer, rest, n.float = append(buffer, rest...), "", true
	}
	n.text = buffer
	n.code = n.digits > 1 && buffer[start] == '0' || !n.float && (plus && n.digits > 6 || overflows(buffer, n.digits))
	return n, rest == ""
}

func appendDigits(buffer []byte, text string) ([]byte, string) {
	n := 0
	for n < len(text) && text[n]-'0' < 10 {
		n++
	}
	return append(buffer, text[:n]...), text[n:]
}

// thousandsMark returns the mark that text starts with, if any.
func thousandsMark(text string, decimal byte) string {
	if text == "" || text[0] == decimal {
		return ""
	}
	if text[0] == '.' || text[0] == ',' {
		return text[:1]
	}
	for _, mark := range neutralMarks {
		if strings.HasPrefix(text, mark) {
			return mark
		}
	}
	return ""
}

func isExponent(text string) bool {
	if len(text) < 2 || text[0]|0x20 != 'e' {
		return false
	}
	n, err := strconv.Atoi(text[1:])
	return err == nil && -324 <= n && n <= 308
}

func overflows(integer []byte, digits int) bool {
	if digits <= safeDigits {
		return false
	}
	_, length := LeadingInteger(integer)
	return length == 0
}

// nonFinite holds the spellings of the floats that have no digits.
var nonFinite = map[string]float64{
	"NaN": math.NaN(), "nan": math.NaN(),
	"Infinity": math.Inf(1), "Inf": math.Inf(1), "inf": math.Inf(1), "INF": math.Inf(1),
	"-Infinity": math.Inf(-1), "-Inf": math.Inf(-1), "-inf": math.Inf(-1), "-INF": math.Inf(-1),
}

// ReadNumber returns the number in a cell, or null.
func ReadNumber(cell string, decimal byte) value.Value {
	var buffer [32]byte
	n, ok := scanNumeral(buffer[:0], cell, decimal)
	if !ok {
		if f, ok := nonFinite[cell]; ok {
			return value.Float(f)
		}
		return value.Null
	}
	if !n.float {
		if i, err := strconv.ParseInt(string(n.text), 10, 64); err == nil {
			return value.Int(i)
		}
	}
	f, _ := strconv.ParseFloat(string(n.text), 64) // out of range, it is an infinity
	return value.Float(f)
}

// IsNumber reports whether a cell is a number with either decimal mark.
func IsNumber(cell string) bool { return ShapeOf(cell)&Number != 0 }
