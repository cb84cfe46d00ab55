package load

import (
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// endNames name the sides of an edge.
var endNames = [2]string{"source", "target"}

// impliedNodes are the ends that a file's edges create, in order of first mention.
// Their ids are known ahead, since nothing else adds nodes in the meantime.
type impliedNodes struct {
	*input
	bySmall   []value.NodeID // for integers that are small beside the file, as in most edge lists
	byInteger map[int64]value.NodeID
	byText    map[string]value.NodeID
	keys, ids []value.Value // they differ for a node of an id group
}

func newImpliedNodes(in *input) *impliedNodes {
	return &impliedNodes{input: in, byInteger: map[int64]value.NodeID{}, byText: map[string]value.NodeID{}}
}

// node returns the node for an end that is not in the graph.
func (n *impliedNodes) node(side int, group string, id value.Value) (value.NodeID, error) {
	switch {
	case id.Kind() == value.StringKind && id.Str() == "":
		return 0, fmt.Errorf("the edge has no %s", endNames[side])
	case n.hasNodes && group != "":
		return 0, fmt.Errorf("the edge's %s %s is missing from the nodes of id group %s", endNames[side], quote(value.KeyText(id)), quote(group))
	case n.hasNodes:
		return 0, fmt.Errorf("the edge's %s %s is missing from the nodes", endNames[side], quote(value.KeyText(id)))
	case group != "" && group != n.plainGroup:
		key := groupKey(group, value.KeyText(id))
		return intern(n, n.byText, key, value.String(key), id), nil
	case id.Kind() == value.IntKind && uint64(id.Int()) < uint64(n.size/4):
		return n.small(id), nil
	case id.Kind() == value.IntKind:
		return intern(n, n.byInteger, id.Int(), id, id), nil
	}
	return intern(n, n.byText, id.Str(), id, id), nil
}

func (n *impliedNodes) small(id value.Value) value.NodeID {
	for int64(len(n.bySmall)) <= id.Int() {
		n.bySmall = append(n.bySmall, value.NoNode)
	}
	node := &n.bySmall[id.Int()]
	if *node == value.NoNode {
		*node = n.add(id, id)
	}
	return *node
}

func intern[K comparable](n *impliedNodes, index map[K]value.NodeID, k K, key, id value.Value) value.NodeID {
	node, ok := index[k]
	if !ok {
		node = n.add(key, id)
		index[k] = node
	}
	return node
}

func (n *impliedNodes) add(key, id value.Value) value.NodeID {
	n.keys, n.ids = append(n.keys, key), append(n.ids, id)
	return value.NodeID(n.tx.NodeLimit() + len(n.keys) - 1)
}

// own returns the index of a node among those that n creates, or a negative number.
func (n *impliedNodes) own(node value.NodeID) int { return int(node) - n.tx.NodeLimit() }

// makeText gives the nodes of a column keys that are strings.
func (n *impliedNodes) makeText(nodes []value.NodeID) {
	for _, node := range nodes {
		if i := n.own(node); i >= 0 && n.ids[i].Kind() == value.IntKind {
			n.keys[i], n.ids[i] = value.String(value.KeyText(n.keys[i])), value.String(value.KeyText(n.ids[i]))
		}
	}
}

// warnOfText says so if integers become text for the sake of other keys: of a few, or of those at the other end.
func (n *impliedNodes) warnOfText(edges store.EdgeTable) {
	isText := func(id value.Value) bool { return id.Kind() == value.StringKind }
	first := slices.IndexFunc(n.ids, isText)
	if first < 0 {
		return
	}
	if i := slices.IndexFunc(n.ids, func(id value.Value) bool { return isFloatKey(id.Str()) }); i >= 0 {
		n.warnf(0, floatKeyWarning, quote(n.ids[i].Str()))
		return
	}
	allIntegers := func(nodes []value.NodeID) bool {
		return !slices.ContainsFunc(nodes, func(node value.NodeID) bool { return n.own(node) < 0 || isText(n.ids[n.own(node)]) })
	}
	if cause := textCause(n.ids); cause != "" {
		n.warnf(0, textKeysWarning, quote(cause))
	} else if becomeText(n.ids) && (allIntegers(edges.Sources) || allIntegers(edges.Targets)) {
		n.warnf(0, textKeysWarning, quote(n.ids[first].Str()))
	}
}

func (n *impliedNodes) store(edges store.EdgeTable) error {
	if len(n.keys) == 0 {
		return nil
	}
	n.warnOfText(edges)
	ids := []store.Column{keyColumn("id", n.ids)}
	_, err := n.tx.AddNodes(store.NodeTable{Count: len(n.keys), Keys: keyColumn("", n.keys), Columns: ids})
	return err
}
