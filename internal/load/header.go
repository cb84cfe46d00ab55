package load

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// role is what a column is for.
type role uint8

const (
	propertyRole role = iota
	keyRole
	sourceRole
	targetRole
	labelRole
	typeRole
	ignoredRole
)

// field is what a header says about one column.
type field struct {
	name     string
	unnamed  bool // the name is made up
	role     role
	group    string // the id group of a key or an end
	label    string // for every node, from :ID{label:...}
	declared string // a key of declaredTypes, or "" to infer the type
	list     bool
	// otherHalf marks a column of edges in a table that is being read for its nodes, or the reverse.
	otherHalf bool
}

func (f field) isEnd() bool { return f.role == sourceRole || f.role == targetRole }

var (
	// annotated matches neo4j-admin's name:type(group){options}[].
	annotated   = regexp.MustCompile(`^(.*?)\s*:\s*([A-Za-z_]+)\s*(\[\])?\s*(?:\((.*?)\))?\s*(\{.*\})?(\[\])?$`)
	labelOption = regexp.MustCompile(`(?i)\blabel\s*:\s*['"]?([^,}'"]*)`)
	textOption  = regexp.MustCompile(`(?i)\bid-type\s*:\s*['"]?string`)

	annotatedRoles = map[string]role{
		"id": keyRole, "start_id": sourceRole, "end_id": targetRole,
		"label": labelRole, "type": typeRole, "ignore": ignoredRole,
	}

	// usualNames give a column its role when no annotation does. The first that is found wins.
	usualNames = map[role][]string{
		keyRole:    {"id", "_id"},
		sourceRole: {"src", "source", "from", "_from", "FromNodeId", "~from", "src_id", "source_id", "from_id", "start_id", "_start"},
		targetRole: {"dst", "target", "to", "_to", "ToNodeId", "~to", "dst_id", "target_id", "to_id", "end_id", "_end"},
	}

	// neededRoles are the columns that a table must have, in their default order.
	neededRoles = map[Content][]role{Nodes: {keyRole}, Edges: {sourceRole, targetRole}}
)

func parseField(cell string) field {
	cell = strings.TrimSpace(cell)
	parts := annotated.FindStringSubmatch(cell)
	if parts == nil {
		return field{name: cell}
	}
	name, word, options := parts[1], strings.ToLower(parts[2]), parts[5]
	if _, ok := declaredTypes[word]; ok {
		return field{name: name, declared: word, list: parts[3]+parts[6] != ""}
	}
	r, ok := annotatedRoles[word]
	// dc:type and rdfs:label are names, not annotations.
	if !ok || (r == labelRole || r == typeRole) && name != "" && parts[2] == word {
		return field{name: cell}
	}
	f := field{name: name, role: r, group: strings.TrimSpace(parts[4])}
	if label := labelOption.FindStringSubmatch(options); label != nil {
		f.label = strings.TrimSpace(label[1])
	}
	if textOption.MatchString(options) {
		f.declared = "string"
	}
	return f
}

// header is the fields of a table, from left to right.
type header []field

func parseHeader(cells []string) header {
	h := make(header, len(cells))
	for i, cell := range cells {
		h[i] = parseField(cell)
	}
	return h
}

func (h header) index(r role) int {
	return slices.IndexFunc(h, func(f field) bool { return f.role == r })
}

// find returns the column that is annotated or named for a role, or -1.
func (h header) find(r role) int {
	if i := h.index(r); i >= 0 {
		return i
	}
	for _, name := range usualNames[r] {
		if i := slices.IndexFunc(h, func(f field) bool { return f.role == propertyRole && strings.EqualFold(f.name, name) }); i >= 0 {
			return i
		}
	}
	return -1
}

// recognised reports whether h names all the columns that its table needs.
func (h header) recognised(content Content) bool {
	return !slices.ContainsFunc(neededRoles[content], func(r role) bool { return h.find(r) < 0 })
}

