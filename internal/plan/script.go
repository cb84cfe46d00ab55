// Package plan takes a text through the compiler, and keeps the outcome for the next time.
// A Script is a parsed text, and each of its statements has a Plan for the graph as it last was.
package plan

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/frontend/ngql"
	"github.com/pathvm/pathvm/frontend/uql"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/lru"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/schema"
)

// Settings are those that a compiled statement depends on.
type Settings struct {
	Dialect    string
	MaxNesting int
	NoOptimize bool
	Profile    bool
	Skipped    PassSet
}

// PassSet holds names of the optimizer's passes, in a form that can be part of a key.
type PassSet string

const passSeparator = "\x00"

// NewPassSet returns the set of the names.
func NewPassSet(names ...string) PassSet {
	return PassSet(strings.Join(slices.Sorted(slices.Values(names)), passSeparator))
}

func (s PassSet) names() []string {
	if s == "" {
		return nil
	}
	return strings.Split(string(s), passSeparator)
}

// Passes returns the names of the optimizer's passes, in the order in which they run.
func Passes() []string {
	var names []string
	for _, pass := range optimizer.Passes() {
		names = append(names, pass.Name)
	}
	return names
}

var frontends = map[string]frontend.Dialect{"cypher": cypher.Dialect, "uql": uql.Dialect, "ngql": ngql.Dialect}

// Frontend returns the frontend of a dialect.
func Frontend(dialect string) (frontend.Dialect, error) {
	if f := frontends[dialect]; f != nil {
		return f, nil
	}
	return nil, fault.Refuse(diag.Span{}, "unknown dialect %q: expected cypher, uql or ngql", dialect)
}

// Source is a text with the settings to compile it by.
type Source struct {
	Settings
	Text string
}

// Script is a parsed text. Programs share it through the Cache.
type Script struct {
	Source
	Statements []Statement
}

func parse(source Source, meter *budget.Budget) (_ *Script, err error) {
	defer fault.Contain(&err)
	for _, name := range source.Skipped.names() {
		if !optimizer.HasPass(name) {
			return nil, fault.Refuse(diag.Span{}, "unknown pass %q: expected one of %s", name, strings.Join(Passes(), ", "))
		}
	}
	dialect, err := Frontend(source.Dialect)
	if err != nil {
		return nil, err
	}
	parsed, err := dialect.Parse(source.Text, frontend.Limits{Nesting: source.MaxNesting, Budget: meter})
	if err != nil {
		return nil, err
	}
	s := &Script{source, make([]Statement, len(parsed))}
	for i := range parsed {
		s.Statements[i].Statement, s.Statements[i].source = parsed[i], &s.Source
	}
	return s, nil
}

// longestCached keeps the cache small in bytes too. Longer texts are bulk inserts, which do not repeat.
const longestCached = 8 << 10

// Cache keeps the scripts that were used most recently. The zero Cache keeps none.
type Cache struct {
	scripts *lru.Cache[Source, *Script]
	kept    *atomic.Pointer[[]*schema.Catalog] // by the last KeepOnly
}

// NewCache returns a cache of that many scripts.
func NewCache(capacity int) Cache {
	if capacity <= 0 {
		return Cache{}
	}
	return Cache{lru.New[Source, *Script](capacity), new(atomic.Pointer[[]*schema.Catalog])}
}

// Parse returns the script of source. It asks for a meter only if it has to parse.
func (c Cache) Parse(source Source, meter func() *budget.Budget) (*Script, error) {
	if c.scripts == nil || len(source.Text) > longestCached {
		return parse(source, meter())
	}
	if s, found := c.scripts.Get(source); found {
		return s, nil
	}
	source.Text = strings.Clone(source.Text) // it may be a slice of a whole file
	s, err := parse(source, meter())
	if err == nil {
		c.scripts.Put(source, s)
	}
	return s, err
}

// KeepOnly drops the plans that were made for any other catalog than these. They will never run
// again, and each would keep its catalog in memory.
func (c Cache) KeepOnly(catalogs []*schema.Catalog) {
	if c.scripts == nil {
		return
	}
	if last := c.kept.Swap(&catalogs); last != nil && slices.Equal(*last, catalogs) {
		return
	}
	c.scripts.Each(func(s *Script) {
		for i := range s.Statements {
			latest := &s.Statements[i].latest
			if pl := latest.Load(); pl != nil && !slices.Contains(catalogs, pl.env.Catalog) {
				latest.CompareAndSwap(pl, nil)
			}
		}
	})
}
