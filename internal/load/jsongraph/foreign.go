package jsongraph

import (
	"regexp"
	"slices"
)

var (
	// graphSONValue matches a typed value, or a vertex's property, which is a list of values with ids.
	graphSONValue = regexp.MustCompile(`^\{\s*("@type"|"[^"]*"\s*:\s*\[\s*\{\s*"id"\s*:)`)
	withVertices  = regexp.MustCompile(`"vertices"\s*:\s*\[`)
	withNodes     = regexp.MustCompile(`"nodes"\s*:\s*[\[{]`)
)

// foreignFormat names the format that an object with these members belongs to, if it is known and cannot be read.
func foreignFormat(members []item) string {
	holds := func(name string, form *regexp.Regexp) bool {
		return slices.ContainsFunc(members, func(member item) bool { return member.name == name && form.Match(member.text) })
	}
	switch alone := len(members) == 1; {
	case isAPOC(members):
		return ""
	case opens(members, "adjacency", "[") && opens(members, "nodes", "["):
		return "NetworkX's adjacency JSON"
	case holdsGraph(members):
		return ""
	case opens(members, "@value", "[{"), opens(members, "outE", "{"), opens(members, "inE", "{"), holds("id", graphSONValue), holds("properties", graphSONValue),
		opens(members, "vertices", "[") && opens(members, "edges", "["), holds("graph", withVertices):
		return "GraphSON"
	case holds("graph", withNodes), holds("graphs", withNodes):
		return "JSON Graph Format"
	case holds("elements", withNodes), opens(members, "data", "{") && (alone || opens(members, "group", `"`) && len(members) == 2):
		return "Cytoscape JSON"
	case opens(members, "@context", `{["`), opens(members, "@graph", "["):
		return "JSON-LD"
	}
	return ""
}
