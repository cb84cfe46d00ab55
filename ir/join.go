package ir

import "github.com/pathvm/pathvm/internal/diag"

// The expressions of this file come from the optimizer, which joins and counts with them.

// Degree counts the edges of the node Of that fit Arcs, as they would fit a Step. If To is set, it counts only
// those that lead there. It is 0 where a Path would match nothing for want of a node.
type Degree struct {
	diag.Span
	Of, To Expr
	Arcs   []Arc
}

// HashJoin looks up a group of the Aggregate that ends Body: the one whose keys equal Probes, under Rules.
// That Aggregate has one call or none. The result is the value of the call, over no rows if there is no such group.
// Without a call it is whether there is one.
//
// Body runs again only when something that it reads from outside has changed, so the program must not write.
type HashJoin struct {
	diag.Span
	Body   Block
	Probes []Expr
	Rules  Rules
}

// Table returns the Aggregate that ends the Body.
func (j *HashJoin) Table() *Aggregate { return j.Body[len(j.Body)-1].(*Aggregate) }

// EveryNode stands for all the nodes with a label ("" for any). It occurs only as the From of a Path whose Driver is Sweep.
type EveryNode struct {
	diag.Span
	Label string
}

func (*Degree) isExpr()    {}
func (*HashJoin) isExpr()  {}
func (*EveryNode) isExpr() {}
