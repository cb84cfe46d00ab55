// Package fn has what is needed to write a function or an aggregate: the declarations, the errors,
// and the Env through which it reads the graph and spends its budget.
//
// A function is declared once:
//
//	fn.Register(fn.Typed("left", leftPart, kinds.String, kinds.Int).Gives(kinds.String))
//
// Typed lists the kinds of the parameters, and Gives those of the result. It is taken to be pure and able
// to fail, unless With says Volatile or Safe. Package builtin publishes what is registered here.
package fn
