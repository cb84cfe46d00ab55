package pathvm

import (
	"cmp"
	"context"
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Label describes a node label or an edge type.
type Label struct {
	Name  string
	Edge  bool
	Count int // of the elements that have it
	// Properties have the types that were declared or have ever been stored.
	Properties []Field
}

// Schema lists the node labels of the current space and then its edge types, all in order of name.
func (g *Graph) Schema(ctx context.Context) ([]Label, error) {
	on, err := g.target(ctx)
	if err = cmp.Or(err, on.missing); err != nil {
		return nil, g.defaults.publish(err, running, "")
	}
	known := slices.SortedFunc(slices.Values(on.state.Catalog().Labels), func(a, b schema.Label) int {
		return cmp.Or(cmp.Compare(a.Element, b.Element), cmp.Compare(a.Name, b.Name))
	})
	var labels []Label
	for _, l := range known {
		label := Label{Name: l.Name, Edge: l.Element == schema.Edge, Count: on.state.Count(l.Element, l.Name)}
		if l.Name == "" || label.Count == 0 && !l.Declared && on.hosted == nil {
			continue
		}
		for _, p := range l.Properties {
			if p.Type.Kind != value.NullKind {
				p.Kinds |= value.KindsOf(p.Type.Kind)
			}
			label.Properties = append(label.Properties, Field{p.Name, typeOfKinds(p.Kinds)})
		}
		slices.SortFunc(label.Properties, func(a, b Field) int { return cmp.Compare(a.Name, b.Name) })
		labels = append(labels, label)
	}
	return labels, nil
}
