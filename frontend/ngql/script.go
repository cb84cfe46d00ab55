package ngql

import (
	"iter"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// runFinder finds the runs of sentences that must be one statement: a variable lives from its
// assignment to the last sentence that mentions it.
type runFinder struct {
	assigned map[string]int // the latest sentence to assign each variable
	starts   []int          // the first sentence of each run
	count    int
}

// add takes the next sentence. If joined, it continues the run before it in any case.
func (t *runFinder) add(text string, joined bool) {
	first, target := t.count, ""
	if joined {
		first--
	}
	if strings.Contains(text, "$") {
		previous := ""
		for token := range tokens(text) {
			if at, ok := t.assigned[previous]; ok && token.Value != "=" {
				first = min(first, at)
			} else if token.Value == "=" && previous != "" {
				target = previous
			}
			if previous = ""; token.Type == syntax.ParamToken {
				previous = variableName(token.Value)
			}
		}
	}
	t.starts = append(t.starts, t.count)
	for t.starts[len(t.starts)-1] > first {
		t.starts = t.starts[:len(t.starts)-1]
	}
	if target != "" {
		if t.assigned == nil {
			t.assigned = map[string]int{}
		}
		t.assigned[target] = t.count
	}
	t.count++
}

// runs yields the first sentence of each run, and the one after its last.
func (t *runFinder) runs() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		bounds := append(t.starts, t.count)
		for i := range t.starts {
			if !yield(bounds[i], bounds[i+1]) {
				return
			}
		}
	}
}

// tokens yields the tokens of text up to and including its end, or up to a lexical error.
func tokens(text string) iter.Seq[lexer.Token] {
	return func(yield func(lexer.Token) bool) {
		source, err := grammar.Lex("", strings.NewReader(text))
		for err == nil {
			var token lexer.Token
			if token, err = source.Next(); err != nil || !yield(token) || token.EOF() {
				return
			}
		}
	}
}

func (dialect) Split(script string) []diag.Span {
	var (
		t       runFinder
		inBlock bool
		pieces  []diag.Span
	)
	sentences := grammar.Split(script)
	for _, span := range sentences {
		text := script[span.Start:span.End]
		t.add(text, inBlock)
		inBlock = leavesBlockOpen(text, inBlock)
	}
	for first, end := range t.runs() {
		pieces = append(pieces, sentences[first].To(sentences[end-1]))
	}
	return pieces
}

// leavesBlockOpen reports whether a sentence ends inside the braces of EXPLAIN { a; b }.
func leavesBlockOpen(text string, inBlock bool) bool {
	word := text[:min(len(text), len("EXPLAIN"))]
	depth := 0
	if inBlock {
		depth = 1
	} else if !strings.EqualFold(word, "EXPLAIN") && !strings.EqualFold(word, "PROFILE") {
		return false
	}
	for token := range tokens(text) {
		switch token.Value {
		case "{":
			depth++
		case "}":
			depth--
		}
	}
	return depth > 0
}

func parseScript(p *syntax.Parser) []frontend.Statement {
	var (
		t         runFinder
		sentences []sentence
	)
	for skipBetweenSentences(p); !p.Peek(0).EOF(); skipBetweenSentences(p) {
		for i, s := range parsePlanned(p) {
			text := ""
			if s.Target != nil || t.assigned != nil {
				text = p.Text(s.Span)
			}
			t.add(text, i > 0)
			sentences = append(sentences, s)
		}
		if !p.AtEnd() {
			panic(p.Expected("the end of the statement"))
		}
	}
	var statements []frontend.Statement
	for first, end := range t.runs() {
		statements = append(statements, newStatement(sentences[first:end]))
	}
	return statements
}

// skipBetweenSentences also skips the console's :sleep, with which scripts wait for a schema to spread.
func skipBetweenSentences(p *syntax.Parser) {
	for {
		switch {
		case p.At(";"):
			p.Next()
		case p.At(":", "sleep"):
			p.Expect(":", "sleep")
			p.Int()
		case p.At(":") && p.IsName(1):
			panic(unsupported(p.Here(), "the console command :"+p.Peek(1).Value))
		default:
			return
		}
	}
}

// newStatement makes one statement of a run of sentences. It is explained or profiled if any of them is.
func newStatement(run []sentence) *statement {
	for _, s := range run {
		if s.Defines && len(run) > 1 {
			panic(semanticError(s.Span, "a schema or space statement must stand alone: not in a block, nor between a variable's assignment and its use"))
		}
		if s.Mode != ir.Execute {
			run[0].Mode = s.Mode
		}
	}
	return &statement{run}
}

// parsePlanned parses one sentence, or those that one EXPLAIN or PROFILE covers.
func parsePlanned(p *syntax.Parser) []sentence {
	mode := ir.Explain
	if p.At("PROFILE") {
		mode = ir.Profile
	} else if !p.At("EXPLAIN") {
		return []sentence{parseSentence(p)}
	}
	p.Next()
	if p.Accept("FORMAT") {
		p.Expect("=")
		if format := p.Quoted(); !strings.EqualFold(format.Value, "row") {
			panic(syntax.Errorf(format.Span, `expected the format "row"; pathvm dump --format dot draws a plan`))
		}
	}
	braced := p.Accept("{")
	block := []sentence{parseSentence(p)}
	for braced && p.Accept(";") && !p.At("}") {
		block = append(block, parseSentence(p))
	}
	if braced {
		p.Expect("}")
	}
	block[0].Mode = mode
	return block
}
