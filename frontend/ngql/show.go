package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// listing returns a table of constants. They hold, since a program lasts only as long as its catalog.
func (l *lowerer) listing(in *table, span diag.Span, rows []value.Value, names ...string) *table {
	t := l.open(in, nil)
	row := l.unwind(t, "", constant(span, value.List(rows)))
	for i, name := range names {
		t.columns = append(t.columns, column{name: name, held: l.let(t, name, nth(row, i))})
	}
	return t
}

func rowOf(cells ...value.Value) value.Value { return value.List(cells) }

// title is the word for the element's labels in a column's name.
func title(element schema.Element) string { return [...]string{"Tag", "Edge"}[element] }

func (c *showLabels) lower(l *lowerer, in *table) *table {
	var rows []value.Value
	for _, name := range slices.Sorted(labelNames(l.catalog, c.Subject.Element)) {
		rows = append(rows, rowOf(value.String(name)))
	}
	return l.listing(in, c.Subject.Span, rows, "Name")
}

func (c *describeLabel) lower(l *lowerer, in *table) *table {
	var rows []value.Value
	for p := range l.label(c.Subject.Element, c.Subject.Name, diag.Runtime).Own() {
		nullable, initial := "YES", value.Empty
		if p.Required {
			nullable = "NO"
		}
		if p.DefaultFunc != "" {
			initial = value.String(defaultText(p))
		} else if !p.Default.IsNull() {
			initial = p.Default
		}
		rows = append(rows, rowOf(value.String(p.Name), value.String(typeText(p)), value.String(nullable), initial, value.Empty))
	}
	return l.listing(in, c.Subject.Span, rows, "Field", "Type", "Null", "Default", "Comment")
}

func (c *showCreate) lower(l *lowerer, in *table) *table {
	label := l.label(c.Subject.Element, c.Subject.Name, diag.Runtime)
	var definitions []string
	for p := range label.Own() {
		definition := "\n " + backquoted(p.Name) + " " + typeText(p)
		if p.Required {
			definition += " NOT"
		}
		if definition += " NULL"; p.DefaultFunc != "" || !p.Default.IsNull() {
			definition += " DEFAULT " + defaultText(p)
		}
		definitions = append(definitions, definition)
	}
	word := title(label.Element)
	text := "CREATE " + strings.ToUpper(word) + " " + backquoted(label.Name) + " (" + strings.Join(definitions, ",") +
		"\n) ttl_duration = 0, ttl_col = \"\""
	return l.listing(in, c.Subject.Span, []value.Value{rowOf(value.String(label.Name), value.String(text))}, word, "Create "+word)
}

func (c *showIndexes) lower(l *lowerer, in *table) *table {
	s := c.Subject
	names, byLabel := []string{"Index Name", "By " + title(s.Element), "Columns"}, s.Name.Text != ""
	if byLabel {
		l.label(s.Element, s.Name, diag.Runtime)
		names = slices.Delete(names, 1, 2)
	}
	var rows []value.Value
	for _, index := range indexes(l.catalog, s.Element) {
		fields := make([]value.Value, len(index.Properties))
		for i, name := range index.Properties {
			fields[i] = value.String(name)
		}
		if !byLabel {
			rows = append(rows, rowOf(value.String(index.Name), value.String(index.Label), value.List(fields)))
		} else if index.Label == s.Name.Text {
			rows = append(rows, rowOf(value.String(index.Name), value.List(fields)))
		}
	}
	slices.SortFunc(rows, value.Compare)
	return l.listing(in, s.Span, rows, names...)
}

func (c *describeIndex) lower(l *lowerer, in *table) *table {
	index := l.index(c.Subject)
	var rows []value.Value
	for _, name := range index.Properties {
		declared := value.Empty
		if p := l.catalog.Label(index.Element, index.Label).Property(name); p != nil {
			declared = value.String(typeText(p))
		}
		rows = append(rows, rowOf(value.String(name), declared))
	}
	return l.listing(in, c.Subject.Span, rows, "Field", "Type")
}

var typeOfKind = map[value.Kind]string{
	value.BoolKind: "bool", value.IntKind: "int64", value.FloatKind: "double", value.StringKind: "string",
	value.DateKind: "date", value.LocalTimeKind: "time", value.LocalDateTimeKind: "datetime", value.DurationKind: "duration",
}

// typeText is the declared type of p, or else the one that its values share.
func typeText(p *schema.Property) string {
	for name, spelling := range collectionTypes {
		if p.Type.Name == spelling {
			return name
		}
	}
	if p.Type.Name != "" {
		return p.Type.Name
	}
	for kind, name := range typeOfKind {
		if p.Kinds&^aNull == value.KindsOf(kind) {
			return name
		}
	}
	return "any"
}

// defaultText is the default of p as an expression.
func defaultText(p *schema.Property) string {
	switch kind := p.Default.Kind(); {
	case p.DefaultFunc != "":
		names := functions.Names()
		return names[max(0, slices.IndexFunc(names, func(name string) bool { return functions.Target(name) == p.DefaultFunc }))] + "()"
	case kind.IsInstant() || kind == value.DurationKind:
		return typeOfKind[kind] + `("` + p.Default.ISO() + `")`
	default:
		return p.Default.String()
	}
}

func backquoted(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }
