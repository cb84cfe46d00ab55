package load

import (
	"io"

	"github.com/pathvm/pathvm/internal/budget"
)

// The estimates that count against Options.MaxMemory, beside the text itself.
const (
	cellBytes = 8
	rowBytes  = 16 // in the adjacency, or the index of keys
	// documentGrowth is the bytes for each byte of a format that is not a delimited table, whose cells are held as values.
	documentGrowth = 8
)

// hold counts bytes against the memory limit.
func (l *loader) hold(bytes int64) error {
	if l.held += bytes; l.MaxMemory > 0 && l.held > l.MaxMemory {
		var meter budget.Budget
		meter.Start(l.ctx, budget.Limits{Memory: l.MaxMemory})
		l.exceeded = meter.Afford(l.held)
	}
	return l.exceeded
}

// heldReader counts what it reads against the memory limit. It comes after any decompression, so it also
// looks at the context: a few stored bytes may stand for very many.
type heldReader struct {
	in   *input
	from io.Reader
}

func (r heldReader) Read(p []byte) (int, error) {
	if err := r.in.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.from.Read(p)
	if exceeded := r.in.hold(int64(n) * max(1, r.in.growth)); exceeded != nil {
		return 0, exceeded
	}
	return n, err
}
