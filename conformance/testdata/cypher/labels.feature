Feature: Labels and types that are computed, or tested with IS

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Mill:Old {name: 'a', size: 1}), (b:Mill {name: 'b', size: 2}), (c:Farm {name: 'c', size: 3}), (d {name: 'd'}),
             (a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 2}]->(c), (c)-[:RAIL {km: 4}]->(d)
      """

  Scenario: A list of labels means all of them, unless any is asked for
    When executing query:
      """
      WITH ['Old', 'Mill'] AS both, ['Old', 'Farm'] AS either
      RETURN COLLECT { MATCH (n:$(both)) RETURN n.name } AS every,
             COLLECT { MATCH (n:$any(either)) RETURN n.name ORDER BY n.name } AS some,
             COUNT { (:$all([])) } AS allOfNone, COUNT { (:$any([])) } AS anyOfNone, COUNT { (:Mill&!$(both[0])) } AS mixed
      """
    Then the result should be, in any order:
      | every | some       | allOfNone | anyOfNone | mixed |
      | ['a'] | ['a', 'c'] | 4         | 0         | 1     |

  Scenario: A computed type holds for every step
    When executing query:
      """
      UNWIND ['ROAD', 'RAIL'] AS kind
      MATCH ({name: 'a'})-[:$(kind)]->+(n)
      RETURN kind, n.name
      """
    Then the result should be, in any order:
      | kind   | n.name |
      | 'ROAD' | 'b'    |
      | 'ROAD' | 'c'    |

  Scenario: A parameter as a label, as in Memgraph
    And parameters are:
      | label | 'Mill' |
      | type | 'ROAD' |
    When executing query:
      """
      MATCH (n:$label {size: 2})-[:$type*BFS]->(m) RETURN n.name, m.name
      """
    Then the result should be, in any order:
      | n.name | m.name |
      | 'b'    | 'c'    |

  Scenario: Computed labels and types are written
    When executing query:
      """
      WITH 'New' AS l
      CREATE (n:Barn:$([l, 'Red']))-[r:$(toUpper(l))]->(m:$(l))
      SET m:$(l + 'er') REMOVE n:$(l)
      RETURN n, r, m
      """
    Then the result should be, in any order:
      | n           | r      | m            |
      | (:Barn:Red) | [:NEW] | (:New:Newer) |

  Scenario: MERGE matches a computed label before it creates one
    When executing query:
      """
      UNWIND ['Farm', 'Barn', 'Barn'] AS l
      MERGE (n:$(l))
      RETURN count(DISTINCT n) AS nodes, count(n.name) AS old
      """
    Then the result should be, in any order:
      | nodes | old |
      | 2     | 1   |

  Scenario: A computed label cannot be null
    When executing query:
      """
      UNWIND ['Barn', null] AS l CREATE (:$(l))
      """
    Then a TypeError should be raised at runtime: InvalidArgumentType

  Scenario: A new relationship has one computed type
    When executing query:
      """
      UNWIND [['A', 'B']] AS l CREATE ()-[:$(l)]->()
      """
    Then an ArgumentError should be raised at runtime: InvalidArgumentValue

  Scenario: IS stands for the colon
    When executing query:
      """
      MATCH (n) WHERE n IS Mill|Farm AND n IS NOT LABELED Old
      SET n IS Seen
      RETURN n.name, n IS LABELED Seen&Farm AS farm
      """
    Then the result should be, in any order:
      | n.name | farm  |
      | 'b'    | false |
      | 'c'    | true  |

  Scenario: IS in a pattern predicate
    When executing query:
      """
      MATCH (n) WHERE (n IS Mill)-->(IS Farm) RETURN n.name
      """
    Then the result should be, in any order:
      | n.name |
      | 'b'    |
