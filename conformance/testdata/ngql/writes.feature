Feature: INSERT, UPDATE and DELETE

  Background:
    Given an empty graph
    And load "railway" csv data to a new space

  Scenario: INSERT replaces a tag's values, and leaves the other tags theirs
    Given having executed:
      """
      INSERT VERTEX station(name) VALUES "dale":("Dale Halt"); INSERT VERTEX IF NOT EXISTS depot VALUES "dale":("Lost", 0), "ash":(NULL, 2)
      """
    When executing query:
      """
      FETCH PROP ON * "dale", "ash" YIELD vertex AS v
      """
    Then the result should be, in any order:
      | v                                                                                           |
      | ("dale" :depot{capacity: 12, name: "Dale Works"} :station{name: "Dale Halt", platforms: 1}) |
      | ("ash" :depot{capacity: 2, name: NULL} :station{name: "Ash", platforms: 4})                 |

  Scenario: INSERT replaces the edge with the same key
    Given having executed:
      """
      INSERT EDGE rail(km) VALUES "ash"->"birch"@1:(15), "ash"->"birch"@-2:(1), "ash"->"birch"@-2:(2);
      INSERT EDGE IF NOT EXISTS rail VALUES "ash"->"birch":(99)
      """
    When executing query:
      """
      GO FROM "ash" OVER rail YIELD rank(edge) AS r, rail.km AS km
      """
    Then the result should be, in any order:
      | r  | km |
      | 0  | 10 |
      | 1  | 15 |
      | -2 | 2  |

  Scenario: A failed INSERT changes nothing
    When executing query:
      """
      INSERT VERTEX station(name, platforms) VALUES "fir":("Fir", 1), "gum":("Gum", "two")
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      INSERT VERTEX station(platforms) VALUES "fir":(1)
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      INSERT VERTEX station(name) VALUES "fir":("Fir"), "a name that is too long":("Long")
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      FETCH PROP ON * "fir" YIELD vertex AS v
      """
    Then the result should be, in any order:
      | v |

  Scenario: Each assignment sees those before it
    When executing query:
      """
      UPDATE VERTEX ON station "dale" SET platforms = platforms + 1, name = name + " " + platforms WHEN station.name == "Dale" YIELD name, platforms
      """
    Then the result should be, in any order:
      | name     | platforms |
      | "Dale 4" | 4         |
    When executing query:
      """
      UPDATE VERTEX "dale" SET depot.capacity = 0 WHEN $^.depot.capacity > 100 YIELD $^.depot.name AS name, $^.depot.capacity AS n
      """
    Then the result should be, in any order:
      | name         | n  |
      | "Dale Works" | 12 |
    When executing query:
      """
      FETCH PROP ON * "dale" YIELD station.name, depot.capacity
      """
    Then the result should be, in any order:
      | station.name | depot.capacity |
      | "Dale 4"     | 12             |

  Scenario: UPDATE needs what UPSERT creates
    When executing query:
      """
      UPDATE VERTEX ON station "yard" SET name = "Yard Halt"
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      UPSERT VERTEX ON station "yard" SET name = "Yard Halt", platforms = platforms + 1 WHEN false YIELD name, platforms
      """
    Then the result should be, in any order:
      | name        | platforms |
      | "Yard Halt" | 2         |
    When executing query:
      """
      UPDATE EDGE ON rail "yard"->"fir"@3 SET km = 1
      """
    Then a ExecutionError should be raised at runtime:
    And having executed:
      """
      UPSERT EDGE ON rail "yard"->"fir"@3 SET km = 1; UPSERT EDGE "yard"->"fir"@3 OF rail SET km = rail.km * 7
      """
    When executing query:
      """
      GO FROM "yard" OVER * YIELD $^.depot.name AS name, edge AS e
      """
    Then the result should be, in any order:
      | name   | e                                |
      | "Yard" | [:rail "yard"->"fir" @3 {km: 7}] |

  Scenario: DELETE VERTEX keeps the edges unless told otherwise
    Given having executed:
      """
      DELETE VERTEX "cedar"; DELETE VERTEX "dale" WITH EDGE
      """
    When executing query:
      """
      GO FROM "birch" OVER rail YIELD $$ AS v
      """
    Then the result should be, in any order:
      | v         |
      | ("cedar") |
    When executing query:
      """
      FETCH PROP ON * "cedar", "dale" YIELD vertex AS v
      """
    Then the result should be, in any order:
      | v |

  Scenario: DELETE TAG leaves the other tags
    Given having executed:
      """
      DELETE TAG station FROM "dale"; DELETE TAG * FROM "yard"
      """
    When executing query:
      """
      GO FROM "yard" OVER rail REVERSELY YIELD $^ AS near, $$ AS far
      """
    Then the result should be, in any order:
      | near     | far                                               |
      | ("yard") | ("dale" :depot{capacity: 12, name: "Dale Works"}) |

  Scenario: DELETE takes its keys from a pipe or a variable
    Given having executed:
      """
      GO FROM "ash" OVER rail WHERE rail.km > 10 YIELD src(edge) AS s, dst(edge) AS d, rank(edge) AS r | DELETE EDGE rail $-.s -> $-.d @ $-.r
      """
    When executing query:
      """
      $far = GO FROM "ash" OVER ferry YIELD id($$) AS v; DELETE VERTEX $far.v WITH EDGE; GO FROM "ash" OVER * YIELD edge AS e, size([$^]) AS n
      """
    Then the result should be, in any order:
      | e                                  | n |
      | [:rail "ash"->"birch" @0 {km: 10}] | 1 |

  Scenario: A later sentence sees the writes of an earlier one
    When executing query:
      """
      $v = YIELD "ash" AS id; INSERT VERTEX depot(name) VALUES "ash":("Ash Sheds"); FETCH PROP ON * $v.id YIELD station.name, depot.name
      """
    Then the result should be, in any order:
      | station.name | depot.name  |
      | "Ash"        | "Ash Sheds" |

  Scenario: UPSERT sees the rows before it
    Given having executed:
      """
      CREATE TAG tally(n int DEFAULT 0); CREATE EDGE vote(n int DEFAULT 0)
      """
    When executing query:
      """
      UNWIND ["a", "b", "a"] AS id | UPSERT VERTEX ON tally $-.id SET n = n + 1 YIELD $-.id AS id, n AS n
      """
    Then the result should be, in any order:
      | id  | n |
      | "a" | 1 |
      | "b" | 1 |
      | "a" | 2 |
    When executing query:
      """
      UPSERT EDGE ON vote "a"->"b", "a"->"b"@1, "a"->"b" SET n = n + 1 YIELD n AS n
      """
    Then the result should be, in any order:
      | n |
      | 1 |
      | 1 |
      | 2 |
    Given having executed:
      """
      GO FROM "a" OVER vote YIELD src(edge) AS a, dst(edge) AS b, rank(edge) AS r | UPDATE EDGE ON vote $-.a->$-.b@$-.r SET n = n * 10 + $-.r
      """
    When executing query:
      """
      GO FROM "a" OVER vote YIELD vote.n AS n
      """
    Then the result should be, in any order:
      | n  |
      | 20 |
      | 11 |

  Scenario: UPDATE of several vertices changes none if one is missing
    Given having executed:
      """
      CREATE TAG tally(n int); INSERT VERTEX tally(n) VALUES "a":(1)
      """
    When executing query:
      """
      UPDATE VERTEX ON tally "a", "b" SET n = 2
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      FETCH PROP ON tally "a" YIELD tally.n AS n
      """
    Then the result should be, in any order:
      | n |
      | 1 |

  Scenario: Lists and sets as properties, and defaults that are computed
    Given having executed:
      """
      CREATE TAG bag(l LIST<int>, s SET<string>, ok bool DEFAULT NOT 1 > 2 AND "a" IN ["a"]); INSERT VERTEX bag(l, s) VALUES "a":([2, 2], ["y", "x", "y"])
      """
    When executing query:
      """
      FETCH PROP ON bag "a" YIELD bag.l AS l, bag.s AS s, bag.ok AS ok
      """
    Then the result should be, in any order:
      | l      | s          | ok   |
      | [2, 2] | {"x", "y"} | true |
    When executing query:
      """
      DESCRIBE TAG bag | YIELD $-.Type AS t
      """
    Then the result should be, in any order:
      | t            |
      | "list_int"   |
      | "set_string" |
      | "bool"       |
