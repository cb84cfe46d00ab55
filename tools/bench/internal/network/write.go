package network

import (
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"github.com/pathvm/pathvm"
)

// WriteCSV writes a file for each label and each type of edge, and returns them ready to load.
func (n *Network) WriteCSV(dir string) (files []pathvm.File, err error) {
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return nil, err
	}
	write := func(name string, holds pathvm.Content, header []string, rows [][]string) {
		file := pathvm.File{Path: filepath.Join(dir, name+".csv"), Holds: holds, Label: name}
		files, err = append(files, file), errors.Join(err, writeTable(file.Path, header, rows))
	}
	for _, t := range n.nodes {
		write(t.name, pathvm.Nodes, append([]string{"id"}, t.columns...), t.rows)
	}
	for _, t := range n.edges {
		rows := make([][]string, len(t.pairs))
		for i, pair := range t.pairs {
			rows[i] = []string{strconv.Itoa(pair[0]), strconv.Itoa(pair[1])}
		}
		write(t.name, pathvm.Edges, []string{"src", "dst"}, rows)
	}
	return files, err
}

func writeTable(path string, header []string, rows [][]string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := csv.NewWriter(file)
	return errors.Join(w.Write(header), w.WriteAll(rows), file.Close())
}
