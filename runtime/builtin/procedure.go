package builtin

import (
	"iter"

	"github.com/pathvm/pathvm/runtime/value"
)

// Procedure is a function that gives rows.
type Procedure struct {
	Name            string
	Inputs, Outputs []Field
	// Call gives rows of len(Outputs) values. It may keep args. The machine has checked them against
	// Inputs, and turned an integer into a float where only that fits.
	Call func(env *Env, args []value.Value) iter.Seq2[[]value.Value, error]
}

// Field is an input or output of a Procedure.
type Field struct {
	Name  string
	Kinds value.Kinds
}
