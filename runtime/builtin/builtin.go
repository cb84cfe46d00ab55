// Package builtin is the registry of the functions, aggregates and procedures that a query can call.
// Names here are the IR's; each frontend maps its own to them.
//
// The functions themselves are below it:
//
//	internal/common    those that several dialects share
//	internal/cypher    Cypher's own, with APOC's and MAGE's
//	internal/uql       UQL's own
//	internal/ngql      nGQL's own
//	internal/property  how a value is fitted to a declared property, for UQL and nGQL
//	internal/fn        what a function is, and how one is declared
//
// To add a function, to UQL for example:
//
//  1. Write it in the file of internal/uql that has its subject, and declare it in that file's init:
//     fn.Typed("twice", twice, kinds.Number).Gives(kinds.Float).With(fn.Safe).
//  2. Map UQL's name for it to that name, in the table at the top of frontend/uql/functions.go.
//
// The optimizer and the frontends read the declaration, and a test of this package checks it.
package builtin

import (
	_ "github.com/pathvm/pathvm/runtime/builtin/internal/cypher" // registers its functions
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	_ "github.com/pathvm/pathvm/runtime/builtin/internal/ngql" // registers its functions
)

type (
	// Env is what a function can reach. One goroutine uses it at a time.
	Env = fn.Env
	// Function is a scalar function, with the kinds that it takes and gives.
	Function = fn.Function
	// Result is what is certain about the value of a function or an aggregate, whatever its arguments.
	Result = fn.Result
	// Traits are what the compiler may assume about a Function or an Aggregate.
	Traits = fn.Traits
	// Aggregate is a function of many rows.
	Aggregate = fn.Aggregate
	// Fold names the plain aggregate that an Aggregate agrees with while its inputs are numbers.
	Fold = fn.Fold
	// Accumulator computes an Aggregate for one group.
	Accumulator = fn.Accumulator
	// Procedure is a function that gives rows.
	Procedure = fn.Procedure
	// Field is an input or output of a Procedure.
	Field = fn.Field
)

// Variadic is the MaxArgs of a function that takes any number of arguments.
const Variadic = fn.Variadic

// The traits. To exceed a limit of time, steps or memory does not count as failing.
const (
	Strict     = fn.Strict     // null, without a call, if an argument is null or empty
	Total      = fn.Total      // never fails, whatever the arguments
	Safe       = fn.Safe       // never fails on arguments of the declared kinds
	ReadsGraph = fn.ReadsGraph // needs Env.Graph, unless no argument holds an element
	Volatile   = fn.Volatile   // not pure: must be called exactly where and as often as written
	Hosted     = fn.Hosted     // registered by the host
)

// The folds.
const (
	NoFold    = fn.NoFold
	FoldCount = fn.FoldCount
	FoldSum   = fn.FoldSum
	FoldMin   = fn.FoldMin
	FoldMax   = fn.FoldMax
)
