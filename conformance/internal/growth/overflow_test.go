package growth

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

// checkCount wants the exact count if it fits in an integer, and else an error that says so.
func checkCount(t *testing.T, in instance, q question, want *big.Int) {
	t.Helper()
	got, err := in.answer(t, q, pathvm.MaxSteps(mostSteps))
	switch {
	case want.IsInt64() && (err != nil || len(got) != 1 || got[0] != fmt.Sprintf("[%v]", want)):
		t.Errorf("%s\ngives %v, %v; want %v", q.text, got, err, want)
	case !want.IsInt64() && (!errors.Is(err, pathvm.ErrRuntime) || !strings.Contains(err.Error(), "overflow")):
		t.Errorf("%s\ngives %v, %v; want an overflow, for %v", q.text, got, err, want)
	}
}

func power(base, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
}

func TestACountOfPathsIsExactOrAnError(t *testing.T) {
	counts := []question{
		cypher(ladder, `MATCH ({id: 0})-[:E*]->({id: <last>}) RETURN count(*)`),
		cypher(ladder, `MATCH ({id: 0})-[:E*]->({id: <last>}) RETURN sum(1)`),
		cypher(ladder, `MATCH ({id: 0})-[:E*]->(b) WITH b, count(*) AS paths RETURN max(paths)`),
		cypher(ladder, `MATCH (a {id: 0}), (b {id: <last>}) RETURN COUNT { (a)-[:E*]->(b) }`),
		cypher(ladder, `MATCH p = allShortestPaths(({id: 0})-[:E*]->({id: <last>})) RETURN count(p)`),
		cypher(ladder, `MATCH ({id: 0})-[r:E*]->({id: <last>}) RETURN sum(reduce(q = 1, e IN r | q * sign(e.w)))`),
		uql(ladder, `n({_id == "0"}).re({@E})[:<nodes>].n({_id == "<last>"}) as p return count(p)`),
		ngql(ladder, `FIND ALL PATH FROM 0 TO <last> OVER E UPTO <nodes> STEPS YIELD path AS p | YIELD count(*) AS n`),
	}
	// 3^39 fits in an integer, 3^40 only in one without a sign, and 3^41 in neither.
	for _, diamonds := range []int{39, 40, 41, 70} {
		for _, hosted := range []bool{false, true} {
			in := open(t, buildLadder(diamonds), hosted)
			for _, q := range counts {
				checkCount(t, in, q, power(3, diamonds))
			}
		}
	}
}

func TestAProductOfDegreesIsExactOrAnError(t *testing.T) {
	const degree = 256 // its eighth power wraps round to zero
	in := open(t, buildHubs(degree+2), false)
	for _, branches := range []int{7, 8, 9} {
		apart := `MATCH (h {id: 0})` + strings.Repeat(` MATCH (h)-[:E]->()`, branches) + ` RETURN count(*)`
		checkCount(t, in, cypher(hubs, apart), power(degree, branches))
	}
}
