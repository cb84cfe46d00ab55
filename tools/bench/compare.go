package main

import (
	"cmp"
	"context"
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

// task is a workload with its cases chosen, and what the others made of them.
type task struct {
	workload
	pairs []pair
	want  []loops.Answer
	plain time.Duration
	peer  kuzuOutcome
	ours  []outcome // one for each form
}

func (t *task) queries(template string) []string {
	queries := make([]string, len(t.pairs))
	for i, p := range t.pairs {
		queries[i] = strings.NewReplacer("$A", strconv.Itoa(int(p.a)), "$B", strconv.Itoa(int(p.b))).Replace(template)
	}
	return queries
}

// compare runs the chosen workloads a graph at a time, and reports them a group at a time.
func (b *bench) compare(ctx context.Context) error {
	r := report{out: b.out, withKuzu: b.kuzu != ""}
	for _, w := range b.workloads {
		r.tasks = append(r.tasks, &task{workload: w})
	}
	for _, graph := range recipes {
		var readers, writers []*task
		for _, t := range r.tasks {
			switch {
			case t.graph != graph:
			case t.before == "":
				readers = append(readers, t)
			default:
				writers = append(writers, t)
			}
		}
		// Writers go last, so that the others see the graph as it was loaded.
		if tasks := slices.Concat(readers, writers); len(tasks) > 0 {
			loaded, err := b.compareOn(ctx, graph, tasks)
			if err != nil {
				return fmt.Errorf("%s: %w", graph.name, err)
			}
			r.loads = append(r.loads, loaded)
		}
	}
	return r.print()
}

// loading is what it took to load a graph.
type loading struct {
	graph        string
	nodes, edges int
	ours, kuzu   time.Duration
}

func (b *bench) compareOn(ctx context.Context, graph *recipe, tasks []*task) (loaded loading, err error) {
	b.progress.printf("%s: generating, and running the loops\n", graph.name)
	d := graph.generate(b.scale)
	loaded = loading{graph: graph.name, nodes: d.nodes, edges: len(d.edges)}
	if err := b.runLoops(d, tasks); err != nil {
		return loaded, err
	}
	if b.kuzu != "" && slices.ContainsFunc(tasks, func(t *task) bool { return len(t.kuzu) > 0 }) {
		b.progress.printf("%s: running Kuzu\n", graph.name)
		if loaded.kuzu, err = b.runKuzu(ctx, tasks); err != nil {
			return loaded, err
		}
	}
	runtime.GC()
	start := time.Now()
	g, err := b.load(ctx)
	if err != nil {
		return loaded, err
	}
	loaded.ours = time.Since(start)
	for _, t := range tasks {
		b.progress.printf("%s: %s\n", graph.name, t.name)
		for _, f := range t.forms {
			pprof.Do(ctx, pprof.Labels("form", t.name+"."+f.name), func(ctx context.Context) {
				t.ours = append(t.ours, b.runForm(ctx, g, t, f))
			})
			if ctx.Err() != nil {
				return loaded, ctx.Err()
			}
		}
	}
	return loaded, nil
}

// runLoops saves the graph for the engines, picks each task's cases, and answers them.
func (b *bench) runLoops(d dataset, tasks []*task) (err error) {
	if err := d.save(b.folder); err != nil {
		return err
	}
	g := loops.New(d.nodes, d.edges)
	runtime.GC()
	for _, t := range tasks {
		if t.pairs, err = t.pickCases(g, rand.New(rand.NewPCG(b.seed, 1))); err != nil {
			return err
		}
		t.want = make([]loops.Answer, len(t.pairs))
		times := make([]time.Duration, b.rounds)
		for round := range times {
			start := time.Now()
			for i, p := range t.pairs {
				t.want[i] = t.loop(g, p.a, p.b)
			}
			times[round] = time.Since(start)
		}
		t.plain = median(times)
	}
	return nil
}

// outcome is what one round of a form took, or why it failed.
type outcome struct {
	compile, run time.Duration
	err          error
}

func (b *bench) runForm(ctx context.Context, g *pathvm.Graph, t *task, f form) outcome {
	compiles, runs := make([]time.Duration, b.rounds), make([]time.Duration, b.rounds)
	queries := t.queries(f.query)
	for round := range b.rounds {
		for i, query := range queries {
			if t.before != "" {
				if _, err := g.Exec(ctx, t.before, nil); err != nil {
					return outcome{err: err}
				}
			}
			start := time.Now()
			program, err := g.Compile(query, pathvm.WithDialect(f.dialect()))
			if err != nil {
				return outcome{err: err}
			}
			compiled := time.Now()
			got, err := answer(ctx, program)
			compiles[round] += compiled.Sub(start)
			runs[round] += time.Since(compiled)
			if err = cmp.Or(err, check(got, t.want[i])); err != nil {
				return outcome{err: fmt.Errorf("%s: %w", query, err)}
			}
		}
	}
	return outcome{compile: median(compiles), run: median(runs)}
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
			count, err = pathvm.Get[int64](row, 0)
		}
		if err == nil {
			sum, err = pathvm.Get[*float64](row, 1)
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
