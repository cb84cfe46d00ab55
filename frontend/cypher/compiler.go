package cypher

import (
	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// compiler lowers one statement.
type compiler struct {
	lower.Exprs
	frame

	types        map[*ir.Var]staticType
	lowerBounds  map[syntax.Expr]bool // see noteLowerBounds
	predicates   []ir.Expr            // patterns in expressions that no condition has yet claimed
	sawGraph     bool                 // some variable may hold an element
	deleted      bool                 // and that element may be gone
	subject      *ir.Var              // of the innermost CASE that has one
	testsRepeats bool                 // it calls one of the functions in no_repeats.go
	// memgraph says that the statement has used something that only Memgraph has,
	// so that Memgraph's word holds where it and openCypher disagree.
	memgraph bool
}

// frame is the state of the block being built.
type frame struct {
	block ir.Block
	// outer holds the variables of an enclosing query that outlive every WITH.
	outer    *lower.Scope
	readOnly bool      // the block is part of an expression
	csv      csvSource // of the latest LOAD CSV whose rows these still are

	// Cypher finishes a clause for all rows before it starts the next, but the
	// machine streams. These tell when that would show, and a Barrier is needed.
	manyRows bool
	pending  access
}

// access is a set of ways to use the graph.
type access uint8

const (
	reads access = 1 << iota
	creates
	updates
	writes = creates | updates
)

func newCompiler(env frontend.Env) *compiler {
	c := &compiler{types: map[*ir.Var]staticType{}, lowerBounds: map[syntax.Expr]bool{}}
	c.Exprs = lower.Exprs{
		Library: env.Library, Budget: env.Budget, Warnings: env.Warnings, Scope: new(lower.Scope), Operators: operators, Functions: functions(),
		Class: diag.SyntaxError, // openCypher's class for nearly all that fails to compile
		Own:   c.expr, Truth: c.truth, Iterates: c.iterates,
	}
	return c
}

func (c *compiler) emit(ops ...ir.Op) { c.block = append(c.block, ops...) }

func (c *compiler) filter(cond ir.Expr) {
	if cond != nil {
		c.emit(&ir.Filter{Span: cond.Where(), Cond: cond})
	}
}

// let returns a new variable that holds e.
func (c *compiler) let(name syntax.Name, e ir.Expr) *ir.Var {
	v := &ir.Var{Span: name.Span, Name: name.Text}
	c.types[v] = c.typeOf(e)
	c.emit(&ir.Let{Span: e.Where(), Var: v, Value: e})
	return v
}

// subblock returns what build emits, as a block that runs once for each row.
func (c *compiler) subblock(build func()) ir.Block {
	enclosing := c.frame
	c.frame = frame{outer: c.outer, readOnly: c.readOnly, csv: c.csv}
	build()
	block := c.block
	c.frame = enclosing
	return block
}

// begin announces a clause that uses the graph in the given way.
func (c *compiler) begin(span diag.Span, use access) {
	if c.readOnly && use&writes != 0 {
		panic(c.Errorf(span, "a subquery in an expression cannot change the graph"))
	}
	both := c.pending | use
	if c.manyRows && c.pending != 0 && both != reads && both != creates {
		c.barrier(span)
	}
	c.pending |= use
	c.sawGraph = true
}

// evaluate announces a clause that only computes values, though perhaps from elements.
func (c *compiler) evaluate(span diag.Span) {
	if c.sawGraph {
		c.begin(span, reads)
	}
}

func (c *compiler) barrier(span diag.Span) {
	c.emit(&ir.Barrier{Span: span})
	c.pending = 0
}

// declare binds a name that must be new.
func (c *compiler) declare(name syntax.Name, t staticType) *ir.Var {
	if c.Scope.Lookup(name.Text) != nil {
		panic(c.Errorf(name.Span, "variable %s is already defined", name.Text))
	}
	v := c.Declare(name)
	c.types[v] = t
	return v
}

func truthValue(span diag.Span, b bool) ir.Expr { return &ir.Const{Span: span, Value: value.Bool(b)} }

func stringList(span diag.Span, texts []string) *ir.Const {
	items := make([]value.Value, len(texts))
	for i, text := range texts {
		items[i] = value.String(text)
	}
	return &ir.Const{Span: span, Value: value.List(items)}
}
