package pathvm

import (
	"context"
	"iter"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

// Result is the outcome of a statement. It holds nothing but memory, so there is nothing to
// close. One goroutine may use it at a time.
type Result struct {
	program  Program
	ctx      context.Context
	clock    timeout.Clock
	plan     *plan.Plan
	graph    store.Reader
	schema   *hosted.Schema // of a host's graph, which is opened only while the rows are read
	params   []value.Value
	columns  []string
	notation *builtin.Function
	changes  Changes
	profile  []Operator
	counts   map[ir.Op]vm.Counts // from which profile was made
	warnings diag.Warnings       // of the statements before this one
	doubts   diag.Warnings       // about the files that this one has read

	pending bool          // the statement has yet to run
	held    []value.Value // or else its rows, end to end
	taken   bool
	row     []value.Value
	turn    uint64 // tells a Row that was kept from the current one
	unpaced int64  // bytes handed out since the last look at the clock
}

// Changes counts what statements changed.
type Changes struct {
	NodesCreated      int `json:"nodes_created,omitempty"`
	NodesDeleted      int `json:"nodes_deleted,omitempty"`
	EdgesCreated      int `json:"edges_created,omitempty"`
	EdgesDeleted      int `json:"edges_deleted,omitempty"`
	PropertiesSet     int `json:"properties_set,omitempty"`
	PropertiesRemoved int `json:"properties_removed,omitempty"`
	LabelsAdded       int `json:"labels_added,omitempty"`
	LabelsRemoved     int `json:"labels_removed,omitempty"`
}

func (c *Changes) add(more Changes) {
	c.NodesCreated += more.NodesCreated
	c.NodesDeleted += more.NodesDeleted
	c.EdgesCreated += more.EdgesCreated
	c.EdgesDeleted += more.EdgesDeleted
	c.PropertiesSet += more.PropertiesSet
	c.PropertiesRemoved += more.PropertiesRemoved
	c.LabelsAdded += more.LabelsAdded
	c.LabelsRemoved += more.LabelsRemoved
}

// Columns returns the names of the columns. A statement that only writes has none, and no rows.
func (r *Result) Columns() []string { return slices.Clone(r.columns) }

// Changes returns what all the statements of the program changed.
func (r *Result) Changes() Changes { return r.changes }

// Profile returns the plan with what each operator did. It needs the option [Profile], and is
// complete when the loop over the rows has ended.
func (r *Result) Profile() []Operator { return r.profile }

// Rows gives the rows, once. An error comes last, with an empty Row. Leaving the loop stops the query.
func (r *Result) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if err := r.each(func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(Row{}, err)
		}
	}
}

func (r *Result) drain() error { return r.each(func(Row) bool { return true }) }

// each calls visit for the rows. It fails only if visit has not asked to stop.
func (r *Result) each(visit func(Row) bool) error {
	if r.taken {
		return r.program.fail(fault.Refuse(diag.Span{}, "the rows of a result can be read only once"), running)
	}
	if err := r.program.graph.branch.Usable(); err != nil {
		return r.program.fail(err, running)
	}
	r.taken = true
	defer func() { r.turn++ }()
	if r.pending {
		return r.explainLimit(r.program.fail(r.clock.Name(r.ctx, r.stream(visit)), running))
	}
	for rest := r.held; len(rest) > 0 && visit(r.advance(rest[:len(r.columns)])); {
		rest = rest[len(r.columns):]
	}
	return nil
}

func (r *Result) advance(cells []value.Value) Row {
	r.row = cells
	r.turn++
	return Row{r, r.turn}
}

// stream runs the statement. It must not recover, since a panic in visit is the host's own.
func (r *Result) stream(visit func(Row) bool) error {
	ctx := r.ctx
	if r.schema != nil || r.plan.CallsHost {
		var cancel context.CancelFunc
		ctx, cancel = r.clock.Bound(ctx)
		defer cancel()
	}
	var remote *hosted.Reader
	if r.schema != nil {
		remote = r.schema.Open(ctx, r.program.settings.limits.Memory)
		defer remote.Close()
		r.graph = remote
	}
	m := r.launch(ctx)
	defer r.finish(m)
	if remote != nil {
		remote.Meter(m.Env().Budget)
	}
	for {
		more, err := m.Next()
		if !more || err != nil {
			return err
		}
		if len(r.columns) == 0 {
			continue
		}
		if err := r.admit(m.Row()); err != nil {
			return err
		}
		if !visit(r.advance(m.Row())) {
			return nil
		}
	}
}

// admit charges a row as a whole. Cells that share one string cost the machine nothing, but
// whoever prints them pays for each. The machine has counted some already, so its meter is not used.
func (r *Result) admit(row []value.Value) error {
	var size int64
	for _, cell := range row {
		size += cell.Size()
	}
	if limit := r.program.settings.limits.Memory; limit > 0 && size > limit {
		meter := r.program.settings.converter().Meter(r.ctx)
		return fault.About(meter.Afford(size), diag.Span{}, "a row of the result")
	}
	return r.pace(size)
}

// pace looks at the clock and the context after each megabyte that is handed out, which takes no steps.
func (r *Result) pace(bytes int64) error {
	if r.unpaced += bytes; r.unpaced < 1<<20 {
		return nil
	}
	r.unpaced = 0
	return r.clock.Check(r.ctx)
}

// show makes a table of plain text the result.
func (r *Result) show(columns []string, cells []value.Value) {
	r.columns, r.held, r.pending, r.taken = columns, cells, false, false
}
