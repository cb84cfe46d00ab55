package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Snapshot is one state of a Store. It implements Reader, and is safe for concurrent use.
type Snapshot struct {
	symbols *Symbols
	catalog *schema.Catalog
	indexed *catalogIndex
	base    *base
	counts  [2][]int // by element, then by label

	// The overlay.
	records   [2]vector[record]
	links     vector[links]
	added     [2]int      // ids beyond the base
	rewritten [2][]Symbol // properties that changed on elements of the base
	changes   int
}

// Symbols implements Reader.
func (s *Snapshot) Symbols() *Symbols { return s.symbols }

// Catalog implements Reader.
func (s *Snapshot) Catalog() *schema.Catalog { return s.catalog }

// Count implements schema.Statistics exactly.
func (s *Snapshot) Count(element schema.Element, label string) int {
	return s.count(element, s.symbols.Lookup(label))
}

func (s *Snapshot) count(element schema.Element, label Symbol) int {
	if counts := s.counts[element]; uint(label) < uint(len(counts)) {
		return counts[label]
	}
	return 0
}

// AllHave reports whether every node has the label.
func (s *Snapshot) AllHave(label Symbol) bool {
	return s.count(schema.Node, label) == s.count(schema.Node, Any)
}

func (s *Snapshot) limit(element schema.Element) int { return s.base.limit(element) + s.added[element] }

// NodeLimit implements Reader.
func (s *Snapshot) NodeLimit() int { return s.limit(schema.Node) }

func (s *Snapshot) hasLabel(element schema.Element, id uint32, label Symbol) bool {
	if r := s.records[element].get(id); r != nil {
		return r.hasLabel(label)
	}
	if element == schema.Node {
		return s.base.hasLabel(value.NodeID(id), label)
	}
	return s.base.has(element, id) && (label == Any || s.base.edgeType(value.EdgeID(id)) == label)
}

// HasNode implements Reader.
func (s *Snapshot) HasNode(id value.NodeID) bool { return s.hasLabel(schema.Node, uint32(id), Any) }

// HasEdge implements Reader.
func (s *Snapshot) HasEdge(id value.EdgeID) bool { return s.hasLabel(schema.Edge, uint32(id), Any) }

// Labels implements Reader.
func (s *Snapshot) Labels(id value.NodeID) []Symbol {
	if r := s.records[schema.Node].get(uint32(id)); r != nil {
		return r.labels
	}
	return s.base.labels(id)
}

// Type implements Reader.
func (s *Snapshot) Type(id value.EdgeID) Symbol {
	if r := s.records[schema.Edge].get(uint32(id)); r != nil {
		return r.labels[0]
	}
	return s.base.edgeType(id)
}

// Ends implements Reader.
func (s *Snapshot) Ends(id value.EdgeID) (source, target value.NodeID) {
	if r := s.records[schema.Edge].get(uint32(id)); r != nil {
		return r.source, r.target
	}
	return s.base.sources[id], s.base.targets[id]
}

// Property implements Reader.
func (s *Snapshot) Property(element schema.Element, id uint32, name Symbol) value.Value {
	if r := s.records[element].get(id); r != nil {
		return r.get(name)
	}
	return s.base.properties[element][name].get(id)
}

// Properties implements Reader.
func (s *Snapshot) Properties(element schema.Element, id uint32) []Property {
	return slices.DeleteFunc(s.propertiesAndKey(element, id), func(p Property) bool { return p.Name == keySymbol })
}

func (s *Snapshot) propertiesAndKey(element schema.Element, id uint32) (properties []Property) {
	if r := s.records[element].get(id); r != nil {
		return slices.Clone(r.properties)
	}
	for p := range s.base.packedProperties(element, id) {
		properties = append(properties, p)
	}
	return properties
}

// scanBatch is the number of nodes that Scan gives at a time.
const scanBatch = 1024

// Scan implements Reader. It leaves out the nodes that a transaction adds meanwhile.
func (s *Snapshot) Scan(label Symbol) func() []value.NodeID {
	packed, overlay := s.base.nodesWith(label), &s.records[schema.Node]
	var loose, buffer []value.NodeID
	overlay.each(func(id uint32, r *record) {
		if node := value.NodeID(id); r.hasLabel(label) && !s.base.hasLabel(node, label) {
			loose = append(loose, node)
		}
	})
	gone := func(node value.NodeID) bool { return !s.hasLabel(schema.Node, uint32(node), label) }
	return func() (batch []value.NodeID) {
		for len(batch) == 0 && len(packed) > 0 {
			n := min(len(packed), scanBatch)
			if batch, packed = packed[:n], packed[n:]; !overlay.empty() {
				buffer = append(buffer[:0], batch...)
				batch = slices.DeleteFunc(buffer, gone)
			}
		}
		if len(batch) == 0 {
			batch, loose = loose, nil
		}
		return batch
	}
}

// Packed returns the adjacency of one side. It holds the edges of every node that has not Changed.
func (s *Snapshot) Packed(side Side) *Adjacency { return s.base.adjacency()[side] }

// Changed reports whether a node is newer than the packed adjacency, or any of its edges is.
func (s *Snapshot) Changed(node value.NodeID) bool {
	return int(node) >= len(s.base.labelSet) || s.links.get(uint32(node)) != nil
}

// AnyChanged reports whether any node has Changed.
func (s *Snapshot) AnyChanged() bool { return !s.links.empty() || s.added[schema.Node] > 0 }

// Neighbours implements Reader.
func (s *Snapshot) Neighbours(node value.NodeID, side Side, edgeType Symbol) (packed, loose List) {
	packed = s.base.adjacency()[side].list(node, edgeType)
	l := s.links.get(uint32(node))
	if l == nil {
		return packed, loose
	}
	if loose = l.list(side, edgeType); l.holes {
		return s.withoutDeleted(packed), s.withoutDeleted(loose)
	}
	if l.edited {
		packed.Adjacency = nil
	}
	return packed, loose
}

// Listed is at least the number of edges that Neighbours gives. It may count deleted ones, and so takes constant time.
func (s *Snapshot) Listed(node value.NodeID, side Side, edgeType Symbol) int {
	listed := len(s.base.adjacency()[side].list(node, edgeType).Edges)
	if l := s.links.get(uint32(node)); l != nil {
		listed += len(l.list(side, edgeType).Edges)
	}
	return listed
}

func (s *Snapshot) withoutDeleted(list List) (kept List) {
	for i, edge := range list.Edges {
		if s.HasEdge(edge) {
			kept.Nodes, kept.Edges = append(kept.Nodes, list.Nodes[i]), append(kept.Edges, edge)
		}
	}
	return kept
}

// Prefetch implements Reader. Everything is at hand already.
func (*Snapshot) Prefetch([]value.NodeID, Side, Symbol) {}
