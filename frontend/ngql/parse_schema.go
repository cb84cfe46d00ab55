package ngql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// subject is what a schema statement is about: TAG or EDGE, maybe INDEX, maybe IF [NOT] EXISTS, and a name.
type subject struct {
	diag.Span
	Element schema.Element
	Index   bool
	Lenient bool
	Name    syntax.Name
}

// The schema statements.
type (
	createLabel struct {
		Subject subject
		Body    *labelBody
	}
	alterLabel struct {
		Subject subject
		Body    *alterations
	}
	createIndex struct {
		Subject subject
		Body    *indexBody
	}
	dropLabel      struct{ Subject subject }
	dropIndex      struct{ Subject subject }
	rebuildIndexes struct{ Subjects []subject }
	describeLabel  struct{ Subject subject }
	describeIndex  struct{ Subject subject }
	showCreate     struct{ Subject subject }
	showLabels     struct{ Subject subject }
	showIndexes    struct {
		Subject subject // its name, if any, is the label's
	}
	spaceCommand struct{ ir.SpaceCommand }
)

// Their grammars.
type (
	labelBody struct {
		Properties []propertyDefinition `parser:"'(' (@@ (',' @@?)*)? ')'"`
		Options    []option             `parser:"(@@ ','?)*"`
	}
	propertyDefinition struct {
		Name   syntax.Name      `parser:"@@"`
		Type   typeName         `parser:"@@"`
		Traits []propertyTraits `parser:"@@*"`
	}
	typeName struct {
		Name   syntax.Name  `parser:"@@"`
		Item   *syntax.Name `parser:"( '<' @@ '>'"`
		Length *syntax.Int  `parser:"| '(' (@@"`
		Shape  *syntax.Name `parser:"| @@) ')' )?"`
	}
	propertyTraits struct {
		Required bool           `parser:"@'NOT' 'NULL' | 'NULL'"`
		Default  syntax.Expr    `parser:"| 'DEFAULT' @@"`
		Comment  *syntax.String `parser:"| 'COMMENT' '='? @@"`
	}
	option struct {
		Name   syntax.Name    `parser:"@@ '='?"`
		Number *syntax.Int    `parser:"( @@"`
		Text   *syntax.String `parser:"| @@"`
		Type   *typeName      `parser:"| @@ )"`
	}
	alterations struct {
		Changes []alteration `parser:"(@@ ','?)+"`
	}
	alteration struct {
		Add    []propertyDefinition `parser:"  'ADD' '(' @@ (',' @@)* ')'"`
		Change []propertyDefinition `parser:"| 'CHANGE' '(' @@ (',' @@)* ')'"`
		Drop   []syntax.Name        `parser:"| 'DROP' '(' @@ (',' @@)* ')'"`
		Option *option              `parser:"| @@"`
	}
	indexBody struct {
		Label   syntax.Name  `parser:"@@"`
		Fields  []indexField `parser:"'(' (@@ (',' @@)*)? ')'"`
		Options []option     `parser:"@@*"`
	}
	indexField struct {
		Name   syntax.Name `parser:"@@"`
		Prefix *syntax.Int `parser:"('(' @@ ')')?"`
	}
	spaceBody struct {
		Options []option `parser:"('(' (@@ (',' @@)*)? ')')? @@*"`
	}
)

// parseDefinition parses a statement that manages spaces or the schema, or returns nil.
func parseDefinition(p *syntax.Parser) clause {
	start, verb := p.Here(), strings.ToUpper(p.Peek(0).Value)
	switch verb {
	case "CREATE", "ALTER", "DROP", "CLEAR", "USE", "REBUILD":
		refuseOutOfScope(p)
	default:
		if p.At("SHOW", "SPACES") {
			p.Expect("SHOW", "SPACES")
			return &spaceCommand{ir.SpaceCommand{Span: p.Since(start), Action: ir.ListSpaces}}
		}
		return nil
	}
	p.Next()
	if verb == "USE" || verb == "CLEAR" || (verb == "CREATE" || verb == "DROP") && p.Accept("SPACE") {
		return parseSpaceCommand(p, start, verb)
	}
	s := parseSubject(p, start)
	switch verb {
	case "CREATE":
		s.Lenient = p.Accept("IF", "NOT", "EXISTS")
		if s.name(p); s.Index {
			if p.Expect("ON"); !p.IsName(0) {
				panic(p.Expected("a tag or an edge type"))
			}
			return &createIndex{s, syntax.Read[indexBody](p)}
		}
		if !p.At("(") {
			panic(p.Expected("'(' and the properties"))
		}
		return &createLabel{s, syntax.Read[labelBody](p)}
	case "DROP":
		s.Lenient = p.Accept("IF", "EXISTS")
		if s.name(p); s.Index {
			return &dropIndex{s}
		}
		return &dropLabel{s}
	case "ALTER":
		if s.Index {
			panic(unsupported(s.Span, "altering an index"))
		}
		if s.name(p); !p.IsName(0) {
			panic(p.Expected("ADD", "CHANGE", "DROP"))
		}
		return &alterLabel{s, syntax.Read[alterations](p)}
	default:
		if !s.Index {
			panic(p.Expected())
		}
		c := new(rebuildIndexes)
		for more := p.IsName(0); more; more = p.Accept(",") {
			s.name(p)
			c.Subjects = append(c.Subjects, s)
		}
		return c
	}
}

