package load

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// exporter is the database that wrote a table, where that changes what its cells mean.
type exporter uint8

const (
	anyExporter exporter = iota
	neptune              // in its Gremlin format
	apoc
)

// adopt gives roles to the columns that other databases name in their own way.
func (h header) adopt(content Content) exporter {
	if i := h.index(keyRole); i >= 0 && h.index(sourceRole) >= 0 && content == Edges { // Neptune's openCypher format gives edges ids
		h[i].role, h[i].name = propertyRole, cmp.Or(h[i].name, h.freeIDName())
	}
	switch {
	case h.holdsBoth():
		h.keepHalf(content)
		for i, f := range h {
			if f.declared.Name == "int" { // with useTypes, APOC calls floats so too
				h[i].declared = literal.Type{}
			}
		}
		return apoc
	case h.system("~id") < 0 && h.system("~from") < 0 && h.system("~label") < 0:
		return anyExporter
	}
	if i := h.system("~label"); i >= 0 {
		h[i].role = labelRoleOf(content)
	}
	if i := h.system("~id"); i >= 0 {
		if h[i].name = h.freeIDName(); content == Nodes {
			h[i].role = keyRole
		}
	}
	for i := range h {
		h[i].declared.Escapes = true
	}
	return neptune
}

// freeIDName returns the name for an id that has none of its own.
func (h header) freeIDName() string {
	if h.named("id") >= 0 {
		return "_id"
	}
	return "id"
}

// withoutAPOCTypes drops the types that apoc.export.csv gives its own columns with useTypes.
func withoutAPOCTypes(cells []string) []string {
	if len(cells) < 2 || cells[1] != "_labels:label" {
		return cells
	}
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if slices.Contains([]string{"_id:id", "_labels:label", "_start:id", "_end:id", "_type:label"}, cell) {
			cells[i], _, _ = strings.Cut(cell, ":")
		}
	}
	return cells
}

// system finds a column of Neptune's own, in any letter case.
func (h header) system(name string) int {
	return slices.IndexFunc(h, func(f field) bool { return strings.EqualFold(f.name, name) })
}

func (h header) named(name string) int {
	return slices.IndexFunc(h, func(f field) bool { return f.name == name })
}

// holdsBoth reports whether h is that of apoc.export.csv, whose one table has the nodes in its
// left half and, in other rows, the edges in its right.
func (h header) holdsBoth() bool {
	start := h.named("_start")
	return h.named("_id") == 0 && h.named("_labels") == 1 && start > 0 && h.named("_end") == start+1 && h.named("_type") == start+2
}

func (h header) keepHalf(content Content) {
	start := h.named("_start")
	other := h[start:]
	if content == Edges {
		other = h[:start]
		h[start].role, h[start+1].role, h[start+2].role = sourceRole, targetRole, typeRole
	} else {
		h[0].role, h[1].role = keyRole, labelRole
	}
	for i := range other {
		other[i].role, other[i].otherHalf = ignoredRole, true
	}
}

// inOtherHalf reports whether a row has cells in none but the columns that keepHalf left out.
func (h header) inOtherHalf(cells [][]byte) bool {
	for i, cell := range cells {
		if len(cell) > 0 && (i >= len(h) || !h[i].otherHalf) {
			return false
		}
	}
	return true
}

// mergeRepeats makes one node of the rows that have one key, as Neptune does. The node has
// all their labels, and a list where they give a property several values.
func (t *table) mergeRepeats(nodes store.NodeTable) (merged store.NodeTable, lineOf func(row int) int) {
	var groups [][]int
	groupOf := make(map[string]int, nodes.Count)
	for row := range nodes.Count {
		key := value.KeyText(record.Cell(nodes.Keys, row))
		if _, ok := groupOf[key]; !ok {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], row)
	}
	if len(groups) == nodes.Count {
		return nodes, t.lines.of
	}
	merged = store.NodeTable{Count: len(groups), Keys: t.mergeColumn(nodes.Keys, groups), Labels: nodes.Labels, RowLabels: make([][]string, len(groups))}
	for _, c := range nodes.Columns {
		merged.Columns = append(merged.Columns, t.mergeColumn(c, groups))
	}
	for row, labels := range nodes.RowLabels {
		group := &merged.RowLabels[groupOf[value.KeyText(record.Cell(nodes.Keys, row))]]
		*group = distinctNames(append(*group, labels...))
	}
	return merged, func(row int) int { return t.lines.of(groups[row][0]) }
}

func (t *table) mergeColumn(c store.Column, groups [][]int) store.Column {
	values, warned := make([]value.Value, len(groups)), false
	for i, rows := range groups {
		var set []value.Value
		isList := false
		for _, row := range rows {
			items := []value.Value{record.Cell(c, row)}
			if items[0].Kind() == value.ListKind {
				items, isList = items[0].List(), true
			}
			for _, item := range items {
				if !item.IsNull() && !slices.ContainsFunc(set, item.Equal) {
					set = append(set, item)
				}
			}
		}
		if len(set) > 1 && !isList && !warned {
			warned = true
			t.warnf(t.lines.of(rows[0]), "this node has several rows, and its values of %s become a list", quote(c.Name))
		}
		if isList || len(set) > 1 {
			values[i] = value.List(set)
		} else if len(set) == 1 {
			values[i] = set[0]
		}
	}
	return record.ColumnOf(c.Name, values)
}
