package store

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// generatedPrefix, followed by its serial number, is the key of a node that was given none.
const generatedPrefix = "_:"

// keyProperties are those whose value a node without a key adopts as one, in order of preference.
var keyProperties = [...]string{"_id", "id"}

// DuplicateKey reports a key that another node has. Row counts from 0 in a NodeTable.
type DuplicateKey struct {
	Row int
	Key value.Value
}

func (e *DuplicateKey) Error() string {
	return fmt.Sprintf("a node with the key %v already exists", e.Key)
}

func isKey(v value.Value) bool { return v.Kind() == value.IntKind || v.Kind() == value.StringKind }

// Key implements Reader.
func (s *Snapshot) Key(node value.NodeID) value.Value {
	if key := s.Property(schema.Node, uint32(node), keySymbol); !key.IsNull() {
		return key
	}
	return value.String(generatedPrefix + strconv.FormatInt(s.Serial(schema.Node, uint32(node)), 10))
}

// NodeByKey implements Reader.
func (s *Snapshot) NodeByKey(key value.Value) (value.NodeID, bool) {
	if !isKey(key) {
		return value.NoNode, false
	}
	var buffer [4]uint32
	var ids []uint32
	if s.records[schema.Node].empty() {
		ids = s.base.keys().find(buffer[:0], key)
	} else {
		ids = s.find(buffer[:], schema.Node, Any, keySymbol, key)
	}
	if len(ids) > 0 {
		return value.NodeID(ids[0]), true
	}
	if digits, ok := strings.CutPrefix(key.Str(), generatedPrefix); ok {
		serial, err := strconv.ParseInt(digits, 10, 64)
		if id, found := s.BySerial(schema.Node, serial); err == nil && found && s.Key(value.NodeID(id)).Equal(key) {
			return value.NodeID(id), true
		}
	}
	return value.NoNode, false
}

// NodesByIntKeys is NodesByKeys for integers.
func (s *Snapshot) NodesByIntKeys(nodes []value.NodeID, keys []int64) {
	x := s.base.keys()
	if !x.direct {
		var batch [lookupBatch]value.Value
		for part := range slices.Chunk(keys, lookupBatch) {
			for i, key := range part {
				batch[i] = value.Int(key)
			}
			s.NodesByKeys(nodes, batch[:len(part)])
			nodes = nodes[len(part):]
		}
		return
	}
	overlaid := !s.records[schema.Node].empty()
	for i, key := range keys {
		nodes[i] = value.NoNode
		if at := uint64(key - x.least); at < uint64(len(x.heads)) {
			nodes[i] = value.NodeID(x.heads[at] - 1) // an empty bucket gives NoNode
		}
		if overlaid && !s.isAsPacked(nodes[i]) {
			nodes[i], _ = s.NodeByKey(value.Int(key))
		}
	}
}

// NodesByKeys sets each of nodes to the node with the matching key, or to NoNode.
// It is NodeByKey in loops tight enough for the cache misses to overlap.
func (s *Snapshot) NodesByKeys(nodes []value.NodeID, keys []value.Value) {
	x := s.base.keys()
	for part := range slices.Chunk(keys, lookupBatch) {
		if !x.direct {
			x.findEach(nodes, part)
		}
		for i, key := range part {
			if x.direct || !s.isAsPacked(nodes[i]) {
				nodes[i], _ = s.NodeByKey(key)
			}
		}
		nodes = nodes[len(part):]
	}
}

// isAsPacked reports whether node is one that no write has touched since the base was made.
func (s *Snapshot) isAsPacked(node value.NodeID) bool {
	return node != value.NoNode && s.records[schema.Node].get(uint32(node)) == nil
}

// keyTaken treats 5 and "5" as one key, since a dialect may see only their text.
func (s *Snapshot) keyTaken(key value.Value) bool {
	_, taken := NodeByKeyText(s, value.KeyText(key))
	return taken
}

// adoptKey gives a node that has no key the value of a key property, if that is free.
func (tx *Tx) adoptKey(node value.NodeID, r *record) {
	for _, name := range keyProperties {
		if key := r.get(tx.symbols.Lookup(name)); isKey(key) && r.get(keySymbol).IsNull() && !tx.keyTaken(key) {
			tx.put(schema.Node, uint32(node), r, keySymbol, key)
		}
	}
}
