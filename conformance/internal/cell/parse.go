package cell

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Notation is what a cell's text does not tell.
type Notation struct {
	// Tags gives each label its own properties: (1 :a{x: 1} :b{x: 2}).
	Tags bool
	// Lists holds what a cell <[name]> stands for.
	Lists map[string]List
	// Hash, if set, computes hash("text").
	Hash func(string) Value
}

// Parse reads one cell. A blank one is Empty.
func (n Notation) Parse(text string) (Value, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return Empty, nil
	}
	if len(text) > 1 && text[0] == '/' && text[len(text)-1] == '/' {
		pattern, err := regexp.Compile(`\A(?:` + text[1:len(text)-1] + ")")
		return Pattern{pattern}, err
	}
	p := parser{Notation: n, rest: text}
	v := p.value()
	if p.skipSpace(); p.rest != "" {
		p.fail("the end")
	}
	if p.err != nil {
		return nil, fmt.Errorf("cannot read the cell %s: %w", text, p.err)
	}
	return v, nil
}

// parser keeps its first error and drops the rest of the text, which ends every loop.
type parser struct {
	Notation
	rest string
	err  error
}

var (
	wordPattern     = regexp.MustCompile(`^[\pL_][\pL\pN_]*`)
	namePattern     = regexp.MustCompile("^(?:[\\pL\\pN_.]+|(?:`[^`]*`)+)")
	keyPattern      = regexp.MustCompile(`^(?:` + namePattern.String() + `|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')\s*:`)
	numberPattern   = regexp.MustCompile(`^[-+]?(?:(?i:infinity|inf|nan)\b|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)`)
	temporalPattern = regexp.MustCompile(`^(?:\d{4}-\d\d-\d\d|\d\d:\d\d|P-?\d|PT-?\d)[-+:.\dA-Z]*`)
	variablePattern = regexp.MustCompile(`^<\[\w+\]>`)
)

func (p *parser) value() Value {
	switch {
	case p.at(`"`) || p.at("'"):
		return p.quoted()
	case p.at("("):
		return p.node()
	case p.at("[:"):
		return p.edge()
	case p.at("<["):
		return p.variable()
	case p.accept("<"):
		return p.path()
	case p.accept("["):
		return List(p.values("]"))
	case p.at("{"):
		if inside := strings.TrimSpace(p.rest[1:]); strings.HasPrefix(inside, "}") || keyPattern.MatchString(inside) {
			return p.properties()
		}
		p.expect("{")
		return Set(p.values("}"))
	}
	if text := p.scan(temporalPattern); text != "" {
		return text
	}
	if text := p.scan(numberPattern); text != "" {
		return p.number(text)
	}
	return p.word()
}

func (p *parser) values(closer string) []Value {
	items := []Value{}
	p.separated(closer, func() { items = append(items, p.value()) })
	return items
}

func (p *parser) separated(closer string, item func()) {
	if p.accept(closer) {
		return
	}
	for item(); p.accept(","); {
		item()
	}
	p.expect(closer)
}

func (p *parser) number(text string) Value {
	if i, err := strconv.ParseInt(text, 10, 64); err == nil {
		return i
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		p.fail("a number")
	}
	return f
}

func (p *parser) word() Value {
	start := p.rest
	switch word := strings.ToUpper(strings.Trim(p.scan(wordPattern), "_")); word {
	case "TRUE", "FALSE":
		return word == "TRUE"
	case "NULL", "EMPTY", "BAD_TYPE", "BAD_DATA", "OVERFLOW", "ERR_OVERFLOW", "UNKNOWN_PROP", "DIV_BY_ZERO", "OUT_OF_RANGE":
		return Unknown(strings.TrimPrefix(word, "ERR_"))
	case "HASH":
		if p.Hash != nil && p.accept("(") {
			defer p.expect(")")
			return p.Hash(p.quoted())
		}
	}
	p.rest = start
	p.fail("a value")
	return nil
}

func (p *parser) variable() Value {
	list, ok := p.Lists[strings.Trim(variablePattern.FindString(p.rest), "<[]>")]
	if !ok {
		p.fail("a list that was defined")
	}
	p.scan(variablePattern)
	return list
}

func (p *parser) quoted() string {
	if !p.at(`"`) && !p.at("'") {
		p.fail("a string")
		return ""
	}
	quote, rest := p.rest[0], p.rest[1:]
	var text strings.Builder
	for rest != "" && rest[0] != quote {
		char, _, tail, err := strconv.UnquoteChar(rest, quote)
		switch {
		case err == nil:
			text.WriteRune(char)
			rest = tail
		case len(rest) > 1 && (rest[1] == '"' || rest[1] == '\''):
			text.WriteByte(rest[1])
			rest = rest[2:]
		default: // not an escape
			text.WriteByte(rest[0])
			rest = rest[1:]
		}
	}
	if rest == "" {
		p.fail("a closed string")
		return ""
	}
	p.rest = rest[1:]
	return text.String()
}

func (p *parser) name() string {
	if p.at(`"`) || p.at("'") {
		return p.quoted()
	}
	name := p.scan(namePattern)
	if name == "" {
		p.fail("a name")
	} else if name[0] == '`' {
		return strings.ReplaceAll(name[1:len(name)-1], "``", "`")
	}
	return name
}

// properties reads a map if one is next.
func (p *parser) properties() Map {
	if !p.accept("{") {
		return nil
	}
	entries := Map{}
	p.separated("}", func() {
		key := p.name()
		p.expect(":")
		entries[key] = p.value()
	})
	return entries
}

func (p *parser) node() Node {
	node := Node{Labels: map[string]Map{}}
	p.expect("(")
	if !p.at(":") && !p.at("{") && !p.at(")") {
		node.Key = p.value()
	}
	for p.accept(":") {
		name := p.name()
		if node.Labels[name] = nil; p.Tags {
			node.Labels[name] = p.properties()
		}
	}
	node.Properties = p.properties()
	p.expect(")")
	return node
}

func (p *parser) edge() Edge {
	var edge Edge
	p.expect("[")
	if p.accept(":") {
		edge.Type = p.name()
	}
	if !p.at("@") && !p.at("{") && !p.at("]") {
		if first := p.value(); p.accept("<-") {
			edge.From, edge.To = p.value(), first
		} else {
			p.expect("->")
			edge.From, edge.To = first, p.value()
		}
	}
	if p.accept("@") {
		edge.Rank = p.value()
	}
	edge.Properties = p.properties()
	p.expect("]")
	return edge
}

func (p *parser) path() Path {
	path := Path{Start: p.node()}
	for p.err == nil && !p.accept(">") {
		step := Step{Backward: p.accept("<")}
		if p.expect("-"); p.at("[") {
			step.Edge = p.edge()
		}
		if p.expect("-"); !step.Backward {
			p.expect(">")
		}
		step.Node = p.node()
		path.Steps = append(path.Steps, step)
	}
	return path
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\r\n") }

func (p *parser) at(token string) bool {
	p.skipSpace()
	return strings.HasPrefix(p.rest, token)
}

func (p *parser) accept(token string) bool {
	found := p.at(token)
	if found {
		p.rest = p.rest[len(token):]
	}
	return found
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.fail(token)
	}
}

func (p *parser) scan(pattern *regexp.Regexp) string {
	p.skipSpace()
	text := pattern.FindString(p.rest)
	p.rest = p.rest[len(text):]
	return text
}

func (p *parser) fail(expected string) {
	if p.err == nil {
		p.err = fmt.Errorf("expected %s at %.20q", expected, p.rest)
	}
	p.rest = ""
}
