package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// checkScaling runs each check at a tenth of its size and then in full.
func (b *bench) checkScaling(ctx context.Context) error {
	const row = "%-36s%13s%13s%13s%13s\n"
	b.out.printf(row, "", "ms", "peak MiB", "time grew", "memory grew")
	for _, check := range []struct {
		name    string
		size    int
		prepare func(context.Context, int) (func() error, error)
	}{
		{"load %d edges", socialEdges, b.prepareLoad},
		{"stream %d paths", 100_000_000, b.prepareStream},
		{"follow a path of %d edges", 1_000_000, b.prepareLongPath},
	} {
		var smaller usage
		for _, scale := range []float64{b.scale / 10, b.scale} {
			size := scaled(check.size, scale)
			name := fmt.Sprintf(check.name, size)
			work, err := check.prepare(ctx, size)
			var c usage
			if err == nil {
				c, err = measure(work)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			b.out.printf(row, name, milliseconds(c.time), figure(c.memory/(1<<20)), figure(ratio(c.time, smaller.time)), figure(c.memory/smaller.memory))
			smaller = c
		}
	}
	return nil
}

func (b *bench) prepareLoad(ctx context.Context, edges int) (func() error, error) {
	d := social.generate(float64(edges) / socialEdges)
	return func() error {
		_, err := b.load(ctx)
		return err
	}, d.save(b.folder)
}

// prepareStream asks for paths in a complete graph, which has more than anyone could read.
func (b *bench) prepareStream(ctx context.Context, paths int) (func() error, error) {
	d := dataset{nodes: 30}
	for i := range int32(d.nodes * d.nodes) {
		d.edges = append(d.edges, loops.Edge{Source: i / int32(d.nodes), Target: i % int32(d.nodes)})
	}
	g, err := b.saveAndLoad(ctx, d)
	return func() error {
		result, err := g.Query(ctx, "MATCH p = (:N {id: 0})-[:E*1..8]->() RETURN p LIMIT $paths", pathvm.Params{"paths": paths}, pathvm.Timeout(0))
		if err != nil {
			return err
		}
		var rows int64
		for _, err := range result.Rows() {
			if err != nil {
				return err
			}
			rows++
		}
		return check(loops.Answer{Count: rows}, loops.Answer{Count: int64(paths)})
	}, err
}

// prepareLongPath walks a chain from end to end, depth first, breadth first and cheapest first.
func (b *bench) prepareLongPath(ctx context.Context, edges int) (func() error, error) {
	d := dataset{nodes: edges + 1}
	for i := range int32(edges) {
		d.edges = append(d.edges, loops.Edge{Source: i, Target: i + 1, Weight: 1})
	}
	g, err := b.saveAndLoad(ctx, d)
	return func() error {
		for _, search := range []string{"*", "*BFS", "*WSHORTEST (e, n | e.weight) total"} {
			program, err := g.Compile(fmt.Sprintf(
				"MATCH p = (:N {id: 0})-[:E %s]->(:N {id: %d}) RETURN length(p), reduce(s = 0, n IN nodes(p) | s + n.id)", search, edges))
			if err != nil {
				return err
			}
			got, err := answer(ctx, program)
			if n := int64(edges); err == nil {
				err = check(got, loops.Answer{Count: n, Sum: n * (n + 1) / 2})
			}
			if err != nil {
				return fmt.Errorf("%s: %w", search, err)
			}
		}
		return nil
	}, err
}

func (b *bench) saveAndLoad(ctx context.Context, d dataset) (*pathvm.Graph, error) {
	if err := d.save(b.folder); err != nil {
		return nil, err
	}
	return b.load(ctx)
}

// usage is a time, and the most bytes that the whole process held in that time.
type usage struct {
	time   time.Duration
	memory float64
}

func measure(work func() error) (usage, error) {
	debug.FreeOSMemory()
	done, peak := make(chan struct{}), make(chan float64)
	go func() {
		for most := 0.0; ; {
			select {
			case <-time.After(2 * time.Millisecond):
				most = max(most, heldMemory())
			case <-done:
				peak <- max(most, heldMemory())
				return
			}
		}
	}()
	start := time.Now()
	err := work()
	took := time.Since(start)
	close(done)
	return usage{took, <-peak}, err
}

// heldMemory returns the bytes that Go has taken from the system and not given back.
func heldMemory() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
