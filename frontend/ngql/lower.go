package ngql

import (
	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// lowerer translates one statement.
type lowerer struct {
	lower.Exprs
	catalog   *schema.Catalog
	env       clauseEnv
	variables map[string]*variable
	types     map[ir.Expr]staticType
	folding   *builtin.Env // made on first use
	matching  bool         // in a statement with MATCH, where v.name is a tag and a list is a condition
	wrote     bool         // so the catalog may no longer describe the data
}

// clauseEnv is what the expressions of the current clause can refer to.
type clauseEnv struct {
	clause string            // for messages
	input  *table            // nil where no column may be read
	joined map[string]*table // the inputs of a join, by name
	// contextWord gives the value of $$, EDGE and the like, or nil where it has none.
	contextWord func(word string) ir.Expr
	// labelled lowers label.property, and bare a name that is no variable. Either may be nil.
	labelled func(label, property syntax.Name) ir.Expr
	bare     func(name syntax.Name) ir.Expr
	// nearIsLabelled makes $^.tag.property mean tag.property.
	nearIsLabelled bool
}

func newLowerer(env frontend.Env) *lowerer {
	l := &lowerer{catalog: env.Catalog, types: map[ir.Expr]staticType{}}
	l.Exprs = lower.Exprs{
		Library: env.Library, Budget: env.Budget, Warnings: env.Warnings, Scope: new(lower.Scope), Operators: operators, Functions: functions,
		Own: l.expression, Truth: l.asCondition, Iterates: l.iterates,
	}
	return l
}

// newVar returns a variable that holds values of the given kinds.
func (l *lowerer) newVar(span diag.Span, name string, kinds value.Kinds) *ir.Var {
	v := &ir.Var{Span: span, Name: name}
	l.types[v] = staticType{kinds: kinds}
	return v
}

// let adds a variable for e to the rows of t.
func (l *lowerer) let(t *table, name string, e ir.Expr) *ir.Var {
	v := &ir.Var{Span: e.Where(), Name: name}
	l.types[v] = l.typeOf(e)
	t.add(&ir.Let{Span: v.Span, Var: v, Value: e})
	return v
}

// unwind gives t a row for each item of list.
func (l *lowerer) unwind(t *table, name string, list ir.Expr) *ir.Var {
	v := &ir.Var{Span: list.Where(), Name: name}
	l.types[v] = l.typeOf(list).item()
	t.add(&ir.Unwind{Span: v.Span, Var: v, List: list})
	return v
}

func constant(span diag.Span, v value.Value) *ir.Const { return &ir.Const{Span: span, Value: v} }

func integer(span diag.Span, n int64) *ir.Const { return constant(span, value.Int(n)) }

// call applies a function of the library at the position of its first argument.
func call(function string, args ...ir.Expr) ir.Expr {
	return lower.Call(args[0].Where(), function, args...)
}

func list(span diag.Span, items ...ir.Expr) ir.Expr { return &ir.List{Span: span, Items: items} }

func nth(row *ir.Var, i int) ir.Expr { return call(ir.FuncIndex, row, integer(row.Span, int64(i))) }

func choose(cond, then, otherwise ir.Expr) ir.Expr {
	return &ir.Case{Span: cond.Where(), Arms: []ir.Arm{{When: cond, Then: then}}, Else: otherwise}
}

func compare(left ir.Expr, op ir.Relation, right ir.Expr) ir.Expr {
	return &ir.Compare{Span: left.Where(), Op: op, Left: left, Right: right}
}

func not(cond ir.Expr) ir.Expr { return lower.Not(cond.Where(), cond) }

func isNull(e ir.Expr) ir.Expr { return lower.IsNull(e.Where(), e) }

func hasLabel(element ir.Expr, label string) ir.Expr {
	return &ir.HasLabel{Span: element.Where(), Of: element, Label: label}
}

func aggregateCall(result *ir.Var, function string, args ...ir.Expr) ir.AggregateCall {
	return ir.AggregateCall{Span: result.Span, Var: result, Func: function, Args: args}
}

func write(span diag.Span, action ir.Action, args ...ir.Expr) *ir.Write {
	return &ir.Write{Span: span, Action: action, Args: args}
}
