package main

import (
	"bufio"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

// recipe describes a random directed graph with skewed degrees.
type recipe struct {
	name         string
	nodes, edges int
	skew         float64 // 1 spreads edges evenly; more gathers them at hubs
	weight       func(*rand.Rand) int
	time         func(*rand.Rand) float64
}

var (
	// dense is like a network of ratings: small, with large hubs, so that a few hops give millions of paths.
	dense = &recipe{
		name: "dense", nodes: 6_000, edges: 36_000, skew: 2.5,
		weight: func(r *rand.Rand) int { return 1 + int(10*math.Pow(r.Float64(), 6)) },
		time:   func(r *rand.Rand) float64 { return float64(1_300_000_000_000+r.Int64N(150_000_000_000)) / 1000 },
	}
	social = &recipe{
		name: "social", nodes: 1_000_000, edges: 10_000_000, skew: 2,
		weight: func(r *rand.Rand) int { return 1 + r.IntN(100) },
		time:   func(r *rand.Rand) float64 { return float64(1_600_000_000 + r.IntN(100_000_000)) },
	}
)

// dataset is a graph in memory.
type dataset struct {
	nodes int
	edges []loops.Edge
}

func scaled(n int, scale float64) int { return max(1, int(float64(n)*scale)) }

// generate gives the same graph every time.
func (r *recipe) generate(scale float64) dataset {
	rng := rand.New(rand.NewPCG(1, 0))
	d := dataset{scaled(r.nodes, scale), make([]loops.Edge, scaled(r.edges, scale))}
	ids := rng.Perm(d.nodes) // so that an id says nothing about degree
	pick := func() int32 { return int32(ids[int(math.Pow(rng.Float64(), r.skew)*float64(d.nodes))]) }
	for i := range d.edges {
		d.edges[i] = loops.Edge{Source: pick(), Target: pick(), Weight: int32(r.weight(rng)), Time: r.time(rng)}
	}
	return d
}

// folder is where a dataset has been saved.
type folder string

func (f folder) nodes() string { return filepath.Join(string(f), "nodes.csv") }
func (f folder) edges() string { return filepath.Join(string(f), "edges.csv") }

func (d dataset) save(f folder) error {
	return errors.Join(
		writeCSV(f.nodes(), "id", d.nodes, func(row []byte, i int) []byte { return strconv.AppendInt(row, int64(i), 10) }),
		writeCSV(f.edges(), "src,dst,weight,time", len(d.edges), func(row []byte, i int) []byte {
			e := d.edges[i]
			for _, n := range [...]int32{e.Source, e.Target, e.Weight} {
				row = append(strconv.AppendInt(row, int64(n), 10), ',')
			}
			return strconv.AppendFloat(row, e.Time, 'f', -1, 64)
		}))
}

func writeCSV(path, header string, rows int, appendRow func(row []byte, i int) []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 1<<20)
	_, err = w.WriteString(header + "\n")
	for i := 0; i < rows && err == nil; i++ {
		_, err = w.Write(append(appendRow(w.AvailableBuffer(), i), '\n'))
	}
	return errors.Join(err, w.Flush(), file.Close())
}

// load reads the saved graph into pathvm. With no cache, every query pays for its compilation.
func (b *bench) load(ctx context.Context) (*pathvm.Graph, error) {
	g := pathvm.New(pathvm.Threads(b.threads), pathvm.CacheSize(0), pathvm.Timeout(b.timeout))
	return g, g.Load(ctx, []pathvm.File{
		{Path: b.folder.nodes(), Holds: pathvm.Nodes, Label: "N"},
		{Path: b.folder.edges(), Holds: pathvm.Edges, Label: "E"},
	})
}
