package builtin

import "testing"

func TestNeo4jsColl(t *testing.T) {
	checkCalls(t, `
		coll.flatten(list(1, list(2, list(3)))) => [1, 2, [3]]
		coll.flatten(list(1, list(2, list(3))), 0) => [1, [2, [3]]]
		coll.flatten(list(), -1) => ArgumentError
		coll.indexOf(list("a", "b", "b"), "b") => 1
		coll.indexOf(list(1), null) => null
		coll.insert(list(1, 2), 2, null) => [1, 2, null]
		coll.insert(list(1, 2), 3, 0) => ArgumentError
		coll.remove(list(1, 2, 3), 1) => [1, 3]
		coll.remove(list(), 0) => ArgumentError
		coll.max(list(true, "a", 1, 5.4)) => 5.4
		coll.min(list(null, true, "a", 1)) => 'a'`)
}

func TestAPOCLists(t *testing.T) {
	checkCalls(t, `
		apoc.coll.flatten(list(1, list(2, list(3))), true) => [1, 2, 3]
		apoc.coll.flatten(null) => []
		apoc.coll.indexOf(null, 1) => -1
		apoc.coll.set(list(1, 2), 1, 9) => [1, 9]
		apoc.coll.set(list(1, 2), 2, 9) => [1, 2]
		apoc.coll.set(list(1, 2), 0, null) => [1, 2]
		apoc.coll.insert(list(1, 2), 2, 9) => [1, 2, 9]
		apoc.coll.insertAll(list(1, 2), 1, list(8, 9)) => [1, 8, 9, 2]
		apoc.coll.remove(list(1, 2, 3), 1) => [1, 3]
		apoc.coll.remove(list(1, 2, 3), 1, maxInt) => [1]
		apoc.coll.fill("a", 2) => ['a', 'a']
		apoc.coll.dropDuplicateNeighbors(list(1, 1, 2, 1)) => [1, 2, 1]
		sort(apoc.coll.shuffle(list(3, 1, 2))) => [1, 2, 3]
		size(toSet(apoc.coll.randomItems(list(3, 1, 2), 2))) => 2
		apoc.coll.randomItems(list(7), 3, true) => [7, 7, 7]
		apoc.coll.zip(list(1, 2), list("a")) => [[1, 'a'], [2, null]]
		apoc.coll.pairs(list(1, 2, 3)) => [[1, 2], [2, 3], [3, null]]
		apoc.coll.pairsMin(list(1, 2, 3)) => [[1, 2], [2, 3]]
		apoc.coll.pairWithOffset(list(1, 2, 3), -2) => [[1, null], [2, null], [3, 1]]
		apoc.coll.partition(list(1, 2, 3), 2) => [[1, 2], [3]]
		apoc.coll.split(list(0, 1, 2, 0, 0, 3), 0) => [[1, 2], [3]]
		apoc.coll.combinations(list(1, 2, 3, 4), 2) => [[1, 2], [1, 3], [2, 3], [1, 4], [2, 4], [3, 4]]
		apoc.coll.combinations(list(1, 2), 1, 2) => [[1], [2], [1, 2]]
		apoc.coll.combinations(list(1, 2), 1, 3) => []`)
}

