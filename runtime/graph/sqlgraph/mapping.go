package sqlgraph

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pathvm/pathvm/internal/textfile"
)

// Mapping names the tables, or views, that make up a graph.
type Mapping struct {
	Nodes []NodeTable `json:"nodes"`
	Edges []EdgeTable `json:"edges"`
	// SharedKeys promises that no two node tables have a key in common. Otherwise, if there are
	// several, a node's key is its label, a colon and the value of its key column.
	SharedKeys bool `json:"sharedKeys,omitempty"`
}

// NodeTable is a table with a row for each node of one label.
type NodeTable struct {
	Label  string `json:"label"`
	Schema string `json:"schema,omitempty"`
	Table  string `json:"table"`
	// Key is a unique column of integers, whole numerics, text, UUIDs, enums or blobs, or SQLite's rowid.
	Key string `json:"key"`
	// Properties are the columns that queries see. Nil stands for all that the role may read.
	Properties []string `json:"properties"`
}

// EdgeTable is a table with a row for each edge. Several may have the same type.
type EdgeTable struct {
	Type   string `json:"type"`
	Schema string `json:"schema,omitempty"`
	Table  string `json:"table"`
	// From and To are the columns with the keys of the ends. A row with a null in either is no edge.
	From string `json:"from"`
	To   string `json:"to"`
	// FromLabel and ToLabel name the node tables of the ends. They may be left out if there is
	// only one, or keys are shared.
	FromLabel string `json:"fromLabel,omitempty"`
	ToLabel   string `json:"toLabel,omitempty"`
	// Key is a column that tells parallel edges apart. Without one their properties do, and are
	// always fetched.
	Key string `json:"key,omitempty"`
	// Properties are the columns that queries see. Nil stands for all that the role may read but From and To.
	Properties []string `json:"properties"`
}

// ReadMapping reads a mapping in JSON. A field that it does not know is an error.
func ReadMapping(r io.Reader) (Mapping, error) {
	m, err := readMapping(r)
	if err != nil {
		return Mapping{}, fmt.Errorf("reading the mapping: %w", err)
	}
	return m, nil
}

func readMapping(r io.Reader) (m Mapping, err error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return m, err
	}
	text, err := textfile.Decode(data, nil)
	if err != nil {
		return m, err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&m)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return m, fmt.Errorf("line %d: %w", 1+strings.Count(text[:syntax.Offset], "\n"), err)
	}
	if errors.Is(err, io.EOF) || err == nil && strings.TrimSpace(text[decoder.InputOffset():]) != "" {
		return m, errors.New("expected one JSON object")
	}
	return m, err
}
