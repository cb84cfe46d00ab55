Feature: FIND PATH

  Background:
    Given a graph with space named "railway"

  Scenario: A path without WITH PROP shows only ids, types and ranks
    When executing query:
      """
      FIND SHORTEST PATH FROM "ash" TO "dale" OVER * YIELD path AS p
      """
    Then the result should be, in any order:
      | p                                                        |
      | <("ash")-[:rail@0 {}]->("birch")-[:rail@0 {}]->("dale")> |
      | <("ash")-[:rail@1 {}]->("birch")-[:rail@0 {}]->("dale")> |
      | <("ash")-[:ferry@0 {}]->("elm")-[:ferry@0 {}]->("dale")> |

  Scenario: WITH PROP shows each tag with its own values
    When executing query:
      """
      FIND SINGLE SHORTEST PATH WITH PROP FROM "yard" TO "dale" OVER rail REVERSELY YIELD path AS p
      """
    Then the result should be, in any order:
      | p                                                                                                                                                         |
      | <("yard" :depot{capacity: NULL, name: "Yard"})<-[:rail@0 {km: 1}]-("dale" :depot{capacity: 12, name: "Dale Works"} :station{name: "Dale", platforms: 3})> |

  Scenario: $$ filters vertices during the search, so the shortest path goes round them
    When executing query:
      """
      FIND SHORTEST PATH FROM "ash" TO "dale" OVER * WHERE $$.station.name != "Birch" YIELD path AS p
      """
    Then the result should be, in any order:
      | p                                                        |
      | <("ash")-[:ferry@0 {}]->("elm")-[:ferry@0 {}]->("dale")> |
    When executing query:
      """
      FIND SHORTEST PATH FROM "birch" TO "dale" OVER rail WHERE abs($$.station.platforms - $^.station.platforms) < 3 AND rail.km < 20 YIELD path AS p
      """
    Then the result should be, in any order:
      | p                                                          |
      | <("birch")-[:rail@0 {}]->("cedar")-[:rail@0 {}]->("dale")> |

  Scenario: $^ is the vertex that the step leaves, also against the arrow
    When executing query:
      """
      FIND NOLOOP PATH FROM "dale" TO "birch" OVER rail REVERSELY WHERE $^.station.platforms > $$.station.platforms YIELD path AS p
      """
    Then the result should be, in any order:
      | p                                  |
      | <("dale")<-[:rail@0 {}]-("birch")> |

  Scenario: A piped quantifier filters whole paths
    When executing query:
      """
      FIND NOLOOP PATH FROM "ash" TO "dale" OVER * YIELD path AS p
      | YIELD [n IN nodes($-.p) | id(n)] AS stops WHERE all(n IN nodes($-.p) WHERE id(n) != "birch")
      """
    Then the result should be, in any order:
      | stops                  |
      | ["ash", "elm", "dale"] |
    When executing query:
      """
      FIND ALL PATH WITH PROP FROM "ash" TO "dale" OVER rail UPTO 3 STEPS YIELD path AS p
      | YIELD reduce(km = 0, e IN relationships($-.p) | km + e.km) AS km
      WHERE none(e IN relationships($-.p) WHERE e.km > 15) AND any(n IN nodes($-.p) WHERE n.depot.capacity > 10)
      """
    Then the result should be, in any order:
      | km |
      | 21 |
      | 25 |

  Scenario: Without WITH PROP a later stage sees no properties
    When executing query:
      """
      FIND NOLOOP PATH FROM "ash" TO "birch" OVER rail YIELD path AS p
      | YIELD relationships($-.p)[0].km AS km, relationships($-.p)[0]._rank AS r, all(n IN nodes($-.p) WHERE n.station.platforms > 0) AS known
      """
    Then the result should be, in any order:
      | km   | r | known |
      | NULL | 0 | NULL  |
      | NULL | 1 | NULL  |

  Scenario: A filter after SHORTEST does not steer it
    When executing query:
      """
      FIND SHORTEST PATH FROM "birch" TO "dale" OVER rail YIELD path AS p | YIELD $-.p AS p WHERE length($-.p) > 1
      """
    Then the result should be, in any order:
      | p |

  Scenario: Every source is paired with every destination, whichever tables they come from
    When executing query:
      """
      $ends = YIELD "dale" AS v UNION ALL YIELD "dale" AS v UNION ALL YIELD "yard" AS v;
      GO FROM "ash" OVER rail YIELD dst(edge) AS v
      | FIND SINGLE SHORTEST PATH FROM $-.v TO $ends.v OVER rail YIELD path AS p | YIELD id(endNode($-.p)) AS v, length($-.p) AS hops
      """
    Then the result should be, in any order:
      | v      | hops |
      | "dale" | 1    |
      | "yard" | 2    |

  Scenario: Paths sort by vertex, edge type and rank
    When executing query:
      """
      FIND NOLOOP PATH FROM "ash" TO "birch", "elm", "cedar" OVER * YIELD path AS p | ORDER BY $-.p
      """
    Then the result should be, in order:
      | p                                                         |
      | <("ash")-[:rail@0 {}]->("birch")>                         |
      | <("ash")-[:rail@0 {}]->("birch")-[:rail@0 {}]->("cedar")> |
      | <("ash")-[:rail@1 {}]->("birch")>                         |
      | <("ash")-[:rail@1 {}]->("birch")-[:rail@0 {}]->("cedar")> |
      | <("ash")-[:ferry@0 {}]->("elm")>                          |

  Scenario: Functions of a path
    When executing query:
      """
      FIND ALL PATH FROM "birch" TO "birch" OVER rail WHERE rail._rank == 0 UPTO 3 STEPS YIELD path AS p
      | YIELD hasSameVertexInPath($-.p) AS ring, hasSameEdgeInPath($-.p) AS again, reversePath($-.p) AS back
      """
    Then the result should be, in any order:
      | ring | again | back                                                                             |
      | true | false | <("birch")<-[:rail@0 {}]-("ash")<-[:rail@0 {}]-("dale")<-[:rail@0 {}]-("birch")> |
