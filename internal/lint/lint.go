// Package lint warns of what is legal in a statement but probably not meant: a name that the graph lacks, a
// comparison that cannot be true, a pattern that cannot match. It reads the IR, and so serves every dialect.
//
// It warns only of what is certain. Where it cannot tell what a value is, it says nothing.
package lint

import (
	"strings"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// checker walks a program in the order in which it runs, and infers the types of its variables on the way.
type checker struct {
	frontend.Env
	text    string
	written written
	vars    map[*ir.Var]variable
	depth   int      // of nested blocks
	arcs    []string // the edge types that the conditions being checked can see; nil for any
	cursor  *ir.Cursor
}

type variable struct {
	valueType
	depth int // of the block that defines it
}

// Check adds to env.Warnings those of a program that was lowered from text, and is not yet optimized.
func Check(program *ir.Program, text string, env frontend.Env) {
	c := checker{Env: env, text: text, vars: map[*ir.Var]variable{}}
	c.written.collect(program.Body)
	c.program(program)
}

// program returns the types of the columns.
func (c *checker) program(p *ir.Program) []valueType {
	c.block(p.Body)
	columns := make([]valueType, len(p.Columns))
	for i, column := range p.Columns {
		columns[i] = c.expr(column.Value)
	}
	return columns
}

func (c *checker) define(v *ir.Var, t valueType) {
	if v != nil {
		c.vars[v] = variable{t, c.depth}
	}
}

func (c *checker) block(b ir.Block) {
	c.depth++
	for _, op := range b {
		c.op(op)
	}
	c.depth--
}

// inside checks what n holds.
func (c *checker) inside(n ir.Node) {
	ir.Blocks(n, func(b *ir.Block) { c.block(*b) })
	ir.Operands(n, func(e *ir.Expr) { c.expr(*e) })
}

func (c *checker) op(op ir.Op) {
	switch op := op.(type) {
	case *ir.Scan:
		c.inside(op)
		c.checkLabel(op.Span, schema.Node, op.Label)
		c.checkMissingColon(op.Node, schema.Node)
		c.define(op.Node, aNode.labelled(op.Label))
	case *ir.Filter:
		c.condition(op.Cond)
	case *ir.Let:
		c.define(op.Var, c.expr(op.Value))
	case *ir.Unwind:
		c.define(op.Var, c.expr(op.List).item())
	case *ir.Aggregate:
		for _, key := range op.Keys {
			c.define(key.Var, c.expr(key.Value))
		}
		for _, call := range op.Calls {
			c.define(call.Var, c.aggregate(call))
		}
	case *ir.Union:
		c.union(op)
	case *ir.Deferred:
		c.deferred(op)
	case *ir.Path:
		c.path(op)
	default:
		c.inside(op)
	}
}

// condition checks a filter, and learns the labels that it demands. One in an inner block says nothing of an outer variable.
func (c *checker) condition(cond ir.Expr) {
	if and, ok := cond.(*ir.And); ok {
		for _, term := range and.Terms {
			c.condition(term)
		}
		return
	}
	c.expr(cond)
	if v, label := labelTest(cond); c.vars[v].depth == c.depth {
		c.define(v, c.vars[v].labelled(label))
	}
}

func (c *checker) union(u *ir.Union) {
	for i, branch := range u.Branches {
		c.block(branch.Body)
		for j, e := range branch.Values {
			t := c.expr(e)
			if i > 0 {
				t = t.or(c.vars[u.Vars[j]].valueType)
			}
			c.define(u.Vars[j], t)
		}
	}
}

// deferred checks the program that the constant settings of a call give, with the defaults for the others.
func (c *checker) deferred(d *ir.Deferred) {
	c.inside(d)
	shape := make([]value.Value, len(d.Shape))
	for i, e := range d.Shape {
		shape[i] = literal(e)
	}
	if program, err := d.Lower(shape); err == nil {
		for i, t := range c.program(program) {
			c.define(d.Yields[i], valueType{kinds: t.kinds, items: t.items})
		}
	}
}

// literal returns the value of a constant or a list of them, and otherwise null.
func literal(e ir.Expr) value.Value {
	switch e := e.(type) {
	case *ir.Const:
		return e.Value
	case *ir.List:
		items := make([]value.Value, len(e.Items))
		for i, item := range e.Items {
			if items[i] = literal(item); items[i].IsNull() {
				return value.Null
			}
		}
		return value.List(items)
	}
	return value.Null
}

func (c *checker) path(p *ir.Path) {
	outerCursor, outerArcs := c.cursor, c.arcs
	var all []ir.Step
	for i := range p.Groups {
		all = append(all, p.Groups[i].Steps...)
	}
	c.cursor, c.arcs = p.Cursor, edgeTypes(all)
	for _, e := range []ir.Expr{p.From, p.To, p.Limit, p.Selector.Count, p.StartCost, p.Cost} {
		c.expr(e)
	}
	for i := range p.Groups {
		c.group(p, &p.Groups[i])
	}
	c.define(p.Length, valueType{kinds: kinds.Int})
	c.define(p.Path, valueType{kinds: kinds.Path})
	c.cursor, c.arcs = outerCursor, outerArcs
}

func (c *checker) group(p *ir.Path, g *ir.Group) {
	least, hasMin := ir.IntConst(g.Min)
	most, hasMax := ir.IntConst(g.Max)
	// Outside a range, to ask for 0 steps is a way to ask for the start alone.
	if hasMin && hasMax && least > most && (most > 0 || strings.Contains(p.In(c.text), "..")) {
		c.Warnings.Add(p.Span, "this pattern never matches: its lower bound, %d, is above its upper bound, %d", least, most)
	}
	for _, step := range g.Steps {
		for _, arc := range step.Arcs {
			c.checkLabel(p.Span, schema.Edge, arc.Type)
		}
		c.expr(step.Admit)
	}
	for _, e := range []ir.Expr{g.Min, g.Max, g.Emit, g.Continue} {
		c.expr(e)
	}
	edge := valueType{kinds: kinds.Edge, labels: edgeTypes(g.Steps)}
	c.checkMissingColon(g.Node, schema.Node)
	c.checkMissingColon(g.Edge, schema.Edge)
	c.checkMissingColon(g.Edges, schema.Edge)
	c.define(g.Node, aNode)
	c.define(g.Nodes, aNode.list())
	c.define(g.Edges, edge.list())
	if least < 1 { // the last edge may be of an earlier group
		edge.labels = c.arcs
	}
	c.define(g.Edge, edge)
}

// edgeTypes returns the types that the steps cross, or nil for any.
func edgeTypes(steps []ir.Step) (types []string) {
	for _, step := range steps {
		for _, arc := range step.Arcs {
			if arc.Type == "" {
				return nil
			}
			types = append(types, arc.Type)
		}
	}
	return types
}
