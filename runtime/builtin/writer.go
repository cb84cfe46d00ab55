package builtin

import (
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

// A textWriter builds a string within the budget. After an error it writes no more.
type textWriter struct {
	env  *Env
	text strings.Builder
	err  error
}

func (w *textWriter) write(parts ...string) {
	for _, part := range parts {
		if w.err == nil && w.text.Len()+len(part) > w.text.Cap() {
			w.err = w.env.afford(int64(2*w.text.Cap()+len(part)), 1)
		}
		if w.err != nil {
			return
		}
		w.text.Grow(len(part)) // doubles, where WriteString alone would creep
		w.text.WriteString(part)
		w.err = w.env.spend(1 + len(part)/bytesPerStep)
	}
}

// each calls item for 0 to n-1, with a separator between.
func (w *textWriter) each(n int, separator string, item func(i int)) {
	for i := 0; i < n && w.err == nil; i++ {
		if i > 0 {
			w.write(separator)
		}
		item(i)
	}
}

func (w *textWriter) result() (value.Value, error) { return value.String(w.text.String()), w.err }
