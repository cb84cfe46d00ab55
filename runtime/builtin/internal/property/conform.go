package property

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// KeyCopy is the property that repeats a node's key, unless a label has a use for the name.
const KeyCopy = "id"

// CheckedKey returns its argument, if that is of the kind of key that the graph declares.
func CheckedKey(env *fn.Env, args []value.Value) (value.Value, error) {
	allowed := kinds.Int | kinds.String
	if declared := env.Graph.Catalog().KeyKind; declared != value.NullKind {
		allowed = value.KindsOf(declared)
	}
	if !allowed.Has(args[0].Kind()) {
		return value.Null, diag.Failf(diag.TypeError, "a vertex id must be %s, not %s", fn.DescribeKinds(allowed), fn.WithArticle(args[0].Kind()))
	}
	return args[0], nil
}

// NewKey is checkedKey for a key that is about to be stored.
func NewKey(env *fn.Env, args []value.Value) (value.Value, error) {
	if longest := env.Graph.Catalog().KeyLength; longest > 0 && len(args[0].Str()) > longest {
		return value.Null, fn.BadArgument("the vertex id %.60s is longer than the %d bytes that the space allows", args[0], longest)
	}
	return CheckedKey(env, args)
}

// DefaultEntries returns the default, which may be null, of each declared property that the map given leaves out.
func DefaultEntries(env *fn.Env, label *schema.Label, given value.Value) (entries []value.Entry, err error) {
	for p := range label.Own() {
		if _, has := given.Get(p.Name); has || !p.Declared {
			continue
		}
		entry := value.Entry{Key: p.Name, Value: p.Default}
		if p.DefaultFunc != "" {
			if entry.Value, err = fn.Functions[p.DefaultFunc].Body(env, nil); err != nil {
				return nil, err
			}
		}
		entries = append(entries, entry)
	}
	return entries, nil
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
		return fitType(t, v) // only UQL declares these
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
