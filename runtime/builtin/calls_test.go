package builtin

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// A calculator evaluates calls of the library written in Go's syntax. list(...) and dict(key, value, ...)
// make containers, an aggregate takes a list, and a name that is a keyword of Go starts with _.
type calculator struct {
	t     *testing.T
	env   *Env
	names map[string]value.Value
}

// newCalculator has the graph (ann:Person {age: 41})-[owns:OWNS {since: 2020}]->(van:Car:Old)<-[rents:RENTS]-(bob),
// and a deleted node, gone.
func newCalculator(t *testing.T, limits budget.Limits) *calculator {
	t.Helper()
	tx, err := store.New().Begin(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(tx.Rollback)
	c := &calculator{t, &Env{Graph: tx, Budget: new(budget.Budget), Now: time.Date(2031, 1, 5, 23, 30, 0, 0, time.UTC)}, map[string]value.Value{
		"null": value.Null, "empty": value.Empty, "true": value.True, "false": value.False, "NaN": value.Float(math.NaN()),
		"maxInt": value.Int(math.MaxInt64), "minInt": value.Int(math.MinInt64), "absent": value.AbsentNode(value.Int(9)),
	}}
	c.env.Budget.Start(t.Context(), limits)
	symbol := tx.Symbols().Intern
	node := func(name string, labels []store.Symbol, properties ...store.Property) value.NodeID {
		id, err := tx.CreateNode(value.String(name), labels, properties)
		if err != nil {
			t.Fatal(err)
		}
		c.names[name] = value.Node(id)
		return id
	}
	edge := func(name string, source, target value.NodeID, properties ...store.Property) {
		id, err := tx.CreateEdge(source, symbol(strings.ToUpper(name)), target, properties)
		if err != nil {
			t.Fatal(err)
		}
		c.names[name] = value.Edge(id)
	}
	ann := node("ann", []store.Symbol{symbol("Person")}, store.Property{Name: symbol("age"), Value: value.Int(41)})
	van := node("van", []store.Symbol{symbol("Car"), symbol("Old")})
	edge("owns", ann, van, store.Property{Name: symbol("since"), Value: value.Int(2020)})
	edge("rents", node("bob", nil), van)
	tx.DeleteNode(node("gone", nil), true)
	c.names["masked"] = c.names["ann"].Through(&value.View{HideLabels: true})
	return c
}

func (c *calculator) evaluate(text string) (value.Value, error) {
	e, err := parser.ParseExpr(text)
	if err != nil {
		c.t.Fatalf("%s: %v", text, err)
	}
	return c.expression(e)
}

func (c *calculator) expression(e ast.Expr) (value.Value, error) {
	switch e := e.(type) {
	case *ast.Ident:
		v, known := c.names[e.Name]
		if !known {
			c.t.Fatalf("unknown name %s", e.Name)
		}
		return v, nil
	case *ast.SelectorExpr:
		of, err := c.expression(e.X)
		if err != nil {
			return of, err
		}
		return c.env.Property(of, e.Sel.Name)
	case *ast.CallExpr:
		args := make([]value.Value, len(e.Args))
		for i, arg := range e.Args {
			var err error
			if args[i], err = c.expression(arg); err != nil {
				return value.Null, err
			}
		}
		return c.call(strings.ReplaceAll(types.ExprString(e.Fun), "_", ""), args)
	}
	if literal, ok := e.(*ast.BasicLit); ok && literal.Kind == token.STRING {
		text, err := strconv.Unquote(literal.Value)
		return value.String(text), err
	}
	if i, err := strconv.ParseInt(types.ExprString(e), 10, 64); err == nil {
		return value.Int(i), nil
	}
	f, err := strconv.ParseFloat(types.ExprString(e), 64)
	return value.Float(f), err
}

func (c *calculator) call(name string, args []value.Value) (value.Value, error) {
	switch f, aggregate := functions[name], aggregates[name]; {
	case name == "list":
		return value.List(args), nil
	case name == "dict":
		var entries []value.Entry
		for ; len(args) > 0; args = args[2:] {
			entries = append(entries, value.Entry{Key: args[0].Str(), Value: args[1]})
		}
		return value.Map(entries), nil
	case aggregate != nil:
		accumulator := aggregate.New()
		for _, item := range args[0].List() {
			if err := accumulator.Add(c.env, append([]value.Value{item}, args[1:]...)); err != nil {
				return value.Null, err
			}
		}
		return accumulator.Result(c.env)
	case f == nil || len(args) < f.MinArgs || f.MaxArgs != Variadic && len(args) > f.MaxArgs:
		c.t.Fatalf("no function %s/%d", name, len(args))
		return value.Null, nil
	default:
		return f.Apply(c.env, args)
	}
}

// checkCalls reads lines of the form `call => result`. A result is in Cypher's notation, or is the class of an error.
func checkCalls(t *testing.T, table string) {
	t.Helper()
	c := newCalculator(t, budget.Limits{})
	for line := range strings.Lines(strings.TrimSpace(table)) {
		text, want, _ := strings.Cut(strings.TrimSpace(line), " => ")
		v, err := c.evaluate(text)
		if err == nil {
			v, err = c.call("cypherNotation", []value.Value{v})
		}
		got := v.Str()
		if failure := new(diag.Error); errors.As(err, &failure) {
			got = string(failure.Class)
		}
		if got != want {
			t.Errorf("%s = %s, want %s (error: %v)", text, got, want, err)
		}
	}
}
