// Gonum queries one of gonum's graphs, through the dense interface in runtime/graph.
package main

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/pathvm/pathvm"
)

func main() {
	roads := simple.NewWeightedDirectedGraph(0, 0)
	for _, road := range []struct {
		from, to simple.Node
		km       float64
	}{{10, 20, 4}, {20, 50, 9}, {10, 30, 5}, {30, 40, 5}, {40, 50, 4.5}, {10, 50, 20}} {
		roads.SetWeightedEdge(roads.NewWeightedEdge(road.from, road.to, road.km))
	}

	type route struct {
		Stops []int
		Km    float64
	}
	g := pathvm.OpenDense(newSource(roads))
	cheapest, err := pathvm.One[route](g.Query(context.Background(), `
		MATCH p = ({id: 10})-[*WSHORTEST (e, n | e.weight) km (e, n | e.weight <= $range)]->({id: 50})
		RETURN [n IN nodes(p) | n.id] AS stops, km`, pathvm.Params{"range": 6}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("with no leg over 6 km: %v, %v km\n", cheapest.Stops, cheapest.Km)
}
