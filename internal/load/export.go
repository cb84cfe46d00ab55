package load

import "slices"

// adopt gives roles to the columns that other databases name in their own way.
func (h header) adopt(content Content) {
	if i := h.named("~label"); i >= 0 { // Neptune's Gremlin format
		h[i].role = map[Content]role{Nodes: labelRole, Edges: typeRole}[content]
	}
	if i := h.named("~id"); i >= 0 {
		h[i].name = "id"
	}
	if h.holdsBoth() {
		h.keepHalf(content)
	}
}

func (h header) named(name string) int {
	return slices.IndexFunc(h, func(f field) bool { return f.name == name })
}

// holdsBoth reports whether h is that of apoc.export.csv, whose one table has the nodes in its
// left half and, in other rows, the edges in its right.
func (h header) holdsBoth() bool {
	start := h.named("_start")
	return h.named("_id") == 0 && h.named("_labels") == 1 && start > 0 && h.named("_end") == start+1 && h.named("_type") == start+2
}

func (h header) keepHalf(content Content) {
	start := h.named("_start")
	other := h[start:]
	if content == Edges {
		other = h[:start]
		h[start].role, h[start+1].role, h[start+2].role = sourceRole, targetRole, typeRole
	} else {
		h[0].role, h[1].role = keyRole, labelRole
	}
	for i := range other {
		other[i].role, other[i].otherHalf = ignoredRole, true
	}
}

// inOtherHalf reports whether a row has cells in none but the columns that keepHalf left out.
func (h header) inOtherHalf(cells [][]byte) bool {
	for i, cell := range cells {
		if len(cell) > 0 && (i >= len(h) || !h[i].otherHalf) {
			return false
		}
	}
	return true
}
