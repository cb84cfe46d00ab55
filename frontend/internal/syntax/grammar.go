package syntax

import (
	"reflect"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Read parses a T, which is a participle grammar, at the cursor.
func Read[T any](p *Parser) *T {
	g, start := grammarOf[T](p.grammars), p.lex.MakeCheckpoint()
	node, err := g.parse(&p.lex)
	p.lastRead = reading{g, start, p.lex.Cursor()}
	if err != nil {
		panic(p.explain(g, err))
	}
	g.shape.complete(p, reflect.ValueOf(node).Elem())
	return node.(*T)
}

// Production is a part of a grammar that a Go function parses.
type Production func(*grammars) participle.Option

// Hand makes parse the production for fields of the interface type T. If parse consumes nothing,
// the production does not match. what describes a T for an error, "an expression", and may be empty.
func Hand[T any](what string, parse func(*Parser) T) Production {
	return func(set *grammars) participle.Option {
		return participle.ParseTypeWith(func(lex *lexer.PeekingLexer) (node T, err error) {
			p := set.parser
			if lex.Cursor() >= p.horizon {
				return node, participle.NextMatch
			}
			p.budget.Pace()
			p.lex.LoadCheckpoint(lex.MakeCheckpoint())
			if node = parse(p); p.lex.Cursor() == lex.Cursor() || p.lex.Cursor() > p.horizon {
				p.noteTried(what)
				return node, participle.NextMatch
			}
			lex.LoadCheckpoint(p.lex.MakeCheckpoint())
			return node, nil
		})
	}
}

// grammars holds the grammars of a dialect that have been built so far. Participle passes a
// Production nothing but the tokens, so each closes over the set, which serves one Parser at a time.
type grammars struct {
	parser *Parser
	byType map[reflect.Type]*grammar
}

// maxIdleGrammars bounds the sets that a dialect keeps for later parses.
const maxIdleGrammars = 64

// borrowGrammars gives p a set of grammars, until returnGrammars.
func (p *Parser) borrowGrammars() {
	select {
	case p.grammars = <-p.dialect.idle:
	default:
		p.grammars = &grammars{byType: map[reflect.Type]*grammar{}}
	}
	p.grammars.parser = p
}

func (p *Parser) returnGrammars() {
	p.grammars.parser = nil
	select {
	case p.dialect.idle <- p.grammars:
	default:
	}
}

// grammar is the participle parser for one struct type.
type grammar struct {
	parse      func(*lexer.PeekingLexer) (node any, err error)
	shape      *shape
	explainers []Explainer
	words      []string // the keywords and symbols that it mentions
}

var allowTrailing = participle.AllowTrailing(true)

func grammarOf[T any](set *grammars) *grammar {
	root := reflect.TypeFor[T]()
	if g := set.byType[root]; g != nil {
		return g
	}
	d := set.parser.dialect
	options := []participle.Option{
		participle.Lexer(&d.Lexicon),
		participle.CaseInsensitive("Ident", "Keyword"),
		participle.UseLookahead(0),
		Hand("an expression", (*Parser).OptionalExpr)(set),
	}
	for _, production := range d.Productions {
		options = append(options, production(set))
	}
	parser := participle.MustBuild[T](options...)
	g := &grammar{parse: func(lex *lexer.PeekingLexer) (any, error) { return parser.ParseFromLexer(lex, allowTrailing) }}
	g.shape = g.shapeOf(root, map[reflect.Type]*shape{})
	set.byType[root] = g
	return g
}
