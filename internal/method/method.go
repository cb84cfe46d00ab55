// Package method says in words how an optimized pattern is searched, and why.
package method

import "github.com/pathvm/pathvm/ir"

// Unbounded reports whether the paths of p may be of any length.
func Unbounded(p *ir.Path) bool {
	for _, g := range p.Groups {
		if most, isConst := g.Max.(*ir.Const); g.Max == nil || isConst && most.Value.IsNull() {
			return true
		}
	}
	return false
}

// Lists reports whether p has its paths listed one by one, and they may be very many.
func Lists(p *ir.Path) bool {
	return p.Plan.Listed != "" || p.Plan.Driver == ir.TreeSearch && p.Unique.Within == ir.PerPath && Unbounded(p)
}

// Fallbacks returns the patterns that run only if the faster search of another gives up.
func Fallbacks(program *ir.Program) map[*ir.Path]bool {
	found := map[*ir.Path]bool{}
	program.Inspect(func(n ir.Node) bool {
		if p, ok := n.(*ir.Path); ok && p.Fallback != nil {
			for _, op := range p.Fallback.Body {
				if plain, ok := op.(*ir.Path); ok {
					found[plain] = true
				}
			}
		}
		return true
	})
	return found
}

// Reason returns a sentence or two. isFallback says that p is among the [Fallbacks].
func Reason(p *ir.Path, isFallback bool) string {
	if isFallback {
		return "Its paths are listed one by one whenever the faster search raises an error or cannot show that its answer is exact, as in counting paths among cycles."
	}
	switch p.Plan.Driver {
	case ir.TreeSearch:
		return whyListed(p)
	case ir.BFS:
		return "It is searched breadth first, and visits each node once: only the paths of fewest hops matter, and no condition needs the way to a node."
	case ir.Dijkstra:
		return "It is searched cheapest first, and settles each node once: one cheapest path is enough, and no cost is negative."
	case ir.StateSearch:
		return "Paths that have the same future are merged, and extended once: " + whyMerged(p.Summary)
	case ir.Sweep:
		return "It starts from all the nodes with a label and takes at most one step, so it reads them and their edges in batches."
	default:
		return "It runs as a " + p.Plan.Driver.String() + "."
	}
}

func whyListed(p *ir.Path) string {
	switch {
	case p.Plan.Listed != "":
		return "Its paths are listed one by one, because " + p.Plan.Listed + "."
	case len(p.Groups) == 1 && p.Last().Single():
		return "It is one step, which reads the neighbours of each start."
	case p.Selector.Keep != ir.Every:
		return "Its paths are listed shortest first, because the selector may need more than the best path to each node."
	case p.Unique.Within != ir.PerPath:
		return "Its paths are listed in the order that the query asks for, because that decides which of them are unique."
	case Unbounded(p):
		return "Its paths are listed one by one, as they are without the optimizer."
	default:
		return "Its paths are listed one by one, up to its bound; each further step multiplies their number by the degree of the nodes."
	}
}

func whyMerged(s *ir.Summary) string {
	switch s.Merge {
	case ir.MergeTotals:
		return "the rest of the query reads only totals over them."
	case ir.MergeElements:
		return "the rest of the query reads only which nodes or edges lie on some path."
	default:
		return "the rest of the query reads only where they end, or the best of them."
	}
}
