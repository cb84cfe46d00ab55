package space

import (
	"bytes"
	"context"
	"runtime"
	"sync"
)

// writer identifies a write that calls the host's code, so that if that code tries to write too it
// is refused, rather than left waiting for ever. Such code was given the write's context, or runs
// on one of its goroutines.
type writer struct{ goroutines sync.Map }

// innermostWriter is the context key of the latest writer. Each is also a key itself.
type innermostWriter struct{}

func newWriter(ctx context.Context) (*writer, context.Context) {
	w := new(writer)
	w.goroutines.Store(goroutine(), true)
	return w, context.WithValue(context.WithValue(ctx, w, true), innermostWriter{}, w)
}

// encloses reports whether the caller is working for w, which may be nil.
func (w *writer) encloses(ctx context.Context) bool {
	if w == nil {
		return false
	}
	_, enlisted := w.goroutines.Load(goroutine())
	return enlisted || ctx.Value(w) != nil
}

// Enlist counts this goroutine as part of the write that ctx belongs to, if there is one.
func Enlist(ctx context.Context) (leave func()) {
	w, ok := ctx.Value(innermostWriter{}).(*writer)
	if !ok {
		return func() {}
	}
	name := goroutine()
	if _, already := w.goroutines.LoadOrStore(name, true); already {
		return func() {}
	}
	return func() { w.goroutines.Delete(name) }
}

// goroutine returns the start of the caller's stack trace, "goroutine 7", which is all that Go offers.
func goroutine() string {
	var trace [40]byte
	name, _, _ := bytes.Cut(trace[:runtime.Stack(trace[:], false)], []byte(" ["))
	return string(name)
}
