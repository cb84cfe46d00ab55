package builtin

import (
	"context"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// Env is what a function can reach. One goroutine uses it at a time.
type Env struct {
	Context context.Context
	Graph   store.Reader // nil while constants are folded
	// Budget must Afford a result that can be much larger than the arguments before it is
	// made, and be told of long loops with Spend.
	Budget *budget.Budget
	Now    time.Time // when the statement began; zero while constants are folded
}

// inner returns env as the standard functions take it.
func (env *Env) inner() *fn.Env { return (*fn.Env)(env) }

// Property evaluates an ir.Property.
func (env *Env) Property(of value.Value, name string) (value.Value, error) {
	return env.inner().Property(of, name)
}

// Properties returns the entries of a map, or the visible properties of an element, in order of key.
// They must not be changed. Null and empty have none.
func (env *Env) Properties(of value.Value) ([]value.Entry, error) {
	return env.inner().Properties(of)
}

// HasLabel evaluates an ir.HasLabel.
func (env *Env) HasLabel(of value.Value, label string) (value.Value, error) {
	return env.inner().HasLabel(of, label)
}

// Labels returns the visible labels of a node, in a new slice.
func (env *Env) Labels(node value.Value) []string {
	return env.inner().Labels(node)
}

// Type returns the type of an edge.
func (env *Env) Type(edge value.EdgeID) string {
	return env.inner().Type(edge)
}

// Key returns the key of a node, which may be absent.
func (env *Env) Key(node value.Value) value.Value {
	return env.inner().Key(node)
}
