package load

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

var (
	// kindOfID matches the name of a column of ids, such as Person.id or movieId, and gives the kind of thing.
	kindOfID = regexp.MustCompile(`^(\pL{2,}?)\d?(?:[._ ](?i:id)|Id|ID)(?:\.\d)?$`)
	// relativeWord matches a word that says how a node stands to another, and not what it is.
	relativeWord = regexp.MustCompile(`(?i)^(start|end|parent|child|friend|manager|boss|follow|neighbo|other|prev|next|cit(ing|ed)|left|right|head|tail|node|vertex)`)
)

// nodeKinds notices when edge files number several kinds of thing, such as firms and towns, from one. With no
// node file to refuse the duplicate keys, firm 1 and town 1 would become one node in silence.
type nodeKinds struct {
	names  []string
	ofNode []uint8 // 1 + an index into names, or 0
	warned bool
}

// kindsOfEnds returns what the names of an edge table's ends say that they are.
func (e *endColumns) kindsOfEnds() (kinds [2]string, ok bool) {
	for side, i := range e.columns {
		name := e.table.header[i].name
		parts := kindOfID.FindStringSubmatch(name)
		if parts == nil || e.groups[side] != "" || endWord.MatchString(name) || relativeWord.MatchString(name) {
			return kinds, false
		}
		kinds[side] = strings.ToLower(parts[1])
	}
	return kinds, kinds[0] == kinds[1] || !areTwins(kinds[0], kinds[1])
}

// warnOfSharedKeys looks at the edges of a table that has been stored.
func (e *endColumns) warnOfSharedKeys() {
	t, seen := e.table, &e.table.kinds
	kinds, ok := e.kindsOfEnds()
	if !ok || t.hasNodes || seen.warned || len(seen.names) > 250 {
		return
	}
	seen.ofNode = append(seen.ofNode, make([]uint8, t.tx.NodeLimit()-len(seen.ofNode))...)
	for side, kind := range kinds {
		if !slices.Contains(seen.names, kind) {
			seen.names = append(seen.names, kind)
		}
		mark := uint8(1 + slices.Index(seen.names, kind))
		for row, node := range e.nodes[side] {
			if other := seen.ofNode[node]; other != 0 && other != mark {
				seen.warned = true
				t.warnf(t.lines.of(row), "%s %s and %s %[2]s are read as one node; if they are two, give the ends id groups, as in --types '%[4]s:START_ID(%s),%s:END_ID(%s)'",
					seen.names[other-1], quote(value.KeyText(t.tx.Key(node))), kind, t.header[e.columns[0]].name, kinds[0], t.header[e.columns[1]].name, kinds[1])
				return
			}
			seen.ofNode[node] = mark
		}
	}
}
