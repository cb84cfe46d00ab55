package cell

import "testing"

func TestMatch(t *testing.T) {
	hash := func(s string) Value { return int64(len(s)) }
	var (
		exact   = Rules{}
		bags    = Rules{Bags: true}
		relaxed = Rules{Relaxed: true, Bags: true, Hash: hash}
		some    = Rules{Relaxed: true, SomeProperties: true, Relative: 1e-6}
	)
	tests := []struct {
		rules     Rules
		want, got string
		agree     bool
	}{
		{exact, `1`, `1.0`, false},
		{exact, `1`, `'1'`, false},
		{exact, `1e3`, `1000.0`, true},
		{exact, `0.3`, `0.30000000000000004`, false},
		{exact, `NaN`, `NaN`, true},
		{exact, `NaN`, `1.0`, false},
		{exact, `-Inf`, `-Infinity`, true},
		{exact, `9007199254740993`, `9007199254740992`, false},
		{exact, `null`, `__NULL__`, true},
		{exact, `NULL`, `BAD_TYPE`, false},
		{exact, ``, `EMPTY`, true},
		{exact, ``, `NULL`, false},
		{exact, `'a\'b\\"\n'`, `"a'b\\\"\u000a"`, true},
		{exact, `'2020-01-02'`, `2020-01-02`, true},
		{exact, "{``: 1, `a b`: [2]}", `{"a b": [2], "": 1}`, true},
		{exact, `{a: null}`, `{b: null}`, false},
		{exact, `{}`, `{a: 1}`, false},
		{exact, `{1, 2}`, `{2, 1}`, true},
		{exact, `[1, 2]`, `[2, 1]`, false},
		{bags, `[[1, 2], 3]`, `[3, [2, 1]]`, true},
		{bags, `[1, 1, 2]`, `[1, 2, 2]`, false},
		{exact, `(:A:B)`, `(:B:A)`, true},
		{exact, `(:A)`, `(:A:B)`, false},
		{exact, `()`, `({x: 1})`, false},
		{exact, `[:T]`, `[:T {x: 1}]`, false},
		{exact, `<()-[:T]->()>`, `<()<-[:T]-()>`, false},
		{exact, `<(1)-[:T]->(1)>`, `<(1)<-[:T]-(1)>`, true},
		{exact, `[:t "b"<-"a" @-1 {}]`, `[:t "a"->"b" @-1 {}]`, true},
		{exact, `[:t "a"->"b" {}]`, `[:t "a"->"b" @1 {}]`, false},
		{relaxed, `[:t "a"->"b"]`, `[:t "a"->"b" @1 {x: 1}]`, true},
		{relaxed, `[:t "b"->"a"]`, `[:t "a"->"b" @1 {x: 1}]`, false},
		{relaxed, `[:t "a"->"b" {}]`, `[:t "a"->"b" @1 {x: 1}]`, false},
		{relaxed, `("a" :p)`, `("a" :p{x: 1} :q{})`, true},
		{relaxed, `("a" :p{x: 1})`, `("a" :p{x: 2} :q{x: 1})`, false},
		{relaxed, `[("a"), ("a" :p)]`, `[("a" :p{}), ("a")]`, true},
		{relaxed, `<("abc")-->("d")>`, `<(3)-[:t@0 {}]->(1)>`, true},
		{relaxed, `"abc"`, `3`, false},
		{relaxed, `hash("abc")`, `3`, true},
		{relaxed, `/-?\d+/`, `-12`, true},
		{relaxed, `/b/`, `"ab"`, false},
		{some, `[:t {x: 1}]`, `[:t "a"->"b" {x: 1, y: 2}]`, true},
		{some, `[:t {x: 2}]`, `[:t "a"->"b" {x: 1, y: 2}]`, false},
		{some, `{x: 1}`, `{x: 1, y: 2}`, false},
		{some, `0.3333333`, `0.333333333`, true},
		{some, `0.3333`, `0.333333333`, false},
	}
	notation := Notation{Tags: true, Hash: hash}
	for _, test := range tests {
		want, err := notation.Parse(test.want)
		if err != nil {
			t.Fatal(err)
		}
		got, err := notation.Parse(test.got)
		if err != nil {
			t.Fatal(err)
		}
		if agree := test.rules.Match(want, got); agree != test.agree {
			t.Errorf("%s against %s: agree = %t", test.want, test.got, agree)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{`'open`, `[1, 2`, `1 2`, `word`, `(:A`, `<()-[:T]-()>`, `<[undefined]>`, `{a: }`, `/(/`, `hash("a")`} {
		if v, err := (Notation{}).Parse(text); err == nil {
			t.Errorf("%s was read as %v", text, v)
		}
	}
}
