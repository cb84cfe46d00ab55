package pathvm

import (
	"context"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/internal/timeout"
)

// Program is a compiled query. It is safe to share, and stays right when the graph changes.
type Program struct {
	graph    *Graph
	settings settings
	script   *plan.Script
}

// Compile parses text and checks its first statement against the graph. Any further statements
// are checked when their turn comes, since each may depend on the schema that the last one left.
// [Timeout] and [MaxMemory] apply.
func (g *Graph) Compile(text string, options ...Option) (*Program, error) {
	return g.CompileContext(context.Background(), text, options...)
}

// CompileContext is [Graph.Compile] that stops when ctx ends. The program does not keep ctx.
func (g *Graph) CompileContext(ctx context.Context, text string, options ...Option) (*Program, error) {
	p := &Program{graph: g, settings: g.defaults.with(options)}
	timer := p.settings.startClock()
	if err := p.parse(ctx, timer, text); err != nil {
		return nil, err
	}
	if len(p.script.Statements) > 0 {
		if _, _, err := p.prepare(ctx, timer, &p.script.Statements[0]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// parse sets p.script.
func (p *Program) parse(ctx context.Context, timer timeout.Clock, text string) (err error) {
	if limit := p.settings.maxSize; limit > 0 && len(text) > limit {
		err = diag.Errorf(diag.Limit, diag.Span{}, "statement size limit of %d bytes exceeded: the text has %d", limit, len(text))
	} else {
		source := plan.Source{Settings: p.settings.compilation, Text: text}
		p.script, err = p.graph.data.cache.Parse(source, func() *budget.Budget { return p.settings.compileBudget(ctx, timer) })
	}
	return p.settings.publish(timer.Name(ctx, err), compiling, text)
}

// compileBudget returns the limits of one stage of compiling. Steps are not among them, or
// the cache would change where a query stops.
func (s *settings) compileBudget(ctx context.Context, timer timeout.Clock) *budget.Budget {
	b := new(budget.Budget)
	b.Start(ctx, budget.Limits{Memory: s.limits.Memory, Timeout: timer.Left()})
	return b
}

// prepare returns the plan of st for the graph as it is now, and where it is to run.
func (p *Program) prepare(ctx context.Context, timer timeout.Clock, st *plan.Statement) (*plan.Plan, target, error) {
	on, err := p.graph.target(ctx)
	if err != nil {
		return nil, on, p.fail(err, compiling)
	}
	pl, err := p.plan(ctx, timer, st, on.state)
	if on.missing != nil && (err != nil || pl.Code != nil) {
		err = on.missing
	}
	return pl, on, p.fail(timer.Name(ctx, err), compiling)
}

func (p *Program) fail(err error, when phase) error {
	return p.settings.publish(err, when, p.script.Text)
}

// plan returns the latest plan of st, or a new one if that does not suit the graph.
func (p *Program) plan(ctx context.Context, timer timeout.Clock, st *plan.Statement, graph plan.State) (*plan.Plan, error) {
	data := p.graph.data
	return st.Plan(graph, data.library.Load(), func() *budget.Budget {
		data.cache.KeepOnly(append(data.spaces.Catalogs(), graph.Catalog()))
		return p.settings.compileBudget(ctx, timer)
	})
}
