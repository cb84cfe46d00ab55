package pathvm

import (
	"errors"
	"reflect"

	"github.com/pathvm/pathvm/internal/diag"
)

// ErrNoRows is the cause of the error that [One] gives for an empty result. Test for it with [errors.Is].
var ErrNoRows = errors.New("the result has no rows")

// One returns the only row of a result, and takes what [Graph.Query] and [Program.Run] return:
//
//	count, err := pathvm.One[int](g.Query(ctx, `MATCH (n) RETURN count(n)`, nil))
//
// A single column is read as by [Get]. Several, or one that is not a node, an edge or a map, are read into
// a struct as by [Row.ScanStruct]. No row is an error, and so is a second.
func One[T any](result *Result, err error) (T, error) {
	var one, none T
	if err != nil {
		return none, err
	}
	found := false
	for row, err := range result.Rows() {
		if err == nil && found {
			err = row.fail(diag.Failf("", "the result has more than one row"))
		} else if err == nil {
			one, err = readWhole[T](row)
		}
		if err != nil {
			return none, err
		}
		found = true
	}
	if !found {
		return none, Row{}.fail(&diag.Error{Kind: diag.Runtime, Message: ErrNoRows.Error(), Cause: ErrNoRows})
	}
	return one, nil
}

func readWhole[T any](row Row) (whole T, err error) {
	if row.Len() == 1 && (row.Type(0)&(TypeNode|TypeEdge|TypeMap) != 0 || !row.converter().IsRecord(reflect.TypeFor[T]())) {
		return Get[T](row, 0)
	}
	err = row.ScanStruct(&whole)
	return whole, err
}
