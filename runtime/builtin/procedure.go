package builtin

import (
	"iter"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/cypher"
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

// loadCSV is the one standard procedure. It reads only what package imports allows.
var loadCSV = &Procedure{
	Name:    "LOAD CSV",
	Inputs:  []Field{{"location", kinds.String}, {"format", kinds.Map}},
	Outputs: []Field{{"row", kinds.Container}, {"line", kinds.Int}},
	Call: func(env *Env, args []value.Value) iter.Seq2[[]value.Value, error] {
		return cypher.LoadCSV(env.inner(), args[0].Str(), args[1])
	},
}
