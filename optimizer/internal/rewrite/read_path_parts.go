package rewrite

import (
	"cmp"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var ReadPathParts = &pass.Pass{
	Name:     "read-path-parts",
	Formerly: []string{"path-parts"},
	Summary:  "reads the length or an end of a path from the search, instead of from a path that has to be built",
	After:    []*pass.Pass{FusePaths},
	Expr:     readPart,
}

func readPart(o *analysis.Context, e ir.Expr) ir.Expr {
	if test, ok := e.(*ir.IsNull); ok && o.HasPaths {
		if p, _ := searchOf(o, test.Of); p != nil { // an optional match has an end where it has a path
			test.Of = o.Output(p, &p.Last().Node)
		}
	}
	c, ok := e.(*ir.Call)
	if !ok || len(c.Args) == 0 || !o.HasPaths {
		return o.ThroughMask(e)
	}
	var part ir.Expr
	switch c.Func {
	case ir.FuncPath:
		if p := joined(o, c); p != nil {
			part = o.Output(p, &p.Path)
		}
	case ir.FuncLength:
		if o.Infer(c.Args[0]).Is(kinds.Path) {
			part = lengthOf(o, c.Args[0])
		}
	case ir.FuncSize:
		part = sizeOf(o, c)
	case irutil.FuncStartNode, irutil.FuncEndNode:
		part = endOfEdge(o, c.Args[0], c.Func == irutil.FuncStartNode)
	case ir.FuncHead:
		part = endOf(o, c.Args[0], 0)
	case ir.FuncLast:
		part = endOf(o, c.Args[0], -1)
	case ir.FuncIndex:
		if i, ok := ir.IntConst(c.Args[1]); ok && -analysis.Few <= i && i <= 0 {
			part = endOf(o, c.Args[0], i)
		}
	}
	if part == nil {
		return o.ThroughMask(e)
	}
	return part
}

// joined returns the pattern whose whole path the call of path() puts together, or nil.
func joined(o *analysis.Context, c *ir.Call) *ir.Path {
	parts := c.Args[1:]
	if len(parts) == 0 {
		return nil
	}
	p := o.Infer(parts[0]).Source
	if p == nil || o.PlainNode(c.Args[0]) == nil || c.Args[0] != p.From {
		return nil
	}
	next := 0
	for _, part := range parts {
		groups := irutil.PartOf(p, part)
		if groups == nil || next == len(p.Groups) || &groups[0] != &p.Groups[next] {
			return nil
		}
		next += len(groups)
	}
	if next < len(p.Groups) {
		return nil
	}
	return p
}

// searchOf returns the pattern whose whole path e is, or nil, and the mask over it.
func searchOf(o *analysis.Context, e ir.Expr) (*ir.Path, *ir.Masked) {
	e, mask := o.Peel(e)
	if c, ok := e.(*ir.Call); ok && c.Func == ir.FuncPath {
		return joined(o, c), mask
	}
	if v, ok := e.(*ir.Var); ok {
		if p := o.InferVar(v).Source; p != nil && v == p.Path {
			return p, mask
		}
	}
	return nil, nil
}

// listed returns the pattern, or nil, if list is all of its edges or else all of its nodes.
func listed(o *analysis.Context, list ir.Expr) (p *ir.Path, nodes bool, mask *ir.Masked) {
	list, mask = o.Peel(list)
	switch list := list.(type) {
	case *ir.Call:
		if list.Func == ir.FuncEdges || list.Func == ir.FuncNodes {
			p, inner := searchOf(o, list.Args[0])
			return p, list.Func == ir.FuncNodes, cmp.Or(mask, inner)
		}
	case *ir.Var:
		if p := o.InferVar(list).Source; p != nil && len(p.Groups) == 1 && (list == p.Last().Edges || list == p.Last().Nodes) {
			return p, list == p.Last().Nodes, mask
		}
	}
	return nil, false, nil
}

// lengthOf returns the length of a path without the path, or nil.
func lengthOf(o *analysis.Context, e ir.Expr) ir.Expr {
	if p, _ := searchOf(o, e); p != nil {
		return o.Output(p, &p.Length)
	}
	e, _ = o.Peel(e)
	if w, ok := e.(*ir.Walk); ok {
		return &ir.Walk{Span: w.Span, Cursor: w.Cursor, Part: ir.WalkDepth}
	}
	args, ok := irutil.CallOf(e, ir.FuncPath)
	if f := o.Infer(e); !ok || f.Fails || f.May(kinds.Unknown) || o.HasEffect(e) {
		return nil
	}
	// Several patterns made it. Each gives its length once, however many of its groups are parts.
	var sum ir.Expr
	for parts := args[1:]; len(parts) > 0; {
		p := o.Infer(parts[0]).Source
		n := min(len(p.Groups), len(parts))
		if irutil.Is(parts[0], p.Path) {
			n = 1
		} else if !irutil.Covers(parts[:n], p) {
			return nil
		}
		length := o.Output(p, &p.Length)
		if parts = parts[n:]; sum == nil {
			sum = length
		} else {
			sum = irutil.Call(e.Where(), ir.FuncAdd, sum, length)
		}
	}
	return sum
}

func sizeOf(o *analysis.Context, size *ir.Call) ir.Expr {
	var length ir.Expr
	p, nodes, _ := listed(o, size.Args[0])
	if p != nil {
		length = o.Output(p, &p.Length)
	} else if c, ok := size.Args[0].(*ir.Call); ok && (c.Func == ir.FuncEdges || c.Func == ir.FuncNodes) && o.Infer(c.Args[0]).Is(kinds.Path) {
		length, nodes = lengthOf(o, c.Args[0]), c.Func == ir.FuncNodes
	}
	if length != nil && nodes {
		return irutil.Call(size.Span, ir.FuncAdd, length, ir.Int(1))
	}
	return length
}

// endOf returns the item of a list at 0 or near its end without the list, or nil.
func endOf(o *analysis.Context, list ir.Expr, at int64) ir.Expr {
	if c, ok := list.(*ir.Call); ok && at < 0 && (c.Func == ir.FuncEdges || c.Func == ir.FuncNodes) {
		if w, ok := c.Args[0].(*ir.Walk); ok && w.Part == ir.WalkPath {
			return &ir.Walk{Span: c.Span, Cursor: w.Cursor, Part: map[string]ir.Part{ir.FuncEdges: ir.WalkEdge, ir.FuncNodes: ir.WalkNode}[c.Func], Back: int(-at - 1)}
		}
	}
	switch p, nodes, mask := listed(o, list); {
	case p == nil || at < -1:
	case at == -1 && nodes:
		return irutil.Masked(o.Output(p, &p.Last().Node), mask)
	case at == -1:
		return irutil.Masked(o.Output(p, &p.Last().Edge), mask)
	case nodes && o.PlainNode(p.From) != nil && !o.Infer(list).May(kinds.Unknown):
		return irutil.Masked(p.From, mask)
	}
	return nil
}

// endOfEdge returns the node of a pattern that is the source or the target of its single edge, or nil.
func endOfEdge(o *analysis.Context, edge ir.Expr, source bool) ir.Expr {
	f := o.Infer(edge)
	p := f.Source
	if p == nil || f.Kinds != kinds.Edge || len(p.Groups) > 1 || !p.Last().Single() || !irutil.Is(edge, p.Last().Edge) || !irutil.OneWay(p) || o.PlainNode(p.From) == nil {
		return nil
	}
	if irutil.ShareAnArc(p.Last().Steps[0].Arcs, []ir.Arc{{Direction: ir.Out}}) == source {
		return p.From
	}
	return o.Output(p, &p.Last().Node)
}
