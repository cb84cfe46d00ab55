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

func (c *compiler) kindsOf(e ir.Expr) value.Kinds {
	switch e := e.(type) {
	case *ir.Var:
		return c.types[e].kinds
	case *ir.Const:
		return value.KindsOf(e.Value.Kind()) &^ kinds.Null
	case *ir.Call:
		if result := c.ResultOf(e.Func).Kinds &^ kinds.Unknown; result != kinds.Known {
			return result
		}
	case *ir.List, *ir.Comprehension, *ir.Collect:
		return kinds.List
	case *ir.Map:
		return kinds.Map
	case *ir.Compare, *ir.And, *ir.Or, *ir.Not, *ir.IsNull, *ir.HasLabel, *ir.Quantified, *ir.Exists:
		return kinds.Bool
	}
	return 0
}

func (c *compiler) typeOf(e ir.Expr) staticType {
	switch e := e.(type) {
	case *ir.Var:
		return c.types[e]
	case *ir.List:
		t := staticType{kinds: kinds.List}
		for _, item := range e.Items {
			set := c.kindsOf(item)
			if set == 0 {
				return staticType{kinds: kinds.List}
			}
			t.items |= set
		}
		return t
	}
	return staticType{kinds: c.kindsOf(e)}
}

func (c *compiler) iterates(item *ir.Var, list ir.Expr) {
	c.types[item] = staticType{kinds: c.typeOf(list).items}
}

// cannotBe reports whether e is known to have none of the kinds.
func (c *compiler) cannotBe(e ir.Expr, set value.Kinds) bool {
	known := c.kindsOf(e)
	return known != 0 && known&set == 0
}

// expect returns e, which was written at span, unless it cannot be what user needs.
func (c *compiler) expect(e ir.Expr, span diag.Span, set value.Kinds, user string) ir.Expr {
	if c.cannotBe(e, set) {
		panic(c.Errorf(span, "%s expects %s, not %s", user, describe(set), describe(c.kindsOf(e))))
	}
	return e
}

// describe puts kinds into words: "an integer or a float".
func describe(set value.Kinds) string {
	var words []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		switch {
		case !set.Has(kind), kind.IsInstant() && kind != value.DateKind && kinds.Instant.Within(set):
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
