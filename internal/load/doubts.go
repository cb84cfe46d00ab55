package load

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
)

// What names suggest. None of this gives a column a role by itself.
var (
	// endWord matches a name that speaks of an end of an edge, such as from_account or TargetNode.
	endWord = wordIn("from|src|source|sender|origin|subject|to|dst|dest|destination|target|receiver|recipient|object")
	toWord  = wordIn("to|dst|dest|destination|target|receiver|recipient")
	idWord  = regexp.MustCompile(`(^|[^A-Za-z])(?i:id|uuid|key)$|[a-z\d](Id|ID|Key)$`)
	keyWord = regexp.MustCompile(`(?i)(name|code|title|label|node|vertex)\d?$`)
	// measureWord matches the name of a quantity or a class, which is no key.
	measureWord = wordIn("weight|cost|amount|value|price|total|count|score|rating|distance|length|capacity|duration|size|age|" +
		"time|timestamp|date|year|step|since|type|kind|relation|predicate|index")
)

// wordIn matches one of the words in a name, be it in snake case or in camel case.
func wordIn(words string) *regexp.Regexp {
	var capitalised []string
	for word := range strings.SplitSeq(words, "|") {
		capitalised = append(capitalised, strings.ToUpper(word[:1])+word[1:])
	}
	return regexp.MustCompile(`((^|[^A-Za-z])(?i:` + words + `)|[a-z](` + strings.Join(capitalised, "|") + `))($|[^a-z])`)
}

func (p *preview) holdsNumbers(column int) bool { return allHave(p.rows, column, literal.Number) }

func (p *preview) holdsMeasures(column int) bool {
	whole := slices.ContainsFunc(p.rows, func(row []string) bool { return column < len(row) && isFloatKey(row[column]) })
	return allHave(p.rows, column, literal.Instant|literal.Boolean) ||
		p.holdsNumbers(column) && !whole && slices.ContainsFunc(p.rows, func(row []string) bool {
			return column < len(row) && literal.ShapeOf(row[column])&(literal.PointFloat|literal.CommaFloat) != 0
		})
}

func (p *preview) couldBeKey(column int) bool {
	f := p.header[column]
	return f.role == propertyRole && !p.holdsMeasures(column) && (!measureWord.MatchString(f.name) || idWord.MatchString(f.name)) &&
		!slices.ContainsFunc(p.rows, func(row []string) bool { return column >= len(row) || row[column] == "" })
}

// couldBeEnds reports whether two columns could both be keys of nodes, and the first does not number the rows.
func (p *preview) couldBeEnds(ends []int) bool {
	name := p.header[ends[0]].name
	numbersRows := strings.EqualFold(name, "id") || name == "" && !p.headerless || p.countsUp(ends[0])
	return !numbersRows && p.couldBeKey(ends[0]) && p.couldBeKey(ends[1])
}

