package pattern

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// Selector is a GQL path selector, or one of the shortest-path functions.
type Selector struct {
	diag.Span
	Count    syntax.Expr // nil is 1
	Groups   bool        // Count counts lengths, not paths
	Function bool        // shortestPath() or allShortestPaths()
}

// Complete gives a function and a prefix one form.
func (path *Path) Complete(*syntax.Parser) {
	if f := path.Function; f != nil {
		path.Parts, path.Selector = f.Parts, &Selector{Span: f.Span, Groups: f.All, Function: true}
	} else if prefix := path.Prefix; prefix != nil {
		if path.Mode = strings.ToUpper(prefix.Mode); prefix.AllShortest || prefix.Any || prefix.Shortest {
			path.Selector = &Selector{Span: prefix.Span, Count: cmp.Or(prefix.Count, prefix.AnyCount), Groups: prefix.AllShortest || prefix.Groups}
		} else if prefix.Groups {
			panic(syntax.Errorf(prefix.Span, "expected SHORTEST before GROUPS"))
		}
	}
	path.Function, path.Prefix = nil, nil
	checkParts(path.Parts)
}

// Complete implements syntax.Completer.
func (g *Group) Complete(*syntax.Parser) { checkParts(g.Parts) }

// checkParts refuses (a)(b): only a group may touch a node.
func checkParts(parts []*Part) {
	for i, part := range parts[1:] {
		if part.Start != nil && parts[i].Start != nil {
			panic(syntax.Errorf(part.Start.Span, "expected a relationship or ',' between two nodes"))
		}
	}
}

// Complete takes the properties from the expansion, if they stand before its lambdas.
func (e *Edge) Complete(*syntax.Parser) {
	if x := e.Expansion; x != nil && x.Properties != nil {
		if e.Properties != nil {
			panic(syntax.Errorf(e.Properties.Where(), "expected ']': this relationship has its properties already"))
		}
		e.Properties, x.Properties = x.Properties, nil
	}
}

// Complete tells the two lambdas apart: the first is a weight only in a weighted search.
func (x *Expansion) Complete(*syntax.Parser) {
	switch x.Kind = strings.ToUpper(x.Kind); {
	case x.Weighted() && x.Weight == nil:
		panic(syntax.Errorf(x.Span, "expected a weight lambda such as (e, n | e.weight) after *%s and its bound", x.Kind))
	case x.Weighted() || x.Weight == nil:
	case x.Filter != nil:
		panic(syntax.Errorf(x.Filter.Span, "expected ']': only *WSHORTEST and *ALLSHORTEST take two lambdas"))
	default:
		x.Weight, x.Filter = nil, x.Weight
	}
}

// Weighted reports whether x searches by cost.
func (x *Expansion) Weighted() bool { return x.Kind == WeightedShortest || x.Kind == AllShortest }

// Explain implements syntax.Explainer.
func (*Path) Explain(p *syntax.Parser, expected []string) *diag.Error {
	switch {
	case slices.Contains(expected, "shortestPath"):
		return p.ExpectedOnly("a pattern such as (n)")
	case p.Is(-2, "(") && slices.Contains(expected, "'='"): // (n is far more often a node than (n = …)
		return p.ExpectedOnly(slices.DeleteFunc(expected, func(option string) bool { return option == "'='" })...)
	case AtLambda(p, 0) && slices.Contains(expected, "']'"):
		return syntax.Errorf(p.Here(), "a lambda needs a variable-length relationship: expected '*' before it")
	}
	return nil
}

// Bounds limit a repetition. A bound that was left out is nil.
type Bounds struct {
	Min, Max syntax.Expr
	Exact    bool // one number was written, and is both Min and Max
}

// Bounds returns how many edges x may cross.
func (x *Expansion) Bounds() Bounds {
	if x.Min != nil && !x.Range {
		return Bounds{x.Min, x.Min, true}
	}
	return Bounds{Min: x.Min, Max: x.Max}
}

// Bounds returns how often q repeats.
func (q *Quantifier) Bounds() Bounds {
	b := Bounds{Min: &syntax.Int{Span: q.Span}}
	switch {
	case q.Plus:
		b.Min = &syntax.Int{Span: q.Span, Value: 1}
	case q.Min != nil && !q.Range:
		return Bounds{q.Min, q.Min, true}
	case q.Min != nil:
		b.Min = q.Min
	}
	if q.Max != nil {
		b.Max = q.Max
	}
	return b
}

// Filler is GQL's word for what nodes and edges both may have between their brackets.
type Filler struct {
	diag.Span
	Var        *syntax.Name
	Labels     Labels
	Properties syntax.Expr
	Filter     syntax.Expr
}

// Filler returns what is said of n.
func (n *Node) Filler() Filler {
	return Filler{n.Span, (*syntax.Name)(n.Var), n.Labels, n.Properties, n.Filter}
}

// Filler returns what is said of e, or of each edge that it stands for.
func (e *Edge) Filler() Filler {
	return Filler{e.Span, (*syntax.Name)(e.Var), e.Labels, e.Properties, e.Filter}
}

// Fillers yields what the path says of its nodes and edges, in order, leaving out those in groups.
func (path *Path) Fillers() iter.Seq[Filler] {
	return func(yield func(Filler) bool) {
		for _, part := range path.Parts {
			if part.Start != nil && !yield(part.Start.Filler()) {
				return
			}
			for _, hop := range part.Hops {
				if !yield(hop.Edge.Filler()) || !yield(hop.Node.Filler()) {
					return
				}
			}
		}
	}
}
