package hosted

import (
	"fmt"
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// edge is what is kept of an edge for the whole query.
type edge struct {
	ends     [2]value.NodeID // by the side that it is on: source, target
	edgeType store.Symbol
	side     store.Side // on which it was first met, and can be fetched again
}

type edgeIdentity struct {
	id       any
	ends     [2]value.NodeID
	edgeType store.Symbol
}

// listKey names a node's edges of one type on one side.
type listKey struct {
	node     value.NodeID
	edgeType store.Symbol
	side     store.Side
}

func (k listKey) of(node value.NodeID) listKey { return listKey{node, k.edgeType, k.side} }

// HasEdge implements store.Reader.
func (r *Reader) HasEdge(id value.EdgeID) bool { return int(id) < len(r.edges) }

// Type implements store.Reader.
func (r *Reader) Type(id value.EdgeID) store.Symbol { return r.edges[id].edgeType }

// Ends implements store.Reader.
func (r *Reader) Ends(id value.EdgeID) (source, target value.NodeID) {
	return r.edges[id].ends[store.Outgoing], r.edges[id].ends[store.Incoming]
}

// Prefetch implements store.Reader. It only notes which nodes belong together, since the search
// may stop before it gets to them, and their lists may not all fit the cache at once.
func (r *Reader) Prefetch(nodes []value.NodeID, side store.Side, edgeType store.Symbol) {
	if edgeType == store.Unknown {
		return
	}
	group := new([]value.NodeID)
	for _, node := range nodes {
		key := listKey{node, edgeType, side}
		if r.lists.has(key) || r.announced[key].group != nil {
			continue
		}
		must(r.budget.Hold(entryBytes))
		r.announced[key] = announcement{group, len(*group)}
		*group = append(*group, node)
	}
}

// announcement is a list's place among those that were announced together.
type announcement struct {
	group *[]value.NodeID
	at    int
}

func (r *Reader) listBatch() int {
	return min(r.lists.batch(r.lists.puts), r.edgeData.batch(r.lists.puts))
}

// Neighbours implements store.Reader.
func (r *Reader) Neighbours(node value.NodeID, side store.Side, edgeType store.Symbol) (packed, loose store.List) {
	key := listKey{node, edgeType, side}
	loose, ok := r.lists.get(key)
	if !ok && edgeType != store.Unknown && r.HasNode(node) {
		r.fetchEdges(key, r.companions(key))
		loose, _ = r.lists.get(key)
	}
	return store.List{}, loose
}

// companions returns the node of a missing list, and those whose lists should be fetched with it.
func (r *Reader) companions(key listKey) (nodes []value.NodeID) {
	if a := r.announced[key]; a.group != nil {
		// The group is cut up only now, since each batch corrects the estimate of a list's size.
		size := r.listBatch()
		from := a.at - a.at%size
		for _, node := range (*a.group)[from:min(from+size, len(*a.group))] {
			if r.announced[key.of(node)].group == a.group {
				delete(r.announced, key.of(node))
				nodes = append(nodes, node)
			}
		}
		r.budget.Release(int64(len(nodes)) * entryBytes)
		return slices.DeleteFunc(nodes, func(node value.NodeID) bool { return r.lists.has(key.of(node)) })
	}
	// The window also holds nodes beyond the search's last step, whose lists will never be read.
	// A query that scans is likely to come to any node.
	if r.farthest = max(r.farthest, r.hops[key.node]); len(r.scans) > 0 {
		r.farthest = math.MaxUint8
	}
	for from, to := r.listAhead.around(int(key.node), len(r.keys), r.listBatch()); from < to; from++ {
		if node := value.NodeID(from); r.hops[node] <= r.farthest && !r.lists.has(key.of(node)) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// fetchEdges caches the lists of the nodes, of the same type and side as like.
func (r *Reader) fetchEdges(like listKey, nodes []value.NodeID) {
	filter := graph.EdgeFilter{Incoming: like.side == store.Incoming, Type: r.Symbols().Name(like.edgeType), Properties: r.wantProperties}
	lists := make(map[value.NodeID]*store.List, len(nodes))
	for _, node := range nodes {
		if lists[node] == nil {
			lists[node], filter.Nodes = new(store.List), append(filter.Nodes, r.keys[node])
		}
	}
	r.lists.makeRoom(r.budget)
	r.edgeData.makeRoom(r.budget)
	r.ask(func(view graph.View) error {
		return each(r, view.Edges(r.ctx, filter), func(given graph.Edge) error {
			id, err := r.meet(given, like.side)
			if err != nil {
				return fmt.Errorf("edge from %v to %v: %w", given.From, given.To, err)
			}
			e := &r.edges[id]
			list := lists[e.ends[like.side]]
			if list == nil || like.edgeType != store.Any && e.edgeType != like.edgeType {
				return fmt.Errorf("it gave an edge of type %s from %v to %v, which was not asked for", given.Type, given.From, given.To)
			}
			r.lists.charge(r.budget, 12)
			list.Nodes, list.Edges = append(list.Nodes, e.ends[1-like.side]), append(list.Edges, id)
			return nil
		})
	})
	for node, list := range lists {
		r.lists.put(r.budget, like.of(node), *list, 0)
	}
}

// meet returns the id of an edge, handing one out if need be, and caches its properties if they are wanted.
func (r *Reader) meet(given graph.Edge, side store.Side) (value.EdgeID, error) {
	identity := edgeIdentity{id: given.ID, edgeType: r.Symbols().Intern(given.Type)}
	firstNew := value.NodeID(len(r.keys))
	for i, key := range [...]graph.Key{given.From, given.To} {
		if err := checkKey(key); err != nil {
			return 0, err
		}
		identity.ends[i] = r.nodeID(key)
	}
	near, far := identity.ends[side], identity.ends[1-side]
	if hops := min(r.hops[near], math.MaxUint8-1) + 1; far >= firstNew || hops < r.hops[far] {
		r.hops[far] = hops
	}
	id, ok := r.edgeIDs[identity]
	if !ok {
		text, _ := given.ID.(string)
		must(r.budget.Hold(entryBytes + int64(len(text))))
		id = value.EdgeID(len(r.edges))
		r.edges, r.edgeIDs[identity] = append(r.edges, edge{identity.ends, identity.edgeType, side}), id
	}
	if r.wantProperties && !r.edgeData.has(id) {
		properties, bytes := r.convertProperties(given.Properties)
		r.edgeData.put(r.budget, id, properties, bytes)
	}
	return id, nil
}

// edgeProperties fetches again, with properties, the lists in which this edge and those around it were met.
func (r *Reader) edgeProperties(id value.EdgeID) properties {
	properties, ok := r.edgeData.get(id)
	if ok {
		return properties
	}
	missed := r.edges[id]
	var nodes []value.NodeID
	for from, to := r.edgeAhead.around(int(id), len(r.edges), r.edgeData.batch(r.edgeData.puts)); from < to; from++ {
		if e := r.edges[from]; e.side == missed.side && e.edgeType == missed.edgeType && !r.edgeData.has(value.EdgeID(from)) {
			nodes = append(nodes, e.ends[e.side])
		}
	}
	r.wantProperties = true
	r.fetchEdges(listKey{edgeType: missed.edgeType, side: missed.side}, nodes)
	properties, _ = r.edgeData.get(id)
	return properties
}
