package cypher

import (
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/cypher/internal/pathproc"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// magePrefix starts the names of the procedures that are Memgraph's.
const magePrefix = "path."

// awaitIndexes returns at once, since no index is ever behind. Exported scripts call it.
const awaitIndexes = "db.awaitIndexes"

// callProcedure lowers CALL, and returns what it yields. A call that is the
// whole statement may leave out its arguments and its YIELD.
func (c *compiler) callProcedure(call *procedureCall, standalone bool) (columns []ir.Column) {
	c.begin(call.Span, reads)
	c.manyRows = true
	name := qualify(call.Name)
	hosted, walk := c.Library.Procedure(name.Text), pathproc.Lookup(name.Text)
	var body ir.Block
	switch {
	case hosted != nil:
		invoke := &ir.Invoke{Span: call.Span, Procedure: hosted.Name, Args: c.arguments(call, hosted.Inputs, standalone)}
		c.CheckArity(name, len(invoke.Args), len(hosted.Inputs), len(hosted.Inputs))
		invoke.Yields, columns = c.yields(call, hosted.Outputs, standalone)
		body = ir.Block{invoke}
	case walk != nil:
		c.memgraph = c.memgraph || strings.HasPrefix(walk.Name, magePrefix)
		args := c.arguments(call, walk.Inputs, standalone)
		var yields []*ir.Var
		yields, columns = c.yields(call, walk.Outputs, standalone)
		isNode := func(e ir.Expr) bool { return c.kindsOf(e) == kinds.Node }
		var err error
		if body, err = walk.Lower(call.Span, args, yields, isNode, c.Warnings); err != nil {
			panic(diag.Locate(err, diag.Semantic, call.Span))
		}
	case inventories[name.Text].column != "":
		c.CheckArity(name, len(call.Args), 0, 0)
		var yields []*ir.Var
		nameListing := inventories[name.Text]
		yields, columns = c.yields(call, []builtin.Field{{Name: nameListing.column, Kinds: kinds.String}}, standalone)
		body = ir.Block{nameListing.lower(call.Span, yields[0])}
	case name.Text == awaitIndexes:
		c.CheckArity(name, len(c.Each(call.Args)), 0, 1)
		c.yields(call, nil, standalone)
	default:
		hint := diag.DidYouMean(name.Text, slices.Values(append(procedureNames(), c.Library.Procedures()...)))
		panic(c.Errorf(name.Span, "unknown procedure %s%s", name.Text, hint).WithClass(diag.ProcedureError))
	}
	if cond := c.Condition(call.Filter); cond != nil {
		body = append(body, &ir.Filter{Span: cond.Where(), Cond: cond})
	}
	if call.Optional {
		body = ir.Block{&ir.Optional{Span: call.Span, Body: body}}
	}
	c.emit(body...)
	return columns
}

func (c *compiler) arguments(call *procedureCall, inputs []builtin.Field, standalone bool) []ir.Expr {
	args := c.Each(call.Args)
	for i, input := range inputs {
		switch {
		case !call.Parentheses && standalone:
			args = append(args, &ir.Param{Span: call.Span, Name: input.Name})
		case !call.Parentheses:
			panic(c.Errorf(call.Span, "inside a query, a procedure takes its arguments in parentheses"))
		case i < len(args) && input.Kinds&^kinds.Null != 0:
			set := input.Kinds
			if set.Has(value.FloatKind) {
				set |= kinds.Int
			}
			c.expect(args[i], call.Args[i].Where(), set, "the argument "+input.Name)
		}
	}
	return args
}

// yields declares the variables of a call, and returns them by output and as listed.
func (c *compiler) yields(call *procedureCall, outputs []builtin.Field, standalone bool) (vars []*ir.Var, columns []ir.Column) {
	names, items := make([]string, len(outputs)), call.Yields
	for i, output := range outputs {
		names[i] = output.Name
		if call.Yields == nil {
			items = append(items, yieldItem{Column: syntax.Name{Span: call.Span, Text: output.Name}})
		}
	}
	if call.Yields == nil && len(outputs) > 0 && !standalone && (!call.YieldAll || !c.memgraph) {
		panic(c.Errorf(call.Span, "inside a query, a call must name its results: expected YIELD %s", names[0]))
	}
	vars = make([]*ir.Var, len(outputs))
	for _, item := range items {
		name := item.Column
		at := slices.Index(names, name.Text)
		if at < 0 {
			panic(c.Errorf(name.Span, "the procedure does not yield %s, only %v", name.Text, names))
		}
		if item.Alias != nil {
			name = syntax.Name(*item.Alias)
		}
		if v := c.declare(name, staticType{kinds: outputs[at].Kinds &^ kinds.Null}); vars[at] == nil {
			vars[at] = v
		}
		c.Scope.Bind(name.Text, vars[at])
		columns = append(columns, ir.Column{Name: name.Text, Value: vars[at]})
	}
	return vars, columns
}

func procedureNames() []string {
	return slices.Concat(pathproc.Names(), slices.Sorted(maps.Keys(inventories)), []string{awaitIndexes})
}
