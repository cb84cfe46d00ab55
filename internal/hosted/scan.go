package hosted

import (
	"iter"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// scan is the host's scan of one label, as far as it has got. Every scan of that label in the
// query reads from it, so one in an inner loop costs no more round trips.
type scan struct {
	found []value.NodeID
	next  func() (graph.Key, error, bool) // nil at the end
	stop  func()
}

// Scan implements store.Reader.
func (r *Reader) Scan(label store.Symbol) func() []value.NodeID {
	if label == store.Unknown {
		return func() []value.NodeID { return nil }
	}
	s := r.scans[label]
	if s == nil {
		s = new(scan)
		r.ask(func(view graph.View) error {
			s.next, s.stop = iter.Pull2(view.Scan(r.ctx, graph.NodeFilter{Label: r.Symbols().Name(label)}))
			return nil
		})
		r.scans[label] = s
	}
	given := 0
	return func() []value.NodeID {
		if given == len(s.found) && s.next != nil {
			r.ask(func(graph.View) error { return r.extend(s) })
		}
		if given == len(s.found) {
			return nil
		}
		batch := s.found[given:]
		given = len(s.found)
		return batch
	}
}

// extend reads on, more each time, so that a query that wants a few rows reads few.
func (r *Reader) extend(s *scan) error {
	for range min(narrowest+3*len(s.found), batchSize) {
		key, err, more := s.next()
		if !more {
			s.next = nil
			break
		}
		if err != nil {
			return err
		}
		if s.found, err = r.appendNode(s.found, key); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) appendNode(nodes []value.NodeID, key graph.Key) ([]value.NodeID, error) {
	if err := checkKey(key); err != nil {
		return nodes, err
	}
	return append(nodes, r.nodeID(key)), nil
}
