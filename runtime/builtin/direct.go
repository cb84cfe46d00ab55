package builtin

import (
	"iter"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/property"
	"github.com/pathvm/pathvm/runtime/builtin/internal/uql"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// What the machine, the frontends and the loader call directly, without a name in the IR.

// Add evaluates ir.FuncAdd. It is null if a or b is null or empty.
func Add(env *Env, a, b value.Value) (value.Value, error) { return common.Add(env.inner(), a, b) }

// Compare evaluates an ir.Compare.
func Compare(op ir.Relation, rules ir.Rules, a, b value.Value) value.Value {
	return common.Compare(op, rules, a, b)
}

// ParseTemporal reads a value of a temporal kind as its constructor does, outside any statement.
func ParseTemporal(kind value.Kind, text string) (value.Value, error) {
	return common.ParseTemporal(kind, text)
}

// ReadInstant makes an instant of the given kind from another, from a map of fields, or from a string
// in ISO 8601 form or as people type it.
func ReadInstant(kind value.Kind, v value.Value) (value.Value, error) {
	return common.ReadInstant(kind, v)
}

// ReadBeside returns the instant that v spells, if it is a string to be compared with an instant. Otherwise it returns v.
func ReadBeside(v value.Value, other value.Kind) (value.Value, error) {
	return uql.ReadBeside(v, other)
}

// DefaultSchema is UQL's schema of a node that has no label.
const DefaultSchema = uql.DefaultSchema

// Admits reports whether UQL lets the elements of label, which may be nil, have the property.
// A label that no statement declared takes any.
func Admits(label *schema.Label, property string) bool { return uql.Admits(label, property) }

// Conform returns v as the property holds it, or fails if it cannot. Numbers convert into
// each other, and a fixed string is cut to its length.
func Conform(p *schema.Property, v value.Value) (value.Value, error) { return property.Conform(p, v) }

// PropertyType reads one of UQL's property types: a scalar, "decimal(p,s)", "T[]" or "set(T)".
func PropertyType(spelling string) (_ schema.Type, known bool) { return property.Type(spelling) }

// PropertyTypeNames yields the names of the property types that have no parameters.
func PropertyTypeNames() iter.Seq[string] { return property.TypeNames() }

// SoleKind returns the one kind beside null in the set, or else null.
func SoleKind(set value.Kinds) value.Kind { return kinds.Sole(set) }
