package budget

import (
	"unsafe"

	"github.com/pathvm/pathvm/internal/pages"
)

// pieceBytes is how much Grow copies between looks at the clock.
const pieceBytes = 1 << 20

// Grow returns items with room for more. Copying a slice of hundreds of megabytes takes longer than a
// query may overrun its deadline, so it goes in pieces. The caller accounts for the memory.
func Grow[T any](b *Budget, items []T, more int) ([]T, error) {
	var item T
	piece := pieceBytes / int(unsafe.Sizeof(item))
	switch {
	case more <= cap(items)-len(items):
		return items, nil
	case len(items) < piece:
		return append(make([]T, 0, max(2*len(items), len(items)+more, 4)), items...), nil
	}
	grown := pages.Make[T](0, len(items)+max(more, len(items)/2))
	for len(grown) < len(items) {
		if err := b.Check(); err != nil {
			return items, err
		}
		grown = append(grown, items[len(grown):min(len(grown)+piece, len(items))]...)
	}
	return grown, nil
}
