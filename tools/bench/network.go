package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/bench/internal/network"
)

// loadNetwork generates the social network and loads it.
func (b *bench) loadNetwork(ctx context.Context) (*pathvm.Graph, error) {
	n := network.Generate(b.scale)
	nodes, edges := n.Size()
	b.out.printf("The network has %d nodes and %d edges.\n\n", nodes, edges)
	files, err := n.WriteCSV(string(b.folder))
	if err != nil {
		return nil, err
	}
	g := b.newGraph()
	return g, g.Load(ctx, files)
}

// writeNetwork writes the social network for the pathvm command, and prints the flags that read it.
func (b *bench) writeNetwork(ctx context.Context) error {
	if filepath.Ext(b.network) == ".db" {
		g, err := b.loadNetwork(ctx)
		if err == nil {
			err = g.Save(ctx, b.network)
		}
		if err == nil {
			b.out.printf("pathvm run --db %s\n", b.network)
		}
		return err
	}
	files, err := network.Generate(b.scale).WriteCSV(b.network)
	if err != nil {
		return err
	}
	command := []string{"pathvm run"}
	for _, f := range files {
		flag := "--edges "
		if f.Holds == pathvm.Nodes {
			flag = "--nodes "
		}
		command = append(command, flag+f.Label+"="+f.Path)
	}
	b.out.printf("%s\n", strings.Join(command, " \\\n  "))
	return nil
}
