package hosted

import (
	"maps"
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// The machine looks up one value at a time. A lookup that misses takes with it those that are likely to
// follow: the next items of a list that was announced, or the next integers of a range.

// expectation is a list that a loop of the machine is going through.
type expectation struct{ rest []value.Value }

// PrefetchLookups announces that the items may be looked up in turn, by key or by any property. They
// replace those last announced for that loop. It costs nothing unless one is looked up.
func (r *Reader) PrefetchLookups(loop int, items []value.Value) {
	if r.expected[loop] == nil {
		r.expected[loop] = new(expectation)
	}
	r.expected[loop].rest = items
}

// from returns the items from the one that stands for term on, if that comes soon.
func (e *expectation) from(term any) []value.Value {
	at := slices.IndexFunc(e.rest[:min(len(e.rest), 2*batchSize)], func(item value.Value) bool { return termLike(term, item) == term })
	if at < 0 {
		return nil
	}
	e.rest = e.rest[at:]
	return e.rest
}

// termLike returns the term that item is looked up as, where another of its list was looked up as model.
// A key that is given as text is tried as an integer too.
func termLike(model any, item value.Value) any {
	if _, ok := model.(int64); ok {
		if key, ok := value.IntKey(item.Str()); ok {
			return key.Int()
		}
	}
	return termOf(item)
}

// stride is the latest run of evenly spaced integers that were looked up in an index.
type stride struct {
	last, step int64
	length     int
}

// shortestStride is the length from which a run is taken to go on.
const shortestStride = 6

func (r *Reader) follow(l lookup) {
	i, ok := l.term.(int64)
	if !ok {
		return
	}
	switch s := r.strides[l.index]; {
	case s == nil:
		r.strides[l.index] = &stride{last: i, length: 1}
	case i == s.last:
	case i-s.last == s.step:
		s.last, s.length = i, s.length+1
	default:
		*s = stride{last: i, step: i - s.last, length: 2}
	}
}

// batchFor returns the term of a lookup that missed, and after it those to fetch with it.
func (r *Reader) batchFor(missed lookup) []any {
	terms, taken := []any{missed.term}, map[any]bool{missed.term: true, nil: true}
	add := func(term any) {
		if !taken[term] && !r.answered(lookup{missed.index, term}) {
			terms, taken[term] = append(terms, term), true
		}
	}
	// Batches grow with what the query has used, so that one that stops early has read little in vain.
	most := min(r.nodes.batch(r.nodes.puts), narrowest+3*int(r.nodes.puts+r.lookups.puts))
	var listed []value.Value
	for _, loop := range slices.Sorted(maps.Keys(r.expected)) {
		if items := r.expected[loop].from(missed.term); len(items) > len(listed) {
			listed = items
		}
	}
	for _, item := range listed[:min(len(listed), most)] {
		add(termLike(missed.term, item))
	}
	if s := r.strides[missed.index]; listed == nil && s != nil && s.last == missed.term && s.length >= shortestStride {
		for i := range int64(min(s.length, most)) {
			add(s.last + i*s.step)
		}
	}
	return terms
}
