package pathproc

import (
	"fmt"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// A call is one use of a procedure while it is lowered.
type call struct {
	*Procedure
	span     diag.Span
	settings map[string]ir.Expr
	yields   []*ir.Var
	isNode   func(ir.Expr) bool
	failure  diag.Kind // of an error in a setting

	block ir.Block
	err   error // the first error; lowering goes on with defaults
}

// spread takes settings from a map. As in APOC, an unknown key is no error.
func (c *call) spread(config ir.Expr, warnings *diag.Warnings) {
	keys := slices.DeleteFunc(slices.Concat(c.shape, c.operands), func(key string) bool {
		return slices.ContainsFunc(c.Inputs, func(input builtin.Field) bool { return input.Name == key })
	})
	if literal, ok := config.(*ir.Map); ok {
		for i, key := range literal.Keys {
			if slices.Contains(keys, key) {
				c.settings[key] = literal.Values[i]
			} else if !slices.Contains(c.unread, key) {
				at := literal.Span
				if i > 0 {
					at.Start = max(at.Start, literal.Values[i-1].Where().End)
				}
				warnings.AddAbout(key, at, "%s ignores the unknown key %s%s", c.Name, key, diag.DidYouMean(key, slices.Values(keys)))
			}
		}
		return
	}
	known, isConstant := constant(config)
	if !isConstant {
		from := c.bind(config)
		for _, key := range keys {
			c.settings[key] = &ir.Property{Span: config.Where(), Of: from, Name: key}
		}
		return
	}
	if !configInput.Kinds.Has(known.Kind()) {
		c.failAt(config.Where(), "the configuration must be a map, not %s", known)
	}
	for _, key := range keys {
		if v, ok := known.Get(key); ok {
			c.settings[key] = &ir.Const{Span: config.Where(), Value: v}
		}
	}
}

// constant returns the value of a literal. That of a setting that is absent is null.
func constant(e ir.Expr) (value.Value, bool) {
	switch e := e.(type) {
	case nil:
		return value.Null, true
	case *ir.Const:
		return e.Value, true
	case *ir.List:
		items := make([]value.Value, len(e.Items))
		for i, item := range e.Items {
			var ok bool
			if items[i], ok = constant(item); !ok {
				return value.Null, false
			}
		}
		return value.List(items), true
	default:
		return value.Null, false
	}
}

func (c *call) varies(name string) bool {
	_, isConstant := constant(c.settings[name])
	return !isConstant
}

// conversions names the library's functions by which a procedure that converts does so.
var conversions = map[value.Kind]string{value.IntKind: "toIntegerOrNull", value.BoolKind: "toBooleanOrNull"}

// setting returns a constant setting, or otherwise if it is null. It must be of the same kind as that.
func (c *call) setting(name string, otherwise value.Value) value.Value {
	v, _ := constant(c.settings[name])
	if v.Kind() == otherwise.Kind() {
		return v
	}
	if conversion := new(builtin.Library).Function(conversions[otherwise.Kind()]); c.converts && conversion != nil {
		if converted, _ := conversion.Apply(&builtin.Env{}, []value.Value{v}); !converted.IsNull() {
			return converted
		}
	}
	if !v.IsNull() {
		c.fail(name, "must be of type %s, not %.60s", otherwise.Kind(), v)
	}
	return otherwise
}

func (c *call) integer(name string, otherwise int64) int64 {
	return c.setting(name, value.Int(otherwise)).Int()
}

func (c *call) flag(name string, otherwise bool) bool {
	return c.setting(name, value.Bool(otherwise)).IsTrue()
}

func (c *call) text(name string) string { return c.setting(name, value.String("")).Str() }

func (c *call) texts(name string) []string {
	var texts []string
	for _, item := range c.setting(name, value.List(nil)).List() {
		if item.Kind() != value.StringKind {
			c.fail(name, "must hold only strings, not %.60s", item)
		}
		texts = append(texts, item.Str())
	}
	return texts
}

// fail reports what is wrong with a setting that is there.
func (c *call) fail(name, format string, args ...any) {
	c.failAt(c.settings[name].Where(), "%s %s", name, fmt.Sprintf(format, args...))
}

func (c *call) failAt(span diag.Span, format string, args ...any) {
	if !span.Known() {
		span = c.span
	}
	if c.err == nil {
		c.err = diag.Errorf(c.failure, span, "%s: %s", c.Name, fmt.Sprintf(format, args...)).WithClass(diag.ArgumentError)
	}
}

// operand returns a setting that need not be constant. It is a null if absent.
func (c *call) operand(name string) ir.Expr {
	if e := c.settings[name]; e != nil {
		return e
	}
	return &ir.Const{Span: c.span}
}

// starts returns the node, or the list of nodes, to search from.
func (c *call) starts(distinct bool) ir.Expr {
	start := c.operand(startInput.Name)
	if c.isNode(start) {
		return start
	}
	nodes := c.apply("nodeList", start)
	if distinct {
		nodes = c.apply("toSet", nodes)
	}
	return c.bind(nodes)
}

// node returns an operand that must be one node, or null.
func (c *call) node(name string) *ir.Var {
	e := c.operand(name)
	if c.isNode(e) {
		return c.bind(e)
	}
	return c.bind(&ir.Call{Span: c.span, Func: "requireNode", Args: []ir.Expr{e}, As: ir.Spelling(c.Name)})
}

// bind evaluates e once for each row, ahead of the search.
func (c *call) bind(e ir.Expr) *ir.Var {
	v, isVar := e.(*ir.Var)
	if !isVar {
		v = c.variable()
		c.block = append(c.block, &ir.Let{Span: c.span, Var: v, Value: e})
	}
	return v
}

func (c *call) variable() *ir.Var { return &ir.Var{Span: c.span} }

// yield returns the variable of an output, making one if the query does not want it.
func (c *call) yield(i int) *ir.Var {
	if c.yields[i] == nil {
		return c.variable()
	}
	return c.yields[i]
}

// define gives an output its value.
func (c *call) define(output int, e ir.Expr) {
	c.block = append(c.block, &ir.Let{Span: c.span, Var: c.yield(output), Value: e})
}

func (c *call) apply(function string, args ...ir.Expr) ir.Expr {
	return &ir.Call{Span: c.span, Func: function, Args: args}
}

func (c *call) compare(left ir.Expr, op ir.Relation, right ir.Expr) ir.Expr {
	return &ir.Compare{Span: c.span, Op: op, Left: left, Right: right}
}
