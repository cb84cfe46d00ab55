package hostcode

import (
	"context"
	"reflect"
	"strconv"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

type hostFunction struct {
	hostCode
	function reflect.Value
	leading  int // 1 if it takes a context
}

// Function wraps a Go func. It has no trait but that it may read the graph.
func Function(name string, function any, c convert.Converter) (builtin.Function, error) {
	h := hostFunction{hostCode: hostCode{"function " + name, c}, function: reflect.ValueOf(function)}
	if name == "" || h.function.Kind() != reflect.Func || h.function.IsNil() {
		return builtin.Function{}, fault.Refuse(diag.Span{}, "expected a name and a func, not %q and %T", name, function)
	}
	t, errorType := h.function.Type(), reflect.TypeFor[error]()
	if t.NumOut() == 0 || t.NumOut() > 2 || t.Out(0) == errorType || t.NumOut() == 2 && t.Out(1) != errorType {
		return builtin.Function{}, fault.Refuse(diag.Span{}, "%s must return a value, or a value and an error", h.title)
	}
	if t.NumIn() > 0 && t.In(0) == reflect.TypeFor[context.Context]() {
		h.leading = 1
	}
	count := t.NumIn() - h.leading
	f := builtin.Function{Name: name, MinArgs: count, MaxArgs: count, Traits: builtin.ReadsGraph, Call: h.call}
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
		if x == nil && !convert.CanBeNil(variable.Kind()) {
			return value.Null, nil
		}
		if err := h.converter.Assign(variable, x); err != nil {
			return value.Null, fault.About(err, diag.Span{}, "argument "+strconv.Itoa(i+1)+" of "+h.title)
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
