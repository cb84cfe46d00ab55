Feature: Quantified relationships and paths

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town:Port {name: 'A'}), (b:Town {name: 'B'}), (c:Town {name: 'C'}), (d:Port {name: 'D'}), ({name: 'E'}),
             (a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 2}]->(c), (c)-[:ROAD {km: 1}]->(d),
             (a)-[:ROAD {km: 5}]->(c), (b)-[:ROAD {km: 4}]->(d), (d)-[:RAIL {km: 9}]->(a)
      """

  Scenario: A quantified relationship binds a list
    When executing query:
      """
      MATCH ({name: 'A'})-[r:ROAD]->{2,3}({name: 'D'}) RETURN [e IN r | e.km] AS km
      """
    Then the result should be, in any order:
      | km        |
      | [1, 2, 1] |
      | [1, 4]    |
      | [5, 1]    |

  Scenario: A star allows no repetitions
    When executing query:
      """
      MATCH ({name: 'C'})-[:ROAD]->*(b) RETURN b.name AS b
      """
    Then the result should be, in any order:
      | b   |
      | 'C' |
      | 'D' |

  Scenario: An inner WHERE tests every repetition
    When executing query:
      """
      MATCH p = ({name: 'A'})-[r WHERE r.km < 3]->+() RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'AB'   |
      | 'ABC'  |
      | 'ABCD' |

  Scenario: Group variables of a path with two steps
    When executing query:
      """
      MATCH ({name: 'A'}) ((x)-[r]->(y)-[s]->(z) WHERE r.km < s.km){1,2} (last)
      RETURN [n IN x | n.name] AS x, [n IN y | n.name] AS y, [n IN z | n.name] AS z, [e IN s | e.km] AS s, last.name AS last
      """
    Then the result should be, in any order:
      | x          | y          | z          | s      | last |
      | ['A']      | ['B']      | ['C']      | [2]    | 'C'  |
      | ['A']      | ['B']      | ['D']      | [4]    | 'D'  |
      | ['A', 'C'] | ['B', 'D'] | ['C', 'A'] | [2, 9] | 'A'  |

  Scenario: Group variables are empty after no repetitions
    When executing query:
      """
      MATCH ({name: 'E'}) ((x)-[r]->(y))* () RETURN x, r, y
      """
    Then the result should be, in any order:
      | x  | r  | y  |
      | [] | [] | [] |

  Scenario: The first node of each repetition is tested
    When executing query:
      """
      MATCH p = ({name: 'C'}) ((:Town)-->())+ RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'CD'  |

  Scenario: An inner WHERE reads a node that is matched later
    When executing query:
      """
      MATCH p = ({name: 'A'}) (()-[:ROAD]->(y) WHERE y.name < goal.name)+ ()-[:ROAD]->(goal {name: 'C'}) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ABC' |

  Scenario: No relationship is used twice across quantified paths
    When executing query:
      """
      MATCH ({name: 'D'})-[:RAIL]-{1}()-[:RAIL]-{1}(b) RETURN b
      """
    Then the result should be, in any order:
      | b |

  Scenario: REPEATABLE ELEMENTS allows it
    When executing query:
      """
      MATCH REPEATABLE ELEMENTS ({name: 'D'})-[:RAIL]-{2}(b) RETURN b.name AS b
      """
    Then the result should be, in any order:
      | b   |
      | 'D' |

  Scenario: ACYCLIC repeats no node
    When executing query:
      """
      MATCH p = ACYCLIC ({name: 'C'})-->+()-->({name: 'B'})-->*() RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'CDAB' |

  Scenario: Quantifiers do not nest
    When executing query:
      """
      MATCH (a) (()-->+())+ (b) RETURN a
      """
    Then a SyntaxError should be raised at compile time: NestedQuantifier

  Scenario: A group variable is no node
    When executing query:
      """
      MATCH (a) ((x)-->())+ (x) RETURN a
      """
    Then a SyntaxError should be raised at compile time: VariableTypeConflict

  Scenario: A quantified path cannot be created
    When executing query:
      """
      CREATE (a)-[:R]->{2}(b)
      """
    Then a SyntaxError should be raised at compile time: CreatingVarLength

  Scenario: An infinite total does not hide the path whose total becomes NaN
    Given an empty graph
    And having executed:
      """
      CREATE (a {id: 0})-[:T {t: 1.0 / 0}]->(m), (a)-[:T {t: -1.0 / 0}]->(m), (m)-[:T {t: 1.0 / 0}]->({id: 2})
      """
    When executing query:
      """
      MATCH ({id: 0})-[r*]->({id: 2}) WITH reduce(sum = 0.0, e IN r | sum + e.t) AS total, size(r) AS hops
      ORDER BY total DESC, hops LIMIT 1 RETURN isNaN(total) AS greatest
      """
    Then the result should be, in any order:
      | greatest |
      | true     |
