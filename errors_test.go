package pathvm_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

func TestErrorsSayWhatWhenAndWhere(t *testing.T) {
	g := graphOf(t, `CREATE ({x: 0})`)
	for query, want := range map[string]pathvm.Error{
		"MATCH (n)\r\nRETURN n n":        {Kind: pathvm.ErrSyntax, Class: "SyntaxError", AtCompile: true, Line: 2, Column: 10, Excerpt: "RETURN n n\n         ^"},
		"RETURN\t'漢é\x1b', nope\n":       {Kind: pathvm.ErrSemantic, Class: "SyntaxError", AtCompile: true, Line: 1, Column: 15, Excerpt: "RETURN '漢é�', nope\n               ^"},
		"MATCH (n) RETURN\n1 / n.x AS y": {Kind: pathvm.ErrRuntime, Class: "ArithmeticError", Line: 2, Column: 1, Excerpt: "1 / n.x AS y\n^"},
	} {
		err := failure(t, g, query, nil)
		e := wantError(t, err, want.Kind, "")
		same(t, []any{want.Class, want.AtCompile, want.Line, want.Column, want.Excerpt}, []any{e.Class, e.AtCompile, e.Line, e.Column, e.Excerpt})
		if errors.Is(err, pathvm.ErrLimit) || !strings.HasSuffix(err.Error(), e.Message+"\n"+e.Excerpt) {
			t.Errorf("got %v", err)
		}
	}
}

func TestHugeLinesAreClipped(t *testing.T) {
	padding := strings.Repeat("é", 100_000)
	e := wantError(t, failure(t, pathvm.New(), "RETURN '"+padding+"', nope, '"+padding+"' AS x", nil), pathvm.ErrSemantic, "nope")
	same(t, 100_012, e.Column)
	same(t, "…"+strings.Repeat("é", 57)+"', nope, '"+strings.Repeat("é", 53)+"…\n"+strings.Repeat(" ", 61)+"^", e.Excerpt)
	if err := failure(t, pathvm.New(), "RETURN "+padding, nil); len(err.Error()) > 3000 {
		t.Errorf("the error has %d bytes", len(err.Error()))
	}
}

func TestAPanicInTheLoopIsTheHostsOwn(t *testing.T) {
	defer func() { same(t, any("mine"), recover()) }()
	withRow(t, pathvm.New(), `RETURN 1`, nil, func(pathvm.Row) { panic("mine") })
}

func TestNilContextIsAnError(t *testing.T) {
	_, err := pathvm.New().Query(nil, `RETURN 1`, nil) //nolint:staticcheck // the mistake is the test
	wantError(t, err, pathvm.ErrRuntime, "internal error")
}
