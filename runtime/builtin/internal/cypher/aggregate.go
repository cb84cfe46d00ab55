package cypher

import (
	"cmp"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// apoc.agg.
func init() {
	fn.RegisterAggregates(
		fn.DeclareAggregate("apoc.agg.first", func() fn.Accumulator { return &nthValue{} }, kinds.Any).Gives(kinds.Any).With(fn.Total),
		fn.DeclareAggregate("apoc.agg.last", func() fn.Accumulator { return &nthValue{wanted: lastValue} }, kinds.Any).Gives(kinds.Any).With(fn.Total),
		fn.DeclareAggregate("apoc.agg.nth", func() fn.Accumulator { return &nthValue{} }, kinds.Any, kinds.Int).Gives(kinds.Any).With(fn.Safe),
		fn.DeclareAggregate("apoc.agg.slice", func() fn.Accumulator { return &valueSlice{} }, kinds.Any, kinds.Int, kinds.Int).
			Optional(2).Gives(kinds.List).Retaining().With(fn.Safe),
		fn.DeclareAggregate("apoc.agg.minItems", func() fn.Accumulator { return &bestItems{sign: -1} }, kinds.Any, kinds.Any, kinds.Int).
			Optional(1).Gives(kinds.Map).With(fn.Safe),
		fn.DeclareAggregate("apoc.agg.maxItems", func() fn.Accumulator { return &bestItems{sign: +1} }, kinds.Any, kinds.Any, kinds.Int).
			Optional(1).Gives(kinds.Map).With(fn.Safe),
		fn.DeclareAggregate("apoc.agg.median", func() fn.Accumulator { return &median{} }, kinds.Number).
			Gives(kinds.Float|kinds.Null).Retaining().With(fn.Safe),
		fn.DeclareAggregate("apoc.agg.product", func() fn.Accumulator { return &product{} }, kinds.Number).Gives(kinds.Number),
		fn.DeclareAggregate("apoc.agg.graph", func() fn.Accumulator { return &subgraph{} }, kinds.Any).Gives(kinds.Map).Retaining().With(fn.Total),
	)
}

func requireIntegers(function string, args []value.Value) error {
	for _, arg := range args {
		if arg.Kind() != value.IntKind {
			return fn.WrongKind(function, kinds.Int, arg)
		}
	}
	return nil
}

// nthValue keeps the value at an index, counted from 0.
type nthValue struct {
	wanted, seen int64
	value        value.Value
}

const lastValue = -1

func (n *nthValue) Add(_ *fn.Env, args []value.Value) error {
	if wanted := fn.IntArgument(args, 1, n.wanted); wanted == n.seen || wanted == lastValue {
		n.value = args[0]
	}
	n.seen++
	return requireIntegers("apoc.agg.nth", args[1:])
}

func (n *nthValue) Result(*fn.Env) (value.Value, error) { return n.value, nil }

// valueSlice keeps the values from an index on, up to a length. The length -1 is no limit.
type valueSlice struct {
	seen   int64
	values []value.Value
}

func (s *valueSlice) Add(env *fn.Env, args []value.Value) error {
	past, length := s.seen-max(0, fn.IntArgument(args, 1, 0)), fn.IntArgument(args, 2, -1)
	s.seen++
	if err := requireIntegers("apoc.agg.slice", args[1:]); err != nil || past < 0 || length != -1 && past >= length {
		return err
	}
	return env.Keep(&s.values, args[0])
}

func (s *valueSlice) Result(*fn.Env) (value.Value, error) { return value.List(s.values), nil }

// bestItems keeps the items whose value is the least or the greatest, up to an optional limit.
type bestItems struct {
	sign  int
	best  value.Value
	items []value.Value
	held  int64 // bytes; it counts its own memory, since it drops most of what it sees
}

func (b *bestItems) Add(env *fn.Env, args []value.Value) error {
	if err := requireIntegers("the limit on the items", args[2:]); err != nil || args[1].IsUnknown() {
		return err
	}
	switch order, limit := value.Compare(args[1], b.best)*b.sign, fn.IntArgument(args, 2, -1); {
	case b.best.IsNull() || order > 0:
		b.best, b.items = args[1], nil
		b.release(env)
	case order < 0 || 0 <= limit && limit <= int64(len(b.items)):
		return nil
	}
	if err := env.Budget.Hold(args[0].Size()); err != nil {
		return err
	}
	b.held += args[0].Size()
	return env.Keep(&b.items, args[0])
}

func (b *bestItems) release(env *fn.Env) {
	env.Budget.Release(b.held)
	b.held = 0
}

func (b *bestItems) Result(env *fn.Env) (value.Value, error) {
	b.release(env)
	return value.Map([]value.Entry{{Key: "items", Value: value.List(b.items)}, {Key: "value", Value: b.best}}), nil
}

type median struct{ numbers []value.Value }

func (m *median) Add(env *fn.Env, args []value.Value) error {
	if !args[0].IsNumber() {
		return fn.WrongKind("apoc.agg.median", kinds.Number, args[0])
	}
	return env.Keep(&m.numbers, args[0])
}

func (m *median) Result(env *fn.Env) (value.Value, error) {
	n := len(m.numbers)
	if err := common.SortValues(env, m.numbers); err != nil || n == 0 {
		return value.Null, err
	}
	return value.Float(floatMean(m.numbers[(n-1)/2 : n/2+1])), nil
}

type product struct{ total value.Value }

func (p *product) Add(env *fn.Env, args []value.Value) (err error) {
	switch {
	case !args[0].IsNumber():
		return fn.WrongKind("apoc.agg.product", kinds.Number, args[0])
	case p.total.IsNull():
		p.total = args[0]
	default:
		p.total, err = common.Multiply(env, p.total, args[0])
	}
	return err
}

// Result is 0.0 for no numbers, as in APOC.
func (p *product) Result(*fn.Env) (value.Value, error) {
	if p.total.IsNull() {
		return value.Float(0), nil
	}
	return p.total, nil
}

// subgraph gathers the distinct nodes and edges of its values, within paths, lists and maps too.
type subgraph struct{ nodes, edges []value.Value }

func (g *subgraph) Add(env *fn.Env, args []value.Value) error { return g.gather(env, args[0]) }

func (g *subgraph) gather(env *fn.Env, v value.Value) error {
	parts := v.List()
	switch v.Kind() {
	case value.NodeKind:
		return env.Keep(&g.nodes, v)
	case value.EdgeKind:
		return env.Keep(&g.edges, v)
	case value.PathKind:
		parts = elementsOfPath(v).List()
	case value.MapKind:
		parts = fn.ListOf(v.Entries(), func(e value.Entry) value.Value { return e.Value }).List()
	}
	for _, part := range parts {
		if err := g.gather(env, part); err != nil {
			return err
		}
	}
	return env.Spend(len(parts))
}

func (g *subgraph) Result(env *fn.Env) (value.Value, error) {
	nodes, nodesErr := common.NewBag(env, g.nodes)
	edges, edgesErr := common.NewBag(env, g.edges)
	entries := []value.Entry{{Key: "nodes", Value: value.List(nodes.Items)}, {Key: "relationships", Value: value.List(edges.Items)}}
	return value.Map(entries), cmp.Or(nodesErr, edgesErr)
}
