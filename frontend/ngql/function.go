package ngql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// functions maps nGQL's names to the library's. Those that map to "" are composed below.
var functions = lower.NewFunctions(map[string]string{
	"count": ir.FuncCount, "sum": ir.FuncSum, "avg": "avg", "min": ir.FuncMin, "max": ir.FuncMax, "std": "stDevPOrNull",
	"collect": ir.FuncCollect, "collect_set": ir.FuncCollect, "bit_and": "andOfBits", "bit_or": "orOfBits", "bit_xor": "xorOfBits",

	"id": ir.FuncKey, "tags": "labels", "labels": "labels", "properties": "declaredProperties", "keys": "",
	"type": "type", "typeid": "typeOrdinal", "rank": "rank", "src": "", "dst": "", "startNode": "", "endNode": "",
	"nodes": ir.FuncNodes, "relationships": ir.FuncEdges, "length": "", "reversePath": "reversePath",
	"hasSameEdgeInPath": "", "hasSameVertexInPath": "", "exists": "", "coalesce": ir.FuncCoalesce,

	"size": ir.FuncSize, "range": ir.FuncRange, "head": ir.FuncHead, "last": ir.FuncLast, "tail": "tail",
	"reverse": "reverse", "toSet": "orderedSet",

	"lower": "toLower", "toLower": "toLower", "upper": "toUpper", "toUpper": "toUpper", "trim": "trim", "ltrim": "ltrim",
	"rtrim": "rtrim", "left": "left", "right": "right", "lpad": "padLeft", "rpad": "padRight",
	"substr": "substring", "substring": "substring", "replace": "replace", "split": "split", "concat": "joinText",
	"concat_ws": "joinKnown", "strcasecmp": "compareFolded", "extract": "findAll", "json_extract": "parseJSONObject",
	"hash": "murmurHash",

	"toBoolean": "toBoolean", "toInteger": "toInteger", "toFloat": "toFloat", "toString": "consoleText",

	"abs": "abs", "sign": "sign", "floor": "floor", "ceil": "ceil", "round": "round", "sqrt": "sqrt", "cbrt": "cbrt",
	"hypot": "hypot", "pow": "exactPower", "exp": "exp", "exp2": "exp2", "log": "log", "log2": "log2", "log10": "log10",
	"sin": "sin", "asin": "asin", "cos": "cos", "acos": "acos", "tan": "tan", "atan": "atan", "radians": "radians",
	"e": "e", "pi": "pi", "rand": "rand", "rand32": "random32", "rand64": "random64",

	"now": "unixSeconds", "timestamp": "unixSeconds", "date": "utcDate", "time": "utcTime", "datetime": "utcDateTime",
	"duration": "duration",
})

// bitwise holds the aggregates that are ordinary functions when given two arguments.
var bitwise = map[string]string{"bit_and": "bitAnd", "bit_or": "bitOr", "bit_xor": "bitXor"}

// parameters holds what some functions of one argument take.
var parameters = map[string]struct {
	kinds value.Kinds
	what  string
}{
	"id": {kinds.Node, "a vertex"}, "tags": {kinds.Node, "a vertex"}, "labels": {kinds.Node, "a vertex"},
	"type": {kinds.Edge, "an edge"}, "typeid": {kinds.Edge, "an edge"}, "rank": {kinds.Edge, "an edge"},
	"src": {kinds.Edge, "an edge"}, "dst": {kinds.Edge, "an edge"},
	"startnode": {kinds.Edge | kinds.Path, "an edge or a path"}, "endnode": {kinds.Edge | kinds.Path, "an edge or a path"},
	"nodes": {kinds.Path, "a path"}, "relationships": {kinds.Path, "a path"}, "reversepath": {kinds.Path, "a path"},
	"hassameedgeinpath": {kinds.Path, "a path"}, "hassamevertexinpath": {kinds.Path, "a path"},
	"properties": {kinds.Node | kinds.Edge | kinds.Map, "a vertex, an edge or a map"}, "keys": {kinds.Node | kinds.Edge | kinds.Map, "a vertex, an edge or a map"},
	"length": {kinds.Path | kinds.String, "a path or a string"}, "exists": {value.AnyKind, ""},
	"toboolean": {kinds.Bool | kinds.String, "a boolean or a string"}, "tointeger": {value.Numbers | kinds.String, "a number or a string"},
}

