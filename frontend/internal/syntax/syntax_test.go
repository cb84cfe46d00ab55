package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/diag"
)

var toy = &Dialect{
	Lexicon: Lexicon{
		LineComments: "// #", Punctuation: "( ) [ ] { } , . .. : ; + - * < <= = | $- $^",
		Escapes: "nu0", RadixPrefixes: true, LeadingDot: true,
	},
	Reserved: "as from",
	Operators: [][]Operator{
		Infix("OR"), Prefix("NOT"),
		slices.Concat(Infix("<", "<=", "IN", "NOT IN"), Postfix("IS NULL", "IS NOT NULL")),
		Infix("+", "-"), Infix("*"), Prefix("-"),
	},
	SliceSeparator: "..",
	Comprehensions: true,
}

type take struct {
	Located
	Count  Int    `parser:"'TAKE' @@ ('ROW' | 'ROWS' 'ONLY'?)"`
	Values []Expr `parser:"'FROM' @@ (',' @@)*"`
	Alias  *Name  `parser:"('AS' @@)?"`
}

// show prints e with every operator in parentheses.
func show(text string, e Expr) string {
	switch e := e.(type) {
	case *Unary:
		return fmt.Sprintf("(%s %s)", e.Op, show(text, e.Operand))
	case *Binary:
		return fmt.Sprintf("(%s %s %s)", show(text, e.Left), e.Op, show(text, e.Right))
	case *Int:
		return fmt.Sprint(e.Value)
	case *String:
		return e.Value
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", e), "*syntax.") + ":" + text[e.Where().Start:e.Where().End]
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"1 - 2 - 3 * 4 # sum":           "((1 - 2) - (3 * 4))",
		"not 1 not in 2 or 3 is null":   "((NOT (1 NOT IN 2)) OR (IS NULL 3))",
		"-9223372036854775808 - -(010)": "(-9223372036854775808 - (- 10))",
		"0x1F /* ; */ + .5e1":           "(31 + Float:.5e1)",
		`'\u00e9\uD83D\uDE00\.\'\101'`:  `é😀\.'A`,
		"(a).`b c`[1..]":                "Slice:(a).`b c`[1..]",
		"[x IN f(1, 2) | x]":            "Comprehension:[x IN f(1, 2) | x]",
		"[x IN l, 2]":                   "List:[x IN l, 2]",
		"case when 1 then $p end":       "Case:case when 1 then $p end",
	} {
		e, err := Parse(toy, text, frontend.Limits{}, (*Parser).Expr)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := show(text, e); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestGrammar(t *testing.T) {
	got, err := Parse(toy, " take 2 rows from 1, x as `from`;", frontend.Limits{}, Read[take])
	if err != nil {
		t.Fatal(err)
	}
	span := func(start, end int) diag.Span { return diag.Span{Start: start, End: end} }
	want := &take{Located{Span: span(1, 32)}, Int{span(6, 7), 2}, []Expr{&Int{span(18, 19), 1}, &Variable{span(21, 22), "x"}}, &Name{span(26, 32), "from"}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"give":                    "0: expected TAKE, found 'give'",
		"take x":                  "5: expected an integer, found 'x'",
		"take 1 rowz":             "7: expected ROW or ROWS, found 'rowz'; did you mean ROWS?",
		"take 1 row 2":            "11: expected FROM, found '2'",
		"take 1 row from 1,":      "18: expected an expression, found the end of the statement",
		"take 1 row from [1 2]":   "19: expected ',' or ']', found '2'",
		"take 1 row from 1 2":     "18: expected ',', AS or the end of the statement, found '2'",
		"take 1 row from “a”":     `16: found the curly quote “ (U+201C): expected a straight quote, ' or "`,
		"take 1 row from 'a’":     "16: this string is never closed: expected ', not the curly quote ’",
		"take 1 row from 12ab":    "16: expected a number, found '12ab'",
		`take 1 row from 'a\u12'`: `18: invalid escape: expected the hexadecimal digits of a character after \u`,
	} {
		_, err := Parse(toy, text, frontend.Limits{}, Read[take])
		var failure *diag.Error
		if !errors.As(err, &failure) {
			t.Errorf("%s: got %v", text, err)
		} else if got := fmt.Sprintf("%d: %s", failure.Span.Start, failure.Message); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	wrap := func(opener, closer string, n int) string {
		return strings.Repeat(opener, n) + "a" + strings.Repeat(closer, n)
	}
	for _, text := range []string{
		wrap("(", ")", 501), wrap("[", "", 200_000), wrap("NOT ", "", 501), wrap("case ", "", 501),
		wrap("", "+1", 20_000), wrap("", ".a", 20_000), wrap("(", strings.Repeat("+1", 200)+")", 200),
	} {
		var failure *diag.Error
		if _, err := Parse(toy, text, frontend.Limits{}, (*Parser).Expr); !errors.As(err, &failure) || failure.Kind != diag.Limit {
			t.Errorf("%.20s: got %v, want a limit error", text, err)
		}
	}
	for _, text := range []string{wrap("(", ")", 500), wrap("-", "", 500), wrap("", "+1", 5000), "[" + wrap("1+1,", "", 20_000) + "]"} {
		if _, err := Parse(toy, text, frontend.Limits{}, (*Parser).Expr); err != nil {
			t.Errorf("%.20s: %v", text, err)
		}
	}
}

func TestSplit(t *testing.T) {
	for script, want := range map[string][]string{
		"a; // x;\n b ';' `;`;; /* ; */": {"a", "b ';' `;`"},
		"a “ ?; b 'c; d (; e":            {"a “ ?", "b 'c", "d (", "e"},
		"a; b /* c; d":                   {"a", "b /* c; d"},
		" // nothing":                    nil,
	} {
		var got []string
		for _, span := range toy.Split(script) {
			got = append(got, script[span.Start:span.End])
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", script, diff)
		}
	}
}

func TestTree(t *testing.T) {
	tree, err := Parse(toy, "take 0 row from f(x), 'a'", frontend.Limits{}, Read[take])
	if err != nil {
		t.Fatal(err)
	}
	want := `take
  Count: Int Value=0
  Values: Call
    Name: Name Text="f"
    Args: Variable Text="x"
  Values: String Value="a"
`
	if diff := cmp.Diff(want, Tree(tree)); diff != "" {
		t.Error(diff)
	}
}

func TestTokenLimit(t *testing.T) {
	s := toy.scan("a b", DefaultNesting)
	s.tokens = maxTokens - 1
	if _, err := s.Next(); err != nil {
		t.Fatal(err)
	}
	var failure *diag.Error
	if _, err := s.Next(); !errors.As(err, &failure) || failure.Kind != diag.Limit {
		t.Errorf("got %v, want a limit error", err)
	}
}

// Each parse borrows grammars whose productions call back into its own Parser.
func TestConcurrentParses(t *testing.T) {
	var parses sync.WaitGroup
	for i := range 2 * maxIdleGrammars {
		parses.Go(func() {
			name := fmt.Sprint("x", i)
			got, err := Parse(toy, "take 1 row from "+name, frontend.Limits{}, Read[take])
			if err != nil || got.Values[0].(*Variable).Text != name {
				t.Errorf("%s: got %v, %v", name, got, err)
			}
		})
	}
	parses.Wait()
}

func TestOnlyShortTextsAreReadAgainForAnError(t *testing.T) {
	type list struct {
		Items []Int `parser:"@@ (',' @@)* 'END'"`
	}
	for items, want := range map[int]string{2: "expected ',' or END, found 'x'", maxProbedTokens: "unexpected 'x'"} {
		if _, err := Parse(toy, strings.Repeat("1, ", items)+"1 x", frontend.Limits{}, Read[list]); err == nil || err.Error() != want {
			t.Errorf("%d items: got %v, want %s", items, err, want)
		}
	}
}
