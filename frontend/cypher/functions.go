package cypher

import (
	"slices"
	"strings"
	"sync"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
)

// funcAlive returns its argument, and fails if that is a deleted element.
const funcAlive = "alive"

// sameNames are the functions that Cypher and the library call by one name.
const sameNames = `
	avg collect count max min percentileCont percentileDisc stDev stDevP sum
	degree elementId endNode id inDegree keys labels length nodes outDegree properties startNode type
	coalesce head isEmpty last nullIf range reverse size tail toSet values assert valueType
	contains endsWith left ltrim randomUUID replace right rtrim split startsWith substring toLower toUpper trim
	toBoolean toBooleanList toBooleanOrNull toFloat toFloatList toFloatOrNull
	toInteger toIntegerList toIntegerOrNull toString toStringList toStringOrNull
	abs acos asin atan atan2 ceil cos cosh cot coth degrees e exp floor haversin isNaN log log10 pi power
	radians rand round sign sin sinh sqrt tan tanh
	datetime.fromepoch datetime.fromepochmillis timestamp
	duration duration.between duration.inDays duration.inMonths duration.inSeconds`

// modules holds, by their prefix, the other functions that Cypher and the library call by one name.
var modules = map[string]string{
	"path": "elements slice",
	"coll": "flatten indexOf insert max min remove",
	"apoc.coll": `avg combinations contains containsAll containsDuplicates different disjunction dropDuplicateNeighbors
		duplicates duplicatesWithCount fill flatten frequencies frequenciesAsMap indexOf insert insertAll intersection
		isEqualCollection max min occurrences pairWithOffset pairs pairsMin partition randomItem randomItems remove removeAll
		reverse runningTotal set shuffle sort sortMaps sortMulti sortText stdev subtract sum sumLongs union unionAll zip`,
	"apoc.text": `base64Decode base64Encode camelCase capitalize capitalizeAll charAt clean code compareCleaned decapitalize
		decapitalizeAll format fuzzyMatch indexOf indexesOf join levenshteinDistance levenshteinSimilarity lpad regexGroups
		repeat replace rpad slug snakeCase split swapCase toUpperCase upperCamelCase urldecode urlencode`,
	"apoc.map": `clean flatten fromLists fromPairs fromValues get groupBy groupByMulti merge mergeList mget removeKey removeKeys
		setKey setLists setPairs setValues sortedProperties submap values`,
	"apoc.agg": "first graph last maxItems median minItems nth product slice",
}

var functions = sync.OnceValue(func() *lower.Functions {
	targets := map[string]string{
		"relationships": ir.FuncEdges, "path_length": ir.FuncLength,
		"char_length": ir.FuncSize, "character_length": ir.FuncSize,
		"lower": "toLower", "upper": "toUpper", "btrim": "trim", "ceiling": "ceil", "ln": "log",
		"collect_list": ir.FuncCollect, "stdev_samp": "stDev", "stdev_pop": "stDevP",
		"percentile_cont": "percentileCont", "percentile_disc": "percentileDisc",

		"rels": ir.FuncEdges, "coll.distinct": "toSet", "coll.sort": "sort", "apoc.coll.toSet": "toSet",
		"apoc.coll.containsSorted": "apoc.coll.contains", "apoc.coll.containsAllSorted": "apoc.coll.containsAll",
		"apoc.coll.sortNodes": "apoc.coll.sortMaps", "apoc.map.setEntry": "apoc.map.setKey",
		"apoc.text.regreplace": "apoc.text.replace", "apoc.text.distance": "apoc.text.levenshteinDistance",
		"apoc.path.create": "path.chain", "apoc.path.combine": "path.join", "apoc.path.elements": "path.elements",
		"apoc.path.slice": "path.clip", "path.combine": "path.append",

		// These have syntax of their own.
		"all": "", "any": "", "none": "", "single": "", "reduce": "", "exists": "", "normalize": "",
		"allReduce": "", "extract": "", "filter": "", "shortestPath": "", "allShortestPaths": "", "file": "", "linenumber": "",
	}
	for name := range strings.FieldsSeq(sameNames) {
		targets[name] = name
	}
	for instant := range strings.FieldsSeq("date datetime localdatetime localtime time") {
		for _, suffix := range [...]string{"", ".truncate", ".transaction", ".statement", ".realtime"} {
			targets[instant+suffix] = instant + suffix
		}
	}
	for module, names := range modules {
		for name := range strings.FieldsSeq(names) {
			targets[module+"."+name] = module + "." + name
		}
	}
	return lower.NewFunctions(targets)
})

