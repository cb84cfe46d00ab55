package hosted

import (
	"fmt"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// nodeData is the zero value for a node that the source does not have.
type nodeData struct {
	exists     bool
	labels     []store.Symbol
	properties properties
}

func checkKey(key graph.Key) error {
	switch key.(type) {
	case string, int64:
		return nil
	default:
		return fmt.Errorf("a key must be a string or an int64, not %T", key)
	}
}

// nodeID returns the id of the node with that key, handing one out if need be.
func (r *Reader) nodeID(key graph.Key) value.NodeID {
	id, ok := r.nodeIDs[key]
	if !ok {
		text, _ := key.(string)
		must(r.budget.Hold(entryBytes + int64(len(text))))
		id = value.NodeID(len(r.keys))
		r.keys, r.hops, r.nodeIDs[key] = append(r.keys, key), append(r.hops, 0), id
	}
	return id
}

// NodeLimit implements store.Reader.
func (r *Reader) NodeLimit() int { return len(r.keys) }

// HasNode implements store.Reader.
func (r *Reader) HasNode(id value.NodeID) bool { return int(id) < len(r.keys) }

// Serial implements store.Reader. Ids last as long as the Reader, so queries may see them.
func (r *Reader) Serial(_ schema.Element, id uint32) int64 { return int64(id) }

// BySerial implements store.Reader.
func (r *Reader) BySerial(element schema.Element, serial int64) (uint32, bool) {
	limit := [...]int{schema.Node: len(r.keys), schema.Edge: len(r.edges)}[element]
	return uint32(serial), 0 <= serial && serial < int64(limit)
}

// Key implements store.Reader.
func (r *Reader) Key(id value.NodeID) value.Value {
	if text, ok := r.keys[id].(string); ok {
		return value.String(text)
	}
	return value.Int(r.keys[id].(int64))
}

// Labels implements store.Reader.
func (r *Reader) Labels(id value.NodeID) []store.Symbol { return r.node(id).labels }

// Plain returns a boolean, a number or a string as a host has it, and nil for anything else.
func Plain(v value.Value) any {
	switch v.Kind() {
	case value.BoolKind:
		return v.IsTrue()
	case value.IntKind:
		return v.Int()
	case value.FloatKind:
		return v.Float()
	case value.StringKind:
		return v.Str()
	default:
		return nil
	}
}

func (r *Reader) node(id value.NodeID) nodeData {
	data, ok := r.nodes.get(id)
	if ok {
		return data
	}
	var keys []graph.Key
	for from, to := r.nodeAhead.around(int(id), len(r.keys), r.nodes.batch(r.nodes.puts)); from < to; from++ {
		if !r.nodes.has(value.NodeID(from)) {
			keys = append(keys, r.keys[from])
		}
	}
	r.fetchNodes(keys)
	for _, key := range keys {
		if absent := r.nodeIDs[key]; !r.nodes.has(absent) {
			r.nodes.put(r.budget, absent, nodeData{}, 0)
		}
	}
	data, _ = r.nodes.get(id)
	return data
}

// fetchNodes caches those of the nodes that exist. New ones get their ids in the order of the keys,
// which is the order in which the query will come to them.
func (r *Reader) fetchNodes(keys []graph.Key) {
	r.nodes.makeRoom(r.budget)
	r.ask(func(view graph.View) error {
		fetched := make(map[graph.Key]nodeData, len(keys))
		err := each(r, view.Nodes(r.ctx, keys), func(n graph.Node) error {
			if err := checkKey(n.Key); err != nil {
				return err
			}
			properties, bytes := r.convertProperties(n.Properties)
			r.nodes.charge(r.budget, bytes)
			data := nodeData{exists: true, properties: properties}
			for _, label := range n.Labels {
				if label != "" {
					data.labels = append(data.labels, r.Symbols().Intern(label))
				}
			}
			fetched[n.Key] = data
			return nil
		})
		for _, key := range keys {
			if data, ok := fetched[key]; ok {
				r.nodes.put(r.budget, r.nodeID(key), data, 0)
			}
		}
		return err
	})
}
