package literal

import (
	"strings"

	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Type is a type that a file or its user declares. The zero Type is none.
type Type struct {
	Name    string
	Kind    value.Kind // of the items, if List
	List    bool
	Zone    string // for times that name none; "" is UTC
	Escapes bool   // \; is a semicolon inside an item
}

// typeKinds are the types of neo4j-admin's and Neptune's headers, and of GraphML keys.
var typeKinds = map[string]value.Kind{
	"int": value.IntKind, "integer": value.IntKind, "long": value.IntKind, "short": value.IntKind, "byte": value.IntKind,
	"float": value.FloatKind, "double": value.FloatKind, "vector": value.FloatKind,
	"boolean": value.BoolKind, "bool": value.BoolKind,
	"string": value.StringKind, "char": value.StringKind, "point": value.StringKind,
	"date": value.DateKind, "localtime": value.LocalTimeKind, "time": value.ZonedTimeKind,
	"localdatetime": value.LocalDateTimeKind, "datetime": value.ZonedDateTimeKind, "duration": value.DurationKind,
}

// Text is the type of strings.
var Text = Type{Name: "string", Kind: value.StringKind}

// TypeNamed returns the type with a name, in any letter case.
func TypeNamed(name string) (Type, bool) {
	name = strings.ToLower(name)
	if kind, ok := typeKinds[name]; ok {
		return Type{Name: name, Kind: kind, List: name == "vector"}, true
	}
	return Type{}, false
}

// Declared reports whether t is a type at all.
func (t Type) Declared() bool { return t.Name != "" }

// ItemSeparator divides the items of a list, and the labels of a node.
const ItemSeparator = ";"

// UnknownMark stands for the decimal mark where nothing tells it. A point is then
// decimal, but 1,234 is not a float, since it could be two.
const UnknownMark = 0

// Read returns a cell as a value of type t, or null if it is not one.
func (t Type) Read(cell string, decimal byte) value.Value {
	if t.List {
		return t.readList(cell)
	}
	if t.Kind == value.StringKind {
		return value.String(cell)
	}
	switch cell = strings.TrimSpace(cell); t.Kind {
	case value.IntKind:
		return readInteger(cell, decimal)
	case value.FloatKind:
		return readFloat(cell, decimal)
	case value.BoolKind:
		if cell == "0" || cell == "1" {
			return value.Bool(cell == "1")
		}
		return ReadBoolean(cell)
	}
	return t.readInZone(cell)
}

// readInteger takes 1.500 for an integer only where the decimal mark is a comma.
func readInteger(cell string, decimal byte) value.Value {
	v := ReadNumber(cell, '.')
	if v.Kind() != value.IntKind && (decimal == ',' || v.IsNull()) {
		v = ReadNumber(cell, ',')
	}
	if v.Kind() != value.IntKind {
		return value.Null
	}
	return v
}

func readFloat(cell string, decimal byte) value.Value {
	if decimal == UnknownMark {
		if decimal = '.'; strings.Contains(cell, ",") && ShapeOf(cell).TwoReadings() {
			return value.Null
		}
	}
	if v := ReadNumber(cell, decimal); !v.IsNull() {
		return value.Float(v.Float())
	}
	return value.Null
}

var withoutZone = map[value.Kind]value.Kind{value.ZonedTimeKind: value.LocalTimeKind, value.ZonedDateTimeKind: value.LocalDateTimeKind}

func (t Type) readInZone(cell string) value.Value {
	if t.Zone != "" && withoutZone[t.Kind] != value.NullKind {
		if local := readTemporal(withoutZone[t.Kind], cell); !local.IsNull() {
			cell = local.ISO() + "[" + t.Zone + "]"
		}
	}
	return readTemporal(t.Kind, cell)
}

// IsZone reports whether text is an offset or the name of a time zone.
func IsZone(text string) bool {
	_, err := builtin.ParseTemporal(value.ZonedDateTimeKind, "2000-01-01T12:00["+text+"]")
	return err == nil
}

// readList reads a;b, or a list in brackets as JSON and Python write it.
func (t Type) readList(cell string) value.Value {
	if list := ReadList(cell); !list.IsNull() && (t.Kind != value.StringKind || allStrings(list.List())) {
		return t.Convert(list)
	}
	var items []value.Value
	item := ""
	for text := range strings.SplitSeq(cell, ItemSeparator) {
		if before, escaped := strings.CutSuffix(text, `\`); escaped && t.Escapes {
			item += before + ItemSeparator
			continue
		}
		items, item = append(items, value.String(item+text)), ""
	}
	if item != "" { // the last backslash escapes nothing
		items = append(items, value.String(strings.TrimSuffix(item, ItemSeparator)+`\`))
	}
	return t.Convert(value.List(items))
}

func allStrings(items []value.Value) bool {
	for _, item := range items {
		if item.Kind() != value.StringKind {
			return false
		}
	}
	return true
}

// Convert returns v as a value of type t, or null if it cannot be one.
func (t Type) Convert(v value.Value) value.Value {
	switch kind := v.Kind(); {
	case kind == value.ListKind && t.List:
		t.List = false
		items := make([]value.Value, len(v.List()))
		for i, item := range v.List() {
			if items[i] = t.Convert(item); items[i].IsNull() && !item.IsNull() {
				return value.Null
			}
		}
		return value.List(items)
	case kind == value.NullKind, kind == value.ListKind, kind == value.MapKind:
		return value.Null
	case kind == t.Kind && !t.List:
		return v
	case kind == value.FloatKind && t.Kind == value.IntKind && float64(int64(v.Float())) == v.Float():
		v = value.Int(int64(v.Float()))
	}
	return t.Read(Spell(v), UnknownMark)
}

// Spell returns a value as a cell of a table would hold it.
func Spell(v value.Value) string {
	switch kind := v.Kind(); {
	case kind == value.NullKind, kind == value.StringKind:
		return v.Str()
	case kind.IsInstant(), kind == value.DurationKind:
		return v.ISO()
	}
	return v.String()
}
