package reference_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/value"
)

func TestStateSearchesAgreeWithReference(t *testing.T) {
	for _, l := range stateLanguages {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, l.agreesWithReference)
		})
	}
}

// sample is an optimized query, and its right answer.
type sample struct {
	program *ir.Program
	graph   *store.Snapshot
	rows    [][]value.Value
}

var stateSamples = rapid.Custom(func(t *rapid.T) sample {
	l, g := stateLanguages[0], drawGraph(t)
	lower := l.parse(t, l.grammar.draw(t, "query"), g)
	s := sample{lower(), g, expected(t, lower(), g)}
	optimizer.Optimize(s.program, optimizer.Options{Catalog: g.Catalog(), Statistics: g})
	return s
})

// someNode reports whether any of the first samples has a node for which test is true. It stops at the first.
func someNode(samples *rapid.Generator[sample], test func(s sample, n ir.Node) bool) (found bool) {
	const tries = 20_000
	for seed := 0; seed < tries && !found; seed++ {
		s := samples.Example(seed)
		s.program.Inspect(func(n ir.Node) bool {
			found = found || test(s, n)
			return !found
		})
	}
	return found
}

func somePattern(test func(s sample, p *ir.Path) bool) bool {
	return someNode(stateSamples, func(s sample, n ir.Node) bool { p, ok := n.(*ir.Path); return ok && test(s, p) })
}

func keeps(p *ir.Path, match func(ir.Accumulator) bool) bool {
	return p.Summary != nil && slices.ContainsFunc(p.Accumulators, match)
}

func merges(p *ir.Path, merge ir.Merge) bool { return p.Summary != nil && p.Summary.Merge == merge }

func TestGrammarReachesEveryMethod(t *testing.T) {
	for name, uses := range map[string]func(p *ir.Path) bool{
		"exact best paths":     func(p *ir.Path) bool { return merges(p, ir.MergeBest) && p.Summary.Exact },
		"verified best paths":  func(p *ir.Path) bool { return merges(p, ir.MergeBest) && !p.Summary.Exact },
		"cheapest first":       func(p *ir.Path) bool { return merges(p, ir.MergeBest) && p.Cost != nil },
		"ties":                 func(p *ir.Path) bool { return merges(p, ir.MergeBest) && p.Selector.Keep == ir.AllShortest },
		"streaming":            func(p *ir.Path) bool { return merges(p, ir.MergeBest) && p.Summary.Streams },
		"several groups":       func(p *ir.Path) bool { return merges(p, ir.MergeBest) && len(p.Groups) > 2 },
		"shared starts":        func(p *ir.Path) bool { v, _ := p.From.(*ir.Var); return v != nil && v.Name == "starts" },
		"dominance":            func(p *ir.Path) bool { return keeps(p, func(a ir.Accumulator) bool { return a.State == ir.Least }) },
		"any two values":       func(p *ir.Path) bool { return keeps(p, func(a ir.Accumulator) bool { return a.State == ir.Varied }) },
		"keys":                 func(p *ir.Path) bool { return keeps(p, func(a ir.Accumulator) bool { return a.State == ir.Exact }) },
		"totals":               func(p *ir.Path) bool { return keeps(p, func(a ir.Accumulator) bool { return a.Result == ir.Summed }) },
		"totals by rising":     func(p *ir.Path) bool { return merges(p, ir.MergeTotals) && p.Summary.Rising != nil },
		"totals of shortest":   func(p *ir.Path) bool { return merges(p, ir.MergeTotals) && p.Selector.Keep == ir.AllShortest },
		"a longest path":       func(p *ir.Path) bool { return merges(p, ir.MergeTotals) && p.Path != nil },
		"elements":             func(p *ir.Path) bool { return merges(p, ir.MergeElements) },
		"counting by BFS":      func(p *ir.Path) bool { return p.Plan.Driver == ir.BFS && p.Accumulators != nil },
		"a pruned listing":     func(p *ir.Path) bool { return p.Plan.Driver == ir.TreeSearch && p.Accumulators != nil },
		"a bound on cost":      func(p *ir.Path) bool { return p.Plan.MaxCost != nil },
		"a full top":           func(p *ir.Path) bool { return p.Plan.Cutoff == ir.StopSearch },
		"a resumed Dijkstra":   func(p *ir.Path) bool { return p.Plan.Resume },
		"a gamble on the hops": func(p *ir.Path) bool { return p.Plan.Driver == ir.Dijkstra && p.Fallback != nil },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if !somePattern(func(s sample, p *ir.Path) bool { return len(s.rows) > 0 && uses(p) }) {
				t.Error("no query with rows uses it")
			}
		})
	}
}

// Each of these breaks a rule of exactness in a plan. The comparison with the reference must notice.
func TestBrokenRulesAreCaught(t *testing.T) {
	misuse := func(from, to ir.Use) func(p *ir.Path) bool {
		return func(p *ir.Path) bool {
			at := slices.IndexFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.State == from })
			if at >= 0 && merges(p, ir.MergeBest) {
				p.Accumulators[at].State = to
			}
			return at >= 0
		}
	}
	trustWalks := func(merge ir.Merge) func(p *ir.Path) bool {
		return func(p *ir.Path) bool {
			_, bounded := ir.IntConst(p.Last().Max) // or the walks might have no end
			if !merges(p, merge) || p.Summary.Exact || !bounded || len(p.Groups) > 1 {
				return false
			}
			p.Summary.Exact = true
			return true
		}
	}
	for name, breakRule := range map[string]func(p *ir.Path) bool{
		"a best walk is taken for a trail":  trustWalks(ir.MergeBest),
		"walks are counted as trails":       trustWalks(ir.MergeTotals),
		"dominance is the wrong way round":  misuse(ir.Least, ir.Greatest),
		"a key is taken for an order":       misuse(ir.Exact, ir.Least),
		"one value is kept in place of two": misuse(ir.Varied, ir.Unread),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if !somePattern(func(s sample, p *ir.Path) bool { return breakRule(p) && judge(s.program, s.graph, s.rows) != "" }) {
				t.Error("no query showed it")
			}
		})
	}
}
