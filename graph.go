// Package pathvm runs graph path queries, written in Cypher, UQL or nGQL, inside a Go program.
//
// Make a graph with [New] and fill it with [Graph.Add], [Graph.Load] or statements, or [Open]
// one over storage of your own. [Graph.Save] and [OpenFile] keep it in a file.
// [Graph.Compile] gives a [Program] to run many times, and
// [Graph.Query] compiles and runs in one call:
//
//	result, err := g.Query(ctx, `MATCH (:Account {id: $id})-[*1..3]->(b) RETURN DISTINCT b.id`,
//		pathvm.Params{"id": "a1"})
//	if err != nil {
//		return err
//	}
//	for row, err := range result.Rows() {
//		...
//	}
//
// A Graph and a Program are safe for concurrent use. A query sees one state of the graph, and
// a statement that writes is atomic. Every error is an [*Error]. A query cannot reach the network,
// nor any file beyond [ImportFrom], and it runs within limits that each [Option] describes.
package pathvm

import (
	"context"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/internal/space"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/graph"
)

// Graph is a property graph, with the options that its queries have by default.
type Graph struct {
	data     *data
	defaults settings
	space    atomic.Pointer[string] // the name of the current space
	branch   *space.Space           // if set, the transaction that takes its place
}

// data is what all sessions of a graph share.
type data struct {
	spaces  *space.Set
	source  *hosted.Source // if set, it takes the place of spaces
	dense   *hosted.Dense  // and so does this
	library atomic.Pointer[builtin.Library]
	cache   plan.Cache
}

func (d *data) isHosted() bool { return d.source != nil || d.dense != nil }

// New returns an empty graph that is held in memory.
func New(options ...Option) *Graph {
	g := &Graph{data: &data{spaces: space.NewSet()}, defaults: defaults.with(options)}
	g.data.cache = plan.NewCache(g.defaults.cacheSize)
	g.space.Store(new(space.Default))
	return g
}

// Open returns a read-only graph whose queries read the source in place.
// A source that is also a [graph.DenseSource] is read as by [OpenDense].
func Open(source graph.Source, options ...Option) *Graph {
	if dense, ok := source.(graph.DenseSource); ok {
		return OpenDense(dense, options...)
	}
	g := New(options...)
	g.data.source = hosted.NewSource(source, g.defaults.converter().Property)
	return g
}

// OpenDense returns a read-only graph whose queries read the source's arrays in place.
func OpenDense(source graph.DenseSource, options ...Option) *Graph {
	g := New(options...)
	g.data.dense = hosted.NewDense(source, g.defaults.converter().Property)
	return g
}

// Session returns another handle on the same data, functions and cache. It has options of its
// own, and a current space of its own, which nGQL's USE changes. Both start as g's.
func (g *Graph) Session(options ...Option) *Graph {
	session := &Graph{data: g.data, defaults: g.defaults.with(options), branch: g.branch}
	session.space.Store(g.space.Load())
	return session
}

// Query compiles text and runs it.
func (g *Graph) Query(ctx context.Context, text string, params Params, options ...Option) (*Result, error) {
	result, _, err := g.query(ctx, text, params, options)
	return result, err
}

func (g *Graph) query(ctx context.Context, text string, params Params, options []Option) (*Result, Changes, error) {
	p := Program{graph: g, settings: g.defaults.with(options)}
	timer := p.settings.startClock()
	if err := p.parse(ctx, timer, text); err != nil {
		return nil, Changes{}, err
	}
	return p.run(ctx, timer, params)
}

// Exec runs text to its end, drops the rows, and returns what changed. With an error, that is
// what the statements before the failed one committed.
func (g *Graph) Exec(ctx context.Context, text string, params Params, options ...Option) (Changes, error) {
	result, changes, err := g.query(ctx, text, params, options)
	if err != nil {
		return changes, err
	}
	return changes, result.drain()
}
