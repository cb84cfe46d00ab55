package plan

import (
	"slices"
	"sync/atomic"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/lint"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/vm"
)

// Statement is one statement of a Script.
type Statement struct {
	frontend.Statement
	source *Source
	latest atomic.Pointer[Plan]
}

// Plan is a statement compiled for one catalog and library.
type Plan struct {
	Program   *ir.Program
	Code      *vm.Program // nil for a command on spaces
	Params    []vm.Param
	Columns   []string
	Notation  *builtin.Function
	Writes    bool
	CallsHost bool
	Warnings  diag.Warnings

	env       frontend.Env
	graphSize int
}

// State is what the compiler knows of a graph.
type State interface {
	schema.Statistics
	Catalog() *schema.Catalog
}

// Plan returns the latest plan of st, or a new one if that does not suit the graph. It asks for a
// meter only if it has to compile.
func (st *Statement) Plan(graph State, library *builtin.Library, meter func() *budget.Budget) (_ *Plan, err error) {
	defer fault.Contain(&err)
	env := frontend.Env{Catalog: graph.Catalog(), Library: library}
	size := graph.Count(schema.Node, "") + graph.Count(schema.Edge, "")
	if pl := st.latest.Load(); pl != nil && pl.env == env && similar(pl.graphSize, size) {
		return pl, nil
	}
	env.Budget = meter()
	pl, err := st.Compile(env, graph, nil)
	if err != nil {
		return nil, err
	}
	pl.graphSize = size
	st.latest.Store(pl)
	return pl, nil
}

// Forget lets go of the latest plan.
func (st *Statement) Forget() { st.latest.Store(nil) }

// similar reports whether choices made for a graph of one size are likely to suit the other.
func similar(a, b int) bool { return max(a, b) <= 4*min(a, b)+64 }

// A Watcher sees the IR as it was lowered, and may ask the optimizer to report what it does.
type Watcher func(*ir.Program, *optimizer.Options) error

// Compile takes the statement through the stages after parsing. The watcher may be nil.
func (st *Statement) Compile(env frontend.Env, statistics schema.Statistics, watch Watcher) (*Plan, error) {
	var warnings diag.Warnings
	env.Warnings = &warnings
	program, err := st.Lower(env)
	if err != nil {
		return nil, err
	}
	meter := env.Budget
	lint.Check(program, st.source.Text, env)
	env.Budget, env.Warnings = nil, nil
	pl := describe(program, env)
	options := optimizer.Options{Catalog: env.Catalog, Library: env.Library}
	if skipped := st.source.Skipped.names(); skipped != nil {
		options.Skip = func(pass string) bool { return slices.Contains(skipped, pass) }
	}
	forGraph := options
	forGraph.Statistics, forGraph.Budget = statistics, meter // a plan must not keep these: they belong to one call
	forGraph.Estimate = watch != nil || st.source.Profile || program.Mode != ir.Execute
	if watch != nil {
		err = watch(program, &forGraph)
	}
	if err != nil || program.Space != nil {
		return pl, err
	}
	codeOptions := vm.Options{Library: env.Library, Budget: meter, Profile: st.source.Profile || program.Mode == ir.Profile}
	if !st.source.NoOptimize {
		optimizer.Optimize(program, forGraph)
		lint.CheckPlan(program, &warnings)
		codeOptions.Optimize = func(deferred *ir.Program) { optimizer.Optimize(deferred, options) }
	}
	pl.Warnings = warnings.Placed(st.source.Text)
	if pl.Code, err = vm.Compile(program, codeOptions); err != nil {
		return nil, err
	}
	pl.Params = pl.Code.Params()
	return pl, nil
}

// describe starts a plan with what optimization does not change.
func describe(program *ir.Program, env frontend.Env) *Plan {
	pl := &Plan{env: env, Program: program, Writes: program.Writes(), Notation: env.Library.Function(program.Notation)}
	for _, column := range program.Columns {
		pl.Columns = append(pl.Columns, column.Name)
	}
	if env.Library != nil {
		program.Inspect(func(n ir.Node) bool {
			switch n := n.(type) {
			case *ir.Invoke:
				pl.CallsHost = true
			case *ir.Call:
				f := env.Library.Function(n.Func)
				pl.CallsHost = pl.CallsHost || f != nil && f.Traits&builtin.Hosted != 0
			}
			return !pl.CallsHost
		})
	}
	return pl
}

// FirstWrite returns where the statement first writes.
func (pl *Plan) FirstWrite() (at diag.Span) {
	pl.Program.Inspect(func(n ir.Node) bool {
		if !at.Known() && ir.IsWrite(n) {
			at = n.Where()
		}
		return !at.Known()
	})
	return at
}
