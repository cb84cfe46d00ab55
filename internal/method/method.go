// Package method says in words how an optimized pattern is searched, and why.
package method

import "github.com/pathvm/pathvm/ir"

// Lists reports whether p is long, and has its paths listed one by one.
func Lists(p *ir.Path) bool { return p.Plan.Driver == ir.TreeSearch && !p.Last().Single() }

// Reason returns a sentence or two.
func Reason(p *ir.Path) string { return "It runs as a " + p.Plan.Driver.String() + "." }
