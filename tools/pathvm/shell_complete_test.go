package main

import (
	"slices"
	"testing"

	"github.com/pathvm/pathvm"
)

func TestComplete(t *testing.T) {
	sh := &shell{session: &session{graph: pathvm.New()}, dialect: pathvm.Cypher}
	if _, err := sh.graph.Exec(t.Context(), "CREATE (:Café {renown: 1})-[:REACHES]->()", nil); err != nil {
		t.Fatal(err)
	}
	for typed, want := range map[string]string{
		":dia":                   ":dialect ",
		"MATCH (é) RETU":         "MATCH (é) RETURN",
		"optio":                  "OPTIONAL",
		"MATCH (n:ca":            "MATCH (n:Café",
		"MATCH ()-[:RE":          "MATCH ()-[:REACHES",
		"RETURN n.re":            "RETURN n.renown",
		"CALL apoc.path.expandC": "CALL apoc.path.expandConfig",
	} {
		head, words, tail := sh.complete(typed+")", len([]rune(typed)))
		if !slices.ContainsFunc(words, func(word string) bool { return head+word == want }) || tail != ")" {
			t.Errorf("%q gives %q, %q, %q; want %q", typed, head, words, tail, want)
		}
	}
}
