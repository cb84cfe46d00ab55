package pathproc

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// The procedures that search nothing, and give a row for each item of a function's list.
var rowProcedures = []*Procedure{
	rowsOf("apoc.paths.toJsonTree", 1, kinds.Map, treeInputs...),
	rowsOf("apoc.convert.toTree", 1, kinds.Map, treeInputs...),
	rowsOf("apoc.coll.partition", 2, kinds.List, field("coll", kinds.List), field("batchSize", kinds.Int)),
	rowsOf("apoc.coll.pairWithOffset", 2, kinds.List, field("coll", kinds.List), field("offset", kinds.Int)),
	rowsOf("apoc.coll.split", 2, kinds.List, field("coll", kinds.List), field("value", kinds.Any)),
	rowsOf("apoc.coll.zipToRows", 2, kinds.List, field("list1", kinds.List), field("list2", kinds.List)),
}

var treeInputs = []builtin.Field{field("paths", kinds.List), field("lowerCaseRels", kinds.Bool), field("filters", kinds.Map)}

// rowsOf returns the procedure that unwinds the library's function of the same name.
func rowsOf(name string, minArgs int, output value.Kinds, inputs ...builtin.Field) *Procedure {
	return &Procedure{
		Name: name, MinArgs: minArgs, Inputs: inputs, Outputs: []builtin.Field{field("value", output)},
		build: func(c *call) {
			args := make([]ir.Expr, len(inputs))
			for i, input := range inputs {
				args[i] = c.operand(input.Name)
			}
			c.block = append(c.block, &ir.Unwind{Span: c.span, Var: c.yield(0), List: c.apply(name, args...)})
		},
	}
}
