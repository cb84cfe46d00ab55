package budget

import (
	"time"
	"unsafe"

	"github.com/pathvm/pathvm/internal/pages"
)

// pieceBytes is how much Grow copies between looks at the clock.
const pieceBytes = 1 << 20

// Grow returns items with room for more. Clearing or copying hundreds of megabytes takes longer than a query
// may overrun its deadline, so both can be left half done. The caller accounts for the memory.
func Grow[T any](b *Budget, items []T, more int) ([]T, error) {
	var item T
	piece := pieceBytes / int(unsafe.Sizeof(item))
	switch {
	case more <= cap(items)-len(items):
		return items, nil
	case len(items)+more < piece:
		return append(make([]T, 0, max(2*len(items), len(items)+more, 4)), items...), nil
	}
	grown, err := Await(b, func() []T { return pages.Make[T](0, len(items)+max(more, len(items)/2)) })
	if err != nil {
		return items, err
	}
	for len(grown) < len(items) {
		if err := b.Check(); err != nil {
			return items, err
		}
		grown = append(grown, items[len(grown):min(len(grown)+piece, len(items))]...)
	}
	return grown, nil
}

// Await runs work that cannot be interrupted on a goroutine of its own, and watches the clock meanwhile.
// The work must not panic, and must be safe to leave running.
func Await[T any](b *Budget, work func() T) (result T, err error) {
	done, ticker := make(chan T, 1), time.NewTicker(5*time.Millisecond)
	defer ticker.Stop()
	go func() { done <- work() }()
	for err == nil {
		select {
		case result = <-done:
			return result, nil
		case <-ticker.C:
			err = b.Check()
		}
	}
	return result, err
}
