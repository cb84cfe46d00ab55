package builtin

import (
	"testing"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/ir"
)

func TestCompare(t *testing.T) {
	c := newCalculator(t, budget.Limits{})
	for _, test := range []struct {
		rules    ir.Rules
		operands string
		want     string // for =, <> and <
	}{
		{ir.ThreeValued, `1, 1.0`, "true false false"},
		{ir.ThreeValued, `9007199254740992.0, 9007199254740993`, "false true true"},
		{ir.ThreeValued, `NaN, NaN`, "false true false"},
		{ir.ThreeValued, `1, NaN`, "false true false"},
		{ir.ThreeValued, `"a", NaN`, "false true null"},
		{ir.ThreeValued, `null, null`, "null null null"},
		{ir.ThreeValued, `false, 1`, "false true null"},
		{ir.ThreeValued, `list(null, 1), list(null, 2)`, "false true null"},
		{ir.ThreeValued, `list(1), list(1, null)`, "false true true"},
		{ir.ThreeValued, `dict("k", null), dict("k", 1)`, "null null null"},
		{ir.ThreeValued, `duration("P1D"), duration("PT25H")`, "false true null"},
		{ir.ThreeValued, `date("2024-01-01"), localdatetime("2024-01-01")`, "false true null"},
		{ir.ThreeValued, `ann, masked`, "true false false"},
		{ir.Coercing, `true, 1`, "true false false"},
		{ir.Coercing, `"2024/1/2 3:04:05", localdatetime("2024-01-02T03:04:05")`, "true false false"},
		{ir.Coercing, `date("2024-01-02"), "2024-1-10"`, "false true true"},
		{ir.Coercing, `date("2024-01-02"), "soon"`, "false true null"},
		{ir.EmptyAware, `empty, 1`, "false true empty"},
		{ir.EmptyAware, `empty, empty`, "true false empty"},
		{ir.EmptyAware, `empty, null`, "null null null"},
	} {
		pair, err := c.evaluate("list(" + test.operands + ")")
		if err != nil {
			t.Fatal(err)
		}
		compare := func(op ir.Relation) string { return Compare(op, test.rules, pair.List()[0], pair.List()[1]).String() }
		if got := compare(ir.Eq) + " " + compare(ir.Ne) + " " + compare(ir.Lt); got != test.want {
			t.Errorf("%s under rules %d: got %s, want %s", test.operands, test.rules, got, test.want)
		}
	}
}
