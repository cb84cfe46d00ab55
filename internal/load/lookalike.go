package load

import (
	"regexp"

	"github.com/pathvm/pathvm/internal/load/literal"
)

// lookalikes are texts that were probably meant to be more. Each message takes the column and the cell.
var lookalikes = []struct {
	form    *regexp.Regexp
	message string
}{
	{regexp.MustCompile(`^\d\d?[-/. ](\d\d?[-/.]|\pL{3,9}\.?[- ])(\d\d|\d{4})( |$)|^\pL{3,9}\.? \d\d?, \d{4}( |$)`),
		"%s is read as text, since day and month are never guessed: write %s as yyyy-mm-dd to get a date"},
	{regexp.MustCompile(`^[12]\d{3}[-/.]\d\d?[-/.]\d\d?($|[T ]\d)`),
		"%s is read as text, though it holds %s: write all its values like 2024-01-31 or 2024-01-31T10:30+01:00, or declare its type"},
	{regexp.MustCompile(`^\d\d:\d\d(:[\d.]+)?(Z|[+-]\d\d:\d\d)$`),
		"%s is read as text, though it holds %s: declare it as time to get a time with its zone"},
	{regexp.MustCompile(`^-?(\p{Sc}\pZ?-?[\d.,]+|[\d.,]+\pZ?[\p{Sc}%])$`),
		"%s is read as text: write %s without its unit to get a number"},
	{regexp.MustCompile(`^-?[1-9]\d{0,2}( \d{3})+([.,]\d+)?$|^\([\d,.]+\)$|^[\d,.]+-$|^\d+\.$`),
		"%s is read as text: write %s like -1234.5 to get a number"},
	{regexp.MustCompile(`^\[(['"\d-].*|.*,.*)?\]$`),
		"%s is read as text, though it holds %s: declare it as string[], int[] or the like to get lists"},
}

// warnOfLookalike says so if a property is text, but its first cell looks as if it was meant to be more.
func (in *input) warnOfLookalike(line int, name, cell string) {
	for _, l := range lookalikes {
		if l.form.MatchString(cell) {
			in.warnf(line, l.message, quote(name), quote(cell))
			return
		}
	}
}

func (in *input) warnOfMixedZones(line int, name string, n *census) {
	if zoned := n.of(literal.Zoned); zoned > 0 && zoned < n.of(literal.Instant) {
		in.warnf(line, "only some values of %s have a time zone, and they do not compare with the rest; declare it as datetime to read those in UTC", quote(name))
	}
}

// warnOfStrays says so if a column is read as text, although its cells are numbers or dates apart from a few words.
func (c *column) warnOfStrays(n *census) (warned bool) {
	const fewWords = 8
	shapes, typed := literal.Number, max(n.of(literal.PointNumber), n.of(literal.CommaNumber))-n.of(literal.Code)
	if n.of(literal.Instant) > typed {
		shapes, typed = literal.Instant, n.of(literal.Instant)
	}
	if typed == 0 {
		return false
	}
	words, most := map[string]bool{}, min(typed, fewWords)
	c.first(func(cell string) bool {
		if literal.ShapeOf(cell)&shapes == 0 {
			words[cell] = true
		}
		return len(words) > most
	})
	if len(words) > most && 3*typed < n.of(literal.Filled) {
		return false
	}
	line, cell := c.first(func(cell string) bool { return literal.ShapeOf(cell)&shapes != 0 })
	c.table.warnf(line, "%s stays text, like most of column %s", quote(cell), quote(c.name))
	return true
}
