package builtin

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

func TestLimitsStopFunctions(t *testing.T) {
	for limits, texts := range map[budget.Limits][]string{
		{}: {`_range(minInt, maxInt)`, `padLeft("", maxInt, "ab")`},
		{Memory: 1 << 20}: {
			`_range(1, 100000)`, `add(text, text)`, `replace(text, "a", "aaa")`, `split(text, "")`, `padRight("", 2000000, "x")`,
			`join(numbers, text)`, `cypherNotation(list(text, text))`, `add(numbers, numbers)`,
		},
		{Steps: 10_000}: {
			`_range(1, 100000)`, `in(-1, numbers)`, `sort(numbers)`, `toSet(numbers)`, `search(text, "a+b")`,
			`toUpper(text)`, `trim(text, "a")`, `percentileDisc(numbers, 0.5)`, `toStringList(numbers)`,
		},
	} {
		for _, text := range texts {
			c := newCalculator(t, limits)
			c.names["text"] = value.String(strings.Repeat("a", 600_000))
			c.names["numbers"], _ = integerRange(&Env{}, []value.Value{value.Int(1), value.Int(30_000)})
			_, err := c.evaluate(text)
			if failure := new(diag.Error); !errors.As(err, &failure) || failure.Kind != diag.Limit {
				t.Errorf("%s under %+v: got %v, want a limit error", text, limits, err)
			}
		}
	}
}

// The optimizer relies on traits, and a host on there being no panic.
func TestEveryFunctionKeepsItsTraits(t *testing.T) {
	c := newCalculator(t, budget.Limits{Memory: 1 << 20})
	samples, err := c.evaluate(`list(null, empty, true, 0, -1, maxInt, minInt, NaN, 0.5, "", "day", list(), list(null, "a", 1),
		dict(), dict("year", maxInt), date("2024-01-01"), time("10:00Z"), duration("P1MT1S"), ann, absent, owns, list(owns), path(ann, owns))`)
	if err != nil {
		t.Fatal(err)
	}
	const graphless = 18 // samples come first
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		f := functions[name]
		var try func(args []value.Value, hasElement bool)
		try = func(args []value.Value, hasElement bool) {
			if len(args) >= f.MinArgs {
				env := *c.env
				if f.Traits&ReadsGraph == 0 || f.Traits&Volatile == 0 && !hasElement {
					env.Graph = nil
				}
				if !checkTraits(t, &env, f, args) {
					return
				}
			}
			if len(args) == 3 || len(args) == f.MaxArgs {
				return
			}
			for i, sample := range samples.List() {
				try(append(args, sample), hasElement || i >= graphless)
			}
		}
		try(make([]value.Value, 0, 3), false)
	}
}

func checkTraits(t *testing.T, env *Env, f *Function, args []value.Value) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			t.Fatalf("%s%v panics: %v", f.Name, args, r)
		}
	}()
	if _, err := f.Apply(env, args); err != nil && f.Traits&Total != 0 {
		t.Errorf("%s%v is Total, but fails: %v", f.Name, args, err)
		return false
	}
	return true
}
