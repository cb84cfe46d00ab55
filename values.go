package pathvm

import (
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/runtime/value"
)

// Node is a copy of a node.
type Node struct {
	// ID is what Cypher's id() gives, or -1 for a key that nGQL shows although no node has it.
	// Over a host's source it holds for one query only.
	ID int64
	// Key is a string or an int64 that no other node has: UQL's _id and nGQL's vertex id.
	Key        any
	Labels     []string
	Properties map[string]any
}

// Edge is a copy of an edge.
type Edge struct {
	ID         int64
	Type       string
	From, To   any // the keys of its ends
	Properties map[string]any
}

// Path is a walk through the graph: Edges[i] joins Nodes[i] and Nodes[i+1], in either direction.
type Path struct {
	Nodes []Node
	Edges []Edge
}

// Instant is a date, a time of day or both. Those without a zone are held in UTC, and times of
// day fall on 1 January 1970.
type Instant struct {
	Type Type // one of TypeDate to TypeZonedDateTime
	Time time.Time
}

// Duration is a length of time. Its parts do not convert into each other, since a month has no
// fixed number of days, nor a day of seconds.
type Duration struct{ Months, Days, Seconds, Nanos int64 }

// String returns i in ISO 8601 form.
func (i Instant) String() string { return i.plain().Value().ISO() }

// plain takes an Instant of no proper type for a zoned datetime, as a bare time.Time is.
func (i Instant) plain() convert.Instant {
	kind := value.DateKind
	for kind < value.ZonedDateTimeKind && i.Type != typeOfKind(kind) {
		kind++
	}
	return convert.Instant{Kind: kind, Time: i.Time}
}

// String returns d in ISO 8601 form.
func (d Duration) String() string { return value.Duration(value.Period(d)).ISO() }

// MarshalJSON gives {"id", "key", "labels", "properties"}, with values as [Row.AppendJSON] writes them.
func (n Node) MarshalJSON() ([]byte, error) { return defaults.converter().AppendJSON(nil, n) }

// MarshalJSON gives {"id", "type", "from", "to", "properties"}.
func (e Edge) MarshalJSON() ([]byte, error) { return defaults.converter().AppendJSON(nil, e) }

// MarshalJSON gives {"nodes", "edges"}.
func (p Path) MarshalJSON() ([]byte, error) { return defaults.converter().AppendJSON(nil, p) }

// MarshalJSON gives an ISO 8601 string.
func (i Instant) MarshalJSON() ([]byte, error) { return defaults.converter().AppendJSON(nil, i) }

// MarshalJSON gives an ISO 8601 string.
func (d Duration) MarshalJSON() ([]byte, error) { return defaults.converter().AppendJSON(nil, d) }

// Type is a set of the types that a value can have.
type Type uint32

// The types. Combine them with |.
const (
	TypeNull Type = 1 << iota
	TypeBool
	TypeInt
	TypeFloat
	TypeString
	TypeList
	TypeMap
	TypeNode
	TypeEdge
	TypePath
	TypeDate
	TypeLocalTime
	TypeZonedTime
	TypeLocalDateTime
	TypeZonedDateTime
	TypeDuration

	TypeNumber = TypeInt | TypeFloat
	TypeAny    = TypeDuration<<1 - 1
)

// typeOfKind relies on the types being in the order of the kinds, with empty folded into null.
func typeOfKind(kind value.Kind) Type { return 1 << (max(kind, value.EmptyKind) - value.EmptyKind) }

func typeOfKinds(kinds value.Kinds) Type { return Type(kinds>>1 | kinds&1) }

func (t Type) kinds() value.Kinds { return value.Kinds(t&TypeAny<<1 | t&TypeNull) }

// String returns the names of the types, such as "integer|null".
func (t Type) String() string {
	if t == TypeAny {
		return "any"
	}
	var names []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		if t&typeOfKind(kind) != 0 {
			names = append(names, kind.String())
		}
	}
	if t&TypeNull != 0 {
		names = append(names, "null")
	}
	return strings.Join(names, "|")
}

// Field is a name with the types that may go by it.
type Field struct {
	Name string
	Type Type
}

// valueTypes lets package convert make and recognise the types of this file.
type valueTypes struct{}

func (valueTypes) Node(n convert.Node) any { return Node(n) }

func (valueTypes) Edge(e convert.Edge) any { return Edge(e) }

func (valueTypes) Path(p convert.Path) any {
	return Path{each(p.Nodes, func(n convert.Node) Node { return Node(n) }), each(p.Edges, func(e convert.Edge) Edge { return Edge(e) })}
}

func (valueTypes) Temporal(v value.Value) any {
	if v.Kind() == value.DurationKind {
		return Duration(v.Period())
	}
	return Instant{typeOfKind(v.Kind()), v.Time()}
}

func (valueTypes) Unwrap(x any) any {
	switch x := x.(type) {
	case Node:
		return convert.Node(x)
	case Edge:
		return convert.Edge(x)
	case Path:
		return convert.Path{
			Nodes: each(x.Nodes, func(n Node) convert.Node { return convert.Node(n) }),
			Edges: each(x.Edges, func(e Edge) convert.Edge { return convert.Edge(e) }),
		}
	case Instant:
		return x.plain()
	case Duration:
		return value.Period(x)
	}
	return x
}

func each[T, U any](items []T, f func(T) U) []U {
	mapped := make([]U, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}
