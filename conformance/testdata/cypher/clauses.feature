Feature: The newer clauses, and hints

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Mill:Old {name: 'a', size: 1}), (b:Mill {name: 'b', size: 2}), (c:Farm {name: 'c', size: 3}), (d {name: 'd'}),
             (a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 2}]->(c), (c)-[:RAIL {km: 4}]->(d)
      """

  Scenario: ORDER BY, SKIP and LIMIT stand alone
    When executing query:
      """
      MATCH (n) WHERE n.size > 0
      ORDER BY n.size DESC SKIP 1
      MATCH (n)-->(m)
      ORDER BY m.name LIMIT 1
      RETURN ALL n.name, m.name
      """
    Then the result should be, in any order:
      | n.name | m.name |
      | 'a'    | 'b'    |

  Scenario: FILTER drops the rows that an OPTIONAL MATCH keeps
    When executing query:
      """
      MATCH (n:Mill) OPTIONAL MATCH (n)-->(m:Farm)
      FILTER m IS NOT NULL
      LET sum = n.size + m.size, twice = 2 * sum
      RETURN n.name, twice
      """
    Then the result should be, in any order:
      | n.name | twice |
      | 'b'    | 10    |

  Scenario: LET cannot redefine
    When executing query:
      """
      MATCH (n) LET n = 1 RETURN n
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound

  Scenario: INSERT creates
    When executing query:
      """
      INSERT (n:Barn&Red {size: 9}) RETURN n
      """
    Then the result should be, in any order:
      | n                     |
      | (:Barn:Red {size: 9}) |

  Scenario: A subquery cannot hide an outer variable
    When executing query:
      """
      WITH 'a' AS name RETURN EXISTS { WITH 'b' AS name MATCH ({name: name}) }
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound

  Scenario: Neo4j's hints leave the answer alone
    When executing query:
      """
      CYPHER 5 runtime=slotted
      MATCH (n:Mill)-->(m:Farm) USING INDEX SEEK n:Mill(size) USING SCAN m:Farm USING JOIN ON m
      WHERE n.size = 2
      RETURN m.name
      """
    Then the result should be, in any order:
      | m.name |
      | 'c'    |

  Scenario: Memgraph's hints leave the answer alone
    When executing query:
      """
      USING INDEX :Mill(size), :Farm MATCH (n:Mill {size: 2}) RETURN n.name
      """
    Then the result should be, in any order:
      | n.name |
      | 'b'    |

  Scenario: A hint names a variable of the query
    When executing query:
      """
      MATCH (n:Mill) USING SCAN m:Mill RETURN n
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable

  Scenario: WALK adds nothing to the match mode
    When executing query:
      """
      RETURN COUNT { WALK ({name: 'a'})--{2}() } AS trails,
             COUNT { MATCH REPEATABLE ELEMENT BINDINGS WALK ({name: 'a'})--{2}() } AS walks
      """
    Then the result should be, in any order:
      | trails | walks |
      | 1      | 2     |

  Scenario: TRAIL contradicts REPEATABLE ELEMENTS
    When executing query:
      """
      MATCH REPEATABLE ELEMENTS p = TRAIL ()--{2}() RETURN p
      """
    Then a SyntaxError should be raised at compile time: InvalidPathMode

  Scenario: allReduce tests every running total
    When executing query:
      """
      MATCH ({name: 'a'})-[r]->{0,3}(n)
      RETURN n.name, allReduce(km = 0, step IN r | km + step.km, km <> 3) AS held
      """
    Then the result should be, in any order:
      | n.name | held  |
      | 'a'    | true  |
      | 'b'    | true  |
      | 'c'    | false |
      | 'd'    | false |

  Scenario: Beside Memgraph's syntax, size takes a path
    When executing query:
      """
      MATCH q = ({name: 'a'})-[* (e, n, p | size(p) < 3)]->() RETURN size(q) AS hops
      """
    Then the result should be, in any order:
      | hops |
      | 1    |
      | 2    |

  Scenario: A procedure of MAGE may yield everything inside a query
    When executing query:
      """
      MATCH (n:Farm) CALL path.expand(n, ['<ROAD'], [], 1, 5) YIELD * RETURN size(result) AS hops
      """
    Then the result should be, in any order:
      | hops |
      | 1    |
      | 2    |

  Scenario: exists asks whether there is a shortest path
    When executing query:
      """
      MATCH (a {name: 'b'}), (b) WHERE exists(shortestPath((a)-[*]->(b))) RETURN b.name
      """
    Then the result should be, in any order:
      | b.name |
      | 'c'    |
      | 'd'    |
