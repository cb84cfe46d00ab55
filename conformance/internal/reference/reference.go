// Package reference evaluates the IR of a read-only query in the most direct way there is, so that
// tests can judge the optimizer and the machine by it. It lists every path, and is only fit for tiny graphs.
// Where the IR allows several answers it gives one of them.
package reference

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Run returns the rows of a program. It evaluates all that it may, so it fails wherever a right plan could.
// It also fails after maxWalks walks, so that the rare query with millions of paths does not hold up a test.
func Run(p *ir.Program, graph store.Reader, params map[string]value.Value, maxWalks int) (rows [][]value.Value, err error) {
	defer func() {
		if caught := recover(); caught != nil {
			failed, ok := caught.(failure)
			if !ok {
				panic(caught)
			}
			rows, err = nil, failed.error
		}
	}()
	e := evaluator{env: &builtin.Env{Graph: graph, Budget: new(budget.Budget)}, params: params, walksLeft: maxWalks}
	for _, r := range e.block(p.Body, row{}) {
		cells := make([]value.Value, len(p.Columns))
		for i, c := range p.Columns {
			cells[i] = e.eval(c.Value, r)
		}
		rows = append(rows, cells)
	}
	return rows, nil
}

type evaluator struct {
	env       *builtin.Env
	library   *builtin.Library
	params    map[string]value.Value
	walksLeft int
}

type failure struct{ error }

func must[T any](result T, err error) T {
	if err != nil {
		panic(failure{err})
	}
	return result
}

func failf(format string, args ...any) { panic(failure{fmt.Errorf(format, args...)}) }

// row binds variables, and the cursors of the patterns being matched. A variable that is missing is null.
type row struct {
	vars  map[*ir.Var]value.Value
	walks map[*ir.Cursor]*walk
}

func (r row) with(v *ir.Var, x value.Value) row {
	vars := map[*ir.Var]value.Value{}
	maps.Copy(vars, r.vars)
	vars[v] = x
	return row{vars, r.walks}
}

func (e *evaluator) block(b ir.Block, outer row) []row {
	rows := []row{outer}
	for _, op := range b {
		switch op := op.(type) {
		case *ir.Aggregate:
			rows = e.aggregate(op, rows, outer)
		case *ir.Distinct:
			groups := e.groups(op.Keys, rows)
			rows = nil
			for _, group := range groups {
				rows = append(rows, group[0])
			}
		case *ir.Sort:
			slices.SortStableFunc(rows, func(a, b row) int { return e.order(op.Keys, a, b) })
		case *ir.Limit:
			rows = rows[min(len(rows), e.count(op.Skip, outer, 0)):]
			rows = rows[:min(len(rows), e.count(op.Count, outer, len(rows)))]
		case *ir.Barrier:
		default:
			var next []row
			for _, r := range rows {
				next = append(next, e.extend(op, r)...)
			}
			rows = next
		}
	}
	return rows
}

func (e *evaluator) count(n ir.Expr, r row, otherwise int) int {
	if v := e.eval(n, r); !v.IsNull() {
		return int(v.Int())
	}
	return otherwise
}

func (e *evaluator) extend(op ir.Op, r row) (rows []row) {
	switch op := op.(type) {
	case *ir.Scan:
		return e.scan(op, r)
	case *ir.Filter:
		if e.passes(op.Cond, r) {
			rows = append(rows, r)
		}
	case *ir.Let:
		rows = append(rows, r.with(op.Var, e.eval(op.Value, r)))
	case *ir.Unwind:
		for _, item := range items(e.eval(op.List, r)) {
			rows = append(rows, r.with(op.Var, item))
		}
	case *ir.Apply:
		return e.block(op.Body, r)
	case *ir.Optional:
		if rows = e.block(op.Body, r); len(rows) == 0 {
			return e.block(op.Else, r)
		}
	case *ir.Union:
		for _, branch := range op.Branches {
			for _, inner := range e.block(branch.Body, r) {
				result := r
				for i, v := range op.Vars {
					result = result.with(v, e.eval(branch.Values[i], inner))
				}
				rows = append(rows, result)
			}
		}
	case *ir.Path:
		return e.paths(op, r)
	default:
		panic(fmt.Sprintf("reference: no rule for %T", op))
	}
	return rows
}

