package interp

import (
	"math/bits"
	"slices"
)

// unrolling applies a short bound on hops to links that are in order already. Each label that a path arrives at gets
// a copy for each number of hops, which is far less work than finding and sorting the links of all the copies.
type unrolling struct {
	*states
	copies []copies // of each label
}

type copies struct {
	first  int32  // the copy for d hops is first+d
	depths uint32 // a bit for each d with which a path can arrive
}

func (s *states) newUnrolling() *unrolling {
	u := &unrolling{s, make([]copies, len(s.labels))}
	for start := range s.firstStep {
		u.copies[start] = copies{start, 1}
	}
	return u
}

// add orders the copies of some links whose values are equal.
func (u *unrolling) add(run []keyed) {
	most := int32(u.most)
	for _, item := range run {
		l := u.links[item.node]
		from, to := u.copies[l.from], &u.copies[l.to]
		extendable := from.depths & (1<<most - 1)
		if extendable == 0 {
			continue
		}
		if to.depths == 0 {
			to.first = int32(len(u.labels)) - 1
			for range most {
				u.labels = append(u.labels, u.labels[l.to])
			}
		}
		to.depths |= extendable << 1
		n := len(u.flow)
		flow, order := sized(u.flow, n+int(most)), sized(u.order, n+int(most))
		for d := range most { // all of them, which takes no branch on the depths
			flow[n], order[n] = stateLink{from.first + d, to.first + d + 1}, int32(item.node)
			n += int(extendable >> (d & 31) & 1)
		}
		u.flow, u.order = flow[:n], order[:n]
	}
	u.m.spend(len(run))
}

// finish replaces each result with its copies.
func (u *unrolling) finish() {
	accepted := slices.Clone(u.results)
	u.results = u.results[:0]
	for _, id := range accepted {
		for c := u.copies[id]; c.depths != 0; c.depths &= c.depths - 1 {
			u.results = append(u.results, c.first+int32(bits.TrailingZeros32(c.depths)))
		}
	}
}
