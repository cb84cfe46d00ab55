package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Sharing implements schema.Sampler, from how often two of some evenly spaced nodes agree.
func (s *Snapshot) Sharing(label, property string) int {
	const samples = 128
	symbol, name := s.symbols.Lookup(label), s.symbols.Lookup(property)
	hashes, seen := make([]uint64, 0, samples), 0
	sample := func(node value.NodeID) {
		seen++
		if v := s.Property(schema.Node, uint32(node), name); !v.IsNull() {
			hashes = append(hashes, value.Hash(v))
		}
	}
	packed := s.base.nodesWith(symbol)
	for i := 0; i < len(packed); i += len(packed)/samples + 1 {
		sample(packed[i])
	}
	if len(hashes) < 2 {
		return 1
	}
	slices.Sort(hashes)
	agreeing := 0
	for i, run := 1, 0; i < len(hashes); i++ {
		if run++; hashes[i] != hashes[i-1] {
			run = 0
		}
		agreeing += run
	}
	others := max(s.count(schema.Node, symbol)*len(hashes)/seen-1, 0)
	return 1 + others*agreeing/(len(hashes)*(len(hashes)-1)/2)
}
