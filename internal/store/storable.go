package store

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

func checkStorable(properties ...Property) error {
	for _, p := range properties {
		if what := unstorable(p.Value); what != "" {
			return diag.Failf(diag.TypeError, "a property cannot hold %s", what)
		}
	}
	return nil
}

// unstorable names what in v cannot be a property, or returns "".
func unstorable(v value.Value) string {
	switch v.Kind() {
	case value.NodeKind, value.EdgeKind, value.PathKind:
		return "a node, an edge or a path"
	case value.ListKind:
		for _, item := range v.List() {
			if what := unstorable(item); what != "" {
				return what
			}
		}
	case value.MapKind:
		for _, e := range v.Entries() {
			if what := unstorable(e.Value); what != "" {
				return what
			}
		}
	}
	return ""
}
