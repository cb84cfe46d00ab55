// Package sqlgraph reads SQL tables as a graph, in place.
//
// It serves SQLite and databases that speak PostgreSQL's dialect, through whichever database/sql
// driver the host imports. Each statement runs inside one read-only transaction, and fetches a
// frontier's edges in one round trip for each table. Values are always bound parameters, and
// identifiers are quoted. Index the key columns and both end columns of each edge table.
package sqlgraph

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/runtime/graph"
)

type source struct {
	db     *sql.DB
	flavor flavor
	nodes  []*nodeTable
	edges  []*edgeTable
	schema graph.Schema
}

// New checks the mapping against the database, and returns a source for pathvm.Open. It reads the
// tables' columns once, here. The caller keeps db, and closes it when the source is no longer used.
func New(ctx context.Context, db *sql.DB, mapping Mapping) (graph.Source, error) {
	if len(mapping.Nodes) == 0 {
		return nil, errors.New("the mapping has no node table")
	}
	if err := db.PingContext(ctx); err != nil {
		return nil, fmt.Errorf("connecting to the database: %w", discreet(err))
	}
	s := &source{db: db}
	var err error
	if s.flavor, err = detectFlavor(ctx, db); err != nil {
		return nil, err
	}
	prefixed := len(mapping.Nodes) > 1 && !mapping.SharedKeys
	for _, m := range mapping.Nodes {
		if err := s.addNodes(ctx, m, prefixed); err != nil {
			return nil, fmt.Errorf("node table %q: %w", m.Table, err)
		}
	}
	for _, m := range mapping.Edges {
		if err := s.addEdges(ctx, m); err != nil {
			return nil, fmt.Errorf("edge table %q: %w", m.Table, err)
		}
	}
	return s, nil
}

// discreet hides a driver's complaint about a connection string. Drivers quote the string, and
// cannot be relied on to find the password in one that they failed to parse.
func discreet(err error) error {
	if text := err.Error(); strings.Contains(text, "parse") || strings.Contains(text, "://") || strings.Contains(text, "password=") {
		return errors.New("the connection string is not valid (it is not shown, since it may hold a password)")
	}
	return err
}

type nodeTable struct {
	table
	key keyColumn
}

type edgeTable struct {
	table
	from, to *end
	key      *column
}

func (s *source) addNodes(ctx context.Context, m NodeTable, prefixed bool) error {
	if m.Label == "" {
		return errors.New(`"label" is missing`)
	}
	if s.nodesOf(m.Label) != nil {
		return errors.New("it needs a label that no other table has")
	}
	t := &nodeTable{}
	err := s.describe(ctx, &t.table, m.Label, m.Schema, m.Table)
	if err != nil {
		return err
	}
	if t.key.column, err = t.keyColumn("key", m.Key); err != nil {
		return err
	}
	t.key.isKey = true
	wholeKey := t.key.column
	if prefixed {
		t.key.prefix, wholeKey = m.Label+":", nil
	}
	if err := t.choose(m.Properties); err != nil {
		return err
	}
	s.nodes, s.schema.Nodes = append(s.nodes, t), t.addTo(s.schema.Nodes, wholeKey)
	return nil
}

func (s *source) addEdges(ctx context.Context, m EdgeTable) error {
	if m.Type == "" {
		return errors.New("it needs a type")
	}
	t := &edgeTable{}
	err := s.describe(ctx, &t.table, m.Type, m.Schema, m.Table)
	if err != nil {
		return err
	}
	if t.from, err = s.newEnd(&t.table, "from", m.From, m.FromLabel); err != nil {
		return err
	}
	if t.to, err = s.newEnd(&t.table, "to", m.To, m.ToLabel); err != nil {
		return err
	}
	if m.Key != "" {
		if t.key, err = t.column("key", m.Key); err != nil {
			return err
		}
	}
	if err := t.choose(m.Properties, t.from.column, t.to.column); err != nil {
		return err
	}
	s.edges, s.schema.Edges = append(s.edges, t), t.addTo(s.schema.Edges, nil)
	return nil
}

func (s *source) nodesOf(label string) *nodeTable {
	if i := slices.IndexFunc(s.nodes, func(t *nodeTable) bool { return t.label == label }); i >= 0 {
		return s.nodes[i]
	}
	return nil
}

func (s *source) Schema(context.Context) (*graph.Schema, error) { return &s.schema, nil }

func (s *source) Begin(ctx context.Context) (graph.View, error) {
	tx, err := s.flavor.begin(ctx, s.db)
	if err != nil {
		return nil, err
	}
	return &view{s, tx}, nil
}
