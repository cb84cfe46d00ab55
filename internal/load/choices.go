package load

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Choices settle what would otherwise be guessed. A column is given by its name, or by its position from 1.
type Choices struct {
	Key, Source, Target string
	LabelColumn         string // of the labels of nodes, or the types of edges
	Header              Header
	Types               string // annotations as in a header, with commas between them
}

// Header says whether a table starts with the names of its columns.
type Header uint8

// The answers.
const (
	GuessHeader Header = iota
	WithHeader
	NoHeader
)

// listedField matches up to a comma that is not in brackets.
var listedField = regexp.MustCompile(`(?:\{[^}]*\}|\([^)]*\)|[^,])+`)

// fields returns the choices as annotations, each named for the column that it applies to.
func (f File) fields() (chosen []field, err error) {
	switch {
	case f.Key != "" && f.Content == Edges:
		return nil, errors.New("a key is chosen, but the file was given as edges")
	case f.Source+f.Target != "" && f.Content != Edges:
		return nil, errors.New("an end is chosen, but the file was not given as edges")
	}
	for _, text := range listedField.FindAllString(f.Types, -1) {
		typed := parseField(text)
		if typed.name == "" || typed.role == propertyRole && !typed.declared.Declared() || typed.unknownOption != "" {
			return nil, fmt.Errorf("expected a column and its type, such as age:int, zip:string or tags:string[], but found %s", quote(text))
		}
		chosen = append(chosen, typed)
	}
	named := []field{{name: f.Key, role: keyRole}, {name: f.Source, role: sourceRole}, {name: f.Target, role: targetRole}, {name: f.LabelColumn, role: labelRoleOf(f.Content)}}
	return append(chosen, slices.DeleteFunc(named, func(f field) bool { return f.name == "" })...), nil
}

func labelRoleOf(content Content) role {
	if content == Edges {
		return typeRole
	}
	return labelRole
}

// position returns the index that 3 or column3 stands for, or -1.
func position(column string) int {
	n, err := strconv.Atoi(strings.TrimPrefix(column, "column"))
	if err != nil || n < 1 {
		return -1
	}
	return n - 1
}

// lookUp finds a column by its name, in another letter case if need be, or else by its position. It may return -1.
func (h header) lookUp(column string) int {
	i := slices.IndexFunc(h, func(f field) bool { return f.name == column && !f.otherHalf })
	if i < 0 {
		i = slices.IndexFunc(h, func(f field) bool { return strings.EqualFold(f.name, column) })
	}
	if i < 0 && position(column) < len(h) {
		i = position(column)
	}
	return i
}

// namesChosen reports whether some columns were chosen by name, and h has them all.
func (h header) namesChosen(chosen []field) bool {
	return slices.ContainsFunc(chosen, func(f field) bool { return position(f.name) < 0 }) &&
		!slices.ContainsFunc(chosen, func(f field) bool { return h.lookUp(f.name) < 0 })
}

// choose lays the choices over what the header itself says.
func (h header) choose(chosen []field) error {
	for i, f := range h {
		replaced := slices.ContainsFunc(chosen, func(c field) bool { return c.role == f.role && h.lookUp(c.name) != i })
		if replaced && f.role != labelRole && f.role != ignoredRole {
			h[i].role = propertyRole
		}
	}
	given := map[int]role{}
	for _, c := range chosen {
		i := h.lookUp(c.name)
		if i < 0 {
			return fmt.Errorf("there is no column %s; %s", quote(c.name), h.listColumns())
		}
		f := &h[i]
		if c.declared.Declared() {
			c.declared.Escapes = f.declared.Escapes
			f.declared = c.declared
		}
		if c.role == propertyRole || f.otherHalf {
			continue
		}
		if r, ok := given[i]; ok && r != c.role {
			return fmt.Errorf("column %s is chosen for two purposes", quote(c.name))
		}
		given[i], f.role = c.role, c.role
		if c.group+c.label != "" {
			f.group, f.label = c.group, c.label
		}
	}
	return nil
}

func (h header) listColumns() string {
	var names []string
	for _, f := range h {
		if f.name != "" {
			names = append(names, quote(f.name))
		}
	}
	if names == nil {
		return fmt.Sprintf("the columns have no names, only the positions 1 to %d", len(h))
	}
	return "there are " + strings.Join(names, ", ")
}
