package builtin

import "testing"

func TestArithmetic(t *testing.T) {
	checkCalls(t, `
		add(2, 0.5) => 2.5
		add(maxInt, 1) => ArithmeticError
		add(minInt, 0) => -9223372036854775808
		add("v", 2) => 'v2'
		add(1.0, "x") => '1.0x'
		add(list(1), list(2)) => [1, 2]
		add(0, list(2)) => [0, 2]
		add(list(1), null) => null
		add(true, 1) => TypeError
		concat("a", list()) => TypeError
		subtract(minInt, 1) => ArithmeticError
		subtract(0, minInt) => ArithmeticError
		multiply(-1, minInt) => ArithmeticError
		multiply(minInt, -1) => ArithmeticError
		multiply(4294967296, 4294967296) => ArithmeticError
		divide(-7, 2) => -3
		divide(1, 0) => ArithmeticError
		divide(-1, 0.0) => -Infinity
		divide(minInt, -1) => ArithmeticError
		modulo(-7, 3) => -1
		modulo(minInt, -1) => 0
		modulo(7, 0) => ArithmeticError
		modulo(7.5, 2) => 1.5
		power(2, 10) => 1024.0
		negate(minInt) => ArithmeticError
		xor(true, false) => true
		xor(true, 1) => TypeError
		coalesce(null, 3, 4) => 3
		nullIf(1, 1.0) => null
		fail("EntityNotFound", "why") => EntityNotFound
		assert(null) => ArgumentError`)
}

func TestMathematics(t *testing.T) {
	checkCalls(t, `
		abs(-3) => 3
		abs(minInt) => ArithmeticError
		sign(-0.1) => -1
		ceil(1) => 1.0
		sqrt(-1) => NaN
		sqrt("4") => TypeError
		log10(1000) => 3.0
		degrees(pi()) => 180.0
		round(-2.5) => -2.0
		round(0.49999999999999994) => 0.0
		round(2.675, 2) => 2.68
		round(-1.55, 1) => -1.6
		round(1250, -2, "HALF_EVEN") => 1200.0
		round(-1.21, 1, "FLOOR") => -1.3
		round(-1.29, 1, "CEILING") => -1.2
		round(1.25, 1, "HALF_DOWN") => 1.2
		round(NaN, 2) => NaN
		round(1.5, maxInt) => 1.5
		round(1, 1, "SIDEWAYS") => ArgumentError`)
}

func TestConversions(t *testing.T) {
	checkCalls(t, `
		toInteger(" 12.9 ") => 12
		toInteger("9007199254740993") => 9007199254740993
		toInteger("0x10") => null
		toInteger(1e30) => ArithmeticError
		toInteger(list()) => TypeError
		toIntegerOrNull(1e30) => null
		toFloat("1e3") => 1000.0
		toFloat("inf") => null
		toFloat("") => null
		toFloat("-Infinity") => -Infinity
		toFloat(true) => TypeError
		toBoolean("TRUE") => true
		toBoolean(0) => false
		toBoolean(1.0) => TypeError
		toStringList(list(1, null, list(), 2.0)) => ['1', null, null, '2.0']
		valueType(list(1, "a")) => 'LIST<STRING NOT NULL | INTEGER NOT NULL> NOT NULL'
		valueType(list(list(), null)) => 'LIST<LIST<NOTHING>> NOT NULL'
		kind(null) => 'null'`)
}

func TestStrings(t *testing.T) {
	checkCalls(t, `
		size("żółw") => 4
		reverse("żółw") => 'włóż'
		toUpper("żółw") => 'ŻÓŁW'
		byteLength(toLower(padLeft("", 20000, "AŻ"))) => 30000
		substring("żółw", 1, 2) => 'ół'
		substring("abc", 9) => ''
		substring("abc", -1) => ArgumentError
		left("abc", 9) => 'abc'
		right("żółw", 3) => 'ółw'
		right("abc", -1) => ArgumentError
		trim(" \ta b\n") => 'a b'
		ltrim("xyaxy", "yx") => 'axy'
		split("a,b;c,", list(",", ";")) => ['a', 'b', 'c', '']
		split("żó", "") => ['ż', 'ó']
		join(list("a", null, 1), "-") => 'a-1'
		replace("banana", "an", "") => 'ba'
		replace("banana", "a", "o", 2) => 'bonona'
		replace("żó", "", "-") => '-ż-ó-'
		padLeft("7", 4, "ab") => 'aba7'
		padRight("long", 2, " ") => 'lo'
		size(normalize("e\u0301")) => 1
		isNormalized("é", "NFD") => false
		size(randomUUID()) => 36
		startsWith(1, "1") => null
		contains("abc", "") => true
		matches("abc", "a|ab") => false
		matches("abc", "a|abc") => true
		matches("abc\n", "abc") => false
		matches("ŻÓŁW", "(?iu)żó.*") => true
		search("abc", "b") => true
		matches("a", "a)(") => ArgumentError
		matches(padLeft("b", 500000, "a"), "a+b") => true`)
}

