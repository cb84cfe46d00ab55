package ir

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// Var is a variable, and as an expression its value. Its identity is its address:
// Name is only for people, and is "" if the user gave none.
type Var struct {
	diag.Span
	Name string
}

// Const is a constant.
type Const struct {
	diag.Span
	Value value.Value
}

// Param is a parameter of the program.
type Param struct {
	diag.Span
	Name string
}

// Property reads a property of an element, a key of a map, or a field of a temporal value.
// It is null if missing or if Of is null or empty, and an error on any other value.
type Property struct {
	diag.Span
	Of   Expr
	Name string
}

// HasLabel tests whether a node has the label, or an edge the type. It is null on null or empty.
type HasLabel struct {
	diag.Span
	Of    Expr
	Label string
}

// Compare compares two values. It never fails.
type Compare struct {
	diag.Span
	Op          Relation
	Rules       Rules
	Left, Right Expr
}

// Relation is the operator of a Compare.
type Relation uint8

// The relations.
const (
	Eq Relation = iota
	Ne
	Lt
	Le
	Gt
	Ge
)

// Flip returns the relation with its operands exchanged.
func (r Relation) Flip() Relation { return [...]Relation{Eq, Ne, Gt, Ge, Lt, Le}[r] }

// Holds reports whether r holds between values that compare as order: negative, zero or positive.
func (r Relation) Holds(order int) bool {
	return [...]bool{order == 0, order != 0, order < 0, order <= 0, order > 0, order >= 0}[r]
}

// Rules say how a Compare treats unlike or unknown operands. All rules agree on two numbers
// (NaN aside), two strings, and the equality of two nodes or two edges, and under none is a
// comparison of null with a number, a string or an element true.
type Rules uint8

// The rules of comparison.
const (
	ThreeValued Rules = iota // null gives null; unlike kinds are unequal, and have no order
	Coercing                 // the same, but booleans are 1 and 0, a string that meets an instant is read as one, and a date is its midnight
	EmptyAware               // empty is unequal to every other value
)

// And is false if a term is false, else null if one is null, else empty if one is empty, else
// true. A term of any other kind is an error. Later terms need not be evaluated once the
// result is known. And Or is its dual.
type (
	And struct {
		diag.Span
		Terms []Expr
	}
	Or struct {
		diag.Span
		Terms []Expr
	}
)

// Not negates a boolean and passes null and empty through.
type Not struct {
	diag.Span
	Of Expr
}

// IsNull tests for null, and not for empty.
type IsNull struct {
	diag.Span
	Of Expr
}

// Call applies a function of the library.
type Call struct {
	diag.Span
	Func string
	Args []Expr
	As   Spelling
}

// Spelling is what the user called a function, or "". Like a Span, it serves only messages.
type Spelling string

// Case is the result of the first arm whose condition is true, or else Else.
type Case struct {
	diag.Span
	Arms []Arm
	Else Expr
}

// Arm is one branch of a Case.
type Arm struct{ When, Then Expr }

// Bind evaluates Value once, as Var, and then Body.
type Bind struct {
	diag.Span
	Var         *Var
	Value, Body Expr
}

// List makes a list.
type List struct {
	diag.Span
	Items []Expr
}

// Map makes a map.
type Map struct {
	diag.Span
	Keys   []string
	Values []Expr
}

// Comprehension is the list of Value for each item of List that passes Cond, which may be nil.
// Like Quantified and Reduce it is null if List is null or empty, and an error if it is no list.
type Comprehension struct {
	diag.Span
	Var               *Var
	List, Cond, Value Expr
}

// Quantified tests how many items of List pass Cond, in three-valued logic.
type Quantified struct {
	diag.Span
	Quantifier Quantifier
	Var        *Var
	List, Cond Expr
}

// Quantifier is how many items must pass.
type Quantifier uint8

// The quantifiers.
const (
	All Quantifier = iota
	Any
	None
	Single
)

// Reduce is a left fold: Total starts as Init, and becomes Step for each item of List.
type Reduce struct {
	diag.Span
	Total, Var       *Var
	Init, List, Step Expr
}

// Exists tests whether Body gives a row.
type Exists struct {
	diag.Span
	Body Block
}

// Subquery is Value at the first row of Body, or null if there is none. Bodies that
// count end in an Aggregate.
type Subquery struct {
	diag.Span
	Body  Block
	Value Expr
}

// Collect is the list of Value, nulls included, at each row of Body.
type Collect struct {
	diag.Span
	Body  Block
	Value Expr
}

// Masked shows the elements in Of through a view, as value.Value.Through does.
type Masked struct {
	diag.Span
	Of   Expr
	View *value.View
}

// Attempt is Cond, or true if evaluating it fails. It lets the optimizer test a condition
// early, on values that the query as written might never have shown it.
type Attempt struct {
	diag.Span
	Cond Expr
}

// The library functions whose meaning the optimizer and the code generator know. Frontends
// use them wherever they fit. Unless noted they are null if an argument is null or empty.
// The elements of a path keep its view.
const (
	FuncAdd           = "add"        // numbers, durations, instants; joins strings and lists
	FuncSubtract      = "subtract"   // numbers, durations, instants
	FuncMultiply      = "multiply"   // numbers; a duration by a number
	FuncIn            = "in"         // (item, list) by ThreeValued equality; nothing, not even null, is in []
	FuncInCoercing    = "inCoercing" // the same by Coercing equality
	FuncIndex         = "index"      // (list, i), negative from the end; (map or element, name)
	FuncSlice         = "slice"      // (list, from) or (list, from, to), to excluded, negative from the end
	FuncRange         = "range"      // (first, last[, step]), last included
	FuncSize          = "size"       // of a list or string
	FuncHead          = "head"
	FuncLast          = "last"
	FuncCoalesce      = "coalesce"      // its first argument that is not null; later ones are not evaluated
	FuncLength        = "length"        // of a path
	FuncNodes         = "nodes"         // of a path
	FuncEdges         = "edges"         // of a path
	FuncPath          = "path"          // (node, parts...): each part an edge, a list of edges or a path, walked on from there
	FuncDistinctEdges = "distinctEdges" // (parts...): no edge occurs twice among these edges and lists of edges
	FuncID            = "id"            // of a node or edge: the number that the graph gave it
	FuncKey           = "key"           // of a node: a string or an integer
	FuncKeyText       = "keyText"       // of a node: its key as a string
	FuncCount         = "count"         // the aggregates
	FuncSum           = "sum"
	FuncMin           = "min"
	FuncMax           = "max"
	FuncCollect       = "collect"
)

func (*Var) isExpr()           {}
func (*Const) isExpr()         {}
func (*Param) isExpr()         {}
func (*Property) isExpr()      {}
func (*HasLabel) isExpr()      {}
func (*Compare) isExpr()       {}
func (*And) isExpr()           {}
func (*Or) isExpr()            {}
func (*Not) isExpr()           {}
func (*IsNull) isExpr()        {}
func (*Call) isExpr()          {}
func (*Case) isExpr()          {}
func (*Bind) isExpr()          {}
func (*List) isExpr()          {}
func (*Map) isExpr()           {}
func (*Comprehension) isExpr() {}
func (*Quantified) isExpr()    {}
func (*Reduce) isExpr()        {}
func (*Exists) isExpr()        {}
func (*Subquery) isExpr()      {}
func (*Collect) isExpr()       {}
func (*Masked) isExpr()        {}
func (*Attempt) isExpr()       {}
func (*Walk) isExpr()          {}
