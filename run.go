package pathvm

import (
	"context"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/imports"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/internal/space"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

// Params are the values of a query's parameters: nil, booleans, numbers, strings, [time.Time],
// [time.Duration], json.Number, the value types of this package, and slices, string-keyed maps,
// structs and pointers of these. A struct is the map of its [Fields].
type Params = map[string]any

// Fields returns the exported fields of a struct, or of one that x points to, for use as [Params] or as properties.
//
// A field is named by its tag, as in `pathvm:"first_name"`, or else by its Go name with the first word in
// lower case: firstName, id, urlPath. The tag "-" leaves it out. The fields of an embedded struct count as the outer one's.
func Fields(x any) (map[string]any, error) {
	fields, err := defaults.converter().Fields(x)
	return fields, defaults.publish(err, running, "")
}

// Run runs the statements of the program in turn, each atomically, and returns the result of
// the last. A statement that writes has committed by then. One that only reads has taken its
// state of the graph, and runs as its rows are asked for. The exception is a source that is
// not dense: its view begins only once the rows are being read.
func (p *Program) Run(ctx context.Context, params Params, options ...Option) (*Result, error) {
	run := Program{p.graph, p.settings.with(options), p.script}
	timer := run.settings.startClock()
	if run.settings.compilation != p.script.Settings {
		if err := run.parse(ctx, timer, p.script.Text); err != nil {
			return nil, err
		}
	}
	result, _, err := run.run(ctx, timer, params)
	return result, err
}

// mostPlansKept bounds the memory of a long script, which is likely a bulk load that runs once.
const mostPlansKept = 1000

// run returns what was committed even if it fails.
func (p *Program) run(ctx context.Context, timer timeout.Clock, params Params) (*Result, Changes, error) {
	r := &Result{program: *p, ctx: ctx, clock: timer}
	for i := range p.script.Statements {
		if i > 0 {
			if err := r.drain(); err != nil {
				return nil, r.changes, err
			}
			*r = Result{program: *p, ctx: ctx, clock: timer, changes: r.changes, warnings: r.allWarnings()}
		}
		st := &p.script.Statements[i]
		err := r.start(st, params)
		if i >= mostPlansKept {
			st.Forget()
		}
		if err != nil {
			return nil, r.changes, r.explainLimit(p.fail(err, running))
		}
	}
	return r, r.changes, nil
}

// start readies r to give the rows of st.
func (r *Result) start(st *plan.Statement, params Params) (err error) {
	defer fault.Contain(&err)
	p := &r.program
	pl, on, err := p.prepare(r.ctx, r.clock, st)
	if err != nil {
		return err
	}
	if err := r.clock.Check(r.ctx); err != nil {
		return err
	}
	r.adopt(pl, on.snapshot)
	r.schema = on.hosted
	switch {
	case pl.Program.Mode == ir.Explain:
		r.showPlan()
		return nil
	case pl.Code == nil:
		return r.manageSpaces(pl.Program.Space)
	case pl.Writes:
		err = r.write(st, on.space, params)
	default:
		err = r.bind(params)
		r.pending = true
	}
	if err == nil && pl.Program.Mode == ir.Profile {
		if err = r.drain(); err == nil {
			r.showPlan()
		}
	}
	return err
}

func (r *Result) adopt(pl *plan.Plan, graph store.Reader) {
	r.plan, r.columns, r.notation, r.graph = pl, pl.Columns, pl.Notation, graph
}

// bind converts the parameters that the plan reads.
func (r *Result) bind(params Params) error {
	in := r.program.settings.converter().Importer(r.graph)
	r.params = make([]value.Value, len(r.plan.Params))
	for i, param := range r.plan.Params {
		given, ok := params[param.Name]
		if !ok {
			err := diag.Errorf(diag.Semantic, param.Span, "parameter $%s was not given", param.Name)
			return r.program.fail(err.WithClass(diag.ParameterMissing), compiling)
		}
		var err error
		if r.params[i], err = in.Import(given); err != nil {
			return fault.About(err, param.Span, "parameter $"+param.Name)
		}
	}
	return nil
}

// write runs the statement to its end, holds its rows, and commits.
func (r *Result) write(st *plan.Statement, into *space.Space, params Params) error {
	p := &r.program
	if err := p.mayWrite(r.plan.FirstWrite()); err != nil {
		return err
	}
	ctx, cancel := r.clock.Bound(r.ctx)
	defer cancel()
	var changes Changes
	err := into.Update(ctx, r.plan.CallsHost, func(ctx context.Context, tx *store.Tx) error {
		pl, err := p.plan(r.ctx, r.clock, st, tx) // the writer before may have changed the catalog
		if err != nil {
			return p.fail(r.clock.Name(r.ctx, err), compiling)
		}
		r.adopt(pl, tx)
		if err := r.bind(params); err != nil {
			return err
		}
		m := r.launch(ctx)
		defer r.finish(m)
		if err := r.hold(m); err != nil {
			return err
		}
		changes = Changes(tx.Changes())
		return m.Env().Budget.Check()
	})
	if err != nil {
		return r.clock.Name(r.ctx, err)
	}
	r.changes.add(changes)
	return nil
}

func (p *Program) mayWrite(at diag.Span) error {
	if p.settings.readOnly || p.graph.data.isHosted() {
		return p.fail(fault.Refuse(at, "the graph is read-only, and this statement writes"), compiling)
	}
	return nil
}

func (r *Result) launch(ctx context.Context) *vm.Machine {
	in := vm.Input{Graph: r.graph, Params: r.params, Limits: r.program.settings.limits, Threads: r.program.settings.threads}
	in.Limits.Timeout = r.clock.Left()
	if files := r.program.settings.importFrom; files != nil || imports.Allowed(ctx) { // as when a host's function queries
		ctx = imports.Allow(ctx, files, r.warnOfFile)
	}
	return r.plan.Code.Start(ctx, in)
}

func (r *Result) finish(m *vm.Machine) {
	if r.program.settings.compilation.Profile || r.plan.Program.Mode == ir.Profile {
		r.counts = m.Profile()
		r.profile = outline(r.plan.Program.Outline(), r.counts)
	}
	m.Close()
}

// hold keeps all the rows of m, within its memory limit.
func (r *Result) hold(m *vm.Machine) error {
	for {
		more, err := m.Next()
		if !more || err != nil {
			return err
		}
		if len(r.columns) == 0 {
			continue
		}
		var size int64
		for _, cell := range m.Row() {
			size += cell.Size() + value.Bytes // the slice may have twice the room it needs
		}
		if err := m.Env().Budget.Hold(size); err != nil {
			return err
		}
		r.held = append(r.held, m.Row()...)
	}
}
