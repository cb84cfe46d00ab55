// Source queries a plain Go map in place, through the interface in runtime/graph.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/pathvm/pathvm"
)

var packages = build{
	"server":  {900, []string{"auth", "storage"}},
	"auth":    {400, []string{"crypto", "storage"}},
	"storage": {1500, []string{"codec"}},
	"crypto":  {700, []string{"codec"}},
	"codec":   {250, nil},
}

func main() {
	g := pathvm.Open(packages)
	result, err := g.Query(context.Background(), `
		MATCH (p:Package)-[:IMPORTS*]->(:Package {name: $changed})
		RETURN DISTINCT p.name, p.lines ORDER BY p.name`, pathvm.Params{"changed": "storage"})
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range result.Rows() {
		var name string
		var lines int
		if err == nil {
			err = row.Scan(&name, &lines)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("rebuild %s (%d lines)\n", name, lines)
	}
}
