package load

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
)

var (
	// usualNames give a column its role when no annotation does. The first that is found wins.
	usualNames = map[role][]string{
		keyRole:    {"id", "_id", "~id"},
		sourceRole: {"src", "source", "from", "_from", "FromNodeId", "~from", "src_id", "source_id", "from_id", "start_id", "_start"},
		targetRole: {"dst", "target", "to", "_to", "ToNodeId", "~to", "dst_id", "target_id", "to_id", "end_id", "_end"},
	}

	// endPairs are words that name the ends only when both are there, perhaps before a nodeSuffix.
	endPairs = [][2]string{
		{"source", "target"}, {"src", "dst"}, {"from", "to"}, {"source", "destination"}, {"source", "dest"}, {"src", "dest"},
		{"subject", "object"}, {"sender", "receiver"}, {"sender", "recipient"}, {"origin", "destination"}, {"origin", "dest"},
	}
	nodeSuffix = regexp.MustCompile(`[ _.-]?((node|vertex)[ _.-]?)?(id|key)?$`)

	// neededRoles are the columns that a table must have, in their default order.
	neededRoles = map[Content][]role{Nodes: {keyRole}, Edges: {sourceRole, targetRole}}
)

// header is the fields of a table, from left to right.
type header []field

func parseHeader(cells []string) header {
	h := make(header, len(cells))
	for i, cell := range withoutAPOCTypes(cells) {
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

// findAll returns the columns for the roles that a table needs, or nil unless it finds them all.
func (h header) findAll(content Content) (columns []int) {
	for _, r := range neededRoles[content] {
		columns = append(columns, h.find(r))
	}
	if slices.Contains(columns, -1) {
		return nil
	}
	return columns
}

// findPair returns the columns that are named for one of the endPairs, or nil.
func (h header) findPair() []int {
	words := make([]string, len(h))
	for i, f := range h {
		if f.role == propertyRole || f.isEnd() {
			words[i] = nodeSuffix.ReplaceAllString(strings.ToLower(f.name), "")
		}
	}
	for _, pair := range endPairs {
		if columns := []int{slices.Index(words, pair[0]), slices.Index(words, pair[1])}; !slices.Contains(columns, -1) {
			return columns
		}
	}
	return nil
}

// recognised reports whether h names all the columns that its table needs.
func (h header) recognised(content Content) bool {
	return h.findAll(content) != nil || content == Edges && h.findPair() != nil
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
			if h[i].name = lower; f.role == propertyRole || f.role == keyRole {
				folded = append(folded, f.name)
			}
		}
	}
	return folded
}

// hasCompositeKey reports whether several columns make up the key, as neo4j-admin allows.
func (h header) hasCompositeKey() bool { return h[h.index(keyRole)+1:].index(keyRole) >= 0 }

// nameTheRest gives a name to each property that has none. A part of a key is a property only if it is named.
func (h header) nameTheRest() {
	for i, f := range h {
		switch {
		case f.role == keyRole && h.hasCompositeKey():
			h[i].declared = literal.Text
		case f.name != "":
		case f.role == keyRole:
			h[i].name = h.freeIDName()
		case f.role == propertyRole:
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
		case forEdges && h.index(f.role) != i:
			return fmt.Errorf("columns %d and %d have the same annotation, which only one may have", h.index(f.role)+1, i+1)
		case f.role == keyRole && f.group != h[h.index(keyRole)].group:
			return errors.New("the columns of one key must have the same id group")
		case f.declared.Zone != "" && !literal.IsZone(f.declared.Zone):
			return fmt.Errorf("unknown time zone %s; expected an offset such as +01:00 or a name such as Europe/Paris", quote(f.declared.Zone))
		case f.role != propertyRole && f.role != keyRole, f.name == "":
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
