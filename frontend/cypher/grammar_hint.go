package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// What is parsed here chooses among a vendor's plans and indexes, and cannot change an answer.
// So it is checked and then dropped.

var plannerOptions = []string{
	"connectcomponentsplanner", "expressionengine", "inferschemaparts", "interpretedpipesfallback",
	"operatorengine", "planner", "replan", "runtime", "updatestrategy",
}

// skipPlannerOptions parses Neo4j's CYPHER 5 runtime=slotted, Memgraph's USING INDEX :L(p) or USING PERIODIC COMMIT, before a statement.
func skipPlannerOptions(p *syntax.Parser) {
	if p.At("USING", "PERIODIC") { // a statement is one transaction
		if p.Expect("USING", "PERIODIC", "COMMIT"); p.Peek(0).Type == syntax.IntToken {
			p.Next()
		}
	}
	if p.At("USING") {
		expectHint(p, "INDEX")
		syntax.Separated(p, ",", parseHintedIndex)
	}
	if !p.At("CYPHER") {
		return
	}
	if p.Next(); p.Peek(0).Type == syntax.IntToken && !p.Accept("5") {
		p.Expect("25")
	}
	for p.IsName(0) && p.Is(1, "=") {
		if option := p.Name(""); !slices.Contains(plannerOptions, strings.ToLower(option.Text)) {
			panic(syntax.Errorf(option.Span, "the query option %s is not supported: expected one such as runtime or planner", option.Text))
		}
		p.Next()
		p.Name("the option's value")
	}
}

// parseHints parses the USING INDEX, USING SCAN and USING JOIN of a MATCH, and returns the variables that they name.
func parseHints(p *syntax.Parser) (hinted []syntax.Name) {
	for p.At("USING") {
		switch expectHint(p, "INDEX", "SCAN", "JOIN", "RANGE", "TEXT", "POINT") {
		case "JOIN":
			p.Expect("ON")
			hinted = append(hinted, syntax.Separated(p, ",", (*syntax.Parser).Variable)...)
			continue
		case "RANGE", "TEXT", "POINT":
			p.Expect("INDEX")
		}
		if !p.Is(1, ":") {
			p.Accept("SEEK")
		}
		hinted = append(hinted, p.Variable())
		parseHintedIndex(p)
	}
	return hinted
}

// expectHint consumes USING and one of the words, which it returns.
func expectHint(p *syntax.Parser, words ...string) string {
	start := p.Here()
	switch p.Next(); {
	case p.At("HOPS"):
		panic(syntax.Errorf(start, "USING HOPS LIMIT is not supported: use a bound on the path, or a step budget"))
	case p.At("PERIODIC"):
		panic(syntax.Errorf(start, "USING PERIODIC COMMIT must come first in its statement"))
	}
	for _, word := range words {
		if p.Accept(word) {
			return word
		}
	}
	panic(p.Expected())
}

// parseHintedIndex parses :Label, with or without (properties).
func parseHintedIndex(p *syntax.Parser) syntax.Name {
	p.Expect(":")
	label := p.Name("a label or type")
	if p.At("(") {
		syntax.Enclosed(p, "(", ")", parseDottedName)
	}
	return label
}

// skipIndexOptions parses the map after OPTIONS, which says how Neo4j is to store an index.
func skipIndexOptions(p *syntax.Parser) {
	for _, entry := range p.Map().Entries {
		if key := entry.Key.Text; !strings.EqualFold(key, "indexProvider") && !strings.EqualFold(key, "indexConfig") {
			panic(syntax.Errorf(entry.Key.Span, "expected indexProvider or indexConfig, found %s", key))
		}
	}
}
