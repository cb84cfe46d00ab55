package page

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
)

// instruction matches a line of the disassembly: an address, a mnemonic, operands and, where the
// place in the query changes, its line and column with the start of its text.
var instruction = regexp.MustCompile(`^( *\d+)  (\S+) *((?:[^"]|"(?:[^"\\]|\\.)*"|")*?) *(?: ; (\d+):(\d+) (.*))?$`)

func bytecodeLines(disassembly string, src *source) (lines []line) {
	startingAt := map[int][]diag.Span{}
	for span := range src.spans {
		startingAt[span.Start] = append(startingAt[span.Start], span)
	}
	var span diag.Span
	for text := range strings.Lines(disassembly) {
		fields := instruction.FindStringSubmatch(strings.TrimSuffix(text, "\n"))
		if fields == nil {
			lines = append(lines, line{Pieces: []piece{{Text: text}}})
			continue
		}
		if fields[4] != "" {
			row, _ := strconv.Atoi(fields[4])
			column, _ := strconv.Atoi(fields[5])
			span = quoted(fields[6], startingAt[src.offset(row, column)], src.text)
		}
		lines = append(lines, line{Span: span, Margin: fields[1] + " ", Name: fields[2], Pieces: []piece{{Text: fields[3]}}})
	}
	return lines
}

// quoted returns the shortest of the spans that an excerpt can be of.
func quoted(excerpt string, spans []diag.Span, text string) (best diag.Span) {
	excerpt = strings.TrimSuffix(excerpt, "...")
	for _, span := range spans {
		if strings.HasPrefix(strings.Join(strings.Fields(span.In(text)), " "), excerpt) && (!best.Known() || span.End < best.End) {
			best = span
		}
	}
	return best
}
