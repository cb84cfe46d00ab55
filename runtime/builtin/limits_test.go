package builtin

import (
	"errors"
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
			`apoc.coll.combinations(numbers, 3)`, `apoc.text.repeat(text, 2)`, `apoc.text.replace(text, "a", "$0$0")`,
			`join(numbers, text)`, `cypherNotation(list(text, text))`, `add(numbers, numbers)`,
		},
		{Steps: 10_000}: {
			`_range(1, 100000)`, `in(-1, numbers)`, `sort(numbers)`, `toSet(numbers)`, `search(text, "a+b")`,
			`apoc.text.levenshteinDistance(text, text)`, `apoc.coll.union(numbers, numbers)`,
			`toUpper(text)`, `trim(text, "a")`, `percentileDisc(numbers, 0.5)`, `toStringList(numbers)`,
		},
	} {
		for _, text := range texts {
			c := newCalculator(t, limits)
			c.names["text"] = value.String(strings.Repeat("a", 600_000))
			c.names["numbers"], _ = functions["range"].Apply(&Env{}, []value.Value{value.Int(1), value.Int(30_000)})
			_, err := c.evaluate(text)
			if failure := new(diag.Error); !errors.As(err, &failure) || failure.Kind != diag.Limit {
				t.Errorf("%s under %+v: got %v, want a limit error", text, limits, err)
			}
		}
	}
}