func TestAPOCSets(t *testing.T) {
	checkCalls(t, `
		apoc.coll.union(list(1, 2, 1), list(2, 3)) => [1, 2, 3]
		apoc.coll.union(null, list(2)) => [2]
		apoc.coll.unionAll(list(1, 2), list(2)) => [1, 2, 2]
		apoc.coll.disjunction(list(1, 2, 1), list(2, 3)) => [1, 3]
		apoc.coll.removeAll(list(1, 2, 1), list(2)) => [1, 1]
		apoc.coll.subtract(list(1, 2, 1), null) => [1, 2]
		apoc.coll.subtract(null, list(1)) => null
		apoc.coll.intersection(list(ann, van, ann), list(ann)) => [(:Person {age: 41})]
		apoc.coll.intersection(list(1), null) => []
		apoc.coll.contains(list(1, null), null) => false
		apoc.coll.containsAll(list(1, 2, 3), list(3, 1.0)) => true
		apoc.coll.isEqualCollection(list(1, 1, 2), list(1, 2, 1)) => true
		apoc.coll.isEqualCollection(list(1, 1, 2), list(1, 2, 2)) => false
		apoc.coll.occurrences(list(1, 2, 1), 1) => 2
		apoc.coll.containsDuplicates(list(1, 2, 1)) => true
		apoc.coll.different(list(1, 2, 1)) => false
		apoc.coll.duplicates(list(1, 2, 1, 1)) => [1]
		apoc.coll.duplicatesWithCount(list(1, 2, 1)) => [{count: 2, item: 1}]
		apoc.coll.frequencies(list("a")) => [{count: 1, item: 'a'}]
		apoc.coll.frequenciesAsMap(list("a", "b", "a")) => {a: 2, b: 1}`)
}

func TestAPOCSortsAndSums(t *testing.T) {
	checkCalls(t, `
		apoc.coll.max(list(1, null, 2.5)) => 2.5
		apoc.coll.sort(null) => []
		apoc.coll.sortText(list("b", "É", "a", "f", "B")) => ['a', 'b', 'B', 'É', 'f']
		apoc.coll.sortMaps(list(dict("k", 1), dict(), dict("k", 2)), "k") => [{k: 2}, {k: 1}, {}]
		apoc.coll.sortMaps(list(ann, van), "^age") => [(:Car:Old), (:Person {age: 41})]
		apoc.coll.sortMulti(list(dict("a", 1, "b", 1), dict("a", 0), dict("a", 1, "b", 2)), list("^a", "b"), 1, 1) => [{a: 1, b: 2}]
		apoc.coll.sum(list(1, 2)) => 3.0
		apoc.coll.sum(list()) => null
		apoc.coll.sum(list("1")) => TypeError
		apoc.coll.avg(list(1, 2)) => 1.5
		apoc.coll.sumLongs(list(1, 2.9)) => 3
		apoc.coll.sumLongs(list(maxInt, 1)) => ArithmeticError
		apoc.coll.runningTotal(list(1, 1.5, 0.5)) => [1, 2.5, 3]
		apoc.coll.stdev(list(1, 3, 5)) => 2
		apoc.coll.stdev(list(1, 2), false) => 0.5`)
}

func TestAPOCAggregates(t *testing.T) {
	checkCalls(t, `
		apoc.agg.first(list(4, 5, 6)) => 4
		apoc.agg.last(list(4, 5, 6)) => 6
		apoc.agg.nth(list(4, 5, 6), 1) => 5
		apoc.agg.slice(list(4, 5, 6, 7), 1, 2) => [5, 6]
		apoc.agg.minItems(list("a", "b", "c"), 7, 2) => {items: ['a', 'b'], value: 7}
		apoc.agg.maxItems(list(), 1) => {items: [], value: null}
		apoc.agg.median(list(9, 1, 2, 4)) => 3.0
		apoc.agg.product(list(2, 3)) => 6
		apoc.agg.graph(list(path(bob, rents), dict("k", list(rents, bob)))) => {nodes: [(), (:Car:Old)], relationships: [[:RENTS]]}`)
}

