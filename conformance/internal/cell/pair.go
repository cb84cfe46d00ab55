package cell

// Unpaired marks an item that Pair found no partner for.
const Unpaired = -1

// Pair gives as many items of got as it can a partner of their own in want, and returns
// each one's index there. A loose expectation may fit several items, so taking the first
// fit would not do: this is a maximum bipartite matching, by augmenting paths.
func Pair[T any](want, got []T, match func(want, got T) bool) []int {
	partner := make([]int, len(got))
	for g := range partner {
		partner[g] = Unpaired
	}
	tried := make([]bool, len(got))
	var place func(w int) bool
	place = func(w int) bool {
		for g := range got {
			if partner[g] == Unpaired && match(want[w], got[g]) {
				partner[g] = w
				return true
			}
		}
		for g := range got {
			if partner[g] == Unpaired || tried[g] || !match(want[w], got[g]) {
				continue
			}
			if tried[g] = true; place(partner[g]) {
				partner[g] = w
				return true
			}
		}
		return false
	}
	for w := range want {
		clear(tried)
		place(w)
	}
	return partner
}
