Feature: GO, GET SUBGRAPH, FETCH and LOOKUP

  Background:
    Given a graph with space named "railway"

  Scenario: A vertex is left once in a step, however many edges reached it
    When executing query:
      """
      GO 1 TO 2 STEPS FROM "ash" OVER rail YIELD id($^) AS near, id($$) AS far
      """
    Then the result should be, in any order:
      | near    | far     |
      | "ash"   | "birch" |
      | "ash"   | "birch" |
      | "birch" | "cedar" |
      | "birch" | "dale"  |

  Scenario: _src and _dst follow the walk, src and dst the arrow
    When executing query:
      """
      GO FROM "cedar" OVER rail BIDIRECT YIELD rail._src, rail._dst, src(edge), rail._type > 0 AS along
      """
    Then the result should be, in any order:
      | rail._src | rail._dst | src(EDGE) | along |
      | "cedar"   | "birch"   | "birch"   | false |
      | "cedar"   | "dale"    | "cedar"   | true  |

  Scenario: EMPTY is not NULL
    When executing query:
      """
      GO FROM "dale" OVER rail YIELD $$.depot.capacity AS c, $$.depot.capacity IS EMPTY AS e, $$.depot.capacity IS NULL AS n,
      $$.depot.capacity + 1 AS more, $$.depot.capacity != 1 AS other, $$.depot.capacity NOT IN [1] AS outside
      """
    Then the result should be, in any order:
      | c     | e     | n     | more  | other | outside |
      | EMPTY | true  | false | EMPTY | true  | true    |
      | NULL  | false | true  | NULL  | NULL  | NULL    |
    When executing query:
      """
      GO FROM "elm" OVER * WHERE $$.station.name == $$.depot.name YIELD $$ AS v
      """
    Then the result should be, in any order:
      | v        |
      | ("isle") |
    When executing query:
      """
      GO FROM "ash" OVER * WHERE NOT (rail.km > 10) YIELD rail.km AS km
      """
    Then the result should be, in any order:
      | km |
      | 10 |

  Scenario: LIMIT and SAMPLE cut each step
    When executing query:
      """
      GO 1 TO 2 STEPS FROM "ash" OVER rail YIELD id($^) AS near LIMIT [1, 5]
      """
    Then the result should be, in any order:
      | near    |
      | "ash"   |
      | "birch" |
      | "birch" |
    When executing query:
      """
      GO 2 STEPS FROM "ash" OVER rail YIELD id($^) AS near SAMPLE [2, 1]
      """
    Then the result should be, in any order:
      | near    |
      | "birch" |
    When executing query:
      """
      GO 2 STEPS FROM "ash" OVER rail YIELD id($^) AS near LIMIT [0, 1]
      """
    Then the result should be, in any order:
      | near |

  Scenario: The last level of a subgraph lists only edges to vertices that are found
    When executing query:
      """
      GET SUBGRAPH FROM "birch" OUT rail YIELD VERTICES AS v, EDGES AS e
      """
    Then the result should be, in any order:
      | v                                                    | e                                                               |
      | [("birch" :station{})]                               | [[:rail "birch"->"cedar" @0 {}], [:rail "birch"->"dale" @0 {}]] |
      | [("cedar" :station{}), ("dale" :depot{} :station{})] | [[:rail "cedar"->"dale" @0 {}]]                                 |

  Scenario: A start is exempt from a condition on vertices
    When executing query:
      """
      GET SUBGRAPH 2 STEPS FROM "cedar", "nowhere" IN rail OUT rail WHERE $$.station.platforms == 3 AND rail.km < 10 YIELD VERTICES AS v, EDGES AS e
      """
    Then the result should be, in any order:
      | v                                   | e                                    |
      | [("cedar" :station{}), ("nowhere")] | [[:rail "cedar"->"dale" @0 {km: 6}]] |
      | [("dale" :depot{} :station{})]      | []                                   |

  Scenario: FETCH shows only the tags that it names
    When executing query:
      """
      FETCH PROP ON depot "dale", "ash", "nowhere" YIELD vertex AS v, properties(vertex).name AS name, tags(vertex) AS tags
      """
    Then the result should be, in any order:
      | v                                                 | name         | tags      |
      | ("dale" :depot{capacity: 12, name: "Dale Works"}) | "Dale Works" | ["depot"] |
      | ("ash")                                           | NULL         | []        |
    When executing query:
      """
      FETCH PROP ON * "dale", "yard", "isle" YIELD station.name, depot.name
      """
    Then the result should be, in any order:
      | station.name | depot.name   |
      | "Dale"       | "Dale Works" |
      | EMPTY        | "Yard"       |

  Scenario: FETCH finds an edge by its rank
    When executing query:
      """
      FETCH PROP ON rail "ash"->"birch"@1, "ash"->"birch"@2, "birch"->"dale" YIELD edge AS e
      """
    Then the result should be, in any order:
      | e                                   |
      | [:rail "ash"->"birch" @1 {km: 14}]  |
      | [:rail "birch"->"dale" @0 {km: 20}] |

  Scenario: LOOKUP needs no index
    When executing query:
      """
      LOOKUP ON depot WHERE depot.name STARTS WITH "Dale W" YIELD id(vertex) AS v
      """
    Then the result should be, in any order:
      | v      |
      | "dale" |
    When executing query:
      """
      LOOKUP ON rail WHERE rail.km IN [14, 30] YIELD src(edge) AS s, rail._dst AS d, rank(edge) AS r, properties(edge) AS p
      """
    Then the result should be, in any order:
      | s      | d       | r | p        |
      | "ash"  | "birch" | 1 | {km: 14} |
      | "dale" | "ash"   | 0 | {km: 30} |
