package pathvm_test

import (
	"math/big"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

type stamp struct {
	Since time.Time
	ID    string // hidden by the outer one
}

type address struct{ Zip int }

type person struct {
	stamp
	ID        int
	FirstName string `pathvm:"first_name"`
	URLPath   *string
	IDs       []int
	Home      *address
	Secret    string `pathvm:"-"`
}

func TestStructsGoInAndComeOut(t *testing.T) {
	g, ctx := pathvm.New(), t.Context()
	ann := person{stamp: stamp{Since: time.Unix(5, 0).UTC()}, ID: 1, FirstName: "Ann", IDs: []int{2}, Home: &address{7}, Secret: "s"}
	_, err := g.Exec(ctx, `CREATE (n)-[e:E]->() SET n = $p, e = $p, n.more = 1`, pathvm.Params{"p": &ann})
	must(t, err)
	expect(t, g, `MATCH ()-[e]->() RETURN e`, "[:E {first_name: 'Ann', home: {zip: 7}, id: 1, ids: [2], since: '1970-01-01T00:00:05Z'}]")

	params, err := pathvm.Fields(&ann)
	must(t, err)
	ann.Secret = ""
	for _, returned := range []string{
		`n`, `e`, `properties(n)`, `n.id AS id, n.since AS since, n.first_name AS first_name, n.ids AS ids, n.home AS home, $urlPath AS urlPath`,
	} {
		got, err := pathvm.One[person](g.Query(ctx, `MATCH (n {id: $id})-[e]->() RETURN `+returned, params))
		must(t, err)
		same(t, ann.Since, got.Since)
		same(t, []any{1, "Ann", []int{2}, &address{7}, (*string)(nil), ""}, []any{got.ID, got.FirstName, got.IDs, got.Home, got.URLPath, got.Secret})
	}
	withRow(t, g, `RETURN {id: 2, first_name: null}, [{zip: 1}]`, nil, func(row pathvm.Row) {
		reused, list := person{FirstName: "old", Secret: "kept"}, []address(nil)
		must(t, row.Scan(&reused, &list))
		same(t, []any{2, "", "kept", []address{{1}}}, []any{reused.ID, reused.FirstName, reused.Secret, list})
	})
}

func oneError[T any](t *testing.T, query string) error {
	_, err := pathvm.One[T](pathvm.New().Query(t.Context(), query, nil))
	return err
}

func TestStructsThatDoNotFit(t *testing.T) {
	wantError(t, oneError[person](t, `RETURN {home: {zip: 'x'}} AS p`), pathvm.ErrRuntime, `column "p": field home: field zip: cannot use a string`)
	wantError(t, oneError[person](t, `RETURN 1 AS id, 2 AS secret`), pathvm.ErrSemantic, `no field for the column "secret"`)
	wantError(t, oneError[person](t, `RETURN null AS id`), pathvm.ErrRuntime, "cannot use null")
	wantError(t, oneError[int](t, `RETURN 1, 2`), pathvm.ErrSemantic, "a struct with a field for each column")
	wantError(t, oneError[pathvm.Edge](t, `CREATE (n) RETURN n`), pathvm.ErrRuntime, "cannot use a node")
	wantError(t, oneError[time.Time](t, `RETURN {}`), pathvm.ErrRuntime, "cannot use a map")
	for _, x := range []any{nil, 1, (*person)(nil), time.Time{}} {
		_, err := pathvm.Fields(x)
		wantError(t, err, pathvm.ErrSemantic, "expected a struct")
	}
	type ring struct{ Next *ring }
	cyclic := new(ring)
	cyclic.Next = cyclic
	wantError(t, failure(t, pathvm.New(), `RETURN $x`, pathvm.Params{"x": cyclic}), pathvm.ErrLimit, "nesting")
	wantError(t, failure(t, pathvm.New(), `RETURN $x`, pathvm.Params{"x": big.NewInt(1)}), pathvm.ErrRuntime, "big.Int")
}

func TestOne(t *testing.T) {
	g, ctx := pathvm.New(), t.Context()
	byName, err := pathvm.One[address](g.Query(ctx, `RETURN 7 AS zip`, nil))
	must(t, err)
	same(t, address{7}, byName)
	absent, err := pathvm.One[*address](g.Query(ctx, `OPTIONAL MATCH (n) RETURN n`, nil))
	must(t, err)
	same(t, nil, absent)
	wantError(t, oneError[int](t, `MATCH (n) RETURN 1`), pathvm.ErrNoRows, "no rows")
	wantError(t, oneError[int](t, `UNWIND [1, 2] AS n RETURN n`), pathvm.ErrRuntime, "more than one row")
	wantError(t, oneError[int](t, `UNWIND [1, 0] AS n RETURN 1 / n`), pathvm.ErrRuntime, "zero")
	wantError(t, oneError[int](t, `RETURN`), pathvm.ErrSyntax, "expected")
}
