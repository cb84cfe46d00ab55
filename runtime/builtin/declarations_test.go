package builtin

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

// sampleValues has values of every kind, with the extremes and the words that functions look for.
func sampleValues(t *testing.T, c *calculator) []value.Value {
	t.Helper()
	list, err := c.evaluate(`list(null, empty, true, 0, -1, 2, maxInt, minInt, NaN, 0.5, -1e300, "", "day", "(", "2024-03-17",
		list(), list(null, "a", 1), list(2, -0.5), list("a", "b"), list(list("a", 1), empty), dict(), dict("year", maxInt),
		date("2024-01-01"), time("10:00Z"), localtime("10:00"), localdatetime("2024-01-01T10:00"), datetime("2024-01-01T10:00Z"),
		duration("P1MT1S"), ann, absent, owns, list(owns), list(ann, van), path(ann, owns))`)
	if err != nil {
		t.Fatal(err)
	}
	var seen value.Kinds
	for _, v := range list.List() {
		seen |= value.KindsOf(v.Kind())
	}
	if seen != kinds.Any {
		t.Fatalf("the samples lack the kinds %b", kinds.Any&^seen)
	}
	return list.List()
}

// eachCall tries every list of samples that has between least and most items. Past the second
// argument it keeps to the declared kinds, with one stray at most, so that the lists stay few.
func eachCall(samples []value.Value, least, most int, param func(int) value.Kinds, try func([]value.Value) error) error {
	if most == Variadic {
		most = max(least, 3)
	}
	var extend func(args []value.Value, strays int) error
	extend = func(args []value.Value, strays int) error {
		if len(args) >= least {
			if err := try(args); err != nil {
				return fmt.Errorf("%v %w", args, err)
			}
		}
		for _, sample := range samples {
			strays := strays
			if !param(len(args)).Has(sample.Kind()) {
				strays++
			}
			if len(args) < most && (len(args) < 2 || strays <= 1) {
				if err := extend(append(args, sample), strays); err != nil {
					return err
				}
			}
		}
		return nil
	}
	return extend(nil, 0)
}

// The optimizer and the frontends rely on the declarations, and a host on there being no panic.
func TestEveryFunctionKeepsItsDeclaration(t *testing.T) {
	c := newCalculator(t, budget.Limits{Memory: 1 << 20})
	samples := sampleValues(t, c)
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		f := functions[name]
		err := eachCall(samples, f.MinArgs, f.MaxArgs, f.Param, func(args []value.Value) error { return checkCall(*c.env, f, args) })
		if err != nil {
			t.Errorf("%s%v", name, err)
		}
	}
}

func checkCall(env Env, f *Function, args []value.Value) (problem error) {
	defer func() {
		if r := recover(); r != nil {
			problem = fmt.Errorf("panics: %v", r)
		}
	}()
	if f.Traits&Strict != 0 && slices.ContainsFunc(args, value.Value.IsUnknown) {
		return nil
	}
	if f.Traits&ReadsGraph == 0 || f.Pure() && !slices.ContainsFunc(args, holdsElement) {
		env.Graph = nil
	}
	result, err := f.Apply(&env, args)
	if f.Pure() && err == nil {
		if again, _ := f.Apply(&env, args); !again.Equal(result) {
			return fmt.Errorf("is pure, but gives %s and then %s", result, again)
		}
	}
	return checkOutcome(f.Traits, f.Result, fits(args, f.Param), result, err)
}

func TestEveryAggregateKeepsItsDeclaration(t *testing.T) {
	c := newCalculator(t, budget.Limits{Memory: 1 << 20})
	samples := sampleValues(t, c)
	for _, name := range slices.Sorted(maps.Keys(aggregates)) {
		a := aggregates[name]
		if a.New == nil {
			continue
		}
		// A group has no row, or one, or two that differ in their first argument.
		err := errors.Join(checkGroup(c.env, a), eachCall(samples, a.MinArgs, a.MaxArgs, a.Param, func(args []value.Value) error {
			for _, other := range samples {
				if err := checkGroup(c.env, a, args, append([]value.Value{other}, args[1:]...)); err != nil {
					return fmt.Errorf("and %s %w", other, err)
				}
			}
			return nil
		}))
		if err != nil {
			t.Errorf("%s%v", name, err)
		}
	}
}

func checkGroup(env *Env, a *Aggregate, rows ...[]value.Value) error {
	accumulator, fitting := a.New(), true
	for _, row := range rows {
		if row[0].IsUnknown() {
			continue
		}
		fitting = fitting && fits(row, a.Param)
		if err := accumulator.Add(env, row); err != nil {
			return checkOutcome(a.Traits, a.Result, fitting, value.Null, err)
		}
	}
	result, err := accumulator.Result(env)
	return checkOutcome(a.Traits, a.Result, fitting, result, err)
}

func fits(args []value.Value, param func(int) value.Kinds) bool {
	for i, arg := range args {
		if !param(i).Has(arg.Kind()) {
			return false
		}
	}
	return true
}

func holdsElement(v value.Value) bool {
	return (kinds.Element | kinds.Path).Has(v.Kind()) || slices.ContainsFunc(v.List(), holdsElement)
}

func checkOutcome(traits Traits, declared Result, fitting bool, result value.Value, err error) error {
	failure, _ := errors.AsType[*diag.Error](err)
	switch {
	case err != nil && failure == nil:
		return fmt.Errorf("fails without a class: %w", err)
	case err != nil && failure.Kind != diag.Limit && (traits&Total != 0 || traits&Safe != 0 && fitting):
		return fmt.Errorf("is declared not to fail: %w", err)
	case err != nil:
		return nil
	case !fitting:
		return fmt.Errorf("takes a kind that it does not declare, and gives %s", result)
	case !declared.Kinds.Has(result.Kind()):
		return fmt.Errorf("gives %s, of a kind that it does not declare", result)
	case declared.NonNegative && result.IsNumber() && result.Float() < 0:
		return fmt.Errorf("gives the negative %s", result)
	case slices.ContainsFunc(result.List(), func(item value.Value) bool { return !declared.Items.Has(item.Kind()) }):
		return fmt.Errorf("gives %s, with an item of a kind that it does not declare", result)
	}
	return nil
}