func TestListsAndMaps(t *testing.T) {
	checkCalls(t, `
		in(null, list()) => false
		in(1, list(null, 1.0)) => true
		in(list(1, 2), list(list(1, null))) => null
		in(1, 1) => TypeError
		index(list(1, 2), -1) => 2
		index(list(1, 2), minInt) => null
		index(list(1), "0") => TypeError
		index(dict("k", 1), 0) => TypeError
		slice(list(1, 2, 3), -2) => [2, 3]
		slice(list(1, 2, 3), 2, 1) => []
		_range(5, 0, -2) => [5, 3, 1]
		_range(minInt, maxInt, maxInt) => [-9223372036854775808, -1, 9223372036854775806]
		_range(1, 0) => []
		_range(1, 2, 0) => ArgumentError
		head(list()) => null
		tail(list()) => []
		toSet(list(2, 1, 2.0, null, null)) => [2, 1, null]
		toSet(list()) => []
		sort(list(2, null, "a", 1.5)) => ['a', 1.5, 2, null]
		mergeMaps(ann, dict("k", "it's", "age", 1)) => {age: 1, k: 'it\'s'}
		values(dict("b", 1, "a", 2)) => [2, 1]`)
}

func TestAggregates(t *testing.T) {
	checkCalls(t, `
		sum(list()) => 0
		sum(list(1, 2.5)) => 3.5
		sum(list(maxInt, 1)) => ArithmeticError
		sum(list("a")) => TypeError
		avg(list()) => null
		avg(list(maxInt, maxInt)) => 9223372036854776000.0
		avg(list(duration("P1D"), duration("P2D"))) => 'P1DT12H'
		min(list(1, "a")) => 'a'
		max(list(1, 2.5, 2)) => 2.5
		stDev(list(1, 3, 5)) => 2.0
		stDevP(list(1, 3)) => 1.0
		stDev(list(7)) => 0.0
		percentileDisc(list(40, 10, 30, 20), 0.5) => 20
		percentileCont(list(40, 10, 30, 20), 0.5) => 25.0
		percentileCont(list(1, 2), 1) => 2.0
		percentileDisc(list(1), 1.5) => ArgumentError`)
}

func TestElementsAndPaths(t *testing.T) {
	checkCalls(t, `
		ann.age => 41
		ann.height => null
		list(masked, masked.age, keys(masked), labels(masked)) => [(), null, [], []]
		list(absent, absent.age, keyText(absent), degree(absent)) => [(), null, '9', 0]
		labels(van) => ['Car', 'Old']
		list(_type(owns), properties(owns), key(endNode(owns))) => ['OWNS', {since: 2020}, 'van']
		list(inDegree(van), outDegree(van), degree(ann)) => [2, 0, 1]
		list(elementId(ann), elementId(owns)) => ['n0', 'e0']
		alive(gone) => EntityNotFound
		path(ann, list(owns, rents)) => <(:Person {age: 41})-[:OWNS {since: 2020}]->(:Car:Old)<-[:RENTS]-()>
		nodes(path(masked, owns)) => [(), ()]
		path(ann, rents) => ArgumentError
		distinctEdges(owns, list(rents)) => true
		distinctEdges(owns, list(rents, owns)) => false
		path.elements(path.chain(bob, list(null, rents))) => [(), [:RENTS], (:Car:Old)]
		length(path.follow(ann, list(owns, rents))) => 1
		path.clip(path(ann, owns, rents), 7, 7) => <()>
		path.slice(path(ann, owns, rents), 1) => <(:Car:Old)<-[:RENTS]-()>
		path.slice(path(ann), 1) => ArgumentError
		path.join(null, path(bob)) => <()>
		path.join(path(ann, owns), path(bob, rents)) => ArgumentError
		length(path.append(path(ann, owns), path(bob, rents))) => 2
		nodeList(list(id(van), null, elementId(bob))) => [(:Car:Old), ()]
		nodeList(id(gone)) => EntityNotFound
		inNodeSet(ann, nodeSet(list(bob, van, ann))) => true
		inNodeSet(ann, nodeSet(list(null))) => false`)
}

func TestUQLsFunctionsOfVersion4(t *testing.T) {
	checkCalls(t, `
		itemsNotIn(list(5, 8, 8, 8), list(8, 9)) => [5, 8, 8]
		itemsIn(list(1, 2, 2), list(2, 4)) => [2]
		setOf("wax") => ['wax']
		toDecimal(7.268, 2) => 7.27
		toDecimal("7.268") => 7.268
		toDecimal("7.2x", 1) => null
		toDecimal(1, 31) => ArgumentError
		decodeJSON("[1, {\"a\": 2.5}]") => [1, {a: 2.5}]
		decodeJSON("{") => ArgumentError
		mergeJSON("{\"b\": 1, \"a\": [1, 2]}", "{\"b\": \"<\"}") => '{"a":[1,2],"b":"<"}'
		mergeJSON("{}", "null") => ArgumentError`)
}
