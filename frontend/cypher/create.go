package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
)

// creator lowers the making of one pattern, for CREATE or MERGE.
type creator struct {
	*compiler
	merging  bool
	declared []*ir.Var
}

func (c *compiler) merge(clause *mergeClause) {
	actions := func(onCreate bool) {
		for _, action := range clause.Actions {
			if action.OnCreate == onCreate {
				c.set(&action.Set)
			}
		}
	}
	maker, merge := &creator{compiler: c, merging: true}, &ir.Optional{Span: clause.Span}
	merge.Else = c.subblock(func() {
		maker.create(&clause.Pattern)
		actions(true)
	})
	merge.Body = c.subblock(func() {
		m := c.newMatcher()
		m.Adopt(maker.declared)
		m.Match([]*pattern.Path{&clause.Pattern}, nil)
		if slices.ContainsFunc(clause.Actions, func(action mergeAction) bool { return !action.OnCreate }) {
			c.barrier(clause.Span)
			actions(false)
		}
	})
	c.emit(merge)
	c.manyRows = true
}

func (c *creator) create(path *pattern.Path) {
	if path.Selector != nil || path.Mode != "" {
		panic(c.Errorf(path.Span, "a path selector or mode can only be matched, not created"))
	}
	parts := unparenthesized(path.Parts)
	for _, part := range parts {
		if part.Group != nil {
			panic(c.Errorf(part.Group.Span, "a parenthesized path can only be matched, not created"))
		}
	}
	hops := parts[0].Hops
	last := c.node(parts[0].Start.Filler(), len(hops) == 0)
	steps := []ir.Expr{last}
	for _, hop := range hops {
		node := c.node(hop.Node.Filler(), false)
		steps, last = append(steps, c.edge(last, &hop.Edge, node)), node
	}
	if path.Var != nil {
		c.emit(&ir.Let{Span: path.Span, Var: c.result((*syntax.Name)(path.Var), path.Span, staticType{kinds: kinds.Path}), Value: lower.Call(path.Span, ir.FuncPath, steps...)})
	}
}

// unparenthesized takes off the parentheses around a whole path, where they add nothing.
func unparenthesized(parts []*pattern.Part) []*pattern.Part {
	for len(parts) == 1 {
		g := parts[0].Group
		if g == nil || g.Var != nil || g.Filter != nil || g.Quantifier != nil {
			break
		}
		parts = g.Parts
	}
	return parts
}

func (c *creator) node(n pattern.Filler, alone bool) *ir.Var {
	if n.Var != nil && !alone && n.Labels == nil && n.Properties == nil && n.Filter == nil {
		if v := c.Scope.Lookup(n.Var.Text); v != nil {
			return c.reuse(*n.Var, v, kinds.Node)
		}
	}
	args := []ir.Expr{&ir.Const{Span: n.Span}, c.labelList(n.Span, n.Labels), c.properties(n)}
	v := c.result(n.Var, n.Span, staticType{kinds: kinds.Node})
	c.emit(&ir.Write{Span: n.Span, Action: ir.CreateNode, Args: args, Result: v})
	return v
}

func (c *creator) edge(from *ir.Var, e *pattern.Edge, to *ir.Var) *ir.Var {
	properties := c.properties(e.Filler())
	v := c.result(e.Filler().Var, e.Span, staticType{kinds: kinds.Edge})
	if e.Expansion != nil || e.Quantifier != nil {
		panic(c.Errorf(e.Span, "a variable-length relationship can only be matched, not created"))
	}
	edgeType := c.soleType(e)
	switch {
	case e.Left == e.Right && !c.merging:
		panic(c.Errorf(e.Span, "a new relationship needs one direction: expected -> or <-"))
	case e.Left && !e.Right:
		from, to = to, from
	}
	c.emit(&ir.Write{Span: e.Span, Action: ir.CreateEdge, Args: []ir.Expr{from, edgeType, to, properties}, Result: v})
	return v
}

func (c *creator) result(name *syntax.Name, span diag.Span, t staticType) *ir.Var {
	if name == nil {
		return &ir.Var{Span: span}
	}
	v := c.declare(*name, t)
	c.declared = append(c.declared, v)
	return v
}

func (c *creator) properties(f pattern.Filler) ir.Expr {
	if f.Filter != nil {
		panic(c.Errorf(f.Filter.Where(), "a pattern with WHERE can only be matched, not created"))
	}
	if f.Properties == nil {
		return &ir.Map{Span: f.Span}
	}
	properties := c.Expr(f.Properties)
	if m, ok := properties.(*ir.Map); ok && c.merging {
		for i, v := range m.Values {
			if constant, ok := v.(*ir.Const); !ok || constant.Value.IsNull() {
				refuse := lower.Failure(f.Span, diag.SemanticError, "cannot merge on the null property "+m.Keys[i])
				m.Values[i] = lower.Call(f.Span, ir.FuncCoalesce, v, refuse)
			}
		}
	}
	return properties
}