func TestAPOCMaps(t *testing.T) {
	checkCalls(t, `
		apoc._map.fromPairs(list(list("a", 1), list("b"))) => {a: 1, b: null}
		apoc._map.fromLists(list("a"), list(1, 2)) => ArgumentError
		apoc._map.fromValues(list("a", 1, "b", 2)) => {a: 1, b: 2}
		apoc._map.setKey(ann, "k", null) => {age: 41, k: null}
		apoc._map.setLists(dict("a", 1), list("a", "b"), list(2, 3)) => {a: 2, b: 3}
		apoc._map.merge(null, dict("a", 1)) => {a: 1}
		apoc._map.mergeList(list(dict("a", 1, "b", 1), dict("a", 2))) => {a: 2, b: 1}
		apoc._map.get(dict(), "a") => ArgumentError
		apoc._map.get(dict(), "a", null, false) => null
		apoc._map.mget(dict("a", 1), list("a", "b"), list(0, 7)) => [1, 7]
		apoc._map.submap(dict("a", 1, "b", 2), list("b")) => {b: 2}
		apoc._map.values(dict("a", 1), list("b", "a")) => [1]
		apoc._map.values(dict("a", 1), list("b", "a"), true) => [null, 1]
		apoc._map.sortedProperties(dict("a", 1, "B", 2)) => [['a', 1], ['B', 2]]
		apoc._map.removeKey(dict("a", 1, "b", dict("a", 2)), "a") => {b: {a: 2}}
		apoc._map.removeKeys(dict("b", dict("a", 2), "c", list(1, dict("a", 3))), list("a"), dict("recursive", true)) => {c: [1]}
		apoc._map.clean(dict("a", 1, "b", "", "c", null, "d", 2), list("a"), list("")) => {d: 2}
		apoc._map.flatten(dict("a", dict("b", dict("c", 1))), "_") => {a_b_c: 1}
		apoc._map.groupBy(list(dict("k", "x", "n", 1), dict("k", "x", "n", 2), van), "k") => {x: {k: 'x', n: 2}}
		apoc._map.groupByMulti(list(dict("k", "x"), dict("k", "x")), "k") => {x: [{k: 'x'}, {k: 'x'}]}`)
}

func TestAPOCText(t *testing.T) {
	checkCalls(t, `
		apoc.text.join(list("a", null, 1), "-") => 'a-null-1'
		apoc.text.repeat("ab", 2) => 'abab'
		apoc.text.lpad("7", 3, "01") => '007'
		apoc.text.rpad("long", 2) => 'long'
		apoc.text.indexOf("żółw żółw", "ół", 2) => 6
		apoc.text.indexOf("abcd", "cd", 0, 3) => -1
		apoc.text.indexesOf("aaab", "aa") => [0, 1]
		apoc.text.charAt("żó", 1) => 243
		apoc.text.code(243) => 'ó'
		apoc.text.slug(" a, b c ") => 'a-b-c'
		apoc.text.clean("Müller-Crème 2!") => 'muellercreme2'
		apoc.text.capitalizeAll("old mill lane") => 'Old Mill Lane'
		apoc.text.swapCase("aB") => 'Ab'
		apoc.text.camelCase("OLD_MILL lane") => 'oldMillLane'
		apoc.text.snakeCase("oldMill Lane") => 'old-mill-lane'
		apoc.text.toUpperCase("oldMill-lane") => 'OLD_MILL_LANE'
		apoc.text.urlencode("a b&*~") => 'a+b%26*%7E'
		apoc.text.urldecode("%zz") => ArgumentError
		apoc.text.base64Decode(apoc.text.base64Encode("żółw")) => 'żółw'
		apoc.text.levenshteinDistance("kitten", "sitting") => 3
		apoc.text.levenshteinSimilarity("abcd", "abce") => 0.75
		apoc.text.fuzzyMatch("ab", "ac") => false
		apoc.text.fuzzyMatch("abc", "abd") => true
		apoc.text.replace("a1b22", "(\\d+)", "<$1x\\$>") => 'a<1x$>b<22x$>'
		apoc.text.replace("a1", "\\d", "$2") => ArgumentError
		size(apoc.text.replace(padLeft("", 5000, "a"), "a", "bc")) => 10000
		apoc.text.split(",a, b,,", ", *") => ['', 'a', 'b']
		apoc.text.split("a,b,c", ",", 2) => ['a', 'b,c']
		apoc.text.split("abc", "") => ['a', 'b', 'c']
		apoc.text.regexGroups("a1 b", "([a-z])(\\d)?") => [['a1', 'a', '1'], ['b', 'b', null]]
		apoc.text.format("%s %03d %.2f %,d%% %1$-3S|", list("a", 7, 2.675, -1234567)) => 'a 007 2.68 -1,234,567% A  |'
		apoc.text.format("%d", list("a")) => ArgumentError
		apoc.text.format("%s", list()) => ArgumentError`)
}
