package graphtest

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/pathvm/pathvm/runtime/graph"
)

func (c *checker) checkSchema() error {
	for _, n := range c.nodes {
		labels := n.Labels
		if len(labels) == 0 {
			labels = []string{""}
		}
		if err := described(c.schema.Nodes, labels, n.Key, n.Properties); err != nil {
			return fmt.Errorf("the node %v: %w", n.Key, err)
		}
	}
	for _, e := range c.edges {
		if err := described(c.schema.Edges, []string{e.Type}, nil, e.Properties); err != nil {
			return fmt.Errorf("the edge from %v to %v: %w", e.From, e.To, err)
		}
	}
	return nil
}

// described checks one element against the schema of each of its labels.
func described(schema []graph.Label, labels []string, key graph.Key, properties map[string]any) error {
	for _, name := range labels {
		at := slices.IndexFunc(schema, func(l graph.Label) bool { return l.Name == name })
		if at < 0 {
			return fmt.Errorf("the schema lacks the label %q", name)
		}
		listed := schema[at].Properties
		for _, p := range listed {
			if !keeps(p, key, properties[p.Name]) {
				return fmt.Errorf("the value %#v breaks the schema's promise %+v", properties[p.Name], p)
			}
		}
		for property, x := range properties {
			if err, failed := x.(error); failed {
				return fmt.Errorf("the property %q is unreadable: %w", property, err)
			}
			if !slices.ContainsFunc(listed, func(p graph.Property) bool { return p.Name == property }) {
				return fmt.Errorf("the schema of %q lacks the property %q", name, property)
			}
		}
	}
	return nil
}

func keeps(promise graph.Property, key graph.Key, x any) bool {
	if x == nil {
		return !promise.Required
	}
	kind, negative := graph.Any, false
	switch x := plain(x).(type) {
	case bool:
		kind = graph.Bool
	case string:
		kind = graph.String
	case int64:
		kind, negative = graph.Int, x < 0
	case float64:
		kind, negative = graph.Float, x < 0 || math.IsNaN(x)
	}
	return (promise.Kind == graph.Any || promise.Kind == kind) && (!promise.NonNegative || !negative) && (!promise.IsKey || plain(x) == key)
}

// plain returns x as a bool, an int64, a float64 or a string, or nil if it is none of them.
func plain(x any) any {
	switch v := reflect.Indirect(reflect.ValueOf(x)); {
	case !v.IsValid(), v.Type() == reflect.TypeFor[time.Duration]():
		return nil
	case v.CanInt(), v.CanUint():
		return v.Convert(reflect.TypeFor[int64]()).Int()
	case v.CanFloat():
		return v.Float()
	case v.Kind() == reflect.String:
		return v.String()
	case v.Kind() == reflect.Bool:
		return v.Bool()
	default:
		return nil
	}
}

// equalValues returns the values of a NodeFilter that must find a node with the property x.
func equalValues(x any) []any {
	const exact = 1 << 53
	switch x := plain(x).(type) {
	case nil:
		return nil
	case int64:
		if -exact < x && x < exact {
			return []any{x, float64(x)}
		}
	case float64:
		if math.IsNaN(x) {
			return nil
		}
		if x == math.Trunc(x) && math.Abs(x) < exact {
			return []any{x, int64(x)}
		}
	}
	return []any{plain(x)}
}