// checkedEarly holds the functions whose arguments are checked at compile time. The rest wait for the values.
var checkedEarly = []string{
	ir.FuncSubtract, "multiply", "divide", "modulo", "power", "negate", ir.FuncIn, ir.FuncSize, ir.FuncLength, ir.FuncNodes,
	ir.FuncEdges, ir.FuncID, "elementId", "type", "startNode", "endNode", "labels", "keys", "properties",
}

// readsData holds the functions that must not be given a deleted element.
var readsData = []string{"labels", "keys", "properties"}

func (c *compiler) call(e *syntax.Call) ir.Expr {
	if c.Target(e.Name.Text) == "" {
		switch strings.ToLower(e.Name.Text) {
		case "exists":
			return c.exists(e)
		case "file", "linenumber":
			return c.csvPosition(e)
		case "normalize":
			return c.normalize(e)
		}
	}
	switch lowered := c.Shared(e).(type) {
	case *ir.Call:
		if lowered.Func == ir.FuncLength && c.cannotBe(lowered.Args[0], kinds.Any&^(kinds.List|kinds.String)) {
			lowered.Func = ir.FuncSize // as in Memgraph
		} else if lowered.Func == ir.FuncSize {
			c.sizeOf(lowered)
		}
		c.testsRepeats = c.testsRepeats || slices.Contains([]string{funcDuplicates, funcContainsDuplicates, funcDifferent}, lowered.Func)
		return c.checkCall(lowered, e.Name.Text, e.Args...)
	default:
		c.checkAggregate(e)
		return lowered
	}
}

// sizeOf deals with the two arguments that size() once took, and openCypher now refuses.
func (c *compiler) sizeOf(call *ir.Call) {
	switch arg := call.Args[0]; {
	case slices.Contains(c.predicates, arg):
		panic(c.Errorf(arg.Where(), "size cannot count the matches of a pattern: write COUNT { … }"))
	case c.kindsOf(arg) != kinds.Path:
	case c.memgraph:
		call.Func = ir.FuncLength
	default:
		panic(c.Errorf(arg.Where(), "size expects a string or a list, not a path: write length"))
	}
}

// checkCall holds the operands of a function or operator to its declaration.
func (c *compiler) checkCall(call *ir.Call, name string, operands ...syntax.Expr) ir.Expr {
	if slices.Contains(checkedEarly, call.Func) {
		for i, arg := range call.Args {
			c.expect(arg, operands[i].Where(), c.Library.Function(call.Func).Param(i), name)
		}
	}
	if slices.Contains(readsData, call.Func) {
		call.Args[0] = c.alive(call.Args[0])
	}
	return call
}

func (c *compiler) checkAggregate(e *syntax.Call) {
	syntax.Inspect(e, func(inner syntax.Expr) bool {
		if call, ok := inner.(*syntax.Call); ok && c.Target(call.Name.Text) == "rand" {
			panic(c.Errorf(call.Span, "rand() cannot be used inside an aggregate: compute it in an earlier WITH"))
		}
		return true
	})
}

// exists lowers exists(pattern) and the older exists(n.key).
func (c *compiler) exists(e *syntax.Call) ir.Expr {
	c.CheckScalarCall(e, 1, 1)
	switch arg := e.Args[0].(type) {
	case *patternExpr:
		if arg.Result == nil && arg.Pattern.Selector != nil {
			return &ir.Exists{Span: e.Span, Body: c.correlated(func() { c.match(&matchClause{Span: arg.Span, Patterns: []*pattern.Path{arg.Pattern}}) })}
		}
		return c.Condition(arg)
	case *syntax.Property, *syntax.Index:
		return lower.Not(e.Span, lower.IsNull(e.Span, c.Expr(arg)))
	}
	panic(c.Errorf(e.Args[0].Where(), "exists expects a pattern or a property"))
}

// normalize lowers normalize(s, NFC), whose form is a bare word.
func (c *compiler) normalize(e *syntax.Call) ir.Expr {
	c.CheckScalarCall(e, 1, 2)
	args := []ir.Expr{c.Expr(e.Args[0])}
	for _, arg := range e.Args[1:] {
		form, ok := arg.(*syntax.Variable)
		if !ok {
			panic(c.Errorf(arg.Where(), "expected NFC, NFD, NFKC or NFKD"))
		}
		args = append(args, lower.Text(form.Span, strings.ToUpper(form.Text)))
	}
	return lower.Call(e.Span, "normalize", args...)
}
