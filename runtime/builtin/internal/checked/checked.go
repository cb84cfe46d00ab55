// Package checked is integer arithmetic that reports whether its result fits.
package checked

import "math"

// Add returns a + b, and false on overflow.
func Add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (sum > a) == (b > 0)
}

// Subtract returns a - b, and false on overflow.
func Subtract(a, b int64) (int64, bool) {
	difference := a - b
	return difference, (difference < a) == (b > 0)
}

// Multiply returns a * b, and false on overflow.
func Multiply(a, b int64) (int64, bool) {
	product := a * b
	return product, a == 0 || product/a == b && (a != -1 || b != math.MinInt64)
}

// Truncate returns the whole part of f, and false if it is too large or f is NaN.
func Truncate(f float64) (int64, bool) { return int64(f), -(1<<63) <= f && f < 1<<63 }
