// Package pattern is the path pattern of MATCH, such as (a)-[:T*1..3]->(b), for the dialects that have one:
// its grammar, and the [Matcher] that lowers it.
//
// The grammar is that of Neo4j 5 and GQL, with Memgraph's expansions. A dialect supplies the productions
// [Labels], [EdgeTypes], [Properties], [Bound] and [Count], and refuses the parts that it does not have.
package pattern

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// The productions that a dialect supplies, beside Labels.
type (
	// EdgeTypes is the label expression of an edge.
	EdgeTypes Labels
	// Properties is a map, or a parameter that holds one.
	Properties syntax.Expr
	// Bound is a number of edges in [*min..max].
	Bound syntax.Expr
	// Count is the number of paths that a selector keeps.
	Count syntax.Expr
)

// Path is one pattern: p = SHORTEST 2 (a)-[r]->+(b).
type Path struct {
	syntax.Located
	Var      *syntax.Variable `parser:"((?= (Ident | Quoted) '=') @@ '=')?"`
	Function *Function        `parser:"( @@"`
	Prefix   *Prefix          `parser:"| ((?= Ident) @@)?"`
	Parts    []*Part          `parser:"  @@ @@* )"`

	Selector *Selector // of Function or Prefix; nil to keep every path
	Mode     string    // "", WALK, TRAIL or ACYCLIC
}

// Function is shortestPath(…) or allShortestPaths(…).
type Function struct {
	syntax.Located
	All   bool    `parser:"('shortestPath' | @'allShortestPaths')"`
	Parts []*Part `parser:"'(' @@ @@* ')'"`
}

// Prefix is GQL's path selector and path mode.
type Prefix struct {
	syntax.Located
	All         bool   `parser:"( @'ALL'"`
	AllShortest bool   `parser:"  @'SHORTEST'?"`
	Any         bool   `parser:"| @'ANY'"`
	AnyCount    Count  `parser:"  ('SHORTEST' | @@)?"`
	Shortest    bool   `parser:"| @'SHORTEST'"`
	Count       Count  `parser:"  @@? )?"`
	Mode        string `parser:"@('WALK' | 'TRAIL' | 'ACYCLIC')? ('PATH' | 'PATHS')?"`
	Groups      bool   `parser:"@('GROUP' | 'GROUPS')?"`
}

// Part is a parenthesized path, or else a node and the hops after it.
type Part struct {
	Group *Group `parser:"  (?= '(' ('(' | (Ident | Quoted) '=')) @@"`
	Start *Node  `parser:"| @@"`
	Hops  []*Hop `parser:"  ((?= '-' | '<' '-') @@)*"`
}

// Group is a parenthesized path: ((a)-->(b) WHERE a.x < b.x){1,3}.
type Group struct {
	syntax.Located
	Var        *syntax.Variable `parser:"'(' (@@ '=')?"`
	Parts      []*Part          `parser:"@@ @@*"`
	Filter     syntax.Expr      `parser:"('WHERE' @@)? ')'"`
	Quantifier *Quantifier      `parser:"@@?"`
}

// Hop is an edge and the node that it leads to.
type Hop struct {
	Edge Edge `parser:"@@"`
	Node Node `parser:"@@"`
}

// Node is (n:Label {key: value} WHERE condition).
type Node struct {
	syntax.Located
	Var        *syntax.Variable `parser:"'(' @@?"`
	Labels     Labels           `parser:"@@?"`
	Properties Properties       `parser:"@@?"`
	Filter     syntax.Expr      `parser:"('WHERE' @@)? ')'"`
}

// Edge is -[r:TYPE*1..3 {key: value} WHERE condition]->, with an arrowhead at either end, both or neither.
type Edge struct {
	syntax.Located
	Left       bool             `parser:"@'<'? '-'"`
	Var        *syntax.Variable `parser:"( '[' @@?"`
	Labels     EdgeTypes        `parser:"  @@?"`
	Expansion  *Expansion       `parser:"  @@?"`
	Properties Properties       `parser:"  @@?"`
	Filter     syntax.Expr      `parser:"  ('WHERE' @@)? ']' )?"`
	Right      bool             `parser:"('-' @'>'? | @'->')"`
	Quantifier *Quantifier      `parser:"@@?"`
}

// Expansion makes an edge variable in length: *1..3, or Memgraph's *WSHORTEST 5 (e, n | e.km) total (e, n | e.open).
type Expansion struct {
	syntax.Located
	Kind       string           `parser:"'*' @('BFS' | 'WSHORTEST' | 'ALLSHORTEST' | 'KSHORTEST')?"`
	Min        Bound            `parser:"@@?"`
	Range      bool             `parser:"(@'..'"`
	Max        Bound            `parser:" @@?)?"`
	Count      Bound            `parser:"('|' @@)?"`
	Properties Properties       `parser:"@@?"`
	Weight     *Lambda          `parser:"@@?"`
	Total      *syntax.Variable `parser:"@@?"`
	Filter     *Lambda          `parser:"@@?"`
}

// The kinds of Expansion.
const (
	BreadthFirst     = "BFS"
	WeightedShortest = "WSHORTEST"
	AllShortest      = "ALLSHORTEST"
	KShortest        = "KSHORTEST"
)

// Lambda is (e, n | body).
type Lambda struct {
	syntax.Located
	Params []syntax.Variable `parser:"'(' @@ (',' @@)*"`
	Body   syntax.Expr       `parser:"'|' @@ ')'"`
}

// Quantifier is +, *, {n} or {min,max}.
type Quantifier struct {
	syntax.Located
	Plus  bool        `parser:"  @'+' | '*'"`
	Min   *syntax.Int `parser:"| '{' (?! '}') @@?"`
	Range bool        `parser:"  (@','"`
	Max   *syntax.Int `parser:"   @@?)? '}'"`
}
