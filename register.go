package pathvm

import (
	"context"
	"iter"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/hostcode"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Procedure is a host's function that gives rows, for Cypher's CALL.
type Procedure struct {
	Name            string
	Inputs, Outputs []Field
	// Call gets an argument for each input, as [Row.Values] gives them, and gives rows with
	// a value for each output, as [Params] takes them.
	Call func(ctx context.Context, args []any) iter.Seq2[[]any, error]
}

// RegisterFunction makes a Go function known to every dialect, in any letter case. It replaces
// any function of that name.
//
// The function may take a context first, and must return a value, or a value and an error. Its
// arguments are converted as [Row.Scan] does, and its result as [Params] are. If a parameter
// cannot hold a null that it is given, the result is null without a call. An error or a panic
// becomes the query's error.
//
// It may be called from several goroutines at once. It may query the graph. It may also write to
// it, unless the statement that calls it is writing, in which case it gets an error.
func (g *Graph) RegisterFunction(name string, function any) error {
	return g.register(name, function, builtin.Volatile)
}

// RegisterPureFunction is [Graph.RegisterFunction] for a function whose result depends only on its
// arguments, and that has no effect. The optimizer may then call it more or less often than the query
// says, and in another order, so that a condition or a cost that uses it does not force every path to be listed.
func (g *Graph) RegisterPureFunction(name string, function any) error {
	return g.register(name, function, 0)
}

func (g *Graph) register(name string, function any, traits builtin.Traits) error {
	f, err := hostcode.Function(name, function, g.defaults.converter())
	if err != nil {
		return g.defaults.publish(err, compiling, "")
	}
	f.Traits |= traits
	g.extend([]builtin.Function{f}, nil)
	return nil
}

// RegisterProcedure adds a procedure, on the same terms as [Graph.RegisterFunction].
func (g *Graph) RegisterProcedure(p Procedure) error {
	if p.Name == "" || p.Call == nil {
		return g.defaults.publish(fault.Refuse(diag.Span{}, "a procedure needs a Name and a Call"), compiling, "")
	}
	declared := builtin.Procedure{Name: p.Name, Inputs: fields(p.Inputs), Outputs: fields(p.Outputs)}
	describe := func(set value.Kinds) string { return typeOfKinds(set).String() }
	g.extend(nil, []builtin.Procedure{hostcode.Procedure(declared, p.Call, g.defaults.converter(), describe)})
	return nil
}

func (g *Graph) extend(functions []builtin.Function, procedures []builtin.Procedure) {
	for library := &g.data.library; ; {
		if old := library.Load(); library.CompareAndSwap(old, old.With(functions, procedures)) {
			return
		}
	}
}

// fields takes a missing type for any.
func fields(list []Field) []builtin.Field {
	converted := make([]builtin.Field, len(list))
	for i, f := range list {
		if f.Type == 0 {
			f.Type = TypeAny
		}
		converted[i] = builtin.Field{Name: f.Name, Kinds: f.Type.kinds()}
	}
	return converted
}
