package scenario

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/cell"
	"github.com/pathvm/pathvm/conformance/internal/feature"
)

func (s *state) setParameters(step feature.Step, _ []string) error {
	table, err := pairs(step)
	if err != nil {
		return err
	}
	s.params = pathvm.Params{}
	for name, text := range table {
		v, err := s.notation().Parse(text)
		if err != nil {
			return err
		}
		s.params[name] = plain(v)
	}
	return nil
}

func (s *state) setInlineParameters(_ feature.Step, object []string) error {
	v, err := s.notation().Parse(object[0])
	s.params, _ = plain(v).(map[string]any)
	return err
}

// plain returns a cell as a host would pass it.
func plain(v cell.Value) any {
	switch v := v.(type) {
	case cell.Unknown:
		return nil
	case cell.List:
		return plainList(v)
	case cell.Map:
		entries := map[string]any{}
		for key, item := range v {
			entries[key] = plain(item)
		}
		return entries
	default:
		return v
	}
}

func plainList(list []cell.Value) []any {
	items := make([]any, len(list))
	for i, item := range list {
		items[i] = plain(item)
	}
	return items
}

// addProcedure registers a procedure that looks its arguments up in the step's table.
func (s *state) addProcedure(step feature.Step, signature []string) error {
	inputs, inputErr := fields(signature[1])
	outputs, outputErr := fields(signature[2])
	rows, tableErr := s.parseRows(step.Table[min(1, len(step.Table)):])
	if err := errors.Join(inputErr, outputErr, tableErr, s.own()); err != nil {
		return err
	}
	if len(rows) > 0 && len(rows[0]) != len(inputs)+len(outputs) {
		return errors.New("the table must have a column for each input and output")
	}
	call := func(_ context.Context, args []any) iter.Seq2[[]any, error] {
		return func(yield func([]any, error) bool) {
			for _, cells := range rows {
				row := plainList(cells)
				if slices.EqualFunc(row[:len(inputs)], args, reflect.DeepEqual) && !yield(row[len(inputs):], nil) {
					return
				}
			}
		}
	}
	return s.graph.RegisterProcedure(pathvm.Procedure{Name: signature[0], Inputs: inputs, Outputs: outputs, Call: call})
}

var fieldTypes = map[string]pathvm.Type{
	"ANY": pathvm.TypeAny, "BOOLEAN": pathvm.TypeBool, "STRING": pathvm.TypeString,
	"INTEGER": pathvm.TypeInt, "FLOAT": pathvm.TypeFloat, "NUMBER": pathvm.TypeNumber,
	"LIST": pathvm.TypeList, "MAP": pathvm.TypeMap,
}

// fields reads "name :: STRING?, id :: INTEGER".
func fields(text string) ([]pathvm.Field, error) {
	var list []pathvm.Field
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' }) {
		name, spelled, _ := strings.Cut(field, "::")
		spelled, _, _ = strings.Cut(strings.TrimSpace(spelled), " OF ")
		spelled, nullable := strings.CutSuffix(spelled, "?")
		kind, ok := fieldTypes[spelled]
		if !ok {
			return nil, fmt.Errorf("unknown type in %q", field)
		}
		if nullable {
			kind |= pathvm.TypeNull
		}
		list = append(list, pathvm.Field{Name: strings.TrimSpace(name), Type: kind})
	}
	return list, nil
}

// defineLists makes a list of the cells in each column that are not blank.
func (s *state) defineLists(step feature.Step, _ []string) error {
	if len(step.Table) == 0 {
		return errNoTable
	}
	rows, err := s.parseRows(step.Table[1:])
	if err != nil {
		return err
	}
	for column, name := range step.Table[0] {
		list := cell.List{}
		for i, row := range rows {
			if step.Table[i+1][column] != "" {
				list = append(list, row[column])
			}
		}
		s.lists[name] = list
	}
	return nil
}
