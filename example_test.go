package pathvm_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/pathvm/pathvm"
)

// roads returns a small graph: a -> b -> c, and a long way from a to c.
func roads() *pathvm.Graph {
	g := pathvm.New()
	_, err := g.Exec(context.Background(), `
		CREATE (a:Town {id: 'a'})-[:ROAD {km: 10}]->(:Town {id: 'b'})-[:ROAD {km: 15}]->(c:Town {id: 'c'}),
		       (a)-[:ROAD {km: 40}]->(c)`, nil)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// printJSON prints each row of a query.
func printJSON(g *pathvm.Graph, text string, options ...pathvm.Option) {
	result, err := g.Query(context.Background(), text, nil, options...)
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range result.Rows() {
		if err == nil {
			err = json.NewEncoder(os.Stdout).Encode(row)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func Example() {
	result, err := roads().Query(context.Background(), `
		MATCH p = (:Town {id: $from})-[:ROAD*]->(:Town {id: $to})
		RETURN [n IN nodes(p) | n.id], reduce(km = 0, e IN relationships(p) | km + e.km) AS km
		ORDER BY km`, pathvm.Params{"from": "a", "to": "c"})
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range result.Rows() {
		if err != nil {
			log.Fatal(err)
		}
		var towns []string
		var km int
		if err := row.Scan(&towns, &km); err != nil {
			log.Fatal(err)
		}
		fmt.Println(towns, km)
	}
	// Output:
	// [a b c] 25
	// [a c] 40
}

func ExampleGraph_Add() {
	g := pathvm.New()
	err := g.Add(context.Background(),
		[]pathvm.Node{{Key: 1, Labels: []string{"Town"}}, {Key: 2, Labels: []string{"Port"}}},
		[]pathvm.Edge{{Type: "ROAD", From: 1, To: 2, Properties: map[string]any{"km": 7.5}}})
	if err != nil {
		log.Fatal(err)
	}
	printJSON(g, `MATCH ()-[e]->(b) RETURN e, b`)
	// Output:
	// [{"id":0,"type":"ROAD","from":1,"to":2,"properties":{"km":7.5}},{"id":1,"key":2,"labels":["Port"],"properties":{}}]
}

func ExampleGraph_Upsert() {
	g := roads()
	changes, err := g.Upsert(context.Background(),
		[]pathvm.Node{{Key: "a", Properties: map[string]any{"port": true}}, {Key: "d"}},
		[]pathvm.Edge{{Type: "ROAD", From: "a", To: "c", Properties: map[string]any{"km": 20}}})
	fmt.Println(changes.NodesCreated, changes.EdgesCreated, changes.PropertiesSet, err)
	// Output: 1 0 2 <nil>
}

func ExampleGraph_Delete() {
	ctx, g := context.Background(), roads()
	if _, err := g.Delete(ctx, []pathvm.Node{{Key: "b"}}, nil); err != nil {
		log.Fatal(err)
	}
	for edge, err := range g.Edges(ctx) {
		fmt.Println(edge.From, edge.To, edge.Properties, err)
	}
	// Output: a c map[km:40] <nil>
}

func ExampleGraph_Update() {
	ctx, g := context.Background(), roads()
	err := g.Update(ctx, func(ctx context.Context, tx *pathvm.Graph) error {
		if _, err := tx.Exec(ctx, `MATCH ()-[e]->({id: 'c'}) DELETE e`, nil); err != nil {
			return err
		}
		linked, err := pathvm.One[bool](tx.Query(ctx, `RETURN EXISTS { ({id: 'a'})-[*]->({id: 'c'}) }`, nil))
		if err == nil && !linked {
			return errors.New("c would be cut off")
		}
		return err
	})
	fmt.Println(err)
	printJSON(g, `MATCH ()-[e]->() RETURN count(e)`)
	// Output:
	// c would be cut off
	// [3]
}

func ExampleOne() {
	type road struct {
		To     string
		Length int `pathvm:"km"`
	}
	params, err := pathvm.Fields(struct{ From string }{"a"})
	if err != nil {
		log.Fatal(err)
	}
	shortest, err := pathvm.One[road](roads().Query(context.Background(),
		`MATCH ({id: $from})-[e]->(b) RETURN b.id AS to, e.km AS km ORDER BY km LIMIT 1`, params))
	fmt.Printf("%+v %v\n", shortest, err)
	// Output: {To:b Length:10} <nil>
}

func ExampleGraph_Save() {
	folder, err := os.MkdirTemp("", "roads")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	ctx, path := context.Background(), filepath.Join(folder, "roads.pathvm")
	fmt.Println(roads().Save(ctx, path))
	if g, err := pathvm.OpenFile(ctx, path); err == nil {
		printJSON(g, `MATCH ()-[e]->() RETURN sum(e.km)`)
	}
	// Output:
	// <nil>
	// [65]
}

func ExampleGraph_Load() {
	g := pathvm.New()
	err := g.Load(context.Background(), []pathvm.File{
		{Path: "examples/transfers/nodes.csv", Holds: pathvm.Nodes, Label: "Account"},
		{Path: "examples/transfers/edges.csv", Holds: pathvm.Edges, Label: "TRANSFER"},
	})
	if err != nil {
		log.Fatal(err)
	}
	printJSON(g, `MATCH ()-[t:TRANSFER]->() RETURN count(t), min(t.time)`)
	// Output:
	// [25,"2024-01-03"]
}

func ExampleProgram_Run() {
	program, err := roads().Compile(`MATCH p = shortestPath((:Town {id: 'a'})-[*]->(:Town {id: $to})) RETURN p`)
	if err != nil {
		log.Fatal(err)
	}
	for _, to := range []string{"b", "c"} {
		result, err := program.Run(context.Background(), pathvm.Params{"to": to})
		if err != nil {
			log.Fatal(err)
		}
		for row, err := range result.Rows() {
			if err != nil {
				log.Fatal(err)
			}
			path, err := pathvm.Get[pathvm.Path](row, 0)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Println(path.Edges[0].From, path.Edges[0].To, path.Edges[0].Properties)
		}
	}
	// Output:
	// a b map[km:10]
	// a c map[km:40]
}

func ExampleGraph_Session() {
	visitor := roads().Session(pathvm.ReadOnly(), pathvm.Timeout(time.Second), pathvm.MaxMemory(64<<20))
	for _, text := range []string{`MATCH (n) DETACH DELETE n`, `RETURN range(1, 1000000000)`} {
		_, err := visitor.Exec(context.Background(), text, nil)
		if e, ok := errors.AsType[*pathvm.Error](err); ok {
			fmt.Println(errors.Is(err, pathvm.ErrLimit), e.Message)
		}
	}
	// Output:
	// false the graph is read-only, and this statement writes
	// true memory limit of 64MiB exceeded
}

func ExampleError() {
	_, err := roads().Compile("MATCH (town)\nRETURN twon.id")
	if e, ok := errors.AsType[*pathvm.Error](err); ok {
		fmt.Printf("%s at %d:%d\n%s\n", string(e.Kind), e.Line, e.Column, e.Excerpt)
	}
	// Output:
	// semantic at 2:8
	// RETURN twon.id
	//        ^
}

func ExampleGraph_RegisterFunction() {
	g := roads()
	if err := g.RegisterFunction("miles", func(km float64) int { return int(km / 1.609) }); err != nil {
		log.Fatal(err)
	}
	printJSON(g, `MATCH ({id: 'a'})-[r * (e, n | miles(e.km) < 10)]->({id: 'c'}) RETURN size(r)`)
	printJSON(g, `GO FROM "b" OVER ROAD YIELD miles(ROAD.km)`, pathvm.WithDialect(pathvm.NGQL))
	// Output:
	// [2]
	// [9]
}

func ExampleGraph_RegisterProcedure() {
	g := pathvm.New()
	err := g.RegisterProcedure(pathvm.Procedure{
		Name:    "text.words",
		Inputs:  []pathvm.Field{{Name: "text", Type: pathvm.TypeString}},
		Outputs: []pathvm.Field{{Name: "word", Type: pathvm.TypeString}},
		Call: func(_ context.Context, args []any) iter.Seq2[[]any, error] {
			return func(yield func([]any, error) bool) {
				for word := range strings.FieldsSeq(args[0].(string)) {
					if !yield([]any{word}, nil) {
						return
					}
				}
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	printJSON(g, `CALL text.words('two words') YIELD word RETURN toUpper(word)`)
	// Output:
	// ["TWO"]
	// ["WORDS"]
}

func ExampleGraph_Inspect() {
	stages, err := roads().Inspect(`MATCH (a:Town {id: 'a'})-[r*..3]->(b) WHERE all(e IN r WHERE e.km < 20) RETURN b`)
	if err != nil {
		log.Fatal(err)
	}
	for _, operator := range stages[0].OptimizedOutline {
		fmt.Println(operator.Name)
	}
	// Output:
	// scan
	// path
	// return
}
