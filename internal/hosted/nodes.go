package hosted

import (
	"fmt"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// nodeData is the zero value for a node that the source does not have.
type nodeData struct {
	exists     bool
	labels     []store.Symbol
	properties []store.Property
}

// nodeID returns the id of the node with that key, handing one out if need be.
func (r *Reader) nodeID(key graph.Key) (value.NodeID, error) {
	bytes := entryBytes
	switch k := key.(type) {
	case string:
		bytes += len(k)
	case int64:
	default:
		return 0, fmt.Errorf("a key must be a string or an int64, not %T", key)
	}
	id, ok := r.nodeIDs[key]
	if !ok {
		must(r.budget.Hold(int64(bytes)))
		id = value.NodeID(len(r.keys))
		r.keys, r.nodeIDs[key] = append(r.keys, key), id
	}
	return id, nil
}

// NodeLimit implements store.Reader.
func (r *Reader) NodeLimit() int { return len(r.keys) }

// HasNode implements store.Reader.
func (r *Reader) HasNode(id value.NodeID) bool { return int(id) < len(r.keys) }

// Key implements store.Reader.
func (r *Reader) Key(id value.NodeID) value.Value {
	if text, ok := r.keys[id].(string); ok {
		return value.String(text)
	}
	return value.Int(r.keys[id].(int64))
}

// Labels implements store.Reader.
func (r *Reader) Labels(id value.NodeID) []store.Symbol { return r.node(id).labels }

// NodeByKey implements store.Reader.
func (r *Reader) NodeByKey(key value.Value) (value.NodeID, bool) {
	if key.Kind() != value.IntKind && key.Kind() != value.StringKind {
		return value.NoNode, false
	}
	id, met := r.nodeIDs[Plain(key)]
	if !met {
		r.fetchNodes([]graph.Key{Plain(key)})
		id, met = r.nodeIDs[Plain(key)]
	}
	if !met || !r.node(id).exists {
		return value.NoNode, false
	}
	return id, true
}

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

func (r *Reader) fetchNodes(keys []graph.Key) {
	r.nodes.makeRoom(r.budget)
	r.ask(func(view graph.View) error {
		return each(r, view.Nodes(r.ctx, keys), func(n graph.Node) error {
			id, err := r.nodeID(n.Key)
			if err != nil {
				return err
			}
			properties, bytes, err := r.convertProperties(n.Properties)
			if err != nil {
				return fmt.Errorf("node %v: %w", n.Key, err)
			}
			data := nodeData{exists: true, properties: properties}
			for _, label := range n.Labels {
				if label != "" {
					data.labels = append(data.labels, r.Symbols().Intern(label))
				}
			}
			r.nodes.put(r.budget, id, data, bytes)
			return nil
		})
	})
}
