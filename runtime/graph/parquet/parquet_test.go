package parquet_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pathvm/pathvm"
	_ "github.com/pathvm/pathvm/runtime/graph/parquet"
)

func Example() {
	const folder = "../../../internal/load/parquet/testdata/"
	ctx, g := context.Background(), pathvm.New()
	err := g.Load(ctx, []pathvm.File{
		{Path: folder + "nested.parquet", Holds: pathvm.Nodes, LabelColumn: "kinds"},
		{Path: folder + "edges.parquet", Holds: pathvm.Edges},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := g.Query(ctx, `MATCH (a:B)-[r]->() WHERE 'b' IN a.tags RETURN [count(r), count(r.w), sum(r.w), sum(r.pair[1])]`, nil)
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range result.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(pathvm.Get[[]int](row, 0))
	}
	// Output: [1667 1500 7503 11669] <nil>
}