func (p *preview) countsUp(column int) bool {
	const convincing = 10
	if len(p.rows) < convincing || column >= len(p.rows[0]) {
		return false
	}
	first, _ := strconv.Atoi(p.rows[0][column])
	for i, row := range p.rows {
		if column >= len(row) || row[column] != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

func (p *preview) isDistinct(column int) bool {
	seen := map[string]bool{}
	for _, row := range p.rows {
		seen[row[column]] = true
	}
	return len(seen) == len(p.rows)
}

// rivals returns the columns after the chosen ones that could be keys too.
func (p *preview) rivals(chosen []int) (columns []int) {
	for i := slices.Max(chosen) + 1; i < len(p.header); i++ {
		if p.couldBeKey(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// areTwins reports whether two names go together, as do a and b, node1 and node2, or payer and payee.
func areTwins(a, b string) bool {
	const stem = 4
	digitless := func(name string) string {
		return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return '0' <= r && r <= '9' }), "")
	}
	return a != "" && (len(a) == 1 && len(b) == 1 || digitless(a) == digitless(b) ||
		len(a) > stem && len(a) == len(b) && a[:stem] == b[:stem] || endWord.MatchString(a) && endWord.MatchString(b))
}

// warnOfGuesses says what was taken for the header, and for the key or the ends, where that could be wrong.
func (p *preview) warnOfGuesses(columns []int, guessed bool) {
	if p.headerGuessed && (p.titled || p.doubtsHeader()) {
		p.warnf(p.line, "this line is read as the header, not as data; --header yes or no settles it")
	}
	switch {
	case !guessed:
	case p.Content == Nodes && p.doubtsKey(columns[0]):
		p.warnf(p.line, "%s is read as the key; if another is meant, name it id or give --key", p.describe("the first column", columns))
	case p.Content == Edges && p.doubtsEnds(columns):
		p.warnf(p.line, "%s are read as the ends; if others are meant, name them src and dst or give --source and --target",
			p.describe("the first two columns", columns))
	}
}

// describe adds to a phrase the names of some columns, or else their first cells.
func (p *preview) describe(phrase string, columns []int) string {
	var names []string
	for _, i := range columns {
		switch name := p.header[i].name; {
		case name != "":
			names = append(names, quote(name))
		case len(p.rows) > 0 && i < len(p.rows[0]):
			names = append(names, "with "+quote(p.rows[0][i]))
		default:
			names = append(names, "with no name")
		}
	}
	return fmt.Sprintf("%s, %s,", phrase, strings.Join(names, " and "))
}

// doubtsHeader reports whether neither its words nor the cells below show that the header is one.
func (p *preview) doubtsHeader() bool {
	names := make([]string, len(p.header))
	for i, f := range p.header {
		if names[i] = f.name; f.isAnnotated() && len(p.chosen) == 0 || isColumnName(f.name) || f.name == "" && i == p.margin {
			return false
		}
	}
	twins := len(names) > p.margin+1 && p.Content == Edges && strings.EqualFold(names[p.margin], names[p.margin+1])
	return len(p.rows) > 0 && !twins && !namesTypedColumn(names, p.rows)
}

// isColumnName reports whether a cell is one of the words that headers are made of.
func isColumnName(cell string) bool {
	cell = strings.TrimRight(cell, "12")
	isWord := func(words *regexp.Regexp) bool { return words.FindString(cell) == cell }
	return cell != "" && (isWord(endWord) || isWord(measureWord) || isWord(keyWord) ||
		!strings.Contains(cell, " ") && (idWord.MatchString(cell) || strings.Contains(cell, "_") && (endWord.MatchString(cell) || keyWord.MatchString(cell))))
}

func (p *preview) doubtsKey(key int) bool {
	name := p.header[key].name
	rivals := slices.DeleteFunc(p.rivals([]int{key}), func(i int) bool { return !p.isDistinct(i) })
	switch {
	case len(rivals) == 0 || idWord.MatchString(name):
		return false
	case slices.ContainsFunc(rivals, func(i int) bool { return idWord.MatchString(p.header[i].name) }):
		return true
	case name == "" && p.couldBeKey(key):
		return p.holdsNumbers(key) != p.headerless // row numbers under no name, or words before what may be ids
	}
	return !keyWord.MatchString(name)
}

func (p *preview) doubtsEnds(ends []int) bool {
	source, target := p.header[ends[0]].name, p.header[ends[1]].name
	namedLikeEnd := func(f field) bool { return f.role == propertyRole && endWord.MatchString(f.name) }
	later := p.header[ends[1]+1:]
	switch {
	case toWord.MatchString(source) && endWord.MatchString(target) && !toWord.MatchString(target):
		return true // the wrong way round
	case later.index(propertyRole) < 0, endWord.MatchString(source) && endWord.MatchString(target):
		return false
	case slices.ContainsFunc(later, namedLikeEnd):
		return true
	case areTwins(source, target):
		return false
	case !p.couldBeEnds(ends):
		return true
	case p.headerless && p.holdsNumbers(ends[0]) && p.holdsNumbers(ends[1]):
		return false // an edge list, with weights or times
	}
	rivals := p.rivals(ends)
	return len(rivals) > 1 || len(rivals) == 1 && slices.ContainsFunc(ends, func(end int) bool { return p.holdsNumbers(end) == p.holdsNumbers(rivals[0]) })
}
