package main

import (
	"testing"

	"github.com/pathvm/pathvm/runtime/graph/graphtest"
)

func TestSource(t *testing.T) {
	if err := graphtest.Check(t.Context(), packages); err != nil {
		t.Fatal(err)
	}
}

func Example() {
	main()
	// Output:
	// rebuild auth (400 lines)
	// rebuild server (900 lines)
}
