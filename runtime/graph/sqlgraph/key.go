package sqlgraph

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// keyColumn is a column whose values, after a prefix if there is one, are the keys of nodes.
type keyColumn struct {
	*column
	prefix string
}

func (k keyColumn) key(cell any) (graph.Key, error) {
	key, err := k.decodeKey(cell)
	if err != nil || k.prefix == "" {
		return key, err
	}
	return fmt.Sprint(k.prefix, key), nil
}

// decodeKey returns an int64 or a string by which the cell can be found again.
func (c *column) decodeKey(cell any) (any, error) {
	switch cell := cell.(type) {
	case int64:
		return cell, nil
	case float64:
		if i, ok := wholeNumber(cell); ok {
			return i, nil
		}
	case []byte:
		if c.dynamic || c.kind == binary {
			return showBlob(cell), nil
		}
		return c.decodeKey(string(cell))
	case string:
		if c.kind == decimal && !c.dynamic {
			whole, fraction, _ := strings.Cut(cell, ".")
			if i, err := strconv.ParseInt(whole, 10, 64); err == nil && strings.Trim(fraction, "0") == "" {
				return i, nil
			}
		} else if isPlainText(cell) {
			return c.decodeText(cell)
		}
	}
	return nil, fmt.Errorf("column %q holds %#v, but a key must be a 64-bit integer, a blob, or UTF-8 text with no NUL", c.name, cell)
}

func wholeNumber(f float64) (int64, bool) {
	return int64(f), f == math.Trunc(f) && math.Abs(f) < math.MaxInt64
}

// values returns the values of the column that stand for the keys.
func (k keyColumn) values(f flavor, keys []graph.Key) (values []any) {
	for _, key := range keys {
		if k.prefix != "" {
			text, _ := key.(string)
			text, ok := strings.CutPrefix(text, k.prefix)
			if !ok {
				continue
			}
			if i, ok := value.IntKey(text); ok && f.admits(k.column, i.Int()) {
				values = append(values, i.Int())
			}
			key = text
		}
		if f.admits(k.column, key) {
			values = append(values, key)
		}
	}
	return values
}

// end is the column of an edge table that refers to a node. It may spell the key otherwise than the
// node's own row does, as a foreign key may: 'ANN' for 'Ann' under a case-blind collation, or in SQLite '7' for 7.
type end struct {
	keyColumn
	targets  []*nodeTable // where the node may be
	blindKey *column      // the key of one of them, if the text keys are blind
	resolved string       // the expression for the key as the node spells it
}

func (s *source) newEnd(t *table, role, name, label string) (*end, error) {
	c, err := t.keyColumn(role, name)
	if err != nil {
		return nil, err
	}
	e := &end{keyColumn: keyColumn{column: c}, targets: s.nodes}
	if nodes := s.nodesOf(label); nodes != nil {
		e.targets, e.prefix = []*nodeTable{nodes}, nodes.key.prefix
	} else if label != "" || s.nodes[0].key.prefix != "" {
		return nil, fmt.Errorf("%sLabel must be the label of a node table, not %q", role, label)
	}
	fits := false
	for _, nodes := range e.targets {
		key := nodes.key.column
		fits = fits || c.holds() == key.holds() || c.kind == untyped || key.kind == untyped
		if key.blind() && c.holds() != integer && c.holds() != binary {
			e.blindKey = key
		}
	}
	if !fits {
		return nil, fmt.Errorf("column %q and the key of %s must both hold integers, or both text, or both blobs", name, e.targets[0].label)
	}
	if err := e.checkCollations(role); err != nil {
		return nil, err
	}
	e.resolved = s.flavor.resolve(e)
	return e, nil
}

func (e *end) checkCollations(role string) error {
	if e.blindKey == nil {
		return nil
	}
	for _, nodes := range e.targets {
		switch key := nodes.key; {
		case key.collation == unknownCollation:
			return fmt.Errorf("the key of %s has a collation other than BINARY, NOCASE and RTRIM; map a view that gives it one of these", nodes.label)
		case key.holds() != integer && (key.collation != e.blindKey.collation || key.typeName != e.blindKey.typeName):
			return fmt.Errorf("it needs a %sLabel, since the node tables compare their keys in different ways", role)
		}
	}
	return nil
}

// soleMatch returns a subquery for the key of the node, called n, that meets a condition. It is
// null unless there is exactly one.
func soleMatch(nodes *nodeTable, key, condition string) string {
	return fmt.Sprintf("(SELECT CASE count(*) WHEN 1 THEN min(%s) END FROM %s AS n WHERE %s)", key, nodes.quoted, condition)
}

func coalesce(choices []string) string { return "coalesce(" + strings.Join(choices, ", ") + ")" }
