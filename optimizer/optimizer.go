// Package optimizer rewrites a program into one that gives the same answer sooner.
package optimizer

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
)

// Options say what the optimizer knows, and who watches it. Every field may be nil.
type Options struct {
	Catalog    *schema.Catalog
	Statistics schema.Statistics
	Library    *builtin.Library
	// Skip switches a pass off.
	Skip func(pass string) bool
	// Trace is called after each pass that ran.
	Trace func(pass string, p *ir.Program)
	// Remark is told why a rewrite that the author might expect was not made.
	Remark func(pass string, at diag.Span, text string)
}

// Pass describes one rewrite.
type Pass struct{ Name, Summary string }

// Passes lists the passes in the order in which they run.
func Passes() []Pass { return nil }

// Optimize rewrites p in place.
func Optimize(*ir.Program, Options) {}
