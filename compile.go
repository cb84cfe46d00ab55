package pathvm

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/vm"
)

// Program is a compiled query. It is safe to share, and stays right when the graph changes.
type Program struct {
	graph    *Graph
	settings settings
	script   *script
}

// script is a parsed text, which programs share through the cache.
type script struct {
	scriptKey
	statements []statement
}

type scriptKey struct {
	compilation
	text string
}

type statement struct {
	frontend.Statement
	latest atomic.Pointer[plan]
}

// plan is a statement compiled for one catalog and library.
type plan struct {
	env       frontend.Env
	graphSize int
	program   *ir.Program
	code      *vm.Program // nil for a command on spaces
	params    []vm.Param
	columns   []string
	notation  *builtin.Function
	writes    bool
	callsHost bool
}

// state is what the compiler knows of a graph.
type state interface {
	schema.Statistics
	Catalog() *schema.Catalog
}

// Compile parses text and checks its first statement against the graph. Any further statements
// are checked when their turn comes, since each may depend on the schema that the last one left.
// [Timeout] and [MaxMemory] apply. To have a context stop the compiler too, use [Graph.Query].
func (g *Graph) Compile(text string, options ...Option) (*Program, error) {
	p := &Program{graph: g, settings: g.defaults.with(options)}
	ctx, timer := context.Background(), p.settings.startClock()
	if err := p.parse(ctx, timer, text); err != nil {
		return nil, err
	}
	if len(p.script.statements) > 0 {
		if _, _, err := p.prepare(ctx, timer, &p.script.statements[0]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// parse sets p.script.
func (p *Program) parse(ctx context.Context, timer clock, text string) (err error) {
	if limit := p.settings.maxSize; limit > 0 && len(text) > limit {
		err = diag.Errorf(diag.Limit, diag.Span{}, "statement size limit of %d bytes exceeded: the text has %d", limit, len(text))
	} else {
		p.script, err = p.graph.data.cache.script(scriptKey{p.settings.compilation, text}, func() *budget.Budget { return p.settings.compileBudget(ctx, timer) })
	}
	return p.settings.publish(timer.name(ctx, err), compiling, text)
}

// compileBudget returns the limits of one stage of compiling. Steps are not among them, or
// the cache would change where a query stops.
func (s *settings) compileBudget(ctx context.Context, timer clock) *budget.Budget {
	b := new(budget.Budget)
	b.Start(ctx, budget.Limits{Memory: s.limits.Memory, Timeout: timer.left()})
	return b
}

func (c *cache) script(key scriptKey, meter func() *budget.Budget) (*script, error) {
	if c.capacity <= 0 || len(key.text) > longestCached {
		return parseScript(key, meter())
	}
	if s := c.get(key); s != nil {
		return s, nil
	}
	key.text = strings.Clone(key.text) // it may be a slice of a whole file
	s, err := parseScript(key, meter())
	if err == nil {
		c.put(s)
	}
	return s, err
}

func parseScript(key scriptKey, meter *budget.Budget) (_ *script, err error) {
	defer contain(&err)
	for _, name := range key.skippedPasses() {
		if !slices.Contains(Passes(), name) {
			return nil, refuse(diag.Span{}, "unknown pass %q: expected one of %s", name, strings.Join(Passes(), ", "))
		}
	}
	dialect, err := key.dialect.frontend()
	if err != nil {
		return nil, err
	}
	parsed, err := dialect.Parse(key.text, frontend.Limits{Nesting: key.maxNesting, Budget: meter})
	if err != nil {
		return nil, err
	}
	s := &script{key, make([]statement, len(parsed))}
	for i := range parsed {
		s.statements[i].Statement = parsed[i]
	}
	return s, nil
}

// prepare returns the plan of st for the graph as it is now, and where it is to run.
func (p *Program) prepare(ctx context.Context, timer clock, st *statement) (*plan, target, error) {
	on, err := p.graph.target(ctx)
	if err != nil {
		return nil, on, p.fail(err, compiling)
	}
	pl, err := p.plan(ctx, timer, st, on.state)
	if on.missing != nil && (err != nil || pl.code != nil) {
		err = on.missing
	}
	return pl, on, p.fail(timer.name(ctx, err), compiling)
}

func (p *Program) fail(err error, when phase) error {
	return p.settings.publish(err, when, p.script.text)
}

// plan returns the latest plan of st, or a new one if that does not suit the graph.
func (p *Program) plan(ctx context.Context, timer clock, st *statement, graph state) (_ *plan, err error) {
	defer contain(&err)
	env := frontend.Env{Catalog: graph.Catalog(), Library: p.graph.data.library.Load()}
	size := graph.Count(schema.Node, "") + graph.Count(schema.Edge, "")
	if pl := st.latest.Load(); pl != nil && pl.env == env && similar(pl.graphSize, size) {
		return pl, nil
	}
	env.Budget = p.settings.compileBudget(ctx, timer)
	pl, err := p.settings.compile(st, env, graph, nil)
	if err != nil {
		return nil, err
	}
	pl.graphSize = size
	st.latest.Store(pl)
	return pl, nil
}

// similar reports whether choices made for a graph of one size are likely to suit the other.
func similar(a, b int) bool { return max(a, b) <= 4*min(a, b)+64 }

// compile takes a statement through the stages after parsing. The watcher may be nil.
func (c compilation) compile(st frontend.Statement, env frontend.Env, statistics schema.Statistics, w *watcher) (*plan, error) {
	program, err := st.Lower(env)
	if err != nil {
		return nil, err
	}
	meter := env.Budget
	env.Budget = nil
	pl := describe(program, env)
	options := optimizer.Options{Catalog: env.Catalog, Library: env.Library}
	if skipped := c.skippedPasses(); skipped != nil {
		options.Skip = func(pass string) bool { return slices.Contains(skipped, pass) }
	}
	forGraph := options
	forGraph.Statistics, forGraph.Budget = statistics, meter // a plan must not keep these: they belong to one call
	if err := w.watch(program, &forGraph); err != nil || program.Space != nil {
		return pl, err
	}
	codeOptions := vm.Options{Library: env.Library, Budget: meter, Profile: c.profile || program.Mode == ir.Profile}
	if !c.noOptimize {
		optimizer.Optimize(program, forGraph)
		codeOptions.Optimize = func(deferred *ir.Program) { optimizer.Optimize(deferred, options) }
	}
	if pl.code, err = vm.Compile(program, codeOptions); err != nil {
		return nil, err
	}
	pl.params = pl.code.Params()
	return pl, nil
}

// describe starts a plan with what optimization does not change.
func describe(program *ir.Program, env frontend.Env) *plan {
	pl := &plan{env: env, program: program, writes: program.Writes(), notation: env.Library.Function(program.Notation)}
	for _, column := range program.Columns {
		pl.columns = append(pl.columns, column.Name)
	}
	if env.Library != nil {
		program.Inspect(func(n ir.Node) bool {
			switch n := n.(type) {
			case *ir.Invoke:
				pl.callsHost = true
			case *ir.Call:
				f := env.Library.Function(n.Func)
				pl.callsHost = pl.callsHost || f != nil && f.Traits&builtin.Hosted != 0
			}
			return !pl.callsHost
		})
	}
	return pl
}
