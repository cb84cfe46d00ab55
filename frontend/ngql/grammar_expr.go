package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

var grammar = &syntax.Dialect{
	Lexicon: syntax.Lexicon{
		LineComments:     "# //",
		Punctuation:      "$- $^ $$ -> == != <> <= >= =~ .. ( ) [ ] { } , . : ; | @ = < > + - * / % ! ?",
		ExtraSpace:       `\`, // the console's line continuation
		Escapes:          "bfnrtu0",
		AlsoUnicode:      "Ux",
		UnknownEscape:    syntax.DropBackslash,
		RadixPrefixes:    true,
		LeadingZeroOctal: true,
		LeadingDot:       true,
		TrailingDot:      true,
	},
	Reserved: "and as by distinct else from in intersect is list minus not or over return then to union unwind upto when where with xor yield",
	Operators: [][]syntax.Operator{
		syntax.Special("?", parseConditional),
		syntax.Infix("OR", "XOR"),
		syntax.Infix("AND"),
		syntax.Prefix("NOT"),
		slices.Concat(
			syntax.Infix("==", "!=", "<>", "<", "<=", ">", ">=", "=~", "IN", "NOT IN", "CONTAINS", "NOT CONTAINS",
				"STARTS WITH", "NOT STARTS WITH", "ENDS WITH", "NOT ENDS WITH"),
			syntax.Postfix("IS NULL", "IS NOT NULL", "IS EMPTY", "IS NOT EMPTY"),
			syntax.Special("=", func(p *syntax.Parser, _ syntax.Expr) syntax.Expr {
				at := p.Peek(-1).Pos.Offset
				panic(syntax.Errorf(diag.Span{Start: at, End: at + 1}, "expected '==' to compare, found '='"))
			}),
		),
		syntax.Infix("+", "-"),
		syntax.Infix("*", "/", "%"),
		syntax.Prefix("!", "-", "+"),
	},
	SliceSeparator: "..",
	Comprehensions: true,
	Primary:        parseOperand,
	Productions: []syntax.Production{
		syntax.Hand("a vertex id", parseID),
		syntax.Hand("a condition", parseCondition),
		syntax.Hand("", parseTags),
		syntax.Hand("", parseEdgeTypes),
		syntax.Hand("", parseProperties),
		syntax.Hand("an integer", parseBound),
		syntax.Hand("", func(*syntax.Parser) pattern.Count { return nil }),
	},
}

// The words that stand for what a clause is looking at, as NebulaGraph prints them.
const (
	nearVertex = "$^"
	farVertex  = "$$"
	theVertex  = "VERTEX"
	theEdge    = "EDGE"
	thePath    = "PATH"
	theNodes   = "VERTICES"
	theEdges   = "EDGES"
)

var contextWords = []string{nearVertex, farVertex, theVertex, theEdge, thePath, theNodes, theEdges}

// piped is the name of the table that a pipe hands on, as in $-.name.
const piped = "-"

// casts maps the type in (type)x to the library's conversion.
var casts = map[string]string{
	"INT": "toInteger", "INT64": "toInteger", "INT32": "toInteger", "INT16": "toInteger", "INT8": "toInteger",
	"FLOAT": "toFloat", "DOUBLE": "toFloat", "STRING": "consoleText", "BOOL": "toBoolean",
}

// parseOperand parses the operands that only nGQL has.
func parseOperand(p *syntax.Parser) syntax.Expr {
	start, token := p.Here(), p.Peek(0)
	switch token.Type {
	case syntax.ParamToken:
		if p.Is(1, ".") {
			return parseColumn(p, variableName(p.Next().Value))
		}
		return nil
	case syntax.IdentToken, syntax.KeywordToken, syntax.PunctToken:
	default:
		return nil
	}
	switch {
	case p.At("$-"):
		p.Next()
		return parseColumn(p, piped)
	case p.At("(") && p.Is(2, ")") && !pattern.At(p, 0) && casts[strings.ToUpper(p.Peek(1).Value)] != "":
		p.Next()
		target := strings.ToUpper(p.Next().Value)
		p.Next()
		operand := p.Operand()
		return &cast{p.Since(start), target, operand}
	case pattern.At(p, 0):
		return parsePatternExpr(p)
	case p.At("LIST", "["):
		p.Next()
		return parseList(p, "[", "]")
	case p.At("MAP", "{"):
		p.Next()
		return p.Map()
	case p.At("SET", "{"):
		p.Next()
		return parseSet(p)
	case p.At("{") && !p.Is(1, "}") && !p.Is(2, ":"):
		return parseSet(p)
	}
	for _, word := range contextWords {
		if p.At(word) && !p.Is(1, "(") {
			return &contextWord{start, word, p.Next().Value}
		}
	}
	return nil
}

func parseConditional(p *syntax.Parser, cond syntax.Expr) syntax.Expr {
	then := p.Expr()
	p.Expect(":")
	otherwise := p.Expr()
	return &conditional{p.Since(cond.Where()), cond, then, otherwise}
}

func variableName(token string) string { return strings.Trim(token[1:], "`") }

// parseColumn parses what follows $- or $name.
func parseColumn(p *syntax.Parser, table string) *columnRef {
	ref := &columnRef{Table: table}
	ref.Start = p.Peek(-1).Pos.Offset
	p.Expect(".")
	if ref.All = p.Accept("*"); !ref.All {
		ref.Name = p.Name("a column name").Text
	}
	ref.Span = p.Since(ref.Span)
	return ref
}

func parseSet(p *syntax.Parser) *set {
	start := p.Here()
	items := syntax.Enclosed(p, "{", "}", (*syntax.Parser).Expr)
	return &set{p.Since(start), items}
}
