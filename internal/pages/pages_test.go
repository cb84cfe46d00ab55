package pages

import (
	"slices"
	"testing"
)

func TestMakeIsMake(t *testing.T) {
	for _, n := range []int{0, 5, hugePage/2 + 3} {
		array := Make[int64](n, n+1)
		if len(array) != n || cap(array) != n+1 || !slices.Equal(array, make([]int64, n)) {
			t.Errorf("Make(%d, %d) has length %d and capacity %d, or is not zero", n, n+1, len(array), cap(array))
		}
	}
}
