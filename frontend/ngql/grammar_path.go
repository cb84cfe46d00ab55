package ngql

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

type findPath struct {
	syntax.Located
	NoLoop   bool        `parser:"'FIND' ( 'ALL' | @'NOLOOP'"`
	Single   bool        `parser:"       | @'SINGLE'?"`
	Shortest bool        `parser:"         @'SHORTEST' ) 'PATH'"`
	WithProp bool        `parser:"(@'WITH' 'PROP')?"`
	From     idList      `parser:"'FROM' @@ (',' @@)*"`
	To       idList      `parser:"'TO' @@ (',' @@)*"`
	Over     overClause  `parser:"@@"`
	Filter   condition   `parser:"('WHERE' @@)?"`
	Steps    *syntax.Int `parser:"('UPTO' @@ ('STEPS' | 'STEP'))?"`
	Yield    projection  `parser:"'YIELD' @@"`
}

type goFrom struct {
	syntax.Located
	FirstStep *syntax.Int `parser:"'GO' ( @@"`
	LastStep  *syntax.Int `parser:"       ('TO' @@)? ('STEPS' | 'STEP') )?"`
	From      idList      `parser:"'FROM' @@ (',' @@)*"`
	Over      overClause  `parser:"@@"`
	Filter    condition   `parser:"('WHERE' @@)?"`
	Yield     projection  `parser:"'YIELD' @@"`
	Sample    bool        `parser:"( (@'SAMPLE' | 'LIMIT')"`
	Limits    *stepLimits `parser:"  @@ )?"`

	First, Last int64 // the steps whose edges give rows
}

// stepLimits has a count for each step of GO.
type stepLimits struct {
	syntax.Located
	Items []syntax.Expr `parser:"'[' (@@ (',' @@)*)? ']'"`
}

type getSubgraph struct {
	syntax.Located
	WithProp bool        `parser:"'GET' 'SUBGRAPH' (@'WITH' 'PROP')?"`
	Steps    *syntax.Int `parser:"(@@ ('STEPS' | 'STEP'))?"`
	From     idList      `parser:"'FROM' @@ (',' @@)*"`
	In       *edgeTypes  `parser:"('IN' @@)?"`
	Out      *edgeTypes  `parser:"('OUT' @@)?"`
	Both     *edgeTypes  `parser:"('BOTH' @@)?"`
	Filter   condition   `parser:"('WHERE' @@)?"`
	Yield    projection  `parser:"'YIELD' @@"`
}

type overClause struct {
	Types     edgeTypes `parser:"'OVER' @@"`
	Reversely bool      `parser:"( @'REVERSELY'"`
	Bidirect  bool      `parser:"| @'BIDIRECT' )?"`
}

// edgeTypes has no names for *.
type edgeTypes struct {
	Names []syntax.Variable `parser:"'*' | @@ (',' @@)*"`
}

// projection is the list after YIELD, RETURN or WITH.
type projection struct {
	Distinct bool   `parser:"@'DISTINCT'?"`
	Items    []item `parser:"@@ (',' @@)*"`
}

type item struct {
	Value syntax.Expr  `parser:"@@"`
	Alias *syntax.Name `parser:"('AS' @@)?"`
}

// The productions that are parsed by hand.
type (
	vertexID  syntax.Expr // an operand that is no bare name
	condition syntax.Expr // an expression that does not aggregate
)

// idList names vertices: by constants, or by one expression over an input.
type idList []vertexID

func (ids idList) exprs() []syntax.Expr {
	exprs := make([]syntax.Expr, len(ids))
	for i, id := range ids {
		exprs[i] = id
	}
	return exprs
}

const defaultPathSteps = 5

// Complete implements syntax.Completer.
func (c *findPath) Complete(*syntax.Parser) {
	if c.Yield.refuseAggregates(); c.Steps == nil {
		c.Steps = &syntax.Int{Value: defaultPathSteps}
	}
}

// Complete implements syntax.Completer.
func (c *goFrom) Complete(*syntax.Parser) {
	c.Yield.refuseAggregates()
	first := cmp.Or(c.FirstStep, &syntax.Int{Value: 1})
	last := cmp.Or(c.LastStep, first)
	if c.First, c.Last = first.Value, last.Value; c.First > c.Last {
		panic(semanticError(first.To(last.Span), "the first step, %d, comes after the last, %d", c.First, c.Last))
	}
	c.FirstStep, c.LastStep = nil, nil
}

// Complete implements syntax.Completer.
func (c *getSubgraph) Complete(*syntax.Parser) {
	if c.Yield.refuseAggregates(); c.Steps == nil {
		c.Steps = &syntax.Int{Value: 1}
	}
}

// Explain implements syntax.Explainer.
func (*stepLimits) Explain(p *syntax.Parser, expected []string) *diag.Error {
	if slices.Contains(expected, "'['") {
		return p.ExpectedOnly("a list with a count for each step (or '|' before LIMIT)")
	}
	return nil
}

// Explain implements syntax.Explainer.
func (*edgeTypes) Explain(p *syntax.Parser, expected []string) *diag.Error {
	if at := slices.Index(expected, "a variable"); at >= 0 {
		return p.ExpectedOnly(slices.Replace(expected, at, at+1, "an edge type")...)
	}
	return nil
}

// Explain implements syntax.Explainer.
func (*projection) Explain(p *syntax.Parser, expected []string) *diag.Error {
	switch {
	case slices.Contains(expected, "YIELD"):
		return missingYield(p)
	case p.Is(-1, "AS"):
		return p.ExpectedOnly("a column name")
	}
	return nil
}

// missingYield returns an error if the clause ends at the cursor. NebulaGraph's grammar lets it, and its validator does not.
func missingYield(p *syntax.Parser) *diag.Error {
	if p.AtEnd() || p.At("|") || p.At(")") {
		return semanticError(p.Here(), "expected YIELD and the columns to give")
	}
	return nil
}

// over is the edges that a clause follows: those of the types, or of any if there are none.
type over struct {
	Types     []syntax.Name
	Direction ir.Direction
}

func (t *edgeTypes) over(direction ir.Direction) over {
	o := over{Direction: direction}
	for _, name := range t.Names {
		o.Types = append(o.Types, syntax.Name(name))
	}
	return o
}

func (c overClause) over() over {
	switch {
	case c.Reversely:
		return c.Types.over(ir.In)
	case c.Bidirect:
		return c.Types.over(ir.Both)
	}
	return c.Types.over(ir.Out)
}

// overs returns the lists after IN, OUT and BOTH.
func (c *getSubgraph) overs() (overs []over) {
	add := func(types *edgeTypes, direction ir.Direction) {
		if types != nil {
			overs = append(overs, types.over(direction))
		}
	}
	add(c.In, ir.In)
	add(c.Out, ir.Out)
	add(c.Both, ir.Both)
	return overs
}
