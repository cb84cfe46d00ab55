package insert

import (
	"errors"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// nodeTable gathers nodes. The last of them reach the transaction only with flush.
type nodeTable struct {
	*Writer
	columns
	name      namer
	flushed   int
	keys      column
	keyless   bool             // some row has no key
	keySet    map[keyText]bool // of the rows, once a node had to ask whether a key is free
	labels    []string         // of the last row
	rowLabels [][]string       // nil while all rows have the same
}

func (w *Writer) newNodeTable(most int, name namer) *nodeTable {
	return &nodeTable{Writer: w, columns: columns{most: most}, name: name}
}

func (t *nodeTable) add(n *convert.Node) error {
	position := t.flushed + t.rows
	if err := t.stopped(position); err != nil {
		return err
	}
	key, adopted, err := t.keyOf(n)
	if err != nil {
		return about(err, t.name(position, n.Key))
	}
	// A table is checked only against the keys that were given, and not against the generated ones.
	generated := strings.HasPrefix(key.Str(), generatedPrefix)
	if t.sparse() || generated && t.keyless {
		if err := t.flush(); err != nil {
			return err
		}
	}
	if adopted {
		key = t.freeKey(n)
	} else if generated && t.inGraph(key) {
		return t.duplicate(&store.DuplicateKey{Row: t.rows, Key: key})
	}
	t.addKey(key)
	t.addLabels(n.Labels)
	if err := t.columns.add(t.Writer, n.Properties); err != nil {
		return about(err, t.name(position, n.Key))
	}
	return nil
}

// generatedPrefix starts the keys that the store makes up.
const generatedPrefix = "_:"

// keyProperties are those whose value a node without a key adopts, in order of preference.
var keyProperties = [...]string{"_id", "id"}

// keyOf returns the key of n, or else the first that it could adopt, or else null.
func (w *Writer) keyOf(n *convert.Node) (key value.Value, adopted bool, err error) {
	if n.Key != nil {
		key, err = convert.Key(n.Key)
		return key, false, err
	}
	for _, name := range keyProperties {
		if key, ok := w.in.AsKey(n.Properties[name]); ok {
			return key, true, nil
		}
	}
	return value.Null, false, nil
}

// freeKey returns the first key that n could adopt and no other node has, or null.
func (t *nodeTable) freeKey(n *convert.Node) value.Value {
	if t.keySet == nil {
		t.keySet = map[keyText]bool{}
		for row := range t.rows {
			if key := t.keys.at(row); !key.IsNull() {
				t.keySet[textOf(key)] = true
			}
		}
	}
	for _, name := range keyProperties {
		if key, ok := t.in.AsKey(n.Properties[name]); ok && !t.keySet[textOf(key)] && !t.inGraph(key) {
			return key
		}
	}
	return value.Null
}

func (t *nodeTable) inGraph(key value.Value) bool {
	if t.tx.NodeLimit() == 0 {
		return false
	}
	_, found := store.NodeByKeyText(t.tx, value.KeyText(key))
	return found
}

// keyText is the same for 5 and "5", which the store takes for one key.
type keyText struct {
	text   string
	number int64
	isText bool
}

func textOf(key value.Value) keyText {
	if number, ok := value.IntKey(key.Str()); ok {
		key = number
	}
	if key.Kind() == value.IntKind {
		return keyText{number: key.Int()}
	}
	return keyText{text: key.Str(), isText: true}
}

func (t *nodeTable) addKey(key value.Value) {
	if key.IsNull() {
		t.keyless = true
		return
	}
	if t.keys.place(t.rows, key, t.most); t.keySet != nil {
		t.keySet[textOf(key)] = true
	}
}

func (t *nodeTable) addLabels(labels []string) {
	if !slices.Equal(labels, t.labels) {
		if t.rowLabels == nil && t.rows > 0 {
			t.rowLabels = slices.Repeat([][]string{t.labels}, t.rows)
		}
		t.labels = slices.Clone(labels) // a source may reuse its slice
	}
	if t.rowLabels != nil {
		t.rowLabels = put(t.rowLabels, t.rows, t.labels, t.most)
	}
}

func (t *nodeTable) flush() error {
	table := store.NodeTable{Count: t.rows, Keys: t.keys.finish(t.rows), RowLabels: t.rowLabels}
	if table.Columns = t.take(); t.rowLabels == nil {
		table.Labels = t.labels
	}
	_, err := t.tx.AddNodes(table)
	if duplicate, ok := errors.AsType[*store.DuplicateKey](err); ok {
		return t.duplicate(duplicate)
	}
	*t = nodeTable{Writer: t.Writer, columns: t.columns, name: t.name, flushed: t.flushed + table.Count}
	return err
}

func (t *nodeTable) duplicate(d *store.DuplicateKey) error {
	return about(diag.Failf(diag.ConstraintViolation, "%v", d), t.name(t.flushed+d.Row, hosted.Plain(d.Key)))
}
