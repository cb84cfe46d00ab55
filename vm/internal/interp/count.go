package interp

import (
	"math"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// A number of paths sticks at tooMany. That is an error only if a result depends on it.
const tooMany = math.MaxInt64

func addCounts(a, b int64) int64 { return int64(min(uint64(a)+uint64(b), tooMany)) }

func multiplyCounts(a, b int64) int64 {
	if product, ok := multiplyInts(a, b); ok {
		return product
	}
	return tooMany
}

func countOf(paths int64) value.Value {
	if paths == tooMany {
		failOverflow()
	}
	return value.Int(paths)
}

func failOverflow() { failf(diag.ArithmeticError, "integer overflow in a count or a sum over paths") }
