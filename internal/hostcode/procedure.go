package hostcode

import (
	"context"
	"iter"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/space"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Rows is the code of a host's procedure.
type Rows = func(ctx context.Context, args []any) iter.Seq2[[]any, error]

type hostProcedure struct {
	hostCode
	call     Rows
	outputs  []builtin.Field
	describe func(value.Kinds) string
}

// Procedure gives p the host's code to call. In messages, describe names the kinds that an output may have.
func Procedure(p builtin.Procedure, call Rows, c convert.Converter, describe func(value.Kinds) string) builtin.Procedure {
	p.Call = hostProcedure{hostCode{"procedure " + p.Name, c}, call, p.Outputs, describe}.rows
	return p
}

func (h hostProcedure) rows(env *builtin.Env, args []value.Value) iter.Seq2[[]value.Value, error] {
	return func(yield func([]value.Value, error) bool) {
		exported, err := h.arguments(env, args)
		if err != nil {
			yield(nil, err)
			return
		}
		defer space.Enlist(env.Context)() // the machine pulls rows on a goroutine of their own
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
			return nil, diag.Failf(diag.ProcedureError, "%s gave %v for %s: expected %v", h.title, kind, output.Name, h.describe(output.Kinds))
		}
	}
	env.Budget.Burn(1)
	return row, env.Budget.Check()
}
