package uql

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// request is all that stands between two semicolons.
type request struct {
	Mode  ir.Mode
	Query []query
}

// query is one side of a union, or all of a request that has none.
type query struct {
	diag.Span
	All        bool // it follows "union all"
	Statements []statement
}

// statement is a pointer to a chain, or to one of the types below up to call.
type statement interface{ Where() diag.Span }

type where struct {
	syntax.Located
	Cond syntax.Expr `parser:"'where' @@"`
}

type uncollect struct {
	syntax.Located
	List  syntax.Expr     `parser:"'uncollect' @@"`
	Alias syntax.Variable `parser:"'as' @@"`
}

type groupBy struct {
	syntax.Located
	Keys []groupKey `parser:"'group' 'by' @@ (',' @@)*"`
}

type groupKey struct {
	Value syntax.Expr      `parser:"@@"`
	Alias *syntax.Variable `parser:"('as' @@)?"`
}

type orderBy struct {
	syntax.Located
	Keys []sortKey `parser:"'order' 'by' @@ (',' @@)*"`
}

type sortKey struct {
	Value      syntax.Expr `parser:"@@"`
	Descending bool        `parser:"('asc' | @'desc')?"`
}

// skipOrLimit is skip or limit.
type skipOrLimit struct {
	diag.Span
	Skip  bool
	Count syntax.Expr
}

// projection is with or return.
type projection struct {
	diag.Span
	Return, Distinct bool
	Items            []item
}

type item struct {
	Value syntax.Expr
	Text  string // as typed
	Shown []shown
	Alias *syntax.Name

	hidden bool // only order by reads it; set by the lowering, on a copy
}

// shown is {*} or {a, b} after an item.
type shown struct {
	All   bool
	Names []string
}

type call struct {
	diag.Span
	Body []query
}

// The expressions that only UQL has.
type (
	// schemaTest is @Name, or @* if Name is "".
	schemaTest struct {
		diag.Span
		Name string
	}
	// schemaOf is Of.@, or a lone @ if Of is nil.
	schemaOf struct {
		diag.Span
		Of syntax.Expr
	}
	// schemaTestOf is Of.@Name.
	schemaTestOf struct {
		diag.Span
		Of   syntax.Expr
		Name string
	}
	// tableCall is table(…) as an item of with or return.
	tableCall struct {
		diag.Span
		Items []item
	}
	// numeric is an argument in which a comparison counts as 1 or 0. Only the lowering makes it.
	numeric struct{ syntax.Expr }
)

func (s *schemaOf) Operands() []syntax.Expr { return []syntax.Expr{s.Of} }

func (s *schemaTestOf) Operands() []syntax.Expr { return []syntax.Expr{s.Of} }

func (t *tableCall) Operands() (operands []syntax.Expr) {
	for _, it := range t.Items {
		operands = append(operands, it.Value)
	}
	return operands
}

// method returns the method of that name, or nil.
func (c *chain) method(name string) *method {
	for _, m := range c.Methods {
		if m.Name == name {
			return m
		}
	}
	return nil
}

// require returns the method of that name, or fails.
func (c *chain) require(name string) *method {
	m := c.method(name)
	if m == nil {
		panic(errorf(c.Span, "%s() needs the method %s()", c.Command.Text, name))
	}
	return m
}

// filterOf returns the filter of the method of that name, or nil.
func (c *chain) filterOf(name string) *filter {
	if m := c.method(name); m != nil {
		return &m.filter
	}
	return nil
}

// filters reports whether f, which may be nil, turns any element away.
func (f *filter) filters() bool { return f != nil && (f.Filter != nil || f.Same != nil) }

// alias returns the name after "as", or nil.
func (f *filter) alias() *syntax.Name { return (*syntax.Name)(f.Alias) }

// between returns the filter of the hop's nf(), or nil.
func (h *hop) between() *filter {
	if h.Between == nil {
		return nil
	}
	return &h.Between.filter
}

// name returns the name of the item's column.
func (i *item) name() syntax.Name {
	if i.Alias != nil {
		return *i.Alias
	}
	if v, ok := i.Value.(*syntax.Variable); ok {
		return syntax.Name(*v)
	}
	return syntax.Name{Span: i.Value.Where(), Text: i.Text}
}