// assignRoles picks the key or the ends: by name, else by position from the column first.
func (h header) assignRoles(content Content, first int) error {
	needed := neededRoles[content]
	if content == Nodes && h.recognised(Edges) && h.find(keyRole) < 0 && h.find(sourceRole) == first {
		return errors.New("this is the header of an edge file, but the file was given as nodes")
	}
	if first+len(needed) > len(h) {
		return errors.New("an edge file needs two columns, for the source and the target, separated by a comma, a semicolon, a tab, a pipe or spaces")
	}
	recognised, unassigned := h.recognised(content), slices.Clone(h)
	for offset, r := range needed {
		i := unassigned.find(r)
		if !recognised {
			// Further right, a lone column called source is more likely a property.
			misplaced := i >= 0 && i != first+offset && (i < first+len(needed) || h[i].role != propertyRole)
			if misplaced || h[first+offset].role != propertyRole && h[first+offset].role != r {
				return errors.New("cannot tell which columns hold the keys; name them id in a node file, src and dst in an edge file")
			}
			i = first + offset
		}
		h[i].role = r
	}
	return nil
}

// endWord matches a name that speaks of an end of an edge, such as from_account or TargetNode.
var endWord = regexp.MustCompile(`(^|[^A-Za-z])(?i:from|to|src|dst|source|target)($|[^a-z])|[a-z](From|To|Src|Dst|Source|Target)($|[^a-z])`)

// doubtsEnds reports whether the two columns from first on may well not be the ends: the
// first of them is a row number or a date, or only later columns are named like ends.
func (h header) doubtsEnds(first int, firstCell string) bool {
	namedLikeEnd := func(f field) bool { return endWord.MatchString(f.name) }
	if len(h) <= first+2 || namedLikeEnd(h[first]) {
		return false
	}
	_, _, dated := scanInstant(firstCell)
	return dated || h[first].name == "" || strings.EqualFold(h[first].name, "id") || slices.ContainsFunc(h[first+2:], namedLikeEnd)
}

// foldCase puts into lower case the names whose case says nothing: the key
// column id, and a header that is all capitals. It returns the old names.
func (h header) foldCase() (folded []string) {
	shouted := !slices.ContainsFunc(h, func(f field) bool { return f.name != strings.ToUpper(f.name) })
	taken := map[string]bool{}
	for _, f := range h {
		taken[f.name] = true
	}
	for i, f := range h {
		lower := strings.ToLower(f.name)
		if !taken[lower] && (shouted || f.role == keyRole && slices.Contains(usualNames[keyRole], lower)) {
			if h[i].name = lower; !f.isEnd() {
				folded = append(folded, f.name)
			}
		}
	}
	return folded
}

// nameTheRest gives a name to each column that has none.
func (h header) nameTheRest() {
	keyName := "id"
	if slices.ContainsFunc(h, func(f field) bool { return f.name == keyName }) {
		keyName = "_id"
	}
	for i, f := range h {
		if f.role == keyRole {
			h[i].name = cmp.Or(f.name, keyName)
		} else if f.role == propertyRole && f.name == "" {
			h[i].name, h[i].unnamed = fmt.Sprint("column", i+1), true
		}
	}
}

// check refuses columns that clash, or that belong in the other kind of file.
func (h header) check(content Content) error {
	named := map[string]bool{}
	for i, f := range h {
		forNodes, forEdges := f.role == keyRole || f.role == labelRole, f.isEnd() || f.role == typeRole
		switch {
		case forNodes && content == Edges:
			return fmt.Errorf("column %d belongs in a node file, but the file was given as edges", i+1)
		case forEdges && content == Nodes:
			return fmt.Errorf("column %d belongs in an edge file, but the file was given as nodes", i+1)
		case (forEdges || f.role == keyRole) && h.index(f.role) != i:
			return fmt.Errorf("columns %d and %d have the same annotation, which only one may have", h.index(f.role)+1, i+1)
		case f.role != propertyRole && f.role != keyRole:
		case strings.HasPrefix(f.name, ":"):
			return fmt.Errorf("unknown annotation %s; expected :ID, :LABEL, :START_ID, :END_ID, :TYPE or :IGNORE", quote(f.name))
		case named[f.name]:
			return fmt.Errorf("two columns are named %s", quote(f.name))
		default:
			named[f.name] = true
		}
	}
	return nil
}
