package builtin

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Functions that hold keys and properties to what the catalog declares, converting as little as
// possible. They are Volatile because they read the catalog, which is not there while constants are folded.
func init() {
	const traits = ReadsGraph | Volatile
	register(
		typed("checkedKey", checkedKey, kinds.Any).gives(kinds.Key).with(traits),
		declare("newKey", newKey, kinds.Key).gives(kinds.Key).with(traits),
		typed("nodeOrAbsent", nodeOrAbsent, kinds.Key).gives(kinds.Node).with(traits),
		typed("withDefaults", withDefaults, kinds.Map, kinds.String, kinds.String).gives(kinds.Map).with(traits),
		typed("conformed", conformed, kinds.Map, kinds.String, kinds.String).gives(kinds.Map).with(traits),
	)
}

func checkedKey(env *Env, args []value.Value) (value.Value, error) {
	allowed := kinds.Int | kinds.String
	if declared := env.Graph.Catalog().KeyKind; declared != value.NullKind {
		allowed = value.KindsOf(declared)
	}
	if !allowed.Has(args[0].Kind()) {
		return value.Null, diag.Failf(diag.TypeError, "a vertex id must be %s, not %s", describeKinds(allowed), aOrAn(args[0].Kind()))
	}
	return args[0], nil
}

// newKey is checkedKey for a key that is about to be stored.
func newKey(env *Env, args []value.Value) (value.Value, error) {
	if longest := env.Graph.Catalog().KeyLength; longest > 0 && len(args[0].Str()) > longest {
		return value.Null, badArgument("the vertex id %.60s is longer than the %d bytes that the space allows", args[0], longest)
	}
	return checkedKey(env, args)
}

func nodeOrAbsent(env *Env, args []value.Value) (value.Value, error) {
	if node, found := store.NodeByKeyText(env.Graph, value.KeyText(args[0])); found {
		return value.Node(node), nil
	}
	return value.AbsentNode(args[0]), nil
}

// labelNamed takes a schema.Element as text, and the name of a label. It may return nil.
func (env *Env) labelNamed(element, name value.Value) *schema.Label {
	if element.Str() == schema.Edge.String() {
		return env.Graph.Catalog().Label(schema.Edge, name.Str())
	}
	return env.Graph.Catalog().Label(schema.Node, name.Str())
}

// withDefaults adds to a map the declared properties of a label that it leaves out.
func withDefaults(env *Env, args []value.Value) (value.Value, error) {
	defaults, err := env.defaults(env.labelNamed(args[1], args[2]), args[0])
	if err != nil {
		return value.Null, err
	}
	entries := append(defaults, args[0].Entries()...)
	return value.Map(entries), env.spend(len(entries))
}

// defaults returns the default, which may be null, of each declared property that the map given leaves out.
func (env *Env) defaults(label *schema.Label, given value.Value) (entries []value.Entry, err error) {
	for p := range label.Own() {
		if _, has := given.Get(p.Name); has || !p.Declared {
			continue
		}
		entry := value.Entry{Key: p.Name, Value: p.Default}
		if p.DefaultFunc != "" {
			if entry.Value, err = functions[p.DefaultFunc].Apply(env, nil); err != nil {
				return nil, err
			}
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// conformed applies Conform to each value of a map that a label declares.
func conformed(env *Env, args []value.Value) (_ value.Value, err error) {
	entries, label := slices.Clone(args[0].Entries()), env.labelNamed(args[1], args[2])
	for i, e := range entries {
		if p := label.Property(e.Key); p != nil {
			if entries[i].Value, err = Conform(p, e.Value); err != nil {
				return value.Null, err
			}
		}
	}
	return value.Map(entries), env.spend(len(entries))
}

// Conform returns v as the property holds it, or fails if it cannot. Numbers convert into
// each other, and a fixed string is cut to its length.
func Conform(p *schema.Property, v value.Value) (value.Value, error) {
	switch {
	case v.IsUnknown() && p.Required:
		return value.Null, diag.Failf(diag.ConstraintViolation, "the property %s is NOT NULL, and has no value", p.Name)
	case v.Reason() != "":
		return value.Null, diag.Failf(diag.TypeError, "the value for the property %s could not be computed: %s", p.Name, v.Reason())
	case v.IsUnknown():
		return value.Null, nil
	}
	fitted, fits := fitStrictly(p.Type, v)
	if !fits {
		return value.Null, diag.Failf(diag.TypeError, "the property %s is of type %s, and cannot hold %.60s", p.Name, p.Type.Name, v)
	}
	return fitted, nil
}

func fitStrictly(t schema.Type, v value.Value) (_ value.Value, fits bool) {
	const lastTimestamp = math.MaxInt64 / 1_000_000_000 // its nanoseconds still fit
	switch {
	case t.Kind == value.IntKind && v.Kind() == value.FloatKind:
		whole, fits := checked.Truncate(math.Round(v.Float()))
		if !fits {
			return v, false
		}
		return fitStrictly(t, value.Int(whole))
	case t.Kind == value.IntKind && v.Kind() == value.IntKind:
		limits, narrow := integerRanges[t.Name]
		return v, (!narrow || limits[0] <= v.Int() && v.Int() <= limits[1]) && (t.Name != "timestamp" || 0 <= v.Int() && v.Int() <= lastTimestamp)
	case t.Kind == value.ListKind, t.Kind.IsInstant() && t.Name == "timestamp":
		return fitType(t, v) // only a dialect that converts freely declares these
	case t.Kind == value.FloatKind && v.IsNumber():
		return fitFloat(t.Name, value.Float(v.Float()))
	case t.Kind == value.StringKind && v.Kind() == value.StringKind:
		digits, fixed := strings.CutPrefix(t.Name, "fixed_string(")
		if !fixed {
			return v, true
		}
		end, _ := strconv.Atoi(strings.TrimSuffix(digits, ")"))
		for end > 0 && end < len(v.Str()) && !utf8.RuneStart(v.Str()[end]) {
			end--
		}
		return value.String(v.Str()[:min(end, len(v.Str()))]), true
	}
	return v, t.Kind == value.NullKind || t.Kind == v.Kind()
}
