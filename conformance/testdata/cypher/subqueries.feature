Feature: CALL and FOREACH

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town:Port {name: 'A'}), (b:Town {name: 'B'}), (c:Town {name: 'C'}), (d:Port {name: 'D'}), ({name: 'E'}),
             (a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 2}]->(c), (c)-[:ROAD {km: 1}]->(d),
             (a)-[:ROAD {km: 5}]->(c), (b)-[:ROAD {km: 4}]->(d), (d)-[:RAIL {km: 9}]->(a)
      """

  Scenario: A subquery runs once for each row
    When executing query:
      """
      MATCH (n:Town)
      CALL { WITH n MATCH (n)-[r]->(m) RETURN m.name AS nearest ORDER BY r.km LIMIT 1 }
      RETURN n.name AS n, nearest
      """
    Then the result should be, in any order:
      | n   | nearest |
      | 'A' | 'B'     |
      | 'B' | 'C'     |
      | 'C' | 'D'     |

  Scenario: Imported variables outlive WITH
    When executing query:
      """
      MATCH (n:Port) CALL (n) { MATCH (n)-->() WITH count(*) AS out RETURN n.name + toString(out) AS text } RETURN text
      """
    Then the result should be, in any order:
      | text |
      | 'A2' |
      | 'D1' |

  Scenario: A subquery sees only what it imports
    When executing query:
      """
      MATCH (n) CALL { RETURN n.name AS name } RETURN name
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable

  Scenario: A subquery cannot return a name that is taken
    When executing query:
      """
      MATCH (n) CALL { MATCH (n) RETURN n } RETURN n
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound

  Scenario: A union in a subquery
    When executing query:
      """
      MATCH (n {name: 'D'})
      CALL { WITH n MATCH (n)-->(m) RETURN m UNION WITH n MATCH (n)<--(m) RETURN m }
      RETURN m.name AS m ORDER BY m
      """
    Then the result should be, in order:
      | m   |
      | 'A' |
      | 'B' |
      | 'C' |

  Scenario: OPTIONAL CALL keeps the rows that find nothing
    When executing query:
      """
      MATCH (n:Port) OPTIONAL CALL (n) { MATCH (n)-[:RAIL]->() RETURN n AS linked } RETURN n.name AS n, linked.name AS linked
      """
    Then the result should be, in any order:
      | n   | linked |
      | 'A' | null   |
      | 'D' | 'D'    |

  Scenario: Each run of a subquery sees the changes of those before it
    When executing query:
      """
      UNWIND [1, 2, 3] AS i CALL { MATCH (n:Port) WITH count(n) AS seen CREATE (:Port) RETURN seen } RETURN i, seen
      """
    Then the result should be, in any order:
      | i | seen |
      | 1 | 2    |
      | 2 | 3    |
      | 3 | 4    |

  Scenario: A subquery without RETURN keeps the rows as they are
    When executing query:
      """
      MATCH (n:Port) CALL (n) { MATCH (n)-[r]->() DELETE r } RETURN count(n) AS ports, COUNT { ()-->() } AS left
      """
    Then the result should be, in any order:
      | ports | left |
      | 2     | 3    |

  Scenario: The names in use
    When executing query:
      """
      CALL db.labels() YIELD label WITH collect(label) AS labels
      CALL db.relationshipTypes() YIELD relationshipType WITH labels, collect(relationshipType) AS types
      CALL db.propertyKeys() YIELD propertyKey RETURN labels, types, collect(propertyKey) AS keys
      """
    Then the result should be, in any order:
      | labels           | types            | keys           |
      | ['Port', 'Town'] | ['RAIL', 'ROAD'] | ['km', 'name'] |

  Scenario: FOREACH
    When executing query:
      """
      MATCH p = ({name: 'A'})-[:ROAD*3]->()
      FOREACH (n IN nodes(p) | SET n.visits = 0 FOREACH (i IN [1, 2] | SET n.visits = n.visits + i))
      WITH p MATCH (n) RETURN sum(n.visits) AS visits
      """
    Then the result should be, in any order:
      | visits |
      | 12     |

  Scenario: FOREACH only changes the graph
    When executing query:
      """
      FOREACH (i IN [1] | MATCH (n) SET n.i = i)
      """
    Then a SyntaxError should be raised at compile time: InvalidClauseComposition

  Scenario: A clause finishes for all rows before the next starts
    When executing query:
      """
      MATCH (n:Town), (a {name: 'A'}) SET a.seen = coalesce(a.seen, 0) + 1 RETURN DISTINCT a.seen AS seen
      """
    Then the result should be, in any order:
      | seen |
      | 3    |

  Scenario: Deleting a list of relationships
    When executing query:
      """
      MATCH ({name: 'A'})-[r:ROAD*3]->() DELETE r WITH count(*) AS paths MATCH ()-->() RETURN count(*) AS left
      """
    Then the result should be, in any order:
      | left |
      | 3    |
