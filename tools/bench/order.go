package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/pprof"
	"slices"
	"strconv"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/orders"
)

// mostOrders is how many ways each query is written.
const mostOrders = 24

func queryNames() (names []string) {
	for _, q := range orders.Queries {
		names = append(names, q.Name)
	}
	return names
}

// chooseQueries returns those that are named; with no names, all.
func chooseQueries(names []string) ([]orders.Query, error) {
	for _, name := range names {
		if !slices.Contains(queryNames(), name) {
			return nil, fmt.Errorf("-order has no query %q", name)
		}
	}
	return slices.DeleteFunc(slices.Clone(orders.Queries), func(q orders.Query) bool {
		return len(names) > 0 && !slices.Contains(names, q.Name)
	}), nil
}

// wording is a query with its clauses in one order, and the least time that it took to compile and run.
type wording struct {
	text string
	took time.Duration
	err  error
}

// compareOrders reports how much the order of its clauses changes the time of each query.
func (b *bench) compareOrders(ctx context.Context) error {
	g, err := b.loadNetwork(ctx)
	if err != nil {
		return err
	}
	results := make([][]wording, len(b.queries))
	for i, q := range b.queries {
		b.progress.printf("network: %s\n", q.Name)
		pprof.Do(ctx, pprof.Labels("form", q.Name), func(ctx context.Context) {
			results[i] = b.timeWordings(ctx, g, q.Texts(rand.New(rand.NewPCG(b.seed, 2)), mostOrders))
		})
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	failed := b.printOrders(results)
	if b.plans {
		if err := b.printPlans(g, results); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d orders failed", failed)
	}
	return nil
}

// timeWordings checks that the texts have one answer, and returns them quickest first. The texts take
// turns and each keeps its least time, so that a busy moment of the machine is not blamed on an order.
func (b *bench) timeWordings(ctx context.Context, g *pathvm.Graph, texts []string) []wording {
	wordings := make([]wording, len(texts))
	for i, text := range texts {
		wordings[i].text = text
	}
	var want *string
	for round := range b.rounds {
		for i := range wordings {
			w := &wordings[i]
			if w.err != nil {
				continue
			}
			start := time.Now()
			got, err := rowsAsJSON(ctx, g, w.text)
			if took := time.Since(start); round == 0 || took < w.took || err != nil {
				w.took = took
			}
			switch {
			case err != nil:
				w.err = err
			case want == nil:
				want = &got
			case got != *want:
				w.err = fmt.Errorf("wrong answer %s, where another order gave %s", got, *want)
			}
		}
	}
	slices.SortStableFunc(wordings, func(x, y wording) int { return cmp.Compare(x.took, y.took) })
	return wordings
}

func rowsAsJSON(ctx context.Context, g *pathvm.Graph, text string, options ...pathvm.Option) (string, error) {
	result, err := g.Query(ctx, text, nil, options...)
	if err != nil {
		return "", err
	}
	var rows []byte
	for row, err := range result.Rows() {
		if err == nil {
			rows, err = row.AppendJSON(rows)
		}
		if err != nil {
			return "", err
		}
	}
	return string(rows), nil
}

func (b *bench) printOrders(results [][]wording) (failed int) {
	b.out.table("order of clauses", "Query", "Orders", "Best ms", "Median ms", "Worst ms", "Worst / best")
	var notes []string
	for i, wordings := range results {
		name := code(b.queries[i].Name)
		best, middle, worst := wordings[0].took, wordings[len(wordings)/2].took, wordings[len(wordings)-1].took
		spread := figure(ratio(worst, best))
		for _, w := range wordings {
			if w.err != nil {
				spread, notes = "FAILED", append(notes, fmt.Sprintf("%s FAILED as %s: %v", name, code(w.text), w.err))
			}
		}
		b.out.row(name, strconv.Itoa(len(wordings)), milliseconds(best), milliseconds(middle), milliseconds(worst), spread)
	}
	b.out.notes(notes)
	return len(notes)
}

func (b *bench) printPlans(g *pathvm.Graph, results [][]wording) error {
	for i, wordings := range results {
		for j, w := range []wording{wordings[0], wordings[len(wordings)-1]} {
			stages, err := g.Inspect(w.text)
			if err != nil {
				return err
			}
			b.out.printf("#### %s at its %s: %s ms\n\n```\n%s\n\n%s\n```\n\n",
				code(b.queries[i].Name), [...]string{"best", "worst"}[j], milliseconds(w.took), w.text, stages[0].Optimized)
		}
	}
	return nil
}
