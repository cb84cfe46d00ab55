package cypher

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
)

// schemaCommand creates or drops an index or a constraint. Neo4j's and
// Memgraph's spellings both come down to it.
type schemaCommand struct {
	diag.Span
	Drop, Constraint bool
	Lenient          bool // IF EXISTS or IF NOT EXISTS
	Name             string
	OnEdges          bool
	Label            string
	Keys             []string
	Rule             schema.Rule
}

// listing is SHOW INDEXES or SHOW CONSTRAINTS.
type listing struct {
	syntax.Located
	Constraints bool `parser:"'SHOW' 'ALL'? ('INDEXES' | 'INDEX' 'INFO'? | @'CONSTRAINTS' | @'CONSTRAINT' 'INFO'?)"`
}

// indexKinds are the words that may precede INDEX. One index serves them all.
var indexKinds = [...]string{"RANGE", "BTREE", "TEXT", "POINT", "LOOKUP", "GLOBAL", "EDGE"}

// unsupportedObjects are what CREATE and DROP may name in other engines.
var unsupportedObjects = map[string]string{
	"FULLTEXT": "a full-text index", "VECTOR": "a vector index", "ENUM": "an enum", "TRIGGER": "a trigger",
	"DATABASE": "a database", "USER": "a user", "ROLE": "a role",
}

// parseSchemaCommand returns nil if the statement is not a schema command.
func parseSchemaCommand(p *syntax.Parser) *schemaCommand {
	if !p.At("DROP") && (!p.At("CREATE") || !p.IsName(1) || p.Is(2, "=")) {
		return nil
	}
	start := p.Here()
	c := &schemaCommand{Drop: p.At("DROP"), OnEdges: p.Is(1, "EDGE") || p.Is(1, "GLOBAL")}
	p.Next()
	if what, ok := unsupportedObjects[strings.ToUpper(p.Peek(0).Value)]; ok {
		panic(syntax.Errorf(p.Here(), "%s is not supported: expected INDEX or CONSTRAINT", what))
	}
	lookup := p.At("LOOKUP")
	for _, kind := range indexKinds {
		if p.At(kind, "INDEX") || p.At(kind, "EDGE") {
			p.Next()
		}
	}
	if c.Constraint = p.Accept("CONSTRAINT"); !c.Constraint {
		p.Expect("INDEX")
	}
	if p.IsName(0) && !p.At("IF") && !p.At("ON") && !p.At("FOR") {
		c.Name = p.Name("").Text
	}
	if c.Lenient = p.Accept("IF"); c.Lenient {
		if !c.Drop {
			p.Expect("NOT")
		}
		p.Expect("EXISTS")
	}
	if lookup {
		c.parseLookup(p)
	} else if !c.Drop || c.Name == "" {
		c.parseDefinition(p)
	}
	if !c.Drop && p.Accept("OPTIONS") {
		skipIndexOptions(p)
	}
	c.Span = p.Since(start)
	return c
}

// parseLookup parses FOR (n) ON EACH labels(n), or its like for relationships.
func (c *schemaCommand) parseLookup(p *syntax.Parser) {
	p.Expect("FOR")
	function := "labels"
	if c.parseElement(p); c.OnEdges {
		function = "type"
	}
	p.Expect("ON")
	p.Accept("EACH")
	p.Expect(function, "(")
	p.Variable()
	p.Expect(")")
}

func (c *schemaCommand) parseDefinition(p *syntax.Parser) {
	if !p.Accept("FOR") {
		p.Expect("ON")
	}
	if !c.Constraint && p.Accept(":") {
		if !c.OnEdges || !p.At("(") {
			c.Label = p.Name("a label").Text
		}
		if p.At("(") {
			c.Keys = syntax.Enclosed(p, "(", ")", func(p *syntax.Parser) string { return parseDottedName(p).Text })
		}
		c.Lenient = true // as in Memgraph
		return
	}
	variable := c.parseSubject(p)
	if !c.Constraint {
		p.Expect("ON")
		c.parseKeys(p, variable)
		return
	}
	if p.Accept("ASSERT") {
		c.Lenient = true
	} else {
		p.Expect("REQUIRE")
	}
	if p.At("EXISTS", "(") {
		p.Next()
		c.Rule = schema.Present
		c.parseKeys(p, variable)
		return
	}
	c.parseKeys(p, variable)
	if p.At("::") || p.At("IS", "::") || p.At("IS", "TYPED") {
		panic(syntax.Errorf(p.Here(), "a type constraint is not supported: expected IS UNIQUE, IS NOT NULL or IS NODE KEY"))
	}
	p.Expect("IS")
	if p.Accept("NOT", "NULL") {
		c.Rule = schema.Present
		return
	}
	if p.At("NODE") || p.At("RELATIONSHIP") || p.At("REL") {
		p.Next()
	}
	if c.Rule = schema.Key; !p.Accept("KEY") {
		c.Rule = schema.Unique
		p.Expect("UNIQUE")
	}
}

// parseElement parses (n:Label) or ()-[r:TYPE]-(), and returns what it says of n or r.
func (c *schemaCommand) parseElement(p *syntax.Parser) pattern.Filler {
	node := syntax.Read[pattern.Node](p)
	if c.OnEdges = p.At("-") || p.At("<"); c.OnEdges {
		return syntax.Read[pattern.Hop](p).Edge.Filler()
	}
	return node.Filler()
}

// parseSubject parses an element with one label, and returns its variable.
func (c *schemaCommand) parseSubject(p *syntax.Parser) string {
	subject := c.parseElement(p)
	label, named := subject.Labels.(*pattern.Label)
	if subject.Var == nil || !named || subject.Properties != nil || subject.Filter != nil {
		panic(syntax.Errorf(subject.Span, "expected a variable and one label or type, as in (n:Person)"))
	}
	c.Label = label.Name
	return subject.Var.Text
}

// parseKeys parses n.a, n.b, with or without parentheses.
func (c *schemaCommand) parseKeys(p *syntax.Parser, variable string) {
	enclosed := p.Accept("(")
	c.Keys = syntax.Separated(p, ",", func(p *syntax.Parser) string {
		if owner := p.Variable(); owner.Text != variable {
			panic(syntax.Errorf(owner.Span, "expected a property of %s", variable))
		}
		p.Expect(".")
		return p.Name("a property name").Text
	})
	if enclosed {
		p.Expect(")")
	}
}
