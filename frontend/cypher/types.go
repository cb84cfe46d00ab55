package cypher

import (
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// staticType is what is known of a value before the query runs: the kinds that it may have if it
// is not null, and those of its items if it is a list. An empty set means that nothing is known.
type staticType struct{ kinds, items value.Kinds }

const (
	null       = kinds.Null
	aBoolean   = kinds.Bool
	anInteger  = kinds.Int
	aString    = kinds.String
	aList      = kinds.List
	aMap       = kinds.Map
	aNode      = kinds.Node
	anEdge     = kinds.Edge
	aPath      = kinds.Path
	aDuration  = kinds.Duration
	anInstant  = kinds.Instant
	anElement  = kinds.Element
	aContainer = kinds.Keyed
)

func (c *compiler) kindsOf(e ir.Expr) value.Kinds {
	switch e := e.(type) {
	case *ir.Var:
		return c.types[e].kinds
	case *ir.Const:
		return value.KindsOf(e.Value.Kind()) &^ null
	case *ir.Call:
		if result := c.ResultOf(e.Func).Kinds &^ kinds.Unknown; result != kinds.Known {
			return result
		}
	case *ir.List, *ir.Comprehension, *ir.Collect:
		return aList
	case *ir.Map:
		return aMap
	case *ir.Compare, *ir.And, *ir.Or, *ir.Not, *ir.IsNull, *ir.HasLabel, *ir.Quantified, *ir.Exists:
		return aBoolean
	}
	return 0
}

func (c *compiler) typeOf(e ir.Expr) staticType {
	switch e := e.(type) {
	case *ir.Var:
		return c.types[e]
	case *ir.List:
		t := staticType{kinds: aList}
		for _, item := range e.Items {
			kinds := c.kindsOf(item)
			if kinds == 0 {
				return staticType{kinds: aList}
			}
			t.items |= kinds
		}
		return t
	}
	return staticType{kinds: c.kindsOf(e)}
}

func (c *compiler) iterates(item *ir.Var, list ir.Expr) {
	c.types[item] = staticType{kinds: c.typeOf(list).items}
}

// cannotBe reports whether e is known to have none of the kinds.
func (c *compiler) cannotBe(e ir.Expr, kinds value.Kinds) bool {
	known := c.kindsOf(e)
	return known != 0 && known&kinds == 0
}

// expect returns e, which was written at span, unless it cannot be what user needs.
func (c *compiler) expect(e ir.Expr, span diag.Span, kinds value.Kinds, user string) ir.Expr {
	if c.cannotBe(e, kinds) {
		panic(c.Errorf(span, "%s expects %s, not %s", user, describe(kinds), describe(c.kindsOf(e))))
	}
	return e
}

// describe puts kinds into words: "an integer or a float".
func describe(kinds value.Kinds) string {
	var words []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		switch {
		case !kinds.Has(kind), kind.IsInstant() && kind != value.DateKind && anInstant.Within(kinds):
		case kind == value.EdgeKind:
			words = append(words, "a relationship")
		case kind == value.IntKind:
			words = append(words, "an integer")
		default:
			words = append(words, "a "+kind.String())
		}
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " or " + words[last]
	}
	return words[0]
}
