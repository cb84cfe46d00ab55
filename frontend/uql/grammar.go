package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

const reserved = "as asc desc case when then else end in nin contains xor distinct skip limit " +
	"where return with uncollect union call optional explain"

// systemNames parse as variables, but no alias may take one.
var systemNames = []string{"_id", "_uuid", "_from", "_to", "_from_uuid", "_to_uuid", "this", "prev_n", "prev_e"}

var grammar = &syntax.Dialect{
	Lexicon: syntax.Lexicon{
		LineComments:  "//",
		Punctuation:   "( ) [ ] { } , . : ; @ ~ + - * / % < <= > >= <> <=> == != =~ = ! && || |",
		Escapes:       "nrt",
		UnknownEscape: syntax.KeepBackslash,
	},
	Reserved: reserved,
	Operators: [][]syntax.Operator{
		slices.Concat(syntax.Infix("||", "xor"), mistakenFor("or", "||")),
		slices.Concat(syntax.Infix("&&"), mistakenFor("and", "&&")),
		slices.Concat(syntax.Infix("==", "!="), mistakenFor("=", "=="), mistakenFor("not in", "nin")),
		slices.Concat(
			syntax.Infix("<", "<=", ">", ">=", "<>", "<=>", "in", "nin", "contains", "=~"),
			syntax.Postfix("is null", "is not null"),
		),
		syntax.Infix("+", "-"),
		syntax.Infix("*", "/", "%"),
		syntax.Prefix("!", "-"),
	},
	SliceSeparator: ":",
	Primary:        parseSchema,
	Postfix:        parseSchemaOf,
	Productions: []syntax.Production{
		syntax.Hand("an integer", func(p *syntax.Parser) count { return parseOptionalCount(p, false) }),
		syntax.Hand("an integer", func(p *syntax.Parser) limitCount { return parseOptionalCount(p, true) }),
		syntax.Hand("", parseUUIDs),
	},
}

// mistakenFor is an operator of other languages, which only points to UQL's own.
func mistakenFor(spelling, proper string) []syntax.Operator {
	return syntax.Special(spelling, func(p *syntax.Parser, _ syntax.Expr) syntax.Expr {
		first := p.Peek(-len(strings.Fields(spelling))).Pos.Offset
		panic(syntax.Errorf(p.Since(diag.Span{Start: first}), "expected '%s', found '%s'", proper, spelling))
	})
}

func parseSchema(p *syntax.Parser) syntax.Expr {
	start := p.Here()
	if p.At("~") {
		panic(unsupported(start, "full-text search"))
	}
	if !p.At("@") {
		return nil
	}
	p.Next()
	// Only what touches the @ is its schema: {@ in ["a", "b"]} compares the name.
	switch touches := p.Here().Start == start.End; {
	case touches && p.At("*"):
		p.Next()
		return &schemaTest{Span: p.Since(start)}
	case touches && p.IsName(0):
		name := p.Name("")
		if name.Text == "" {
			panic(syntax.Errorf(name.Span, "expected the name of a schema between the backquotes"))
		}
		return &schemaTest{p.Since(start), name.Text}
	}
	return &schemaOf{Span: start}
}

func parseSchemaOf(p *syntax.Parser, of syntax.Expr) syntax.Expr {
	if !p.At(".", "@") {
		return nil
	}
	p.Expect(".", "@")
	if p.IsName(0) && p.Here().Start == p.Since(of.Where()).End {
		name := p.Name("")
		return &schemaTestOf{p.Since(of.Where()), of, name.Text}
	}
	return &schemaOf{p.Since(of.Where()), of}
}
