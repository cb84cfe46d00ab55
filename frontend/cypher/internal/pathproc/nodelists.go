package pathproc

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// nodeLists judges nodes by APOC's four lists. A list that is empty is no filter.
type nodeLists struct {
	allow, deny, end, terminate nodeSet
	filterStart                 bool
}

// A nodeSet is one list. It is absent if both variables are nil.
type nodeSet struct {
	*call
	set  *ir.Var // what the library's nodeSet made
	only *ir.Var // or else its one node
	// filled says that the list is known not to be empty.
	filled bool
}

func (c *call) nodeLists(filterStart bool) nodeLists {
	lists := nodeLists{
		allow:       c.nodeSet("allowlistNodes", "whitelistNodes"),
		deny:        c.nodeSet("denylistNodes", "blacklistNodes"),
		filterStart: filterStart,
	}
	// A sole end is compared directly, which lets the optimizer search towards it.
	// If it is null nothing is returned, so it does not matter that nothing continues either.
	switch end, terminator := c.soleNode("endNodes"), c.soleNode("terminatorNodes"); {
	case end != nil && c.isEmpty("terminatorNodes"):
		lists.end = nodeSet{call: c, only: c.bind(end), filled: true}
	case terminator != nil && c.isEmpty("endNodes"):
		lists.terminate = nodeSet{call: c, only: c.bind(terminator), filled: true}
	default:
		lists.end, lists.terminate = c.nodeSet("endNodes"), c.nodeSet("terminatorNodes")
	}
	return lists
}

func (c *call) isEmpty(name string) bool {
	v, isConstant := constant(c.settings[name])
	return isConstant && (v.IsNull() || v.Kind() == value.ListKind && len(v.List()) == 0)
}

// soleNode returns n if the setting is written [n], and n is a node.
func (c *call) soleNode(name string) ir.Expr {
	if list, ok := c.settings[name].(*ir.List); ok && len(list.Items) == 1 && c.isNode(list.Items[0]) {
		return list.Items[0]
	}
	return nil
}

// nodeSet reads the first of the settings that is not empty.
func (c *call) nodeSet(names ...string) nodeSet {
	s := nodeSet{call: c}
	for _, name := range names {
		if c.isEmpty(name) || s.filled {
			continue
		}
		set := c.apply("nodeSet", c.settings[name])
		if s.set != nil {
			set = &ir.Case{Span: c.span, Arms: []ir.Arm{{When: s.empty(), Then: set}}, Else: s.set}
		}
		s.set = c.bind(set)
		_, s.filled = c.settings[name].(*ir.List)
	}
	return s
}

func (s nodeSet) empty() ir.Expr {
	if s.set == nil || s.filled {
		return truth(!s.filled)
	}
	return s.apply("isEmpty", s.set)
}

func (s nodeSet) has(at position) ir.Expr {
	switch {
	case s.only != nil:
		return s.compare(at.node(), ir.Eq, s.only)
	case s.set != nil:
		return s.apply("inNodeSet", at.node(), s.set)
	default:
		return truth(false)
	}
}

func (l nodeLists) judgesStart() bool { return l.filterStart }

func (l nodeLists) noEnds() ir.Expr { return and(l.end.empty(), l.terminate.empty()) }

func (l nodeLists) allows(at position) ir.Expr { return or(l.allow.empty(), l.allow.has(at)) }

func (l nodeLists) returns(at position) ir.Expr {
	return and(not(l.deny.has(at)), or(l.end.has(at), l.terminate.has(at), and(l.noEnds(), l.allows(at))))
}

func (l nodeLists) continues(at position) ir.Expr {
	allowed := or(l.allows(at), l.end.has(at), l.terminate.has(at))
	return and(not(l.deny.has(at)), allowed, or(at.early(), not(l.terminate.has(at))))
}
