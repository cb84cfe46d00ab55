package load

import (
	"regexp"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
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
	group    string       // the id group of a key or an end
	label    string       // for every node, from :ID{label:...}
	declared literal.Type // if none, the type is inferred
	// otherHalf marks a column of edges in a table that is being read for its nodes, or the reverse.
	otherHalf bool

	unknownType, unknownOption string // for warnings
}

func (f field) isEnd() bool { return f.role == sourceRole || f.role == targetRole }

func (f field) isAnnotated() bool { return f.role != propertyRole || f.declared.Declared() }

var (
	// annotated matches neo4j-admin's name:type(group){options}[], and Neptune's name:type(cardinality)[].
	annotated = regexp.MustCompile(`^((?:.*?[^\\])??)\s*:\s*([A-Za-z_]\w*)\s*(\[\])?\s*(?:\((.*?)\))?\s*(\{.*\})?(\[\])?$`)
	option    = regexp.MustCompile(`([\w-]+)['"]?\s*:\s*['"]?([^,}'"]*)`)

	annotatedRoles = map[string]role{
		"id": keyRole, "start_id": sourceRole, "end_id": targetRole,
		"label": labelRole, "type": typeRole, "ignore": ignoredRole,
	}
)

func parseField(cell string) field {
	cell = strings.TrimSpace(cell)
	parts := annotated.FindStringSubmatch(cell)
	if parts == nil {
		return field{name: unescape(cell)}
	}
	name, word := parts[1], strings.ToLower(parts[2])
	f := field{name: unescape(name)}
	declared, isType := literal.TypeNamed(word)
	r, isRole := annotatedRoles[word]
	switch {
	case isType:
		if end := parseField(name); end.isEnd() { // neo4j-admin ignores the type in :START_ID:int
			return end
		}
		f.declared = declared
		f.declared.List = declared.List || parts[3]+parts[6] != ""
	case !isRole:
		return field{name: cell, unknownType: parts[2]}
	case (r == labelRole || r == typeRole) && name != "" && parts[2] == word: // dc:type and rdfs:label are names
		return field{name: cell}
	default:
		f.role, f.group = r, strings.TrimSpace(parts[4])
	}
	for _, o := range option.FindAllStringSubmatch(parts[5], -1) {
		f.setOption(o[1], strings.TrimSpace(o[2]))
	}
	return f
}

// unescape undoes Neptune's way to write a colon in a name.
func unescape(name string) string { return strings.ReplaceAll(name, `\:`, ":") }

func (f *field) setOption(name, setting string) {
	switch strings.ToLower(name) {
	case "label":
		f.label = setting
	case "timezone":
		f.declared.Zone = setting
	case "id-type":
		f.declared, _ = literal.TypeNamed(setting) // neo4j-admin's "actual" leaves it to be inferred
	case "crs", "srid", "coordinatetype", "dimensions": // of points and vectors
	default:
		f.unknownOption = name
	}
}