func parseSubject(p *syntax.Parser, start diag.Span) subject {
	s := subject{Element: schema.Node}
	if !p.Accept("TAG") {
		p.Expect("EDGE")
		s.Element = schema.Edge
	}
	s.Index = p.Accept("INDEX")
	s.Span = p.Since(start)
	return s
}

func (s *subject) name(p *syntax.Parser) {
	if s.Name = p.Name("a name"); s.Name.Text == "" {
		panic(syntax.Errorf(s.Name.Span, "expected a name between the backquotes"))
	}
	s.Span = p.Since(s.Span)
}

// parseShow parses SHOW and DESCRIBE, which give tables that can be piped.
func parseShow(p *syntax.Parser) clause {
	refuseOutOfScope(p)
	start, describe := p.Here(), !p.At("SHOW")
	p.Next()
	switch {
	case describe:
		s := parseSubject(p, start)
		if s.name(p); s.Index {
			return &describeIndex{s}
		}
		return &describeLabel{s}
	case p.Accept("TAGS"):
		return &showLabels{subject{Span: p.Since(start), Element: schema.Node}}
	case p.Accept("EDGES"):
		return &showLabels{subject{Span: p.Since(start), Element: schema.Edge}}
	case p.Accept("CREATE"):
		s := parseSubject(p, start)
		s.name(p)
		return &showCreate{s}
	}
	s := parseSubject(p, start)
	p.Expect("INDEXES")
	if p.Accept("BY") {
		s.name(p)
	}
	return &showIndexes{s}
}

func parseSpaceCommand(p *syntax.Parser, start diag.Span, verb string) clause {
	var c ir.SpaceCommand
	switch verb {
	case "USE":
		c.Action = ir.UseSpace
	case "CREATE":
		c.Action, c.Lenient = ir.CreateSpace, p.Accept("IF", "NOT", "EXISTS")
	case "DROP":
		c.Action, c.Lenient = ir.DropSpace, p.Accept("IF", "EXISTS")
	default:
		p.Expect("SPACE")
		c.Action, c.Lenient = ir.ClearSpace, p.Accept("IF", "EXISTS")
	}
	c.Name = p.Name("the name of a space").Text
	c.Span = p.Since(start)
	if c.Action == ir.CreateSpace {
		if p.At("AS") {
			panic(unsupported(p.Here(), "CREATE SPACE ... AS"))
		}
		if !p.AtEnd() {
			c.KeyKind, c.KeyLength = syntax.Read[spaceBody](p).idType()
		}
		if c.KeyKind == value.NullKind {
			panic(semanticError(c.Span, "expected the option vid_type = INT64 or vid_type = FIXED_STRING(length)"))
		}
	}
	return &spaceCommand{c}
}

// idType reads vid_type. The other options are about a cluster's storage, and change no answer.
func (b *spaceBody) idType() (kind value.Kind, length int) {
	for _, o := range b.Options {
		switch strings.ToLower(o.Name.Text) {
		case "partition_num", "replica_factor", "charset", "collate", "atomic_edge", "comment":
		case "vid_type":
			var declared schema.Type
			if o.Type != nil {
				declared = o.Type.resolve()
			}
			switch {
			case declared.Name == "int64":
				kind, length = value.IntKind, 0
			case strings.HasPrefix(declared.Name, "fixed_string"):
				kind, length = value.StringKind, int(o.Type.Length.Value)
			default:
				panic(semanticError(o.Name.Span, "expected INT64 or FIXED_STRING(length) as the vid_type"))
			}
		default:
			panic(syntax.Errorf(o.Name.Span, "expected vid_type, partition_num, replica_factor, charset, collate or comment, found '%s'", o.Name.Text))
		}
	}
	return kind, length
}

func (c *spaceCommand) lower(*lowerer, *table) *table {
	panic(semanticError(c.Span, "a space statement must stand alone"))
}