// items treats an unknown as an empty list, and any other value that is no list as a list of one.
func items(v value.Value) []value.Value {
	if v.Kind() == value.ListKind || v.IsUnknown() {
		return v.List()
	}
	return []value.Value{v}
}

func (e *evaluator) scan(op *ir.Scan, r row) (rows []row) {
	var looked ir.Expr = &ir.Property{Of: op.Node, Name: op.Property}
	if function := [...]string{ir.ByKey: ir.FuncKey, ir.ByKeyText: ir.FuncKeyText, ir.ByID: ir.FuncID, ir.ByProperty: ""}[op.By]; function != "" {
		looked = &ir.Call{Func: function, Args: []ir.Expr{op.Node}}
	}
	for id := range value.NodeID(e.env.Graph.NodeLimit()) {
		if !e.env.Graph.HasNode(id) {
			continue
		}
		candidate := r.with(op.Node, value.Node(id))
		if (op.Label == "" || e.passes(&ir.HasLabel{Of: op.Node, Label: op.Label}, candidate)) &&
			(op.By == ir.AllNodes || e.passes(&ir.Compare{Left: looked, Right: op.Value}, candidate)) {
			rows = append(rows, candidate)
		}
	}
	return rows
}

func (e *evaluator) groups(keys []ir.Expr, rows []row) (groups [][]row) {
	var seen []value.Value
	for _, r := range rows {
		key := value.List(e.evalAll(keys, r))
		at := slices.IndexFunc(seen, key.Equal)
		if at < 0 {
			at, seen, groups = len(seen), append(seen, key), append(groups, nil)
		}
		groups[at] = append(groups[at], r)
	}
	return groups
}

func (e *evaluator) aggregate(op *ir.Aggregate, input []row, outer row) (rows []row) {
	var keys []ir.Expr
	for _, key := range op.Keys {
		keys = append(keys, key.Value)
	}
	groups := [][]row{input}
	if len(keys) > 0 {
		groups = e.groups(keys, input)
	}
	for _, group := range groups {
		result := outer
		for _, key := range op.Keys {
			result = result.with(key.Var, e.eval(key.Value, group[0]))
		}
		for _, call := range op.Calls {
			result = result.with(call.Var, e.accumulate(call, group))
		}
		rows = append(rows, result)
	}
	return rows
}

func (e *evaluator) accumulate(call ir.AggregateCall, group []row) value.Value {
	var inputs [][]value.Value
	for _, r := range group {
		args := e.evalAll(call.Args, r)
		repeats := func(earlier []value.Value) bool { return value.Equivalent(earlier[0], args[0]) }
		if len(args) == 0 || !args[0].IsUnknown() && (!call.Distinct || !slices.ContainsFunc(inputs, repeats)) {
			inputs = append(inputs, args)
		}
	}
	aggregate := e.library.Aggregate(call.Func)
	if aggregate.Fold == builtin.FoldCount {
		return value.Int(int64(len(inputs)))
	}
	accumulator := aggregate.New()
	for _, args := range inputs {
		must(0, accumulator.Add(e.env, args))
	}
	return must(accumulator.Result(e.env))
}

func (e *evaluator) order(keys []ir.SortKey, a, b row) int {
	for _, key := range keys {
		x, y := e.eval(key.Value, a), e.eval(key.Value, b)
		order := value.Compare(x, y)
		if key.Descending && (!key.NullsLast || x.IsNull() == y.IsNull()) {
			order = -order
		}
		if order != 0 {
			return order
		}
	}
	return 0
}
