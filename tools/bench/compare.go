package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/pprof"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// busyDegree is the fewest edges, each way, at a node where a case starts or ends.
const busyDegree = 12

// task is a workload with its cases chosen, and what the others made of them.
type task struct {
	workload
	pairs [][2]int32
	want  []loops.Answer
	plain time.Duration
	peer  kuzuOutcome
}

func (t *task) queries(template string) []string {
	queries := make([]string, len(t.pairs))
	for i, pair := range t.pairs {
		queries[i] = strings.NewReplacer("$A", strconv.Itoa(int(pair[0])), "$B", strconv.Itoa(int(pair[1]))).Replace(template)
	}
	return queries
}

func (b *bench) compare(ctx context.Context) error {
	r := newReport(b.out, b.kuzu != "")
	for _, graph := range []*recipe{dense, social} {
		var tasks []*task
		for _, w := range b.workloads {
			if w.graph == graph {
				tasks = append(tasks, &task{workload: w})
			}
		}
		if tasks == nil {
			continue
		}
		if err := b.compareOn(ctx, graph, tasks, r); err != nil {
			return err
		}
	}
	return r.finish()
}

func (b *bench) compareOn(ctx context.Context, graph *recipe, tasks []*task, r *report) error {
	if err := b.runLoops(graph.generate(b.scale), tasks); err != nil {
		return err
	}
	var kuzuLoad time.Duration
	if b.kuzu != "" {
		var err error
		if kuzuLoad, err = b.runKuzu(ctx, tasks); err != nil {
			return err
		}
	}
	runtime.GC()
	start := time.Now()
	g, err := b.load(ctx)
	if err != nil {
		return err
	}
	r.addLoad(graph.name, time.Since(start), kuzuLoad)
	for _, t := range tasks {
		for _, f := range t.forms {
			name := t.name + "." + f.name
			pprof.Do(ctx, pprof.Labels("form", name), func(ctx context.Context) {
				took, err := b.runForm(ctx, g, t, f)
				r.add(name, t, took, err)
			})
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

// runLoops saves the graph for the engines, picks each task's cases, and answers them.
func (b *bench) runLoops(d dataset, tasks []*task) error {
	if err := d.save(b.folder); err != nil {
		return err
	}
	g := loops.New(d.nodes, d.edges)
	busy := g.Busy(busyDegree)
	if len(busy) < 2 {
		return errors.New("the graph is too small to pick cases from; raise -scale")
	}
	order := rand.New(rand.NewPCG(b.seed, 1)).Perm(len(busy))
	runtime.GC()
	for _, t := range tasks {
		for i := range min(t.cases, len(busy)/2) {
			t.pairs = append(t.pairs, [2]int32{busy[order[2*i]], busy[order[2*i+1]]})
		}
		t.want = make([]loops.Answer, len(t.pairs))
		times := make([]time.Duration, b.rounds)
		for round := range times {
			start := time.Now()
			for i, pair := range t.pairs {
				t.want[i] = t.loop(g, pair[0], pair[1])
			}
			times[round] = time.Since(start)
		}
		t.plain = median(times)
	}
	return nil
}

// timing is what one round of a form took.
type timing struct{ compile, run time.Duration }

func (b *bench) runForm(ctx context.Context, g *pathvm.Graph, t *task, f form) (timing, error) {
	compiles, runs := make([]time.Duration, b.rounds), make([]time.Duration, b.rounds)
	queries := t.queries(f.query)
	for round := range b.rounds {
		for i, query := range queries {
			start := time.Now()
			program, err := g.Compile(query, pathvm.WithDialect(f.dialect()))
			if err != nil {
				return timing{}, err
			}
			compiled := time.Now()
			got, err := answer(ctx, program)
			compiles[round] += compiled.Sub(start)
			runs[round] += time.Since(compiled)
			if err = cmp.Or(err, check(got, t.want[i])); err != nil {
				return timing{}, fmt.Errorf("%s: %w", query, err)
			}
		}
	}
	return timing{median(compiles), median(runs)}, nil
}

func answer(ctx context.Context, program *pathvm.Program) (a loops.Answer, err error) {
	result, err := program.Run(ctx, nil)
	if err != nil {
		return a, err
	}
	for row, err := range result.Rows() {
		var count int64
		var sum *float64 // a sum of nothing may be null
		if err == nil {
			err = row.Scan(&count, &sum)
		}
		if err != nil {
			return a, err
		}
		if a.Count += count; sum != nil {
			a.Sum += int64(*sum)
		}
	}
	return a, nil
}

func check(got, want loops.Answer) error {
	if got != want {
		return fmt.Errorf("wrong answer %v, not %v", got, want)
	}
	return nil
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return times[len(times)/2]
}
