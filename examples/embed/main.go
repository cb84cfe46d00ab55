// Embed builds a small graph of flights and asks it a question in each dialect.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/pathvm/pathvm"
)

func main() {
	ctx := context.Background()
	g := pathvm.New(pathvm.ReadOnly(), pathvm.Timeout(2*time.Second), pathvm.MaxMemory(256<<20))
	for _, step := range []func(context.Context, *pathvm.Graph) error{build, cheapest, otherDialects} {
		if err := step(ctx, g); err != nil {
			log.Fatal(err)
		}
	}
}

func build(ctx context.Context, g *pathvm.Graph) error {
	var airports []pathvm.Node
	for _, code := range []string{"LIS", "MAD", "CDG", "VIE", "HEL"} {
		airports = append(airports, pathvm.Node{Key: code, Labels: []string{"Airport"}, Properties: map[string]any{"code": code}})
	}
	flight := func(from, to string, fare int) pathvm.Edge {
		return pathvm.Edge{Type: "FLIGHT", From: from, To: to, Properties: map[string]any{"fare": fare}}
	}
	return g.Add(ctx, airports, []pathvm.Edge{
		flight("LIS", "MAD", 40), flight("LIS", "CDG", 130), flight("MAD", "CDG", 60),
		flight("MAD", "VIE", 90), flight("CDG", "HEL", 150), flight("VIE", "HEL", 70),
	})
}

// cheapest compiles once and runs twice.
func cheapest(ctx context.Context, g *pathvm.Graph) error {
	program, err := g.Compile(`
		MATCH p = (:Airport {code: $from})-[*WSHORTEST (e, n | e.fare) total]->(:Airport {code: $to})
		RETURN [n IN nodes(p) | n.code], total`)
	if err != nil {
		return err
	}
	for _, to := range []string{"CDG", "HEL"} {
		result, err := program.Run(ctx, pathvm.Params{"from": "LIS", "to": to})
		if err != nil {
			return err
		}
		for row, err := range result.Rows() {
			if err != nil {
				return err
			}
			var stops []string
			var fare float64
			if err := row.Scan(&stops, &fare); err != nil {
				return err
			}
			fmt.Println("cheapest:", stops, fare)
		}
	}
	return nil
}

func otherDialects(ctx context.Context, g *pathvm.Graph) error {
	for _, q := range []struct {
		dialect pathvm.Dialect
		text    string
	}{
		{pathvm.UQL, `n({_id == "LIS"}).re()[:3].n({_id == "HEL"}) as p return count(p)`},
		{pathvm.NGQL, `FIND SHORTEST PATH FROM "LIS" TO "HEL" OVER FLIGHT YIELD path AS p`},
	} {
		result, err := g.Query(ctx, q.text, nil, pathvm.WithDialect(q.dialect))
		if err != nil {
			return err
		}
		for row, err := range result.Rows() {
			if err != nil {
				return err
			}
			text, err := row.Text(0)
			if err != nil {
				return err
			}
			fmt.Printf("%s: %s\n", q.dialect, text)
		}
	}
	return nil
}
