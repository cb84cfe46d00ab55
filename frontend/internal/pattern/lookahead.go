package pattern

import "github.com/pathvm/pathvm/frontend/internal/syntax"

// At reports whether a node and an edge start n tokens ahead. It tells a pattern from an
// expression in parentheses, in constant time.
func At(p *syntax.Parser, n int) bool {
	if !p.Is(n, "(") {
		return false
	}
	inside := n + 1
	if p.IsVariable(inside) {
		inside++
	}
	if !p.Is(inside, ")") && !p.Is(inside, ":") && !p.Is(inside, "{") && !p.Is(inside, "WHERE") && !p.Is(inside, "IS") {
		return false
	}
	if n = p.PastGroup(n); p.Is(n, "<") {
		n++
	}
	if !p.Is(n, "-") {
		return false
	}
	if n++; p.Is(n, "[") {
		n = p.PastGroup(n)
	}
	return p.Is(n, "->") || p.Is(n, "-") && (p.Is(n+1, ">") || p.Is(n+1, "(") || p.Is(n+1, "{") || p.Is(n+1, "+") || p.Is(n+1, "*"))
}

// AtLambda reports whether "(e, n |" or the like lies n tokens ahead.
func AtLambda(p *syntax.Parser, n int) bool {
	if !p.Is(n, "(") {
		return false
	}
	for n++; p.IsName(n) && p.Is(n+1, ","); {
		n += 2
	}
	return p.IsName(n) && p.Is(n+1, "|")
}
