Feature: Pipes, variables and expressions

  Background:
    Given a graph with space named "railway"

  Scenario: Items that do not aggregate are the keys
    When executing query:
      """
      LOOKUP ON rail YIELD src(edge) AS s, rail.km AS km | YIELD $-.s AS s, sum($-.km) + 1 AS km, collect_set($-.s) AS once WHERE $-.km > 5
      """
    Then the result should be, in any order:
      | s       | km | once      |
      | "ash"   | 25 | {"ash"}   |
      | "birch" | 21 | {"birch"} |
      | "cedar" | 7  | {"cedar"} |
      | "dale"  | 31 | {"dale"}  |
    When executing query:
      """
      LOOKUP ON rail YIELD rail.km AS km | GROUP BY $-.km % 2 YIELD ($-.km % 2) == 1 AS odd, bit_or($-.km) AS bits, count(*)
      """
    Then the result should be, in any order:
      | odd   | bits | count(*) |
      | true  | 5    | 2        |
      | false | 30   | 5        |

  Scenario: INTERSECT and MINUS keep the repeats of their left side
    When executing query:
      """
      GO FROM "ash" OVER * YIELD id($$) AS v INTERSECT GO FROM "cedar" OVER rail REVERSELY YIELD id($$) AS v
      """
    Then the result should be, in any order:
      | v       |
      | "birch" |
      | "birch" |
    When executing query:
      """
      GO FROM "ash" OVER * YIELD id($$) AS v MINUS YIELD "elm" AS v MINUS YIELD "oak" AS v
      """
    Then the result should be, in any order:
      | v       |
      | "birch" |
      | "birch" |
    When executing query:
      """
      (YIELD 1 AS n UNION ALL YIELD 1 AS n UNION YIELD 2 AS n UNION ALL YIELD 2 AS n) | YIELD count(*) AS n
      """
    Then the result should be, in any order:
      | n |
      | 3 |

  Scenario: A variable can be read twice, and after an aggregate
    When executing query:
      """
      $v = GO FROM "birch" OVER rail YIELD id($$) AS stop, rail.km AS km;
      YIELD max($v.km) AS km | YIELD (string)$-.km AS stop | YIELD $-.stop AS stop UNION YIELD $v.stop AS stop
      """
    Then the result should be, in any order:
      | stop    |
      | "20"    |
      | "cedar" |
      | "dale"  |
    When executing query:
      """
      $v = YIELD 1 AS a, "x" AS b; YIELD $v.*
      """
    Then the result should be, in any order:
      | $v.a | $v.b |
      | 1    | "x"  |

  Scenario: Values of different types have one order
    When executing query:
      """
      UNWIND [NULL, [1], "a", 2.5, 2, true] AS x RETURN x ORDER BY x
      """
    Then the result should be, in order:
      | x    |
      | true |
      | 2    |
      | 2.5  |
      | "a"  |
      | [1]  |
      | NULL |
    When executing query:
      """
      GO FROM "ash" OVER * YIELD rail.km AS km | ORDER BY $-.km DESC
      """
    Then the result should be, in order:
      | km    |
      | 14    |
      | 10    |
      | EMPTY |

  Scenario: The other columns break ties
    When executing query:
      """
      LOOKUP ON station YIELD station.platforms AS n, id(vertex) AS v | ORDER BY $-.n | LIMIT 1, 1
      """
    Then the result should be, in any order:
      | n | v       |
      | 2 | "birch" |

  Scenario: A bad operand gives a NULL that says why
    When executing query:
      """
      YIELD 0 AS zero, "a" AS text | YIELD 1 / $-.zero IS NULL AS ratio, $-.text * 2 AS product, $-.text + 2 AS joined, 7 / 2 AS half
      """
    Then the result should be, in any order:
      | ratio | product  | joined | half |
      | true  | BAD_TYPE | "a2"   | 3    |
    When executing query:
      """
      YIELD 9223372036854775807 AS n | YIELD $-.n + 1 AS n
      """
    Then a ExecutionError should be raised at runtime:

  Scenario: Functions
    When executing query:
      """
      RETURN hash("hello") AS a, hash("World") AS b, hash(7) AS c, pow(3, 39) AS d, pow(4, 0.5) AS e, bit_and(6, 3) AS f, rand32(5, 6) AS g
      """
    Then the result should be, in any order:
      | a                   | b                   | c | d                   | e   | f | g |
      | 2762169579135187400 | -295471233978816215 | 7 | 4052555153018976267 | 2.0 | 2 | 5 |
    When executing query:
      """
      RETURN concat("a", 1, true) AS a, concat("a", NULL) AS b, concat_ws("-", "a", NULL, 2) AS c, lpad("7", 3, "0") AS d,
      strcasecmp("Ab", "aB") AS e, extract("a1b22", "[0-9]+") AS f, json_extract('{"a": [1, 2.5]}') AS g, length("ab") AS h
      """
    Then the result should be, in any order:
      | a        | b    | c     | d     | e | f           | g             | h |
      | "a1true" | NULL | "a-2" | "007" | 0 | ["1", "22"] | {a: [1, 2.5]} | 2 |
    When executing query:
      """
      RETURN timestamp("2001-09-09T01:46:40") AS a, datetime("2024-02-29 23:30:00-01:00") AS b, date("2024-2-3").day AS c,
      now() > 1000000000 AS d, time("7:05:00") AS e
      """
    Then the result should be, in any order:
      | a          | b                            | c | d    | e                 |
      | 1000000000 | "2024-03-01T00:30:00.000000" | 3 | true | "07:05:00.000000" |
    When executing query:
      """
      WITH {a: 1, b: NULL} AS m, range(1, 5) AS l RETURN exists(m.a) AS a, exists(m.b) AS b, l[1..3] AS c, 2 IN {2, 2} AS d, keys(m) AS e
      """
    Then the result should be, in any order:
      | a    | b     | c      | d    | e          |
      | true | false | [2, 3] | true | ["a", "b"] |

  Scenario: Conditionals, LIST literals and fields that do not exist
    When executing query:
      """
      YIELD 1 > 2 ? "a" : 2 > 1 ? "b" : "c" AS a, true ? 1 : 2, LIST[1, 2] AS b, date("2024-02-03").size AS c, std(NULL) AS d
      """
    Then the result should be, in any order:
      | a   | (true ? 1 : 2) | b      | c            | d    |
      | "b" | 1              | [1, 2] | UNKNOWN_PROP | NULL |

  Scenario Outline: <expression> is a type error
    When executing query:
      """
      YIELD <expression>
      """
    Then a SemanticError should be raised at runtime:

    Examples:
      | expression          |
      | toBoolean(0)        |
      | toInteger(false)    |
      | 12 ENDS WITH "2"    |
      | "text".size         |

  Scenario: A join pairs the rows with equal keys, and no unknown ones
    When executing query:
      """
      $a = UNWIND [1, 1, 2, NULL] AS k; $b = UNWIND [[1.0, "x"], [1, "y"], [3, "z"], [NULL, "n"]] AS r RETURN r[0] AS k, r[1] AS v;
      YIELD $a.k AS k, $b.v AS v FROM $a INNER JOIN $b ON $b.k == $a.k
      """
    Then the result should be, in any order:
      | k | v   |
      | 1 | "x" |
      | 1 | "x" |
      | 1 | "y" |
      | 1 | "y" |

  Scenario: exists(), IN, durations, zones and escapes
    When executing query:
      """
      UNWIND [NULL, [1], {k: 1}, {j: 1}] AS x RETURN exists(x.k) AS e
      """
    Then the result should be, in any order:
      | e        |
      | NULL     |
      | BAD_TYPE |
      | true     |
      | false    |
    When executing query:
      """
      UNWIND [["k"], {k: 1}, {j: "k"}] AS x RETURN "k" IN x AS has
      """
    Then the result should be, in any order:
      | has   |
      | true  |
      | true  |
      | false |
    When executing query:
      """
      UNWIND [duration({days: 1}), NULL] AS d RETURN d <= d AS le
      """
    Then the result should be, in any order:
      | le       |
      | BAD_TYPE |
      | NULL     |
    When executing query:
      """
      YIELD time("12:00:00[Australia/Sydney]") == time("02:00:00") AS same, "\x00e9\U00e9\xy" AS text
      """
    Then the result should be, in any order:
      | same | text   |
      | true | "ééxy" |
