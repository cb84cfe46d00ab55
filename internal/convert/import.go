package convert

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Importer copies a host's values into the machine's. The nesting limit stops it in a cyclic
// value, and the memory limit in one whose shared parts multiply.
type Importer struct {
	types      Types
	graph      store.Reader // nil where there can be no elements
	maxNesting int
	meter      budget.Budget
}

// Importer returns an importer whose elements are those of graph, which may be nil.
func (c Converter) Importer(graph store.Reader) Importer {
	return Importer{c.Types, graph, c.MaxNesting, c.Meter(context.Background())}
}

// Property imports the value of a property, which holds no element.
func (c Converter) Property(x any) (value.Value, error) {
	in := c.Importer(nil)
	return in.Import(x)
}

// Import converts x. The memory limit is on all that was imported since the last Reset.
func (in *Importer) Import(x any) (value.Value, error) { return in.value(x, 0) }

// Reset forgets the memory of what was imported so far.
func (in *Importer) Reset() { in.meter.Release(in.meter.Held()) }

func (in *Importer) value(x any, depth int) (value.Value, error) {
	switch x := x.(type) {
	case nil:
		return value.Null, nil
	case int:
		return value.Int(int64(x)), nil
	case int64:
		return value.Int(x), nil
	case float64:
		return value.Float(x), nil
	case string:
		return value.String(x), nil
	case json.Number:
		return importNumber(x)
	case time.Time:
		return value.Instant(value.ZonedDateTimeKind, x), nil
	case time.Duration:
		return value.Duration(value.Period{Nanos: int64(x)}), nil
	}
	switch x := in.types.Unwrap(x).(type) {
	case Instant:
		return x.Value(), nil
	case value.Period:
		return value.Duration(x), nil
	case Node:
		id, err := in.NodeByKey(x.Key)
		return value.Node(id), err
	case Edge:
		id, err := in.edge(x)
		return value.Edge(id), err
	case Path:
		return in.path(x)
	default:
		return in.reflected(reflect.ValueOf(x), depth)
	}
}

func importNumber(n json.Number) (value.Value, error) {
	if strings.ContainsAny(string(n), ".eE") {
		if f, err := n.Float64(); err == nil {
			return value.Float(f), nil
		}
	} else if i, err := n.Int64(); err == nil {
		return value.Int(i), nil
	}
	return value.Null, diag.Failf(diag.ArgumentError, "%s is not a number that fits 64 bits", n)
}

func (in *Importer) reflected(x reflect.Value, depth int) (value.Value, error) {
	switch kind := x.Kind(); {
	case kind == reflect.Bool:
		return value.Bool(x.Bool()), nil
	case kind == reflect.String:
		return value.String(x.String()), nil
	case x.CanInt():
		return value.Int(x.Int()), nil
	case x.CanFloat():
		return value.Float(x.Float()), nil
	case x.CanUint():
		if x.Uint() > math.MaxInt64 {
			return value.Null, diag.Failf(diag.ArithmeticError, "integer overflow: %d", x.Uint())
		}
		return value.Int(int64(x.Uint())), nil
	case depth >= in.maxNesting:
		return value.Null, diag.Errorf(diag.Limit, diag.Span{}, "nesting limit of %d levels exceeded", in.maxNesting)
	case kind == reflect.Pointer && x.IsNil():
		return value.Null, nil
	case (kind == reflect.Pointer || kind == reflect.Struct) && x.Type().Implements(reflect.TypeFor[error]()):
		cause := x.Interface().(error) // a source gives one for what it could not read, and it must not pass for a map
		return value.Null, &diag.Error{Kind: diag.Runtime, Class: diag.TypeError, Message: fmt.Sprint("it is an error, not a value: ", cause), Cause: cause}
	case kind == reflect.Pointer:
		return in.value(x.Elem().Interface(), depth+1)
	case kind == reflect.Slice, kind == reflect.Array:
		return in.list(x, depth+1)
	case kind == reflect.Map && x.Type().Key().Kind() == reflect.String:
		return in.entries(x, depth+1)
	case kind == reflect.Struct && len(fieldsOf(x.Type())) > 0:
		return in.record(x, depth+1)
	default:
		return value.Null, diag.Failf(diag.TypeError, "a query has no value for the Go type %v", x.Type())
	}
}

