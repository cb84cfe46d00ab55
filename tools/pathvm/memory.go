package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneCollector makes the garbage collector work harder as the process nears a cap on its
// memory, of which Go knows nothing. GOMEMLIMIT overrides it.
func tuneCollector() {
	if room, capped := memoryRoom(); capped && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(room / 4 * 3) // the rest is for fragmentation, and for growth during a collection
	}
}

// releaseMemory frees what a runaway statement left, so that the next one does not grow on top of it.
func releaseMemory() {
	runtime.GC() // a pool lets go only in the second collection
	debug.FreeOSMemory()
}

// collectEagerly keeps the heap close to what is live, until restore is called. That costs little
// during a load, whose arrays hold no pointers to trace. GOGC overrides it.
func collectEagerly() (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(25)
	return func() { debug.SetGCPercent(before) }
}
