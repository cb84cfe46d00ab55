package cypher

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

var ruleNames = [...]string{schema.Indexed: "index", schema.Unique: "unique", schema.Present: "exists", schema.Key: "key"}

func (c *schemaCommand) define() *ir.Define {
	wanted := schema.Constraint{Name: c.Name, Rule: c.Rule, Label: c.Label, Properties: c.Keys}
	if c.OnEdges {
		wanted.Element = schema.Edge
	}
	what, verb := "index", "create"
	if c.Constraint {
		what = "constraint"
	}
	if c.Drop {
		verb = "drop"
	}
	if c.Name != "" {
		what += " " + c.Name
	} else {
		what += fmt.Sprintf(" on :%s(%s)", c.Label, strings.Join(c.Keys, ", "))
	}
	matches := func(have schema.Constraint) bool {
		if c.Name != "" && have.Name == c.Name {
			return !c.Drop || c.Constraint == (have.Rule != schema.Indexed)
		}
		if c.Name != "" && (c.Drop || !c.Constraint) { // Neo4j may have indexes of several kinds on one property
			return false
		}
		return have.Rule == wanted.Rule && have.Element == wanted.Element && have.Label == wanted.Label && slices.Equal(have.Properties, c.Keys)
	}
	return &ir.Define{Span: c.Span, Summary: verb + " " + what, Edit: func(catalog *schema.Catalog) error {
		switch at := slices.IndexFunc(catalog.Constraints, matches); {
		case at >= 0 && c.Drop:
			catalog.Constraints = slices.Delete(catalog.Constraints, at, at+1)
		case at < 0 && !c.Drop:
			catalog.Constraints = append(catalog.Constraints, wanted)
		case c.Lenient:
		case c.Drop:
			return diag.Failf(diag.SemanticError, "there is no %s", what)
		default:
			return diag.Failf(diag.SemanticError, "the %s, or one like it, exists already; add IF NOT EXISTS to allow that", what)
		}
		return nil
	}}
}

// list lowers SHOW. The rows can be constants, since a program holds for one catalog.
func (c *compiler) list(l *listing, catalog *schema.Catalog) (columns []ir.Column) {
	var rows []value.Value
	for _, each := range catalog.Constraints {
		if l.Constraints == (each.Rule == schema.Indexed) {
			continue
		}
		rows = append(rows, value.List([]value.Value{
			nameOrNull(each.Name), value.String(ruleNames[each.Rule]), value.String(each.Element.String()),
			nameOrNull(each.Label), stringList(l.Span, each.Properties).Value,
		}))
	}
	row := &ir.Var{Span: l.Span}
	c.emit(&ir.Unwind{Span: l.Span, Var: row, List: &ir.Const{Span: l.Span, Value: value.List(rows)}})
	for i, name := range [...]string{"name", "type", "entity", "label", "properties"} {
		columns = append(columns, ir.Column{Name: name, Value: lower.Call(l.Span, ir.FuncIndex, row, ir.Int(int64(i)))})
	}
	return columns
}

func nameOrNull(name string) value.Value {
	if name == "" {
		return value.Null
	}
	return value.String(name)
}
