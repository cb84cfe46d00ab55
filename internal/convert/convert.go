// Package convert copies values between a host and the machine. Import takes Go values in, Export
// gives them out, Assign fits an exported value to a variable, and AppendJSON prints one.
package convert

import (
	"context"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/runtime/value"
)

// Node has the fields of the API's node.
type Node struct {
	ID         int64
	Key        any
	Labels     []string
	Properties map[string]any
}

// Edge has the fields of the API's edge.
type Edge struct {
	ID         int64
	Type       string
	From, To   any
	Properties map[string]any
}

// Path has the fields of the API's path.
type Path struct {
	Nodes []Node
	Edges []Edge
}

// Instant is the API's instant.
type Instant struct {
	Kind value.Kind
	Time time.Time
}

// Value returns i as the machine holds it.
func (i Instant) Value() value.Value { return value.Instant(i.Kind, i.Time) }

// Types makes and recognises the API's value types. They are declared in the root package,
// where a host reads about them, so this package cannot name them.
type Types interface {
	Node(Node) any
	Edge(Edge) any
	Path(Path) any
	Temporal(value.Value) any
	// Unwrap returns a Node, an Edge, a Path, an Instant or a value.Period for a value of the API's types,
	// and any other as it is.
	Unwrap(x any) any
}

// Converter converts within a host's limits.
type Converter struct {
	Types      Types
	MaxNesting int
	MaxMemory  int64 // of one conversion
}

// Meter returns the allowance for one conversion, in either direction.
func (c Converter) Meter(ctx context.Context) (b budget.Budget) {
	b.Start(ctx, budget.Limits{Memory: c.MaxMemory})
	return b
}
