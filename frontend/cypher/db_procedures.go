package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// nameListing is a procedure that lists the names in use, in order.
type nameListing struct {
	column string
	// ofNodes and ofEdges are the library functions that give an element's names, or "".
	ofNodes, ofEdges string
}

var inventories = map[string]nameListing{
	"db.labels":            {"label", "labels", ""},
	"db.relationshipTypes": {"relationshipType", "", "type"},
	"db.propertyKeys":      {"propertyKey", "keys", "keys"},
}

// lower reads the graph, since the catalog also remembers names that nothing has any longer.
func (i nameListing) lower(span diag.Span, name *ir.Var) ir.Op {
	union := &ir.Union{Span: span, Vars: []*ir.Var{name}}
	for isEdge, function := range [...]string{i.ofNodes, i.ofEdges} {
		if function == "" {
			continue
		}
		element, item := &ir.Var{Span: span}, &ir.Var{Span: span}
		body := ir.Block{&ir.Scan{Span: span, Node: element}}
		if isEdge == 1 {
			step := ir.Group{Steps: []ir.Step{{Arcs: []ir.Arc{{Direction: ir.Out}}}}, Min: ir.Int(1), Max: ir.Int(1), Edge: &ir.Var{Span: span}}
			body = append(body, &ir.Path{Span: span, From: element, Groups: []ir.Group{step}})
			element = step.Edge
		}
		body = append(body, &ir.Unwind{Span: span, Var: item, List: lower.Call(span, function, element)})
		union.Branches = append(union.Branches, ir.Branch{Body: body, Values: []ir.Expr{item}})
	}
	return &ir.Apply{Span: span, Body: ir.Block{
		union, &ir.Distinct{Span: span, Keys: []ir.Expr{name}}, &ir.Sort{Span: span, Keys: []ir.SortKey{{Value: name}}},
	}}
}
