package pathvm

import (
	"context"
	"fmt"
	"iter"
	"reflect"
	"strconv"

	"github.com/pathvm/pathvm/internal/diag"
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
	f, err := newHostFunction(name, function, &g.defaults)
	if err != nil {
		return g.defaults.publish(err, compiling, "")
	}
	g.extend([]builtin.Function{f}, nil)
	return nil
}

// RegisterProcedure adds a procedure, on the same terms as [Graph.RegisterFunction].
func (g *Graph) RegisterProcedure(p Procedure) error {
	if p.Name == "" || p.Call == nil {
		return g.defaults.publish(refuse(diag.Span{}, "a procedure needs a Name and a Call"), compiling, "")
	}
	h := hostProcedure{hostCode{"procedure " + p.Name, &g.defaults}, p.Call, fields(p.Outputs)}
	g.extend(nil, []builtin.Procedure{{Name: p.Name, Inputs: fields(p.Inputs), Outputs: h.outputs, Call: h.rows}})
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

// hostCode is what a host's functions and procedures share.
type hostCode struct {
	title    string
	settings *settings
}

func (h hostCode) arguments(env *builtin.Env, args []value.Value) (_ []any, err error) {
	out := exporter{graph: env.Graph, meter: h.settings.meter(env.Context)}
	exported := make([]any, len(args))
	for i, arg := range args {
		if exported[i], err = out.export(arg); err != nil {
			return nil, err
		}
	}
	return exported, nil
}

func (h hostCode) result(env *builtin.Env, x any) (value.Value, error) {
	in := h.settings.importer(env.Graph)
	v, err := in.value(x, 0)
	if err != nil {
		return v, about(err, diag.Span{}, "the result of "+h.title)
	}
	return v, env.Budget.Afford(v.Size())
}

// protect runs the host's code, and words its failure.
func (h hostCode) protect(env *builtin.Env, call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			wrapped, _ := cause.(error)
			err = &diag.Error{Kind: diag.Runtime, Class: diag.ProcedureError, Message: fmt.Sprintf("%s panicked: %v", h.title, cause), Cause: wrapped}
		}
	}()
	err = call()
	// A call may take any time, so counting it as a few steps would hide the clock.
	if stop := env.Budget.Check(); stop != nil {
		return stop
	}
	if err != nil {
		return &diag.Error{Kind: diag.Runtime, Class: diag.ProcedureError, Message: fmt.Sprintf("%s failed: %v", h.title, err), Cause: err}
	}
	return nil
}

type hostFunction struct {
	hostCode
	function reflect.Value
	leading  int // 1 if it takes a context
}

func newHostFunction(name string, function any, s *settings) (builtin.Function, error) {
	h := hostFunction{hostCode: hostCode{"function " + name, s}, function: reflect.ValueOf(function)}
	if name == "" || h.function.Kind() != reflect.Func || h.function.IsNil() {
		return builtin.Function{}, refuse(diag.Span{}, "expected a name and a func, not %q and %T", name, function)
	}
	t, errorType := h.function.Type(), reflect.TypeFor[error]()
	if t.NumOut() == 0 || t.NumOut() > 2 || t.Out(0) == errorType || t.NumOut() == 2 && t.Out(1) != errorType {
		return builtin.Function{}, refuse(diag.Span{}, "%s must return a value, or a value and an error", h.title)
	}
	if t.NumIn() > 0 && t.In(0) == reflect.TypeFor[context.Context]() {
		h.leading = 1
	}
	count := t.NumIn() - h.leading
	f := builtin.Function{Name: name, MinArgs: count, MaxArgs: count, Traits: builtin.Volatile | builtin.ReadsGraph, Call: h.call}
	if t.IsVariadic() {
		f.MinArgs, f.MaxArgs = count-1, builtin.Variadic
	}
	return f, nil
}

func (h hostFunction) parameter(i int) reflect.Type {
	t := h.function.Type()
	if last := t.NumIn() - 1; t.IsVariadic() && h.leading+i >= last {
		return t.In(last).Elem()
	}
	return t.In(h.leading + i)
}

func (h hostFunction) call(env *builtin.Env, args []value.Value) (value.Value, error) {
	exported, err := h.arguments(env, args)
	if err != nil {
		return value.Null, err
	}
	in := make([]reflect.Value, 0, h.leading+len(args))
	if h.leading > 0 {
		in = append(in, reflect.ValueOf(env.Context))
	}
	for i, x := range exported {
		variable := reflect.New(h.parameter(i)).Elem()
		if x == nil && !canBeNil(variable.Kind()) {
			return value.Null, nil
		}
		if err := assign(variable, x); err != nil {
			return value.Null, about(err, diag.Span{}, "argument "+strconv.Itoa(i+1)+" of "+h.title)
		}
		in = append(in, variable)
	}
	var out []reflect.Value
	err = h.protect(env, func() error {
		if out = h.function.Call(in); len(out) == 2 && !out[1].IsNil() {
			return out[1].Interface().(error)
		}
		return nil
	})
	if err != nil {
		return value.Null, err
	}
	return h.result(env, out[0].Interface())
}

type hostProcedure struct {
	hostCode
	call    func(ctx context.Context, args []any) iter.Seq2[[]any, error]
	outputs []builtin.Field
}

func (h hostProcedure) rows(env *builtin.Env, args []value.Value) iter.Seq2[[]value.Value, error] {
	return func(yield func([]value.Value, error) bool) {
		exported, err := h.arguments(env, args)
		if err != nil {
			yield(nil, err)
			return
		}
		defer enlist(env.Context)() // the machine pulls rows on a goroutine of their own
		stopped := false
		err = h.protect(env, func() error {
			rows := h.call(env.Context, exported)
			if rows == nil {
				return nil
			}
			for cells, err := range rows {
				if err != nil {
					return err
				}
				row, err := h.row(env, cells)
				if stopped = !yield(row, err) || err != nil; stopped {
					break
				}
			}
			return nil
		})
		if err != nil && !stopped {
			yield(nil, err)
		}
	}
}

func (h hostProcedure) row(env *builtin.Env, cells []any) (_ []value.Value, err error) {
	if len(cells) != len(h.outputs) {
		return nil, diag.Failf(diag.ProcedureError, "%s gave %d values for %d outputs", h.title, len(cells), len(h.outputs))
	}
	row := make([]value.Value, len(cells))
	for i, output := range h.outputs {
		if row[i], err = h.result(env, cells[i]); err != nil {
			return nil, err
		}
		switch kind := row[i].Kind(); {
		case output.Kinds.Has(kind):
		case kind == value.IntKind && output.Kinds.Has(value.FloatKind):
			row[i] = value.Float(row[i].Float())
		default:
			return nil, diag.Failf(diag.ProcedureError, "%s gave %v for %s: expected %v", h.title, kind, output.Name, typeOfKinds(output.Kinds))
		}
	}
	env.Budget.Burn(1)
	return row, env.Budget.Check()
}
