// Package hostcode makes functions and procedures of the library out of a host's Go code.
package hostcode

import (
	"fmt"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// hostCode is what a host's functions and procedures share.
type hostCode struct {
	title     string
	converter convert.Converter
}

func (h hostCode) arguments(env *builtin.Env, args []value.Value) (_ []any, err error) {
	out := h.converter.Exporter(env.Context, env.Graph)
	exported := make([]any, len(args))
	for i, arg := range args {
		if exported[i], err = out.Export(arg); err != nil {
			return nil, err
		}
	}
	return exported, nil
}

func (h hostCode) result(env *builtin.Env, x any) (value.Value, error) {
	in := h.converter.Importer(env.Graph)
	v, err := in.Import(x)
	if err != nil {
		return v, fault.About(err, diag.Span{}, "the result of "+h.title)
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
