package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// The library functions that several parts of the lowering name.
const (
	funcNotation       = "uqlNotation"
	funcSchema         = "schemaName"
	funcSystemProperty = "systemProperty"
	funcIn             = ir.FuncInCoercing
	funcItem           = "itemFromStart"
	funcSlice          = "sliceThrough"
	funcReadBeside     = "readBeside"
	funcTruth          = "truthValue"
	funcIsSimple       = "isSimplePath"
	funcFirstRow       = "firstRow"
)

var functions = lower.NewFunctions(map[string]string{
	"count": ir.FuncCount, "sum": ir.FuncSum, "avg": "avg", "min": "minCoercing", "max": "maxCoercing",
	"collect": ir.FuncCollect, "stddev_pop": "stDevPOrNull", "stddev_samp": "stDevOrNull", "stddev": "stDevPOrNull",
	"percentileCont": "percentileCont", "percentileDisc": "percentileDisc",

	"length": ir.FuncSize, "pnodes": ir.FuncNodes, "pedges": ir.FuncEdges,
	"pnodeIds": "nodeKeyTexts", "pedgeUuids": "edgeIDs",

	"size": ir.FuncSize, "head": ir.FuncHead, "append": "appendItem", "difference": "itemsNotIn",
	"intersection": "itemsIn", "listUnion": "itemsOfBoth", "listContains": "hasItem", "toSet": "setOf", "reduce": "",

	"lower": "toLower", "upper": "toUpper", "ltrim": "ltrim", "rtrim": "rtrim", "btrim": "trim", "trim": "trim",
	"split": "split", "startsWith": "startsWith", "endsWith": "endsWith",
	"left": "left", "right": "right", "replace": "replace", "reverse": "reverse", "substring": "substring",
	"JSON_decode": "decodeJSON", "JSON_merge": "mergeJSON",

	"abs": "abs", "ceil": "ceilToInteger", "floor": "floorToInteger", "round": "round",
	"pow": "power", "power": "power", "sqrt": "sqrt", "pi": "pi",
	"sin": "sin", "cos": "cos", "tan": "tan", "cot": "cot", "asin": "asin", "acos": "acos", "atan": "atan",

	"coalesce": ir.FuncCoalesce, "ifnull": ir.FuncCoalesce, "table": "", "dedup": "",
	"toInteger": "leadingInteger", "toDouble": "leadingFloat", "toFloat": "leadingSingle", "toString": "compactText",
	"toDecimal": "toDecimal",

	"now": "nowInUTC", "year": "yearOf", "month": "monthOf", "day": "dayOf", "dayOfWeek": "weekdayFromSunday",
	"dateAdd": "addUnits", "dateDiff": "unitsBetween", "dateFormat": "formatPercent",
	"date": "readDate", "local_time": "readLocalTime", "local_datetime": "readLocalDateTime",
	"zoned_time": "readZonedTime", "zoned_datetime": "readZonedDateTime",
})

// clocks are the names that stand for a call without arguments.
var clocks = map[string]string{
	"current_date": "readDate", "current_time": "readZonedTime",
	"current_timestamp": "readZonedDateTime", "local_timestamp": "readLocalDateTime",
}

// otherFunctions are Ultipa's functions that pathvm does not have.
var otherFunctions = strings.Fields("point point3d distance pointinpolygon duration castToRaw")

// resultKind returns the kind that a function or aggregate of the library gives beside null, or unknownKind.
func (l *lowering) resultKind(function string) value.Kind {
	return kinds.Sole(l.ResultOf(function).Kinds)
}

func (l *lowering) function(e *syntax.Call) ir.Expr {
	target := l.Target(e.Name.Text)
	isName := func(name string) bool { return strings.EqualFold(name, e.Name.Text) }
	if l.Library.Aggregate(target) != nil {
		defer func(returned map[string]*ir.Var) { l.returned = returned }(l.returned)
		l.returned = nil // an aggregate reads the rows before the return
		if len(e.Args) == 1 && dedupArgument(e.Args[0]) != nil {
			e = &syntax.Call{Span: e.Span, Name: e.Name, Distinct: true, Args: []syntax.Expr{dedupArgument(e.Args[0])}}
		}
	}
	switch {
	case target == "" && isName("table"):
		panic(errorf(e.Name.Span, "table() can only be an item of with or return"))
	case target == "" && isName("dedup"):
		panic(errorf(e.Name.Span, "dedup() can only be an item of with or return, or the argument of an aggregate"))
	case target == "" && slices.ContainsFunc(otherFunctions, isName):
		panic(errorf(e.Name.Span, "the function %s() is not supported", e.Name.Text))
	case (target == ir.FuncSum || target == "avg") && len(e.Args) == 1:
		e = new(*e)
		e.Args = []syntax.Expr{&numeric{e.Args[0]}}
	}
	lowered := l.Shared(e)
	switch call := lowered.(type) {
	case *ir.Var:
		l.kinds[call] = l.resultKind(target)
	case *ir.Call:
		return l.adapt(e, call)
	}
	return lowered
}

// adapt makes up for the ways in which a function of the library differs from UQL's.
func (l *lowering) adapt(e *syntax.Call, call *ir.Call) ir.Expr {
	switch call.Func {
	case "startsWith", "endsWith":
		return lower.Call(e.Span, "toInteger", call)
	case "trim", "ltrim", "rtrim":
		if len(call.Args) == 1 {
			call.Args = append(call.Args, lower.Text(e.Span, " "))
		}
	case "round":
		l.CheckArity(e.Name, len(e.Args), 1, 2)
		call.Args = append(append(call.Args, ir.Int(0))[:2], lower.Text(e.Span, "HALF_UP"))
	case ir.FuncSize:
		if l.kindOf(call.Args[0]) == value.PathKind {
			call.Func = ir.FuncLength
		}
	}
	return call
}
