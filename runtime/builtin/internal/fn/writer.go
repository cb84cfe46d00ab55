package fn

import (
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

// A TextWriter builds a string within the budget. After an error it writes no more.
type TextWriter struct {
	Env  *Env
	text strings.Builder
	Err  error
}

// NewTextWriter returns an empty writer.
func NewTextWriter(env *Env) TextWriter { return TextWriter{Env: env} }

// Write appends the parts.
func (w *TextWriter) Write(parts ...string) {
	for _, part := range parts {
		if w.Err == nil && w.text.Len()+len(part) > w.text.Cap() {
			w.Err = w.Env.Afford(int64(2*w.text.Cap()+len(part)), 1)
		}
		if w.Err != nil {
			return
		}
		w.text.Grow(len(part)) // doubles, where WriteString alone would creep
		w.text.WriteString(part)
		w.Err = w.Env.Spend(1 + len(part)/BytesPerStep)
	}
}

// Each calls item for 0 to n-1, with a separator between.
func (w *TextWriter) Each(n int, separator string, item func(i int)) {
	for i := 0; i < n && w.Err == nil; i++ {
		if i > 0 {
			w.Write(separator)
		}
		item(i)
	}
}

// Result returns what was written, as a string.
func (w *TextWriter) Result() (value.Value, error) { return value.String(w.text.String()), w.Err }
