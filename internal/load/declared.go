package load

import (
	"strings"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// declaredTypes are the types of neo4j-admin headers and of GraphML keys.
var declaredTypes = map[string]value.Kind{
	"int": value.IntKind, "integer": value.IntKind, "long": value.IntKind, "short": value.IntKind, "byte": value.IntKind,
	"float": value.FloatKind, "double": value.FloatKind,
	"boolean": value.BoolKind, "bool": value.BoolKind,
	"string": value.StringKind, "char": value.StringKind, "point": value.StringKind,
	"date": value.DateKind, "localtime": value.LocalTimeKind, "time": value.ZonedTimeKind,
	"localdatetime": value.LocalDateTimeKind, "datetime": value.ZonedDateTimeKind, "duration": value.DurationKind,
}

// itemSeparator divides the items of an array, and the labels of a node.
const itemSeparator = ";"

// readAs returns a cell as a value of the given kind, or null if it is not one.
func readAs(kind value.Kind, cell string, decimal byte) value.Value {
	if kind == value.StringKind {
		return value.String(cell)
	}
	switch cell = strings.TrimSpace(cell); kind {
	case value.IntKind:
		for _, decimal := range [...]byte{'.', ','} {
			if v := readNumber(cell, decimal); v.Kind() == value.IntKind {
				return v
			}
		}
	case value.FloatKind:
		if v := readNumber(cell, decimal); !v.IsNull() {
			return value.Float(v.Float())
		}
	case value.BoolKind:
		if cell == "0" || cell == "1" {
			return value.Bool(cell == "1")
		}
		return readBoolean(cell)
	default:
		return readTemporal(kind, cell)
	}
	return value.Null
}

func readListAs(kind value.Kind, cell string) value.Value {
	var items []value.Value
	for text := range strings.SplitSeq(cell, itemSeparator) {
		item := readAs(kind, text, '.')
		if item.IsNull() {
			return value.Null
		}
		items = append(items, item)
	}
	return value.List(items)
}

func (c *column) asDeclared() (store.Column, error) {
	kind, decimal := declaredTypes[c.declared], byte('.')
	stored, read := kind, func(cell string) value.Value { return readAs(kind, cell, decimal) }
	if c.list {
		stored, read = anyKind, func(cell string) value.Value { return readListAs(kind, cell) }
	} else if kind == value.FloatKind {
		n, err := c.census()
		if err == nil {
			decimal, err = c.decimalMark(n)
		}
		if err != nil {
			return store.Column{}, err
		}
	}
	typed, refused, err := c.convert(stored, read)
	if refused {
		line, cell := c.first(func(cell string) bool { return read(cell).IsNull() })
		err = c.table.errorf(line, "column %s is declared as %s, but holds %s", quote(c.name), c.declared, quote(cell))
	}
	return typed, err
}