func (in *Importer) list(x reflect.Value, depth int) (_ value.Value, err error) {
	if err := in.meter.Hold(int64(x.Len()) * value.Bytes); err != nil {
		return value.Null, err
	}
	items := make([]value.Value, x.Len())
	for i := range items {
		if items[i], err = in.value(x.Index(i).Interface(), depth); err != nil {
			return value.Null, err
		}
	}
	return value.List(items), nil
}

func (in *Importer) entries(x reflect.Value, depth int) (value.Value, error) {
	if err := in.meter.Hold(int64(x.Len()) * 2 * value.Bytes); err != nil {
		return value.Null, err
	}
	entries := make([]value.Entry, 0, x.Len())
	for each := x.MapRange(); each.Next(); {
		v, err := in.value(each.Value().Interface(), depth)
		if err != nil {
			return value.Null, err
		}
		entries = append(entries, value.Entry{Key: each.Key().String(), Value: v})
	}
	return value.Map(entries), nil
}

// Key imports the key of a node.
func Key(x any) (value.Value, error) {
	switch x := x.(type) {
	case int:
		return value.Int(int64(x)), nil
	case int64:
		return value.Int(x), nil
	case string:
		return value.String(x), nil
	}
	if v := reflect.ValueOf(x); v.CanInt() || v.CanUint() || v.Kind() == reflect.String {
		return (&Importer{}).reflected(v, 0)
	}
	return value.Null, diag.Failf(diag.TypeError, "a node's key must be a string or an integer, not %T", x)
}

// AsKey returns the value of a property if it could be a key.
func (in *Importer) AsKey(x any) (value.Value, bool) {
	defer in.Reset()
	v, err := in.Import(x)
	return v, err == nil && (v.Kind() == value.IntKind || v.Kind() == value.StringKind)
}

func noElements() error {
	return diag.Failf(diag.TypeError, "a node, an edge or a path cannot be given here; give a key")
}

// NodeByKey finds the node with a key.
func (in *Importer) NodeByKey(key any) (value.NodeID, error) {
	if in.graph == nil {
		return 0, noElements()
	}
	k, err := Key(key)
	if err != nil {
		return 0, err
	}
	id, ok := in.graph.NodeByKey(k)
	if !ok {
		return 0, diag.Failf(diag.EntityNotFound, "no node has the key %v", k)
	}
	return id, nil
}

func (in *Importer) edge(e Edge) (value.EdgeID, error) {
	from, err := in.NodeByKey(e.From)
	if err != nil {
		return 0, err
	}
	if id, found := in.graph.BySerial(schema.Edge, e.ID); found {
		if source, _ := in.graph.Ends(value.EdgeID(id)); source == from {
			return value.EdgeID(id), nil
		}
	}
	return 0, diag.Failf(diag.EntityNotFound, "no edge with the id %d leaves node %v", e.ID, e.From)
}

func (in *Importer) path(p Path) (_ value.Value, err error) {
	if len(p.Nodes) != len(p.Edges)+1 {
		return value.Null, diag.Failf(diag.ArgumentError, "a path must have one more node than edges")
	}
	nodes, edges := make([]value.NodeID, len(p.Nodes)), make([]value.EdgeID, len(p.Edges))
	for i := range nodes {
		if nodes[i], err = in.NodeByKey(p.Nodes[i].Key); err != nil {
			return value.Null, err
		}
	}
	for i := range edges {
		if edges[i], err = in.edge(p.Edges[i]); err != nil {
			return value.Null, err
		}
		from, to := in.graph.Ends(edges[i])
		if ends := [2]value.NodeID(nodes[i:]); ends != [2]value.NodeID{from, to} && ends != [2]value.NodeID{to, from} {
			return value.Null, diag.Failf(diag.ArgumentError, "edge %d of a path does not join the nodes beside it", i)
		}
	}
	return value.Path(nodes, edges), nil
}
