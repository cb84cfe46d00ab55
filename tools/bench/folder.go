package main

import (
	"bufio"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"github.com/pathvm/pathvm"
)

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

// newGraph returns a graph with no cache, so that every query pays for its compilation.
func (b *bench) newGraph() *pathvm.Graph {
	return pathvm.New(pathvm.Threads(b.threads), pathvm.CacheSize(0), pathvm.Timeout(b.timeout))
}

// load reads the saved graph into pathvm.
func (b *bench) load(ctx context.Context) (*pathvm.Graph, error) {
	g := b.newGraph()
	return g, g.Load(ctx, []pathvm.File{
		{Path: b.folder.nodes(), Holds: pathvm.Nodes, Label: "N"},
		{Path: b.folder.edges(), Holds: pathvm.Edges, Label: "E"},
	})
}
