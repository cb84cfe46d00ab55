package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

// sentence is what stands between two semicolons.
type sentence struct {
	diag.Span
	Mode    ir.Mode
	Target  *syntax.Name // of $name = ...
	Defines bool         // it manages spaces or the schema
	Clause  clause
}

// clause is a part of a query that turns one table into another.
type clause interface {
	// lower takes the table that is piped in, or nil.
	lower(l *lowerer, in *table) *table
}

// The expressions that only nGQL has.
type (
	// columnRef is $-.Name or $Table.Name, or the same with * for the name.
	columnRef struct {
		diag.Span
		Table, Name string
		All         bool
	}
	// contextWord is a word such as $$ or EDGE, for what the clause is looking at.
	contextWord struct {
		diag.Span
		Word, Spelling string
	}
	// cast is (Type)Operand.
	cast struct {
		diag.Span
		Type    string
		Operand syntax.Expr
	}
	// conditional is Cond ? Then : Else.
	conditional struct {
		diag.Span
		Cond, Then, Else syntax.Expr
	}
	// set is {Items}.
	set struct {
		diag.Span
		Items []syntax.Expr
	}
)

func (c *cast) Operands() []syntax.Expr        { return []syntax.Expr{c.Operand} }
func (c *conditional) Operands() []syntax.Expr { return []syntax.Expr{c.Cond, c.Then, c.Else} }
func (s *set) Operands() []syntax.Expr         { return s.Items }

// edgeKey is From -> To @ Rank.
type edgeKey struct{ From, To, Rank syntax.Expr }

// The clauses that combine others.
type (
	pipe struct{ Stages []clause }
	// setOperation joins two or more operands with one operator.
	setOperation struct {
		diag.Span
		Operator string // UNION, UNION ALL, INTERSECT or MINUS
		Operands []clause
	}
)

// The clauses that read the graph, beside those in grammar_path.go.
type (
	fetchVertices struct {
		diag.Span
		Tags  []syntax.Name // none for *
		IDs   idList
		Yield projection
	}
	fetchEdges struct {
		diag.Span
		Type  syntax.Name
		Keys  []edgeKey
		Yield projection
	}
	lookup struct {
		diag.Span
		Label  syntax.Name
		Filter syntax.Expr
		Yield  projection
	}
)

// The clauses that work on a table. Bare marks openCypher's forms, where a column needs no $-.
type (
	yield struct {
		diag.Span
		GroupBy []syntax.Expr
		Yield   projection
		Filter  syntax.Expr
		Bare    bool
		Final   bool // RETURN
	}
	withFilter struct{ Filter syntax.Expr } // the WHERE of a WITH
	orderBy    struct {
		diag.Span
		Keys []sortKey
		Bare bool
	}
	sortKey struct {
		Value      syntax.Expr
		Descending bool
	}
	limit struct {
		diag.Span
		Skip, Count syntax.Expr
	}
	unwind struct {
		diag.Span
		List  syntax.Expr
		Alias syntax.Name
	}
)

// The clauses that write.
type (
	insertVertices struct {
		diag.Span
		IfNotExists bool
		Tags        []labelColumns
		Rows        []vertexRow
	}
	insertEdges struct {
		diag.Span
		IfNotExists bool
		Type        labelColumns
		Rows        []edgeRow
	}
	// labelColumns is Label(Names), or Label alone for all its properties.
	labelColumns struct {
		Label  syntax.Name
		Names  []syntax.Name
		Listed bool
	}
	vertexRow struct {
		ID     syntax.Expr
		Values *syntax.List
	}
	edgeRow struct {
		Key    edgeKey
		Values *syntax.List
	}
	update struct {
		diag.Span
		Upsert  bool
		Element schema.Element
		Label   syntax.Name
		IDs     idList // of vertices
		Keys    []edgeKey
		Set     []assignment
		When    syntax.Expr
		Yield   projection
	}
	assignment struct {
		Label    *syntax.Name
		Property syntax.Name
		Value    syntax.Expr
	}
	deleteVertices struct {
		diag.Span
		IDs       idList
		WithEdges bool
	}
	deleteTags struct {
		diag.Span
		Tags []syntax.Name // none for *
		IDs  idList
	}
	deleteEdges struct {
		diag.Span
		Type syntax.Name
		Keys []edgeKey
	}
)
