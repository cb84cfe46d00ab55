package load

import (
	"errors"
	"slices"
	"strings"
)

// preview is the header of a table and its first rows, from which the roles of its columns are decided.
type preview struct {
	*input
	header header
	rows   [][]string // of data
	margin int        // empty columns on the left
	line   int

	headerless    bool
	headerGuessed bool // nothing but its position says that the header is one
	titled        bool // something stands above it
}

// interpret completes the header, and says what it had to guess.
func (p *preview) interpret() (exporter, error) {
	h := p.header
	from := h.adopt(p.Content)
	annotated := slices.ContainsFunc(h, func(f field) bool { return f.role != propertyRole })
	p.warnOfUnknownAnnotations(from)
	if err := h.choose(p.chosen); err != nil {
		return from, p.errorf(p.line, "%w", err)
	}
	columns, guessed, err := p.keyColumns()
	if err != nil {
		return from, p.errorf(p.line, "%w", err)
	}
	p.warnOfGuesses(columns, guessed)
	for i, r := range neededRoles[p.Content] {
		h[columns[i]].role = r
	}
	if !annotated {
		if folded := h.foldCase(); folded != nil {
			p.warnf(p.line, "these names are read in lower case: %s", quote(strings.Join(folded, ", ")))
		}
	}
	h.nameTheRest()
	if err := h.check(p.Content); err != nil {
		return from, p.errorf(p.line, "%w", err)
	}
	return from, nil
}

// warnOfUnknownAnnotations points out a likely slip. Where nothing else is annotated, a colon is just part of a name.
func (p *preview) warnOfUnknownAnnotations(from exporter) {
	annotated := from == neptune || slices.ContainsFunc(p.header, field.isAnnotated)
	for _, f := range p.header {
		switch {
		case f.unknownOption != "":
			p.warnf(p.line, "the option %s of column %s is unknown, and is left out", quote(f.unknownOption), quote(f.name))
		case f.unknownType != "" && f.role == propertyRole && f.name[0] != ':' && from != apoc && (annotated || strings.HasSuffix(f.name, "[]")):
			p.warnf(p.line, "%s is not a type, so all of %s is read as the column's name", quote(f.unknownType), quote(f.name))
		}
	}
}

// keyColumns picks the column of the key, or those of the ends: by name, else by position.
func (p *preview) keyColumns() (columns []int, guessed bool, err error) {
	h, needed := p.header, neededRoles[p.Content]
	if p.Content == Nodes && h.findAll(Edges) != nil && h.find(keyRole) < 0 && h.find(sourceRole) == p.margin {
		return nil, false, errors.New("this is the header of an edge file, but the file was given as nodes")
	}
	if columns = h.findAll(p.Content); columns != nil {
		return columns, false, nil
	}
	for i := p.margin; i < len(h) && len(columns) < len(needed); i++ {
		if h[i].role == propertyRole || slices.Contains(needed, h[i].role) {
			columns = append(columns, i)
		}
	}
	switch {
	case len(columns) == len(needed):
	case p.Content == Edges:
		return nil, false, errors.New("an edge file needs two columns, for the source and the target, separated by a comma, a semicolon, a tab, a pipe or spaces")
	default:
		return nil, false, errors.New("a node file needs a column for the key")
	}
	if pair := h.findPair(); p.Content == Edges && pair != nil && p.prefers(pair, columns) {
		return pair, false, nil
	}
	for side, r := range needed {
		// Further right, a lone column called source is more likely a property.
		if i := h.find(r); i >= 0 && i != columns[side] && (slices.Contains(columns, i) || h[i].role == r) {
			return nil, false, errors.New("cannot tell which columns hold the ends; name them src and dst, or give both --source and --target")
		}
	}
	return columns, true, nil
}

// prefers reports whether a pair such as sender and receiver is likelier to be the ends than the first two columns.
func (p *preview) prefers(pair, first []int) bool {
	for side, r := range neededRoles[Edges] {
		if chosen := p.header.index(r); chosen >= 0 && chosen != pair[side] || p.holdsMeasures(pair[side]) {
			return false
		}
	}
	overlap := slices.Contains(first, pair[0]) || slices.Contains(first, pair[1])
	return overlap || !p.couldBeEnds(first)
}
