package sqlgraph_test

import (
	"context"
	"database/sql"
	"fmt"
	"log"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/runtime/graph/sqlgraph"
)

func Example() {
	ctx := context.Background()
	db, err := sql.Open("sqlite", "file:example?mode=memory&cache=shared")
	if err == nil {
		_, err = db.ExecContext(ctx, `
			CREATE TABLE parts (id integer PRIMARY KEY, name text);
			CREATE TABLE contents (whole integer, part integer, count integer);
			INSERT INTO parts VALUES (1, 'bicycle'), (2, 'wheel'), (3, 'spoke');
			INSERT INTO contents VALUES (1, 2, 2), (2, 3, 32)`)
	}
	if err != nil {
		log.Fatal(err)
	}
	source, err := sqlgraph.New(ctx, db, sqlgraph.Mapping{
		Nodes: []sqlgraph.NodeTable{{Label: "Part", Table: "parts", Key: "id"}},
		Edges: []sqlgraph.EdgeTable{{Type: "HAS", Table: "contents", From: "whole", To: "part"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pathvm.Open(source).Query(ctx, `
		MATCH (:Part {name: 'bicycle'})-[r:HAS*]->(p)
		RETURN p.name, reduce(n = 1, e IN r | n * e.count) AS n ORDER BY n`, nil)
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range result.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row.Values())
	}
	if err := db.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [wheel 2] <nil>
	// [spoke 64] <nil>
}