func isAggregate(c *syntax.Call) bool {
	switch name := strings.ToLower(c.Name.Text); name {
	case "count", "sum", "avg", "min", "max", "std", "collect", "collect_set":
		return true
	default:
		return bitwise[name] != "" && len(c.Args) != 2
	}
}

func (l *lowerer) function(e *syntax.Call) ir.Expr {
	if l.Library.HostFunction(e.Name.Text) != nil {
		return l.Shared(e)
	}
	name := strings.ToLower(e.Name.Text)
	if parameter, ok := parameters[name]; ok {
		l.CheckScalarCall(e, 1, 1)
		if paths, ok := e.Args[0].(*patternExpr); ok && name == "exists" {
			return l.patternExists(paths)
		}
		arg := l.Expr(e.Args[0])
		l.require(arg, e.Args[0], parameter.kinds, parameter.what)
		return l.unaryFunction(name, e, arg)
	}
	switch {
	case name == "collect_set":
		distinct := *e
		distinct.Distinct = true
		return lower.Call(e.Span, "orderedSet", l.Shared(&distinct))
	case bitwise[name] != "" && !isAggregate(e):
		return l.CallAs(e, bitwise[name])
	case strings.HasPrefix(name, "st_") || strings.HasPrefix(name, "s2_"):
		panic(semanticError(e.Name.Span, "%s is not supported: pathvm has no geography", e.Name.Text))
	}
	return l.Shared(e)
}

// unaryFunction lowers one of the functions in parameters, some of which take several of the library's.
func (l *lowerer) unaryFunction(name string, e *syntax.Call, arg ir.Expr) ir.Expr {
	chain := func(functions ...string) func(ir.Expr) ir.Expr {
		return func(x ir.Expr) ir.Expr {
			for _, function := range functions {
				x = l.fold(unmask(lower.CallFor(e, function, x)))
			}
			return x
		}
	}
	switch name {
	case "src":
		return chain("startNode", ir.FuncKey)(arg)
	case "dst":
		return chain("endNode", ir.FuncKey)(arg)
	case "startnode":
		return l.ifPath(arg, chain(ir.FuncNodes, ir.FuncHead), chain("startNode"))
	case "endnode":
		return l.ifPath(arg, chain(ir.FuncNodes, ir.FuncLast), chain("endNode"))
	case "length":
		return l.ifPath(arg, chain(ir.FuncLength), chain("byteLength"))
	case "keys":
		return chain("declaredProperties", "keys")(arg)
	case "exists":
		return l.exists(arg)
	case "hassameedgeinpath":
		return not(chain(ir.FuncEdges, ir.FuncDistinctEdges)(arg))
	case "hassamevertexinpath":
		return not(chain("isSimplePath")(arg))
	default:
		return lower.CallFor(e, functions.Target(name), arg)
	}
}

// exists lowers exists(arg). Of x.key it is NULL if x is, and BAD_TYPE if x cannot have keys.
func (l *lowerer) exists(arg ir.Expr) ir.Expr {
	var owner *ir.Expr
	if property, ok := arg.(*ir.Property); ok {
		owner = &property.Of
	} else if c, ok := arg.(*ir.Call); ok && (c.Func == funcAttribute || c.Func == funcTagOrAttribute) {
		owner = &c.Args[0]
	}
	if owner == nil || l.kindsOf(*owner).Within(aVertex|anEdge|aMap) {
		return l.isKnown(arg)
	}
	return lower.Once(*owner, func(v *ir.Var) ir.Expr {
		*owner = v
		return call("ifKeyed", v, l.isKnown(arg))
	})
}

// ifPath lowers a function that has one meaning for a path and another for the rest.
func (l *lowerer) ifPath(arg ir.Expr, onPath, otherwise func(ir.Expr) ir.Expr) ir.Expr {
	switch {
	case l.is(arg, kinds.Path):
		return onPath(arg)
	case !l.kindsOf(arg).Has(value.PathKind):
		return otherwise(arg)
	}
	return lower.Once(arg, func(v *ir.Var) ir.Expr {
		isPath := compare(call("kind", v), ir.Eq, lower.Text(v.Span, value.PathKind.String()))
		return choose(isPath, onPath(v), otherwise(v))
	})
}
