Feature: Path selectors and shortest-path functions

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town:Port {name: 'A'}), (b:Town {name: 'B'}), (c:Town {name: 'C'}), (d:Port {name: 'D'}), ({name: 'E'}),
             (a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 2}]->(c), (c)-[:ROAD {km: 1}]->(d),
             (a)-[:ROAD {km: 5}]->(c), (b)-[:ROAD {km: 4}]->(d), (d)-[:RAIL {km: 9}]->(a)
      """

  Scenario: ANY SHORTEST gives one path for each pair of ends
    When executing query:
      """
      MATCH p = ANY SHORTEST ({name: 'A'})-->+(b) RETURN b.name AS b, length(p) AS hops
      """
    Then the result should be, in any order:
      | b   | hops |
      | 'A' | 3    |
      | 'B' | 1    |
      | 'C' | 1    |
      | 'D' | 2    |

  Scenario: ALL SHORTEST gives the ties
    When executing query:
      """
      MATCH p = ALL SHORTEST ({name: 'A'})-[:ROAD]->+({name: 'D'}) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ABD' |
      | 'ACD' |

  Scenario: SHORTEST k counts paths
    When executing query:
      """
      MATCH p = SHORTEST 2 ({name: 'A'})-[:ROAD]->+({name: 'D'}) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ABD' |
      | 'ACD' |

  Scenario: SHORTEST k GROUPS counts lengths
    When executing query:
      """
      MATCH p = SHORTEST 2 GROUPS ({name: 'A'})-[:ROAD]->+({name: 'D'}) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ABD'  |
      | 'ACD'  |
      | 'ABCD' |

  Scenario: ANY gives one path
    When executing query:
      """
      MATCH ANY ({name: 'A'})-[:ROAD]->+({name: 'D'}) RETURN count(*) AS n
      """
    Then the result should be, in any order:
      | n |
      | 1 |

  Scenario: The WHERE of the MATCH filters what a selector chose
    When executing query:
      """
      MATCH p = ALL SHORTEST ({name: 'A'})-[:ROAD]->+({name: 'D'}) WHERE length(p) > 2 RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |

  Scenario: A WHERE in parentheses steers the selector
    When executing query:
      """
      MATCH ALL SHORTEST (p = ({name: 'A'})-[:ROAD]->+({name: 'D'}) WHERE length(p) > 2) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ABCD' |

  Scenario: A node in the middle steers the selector
    When executing query:
      """
      MATCH p = ANY SHORTEST ({name: 'A'})-->+({name: 'B'})-->(:Town)-->+({name: 'D'}) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ABCD' |

  Scenario: A condition on the group variables of a later part steers the selector
    When executing query:
      """
      MATCH p = ANY SHORTEST (({name: 'A'})-->() ((x)-[r]->())+ ({name: 'D'}) WHERE size(r) = 2 AND x[0].name = 'B') RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ABCD' |

  Scenario: allShortestPaths
    When executing query:
      """
      MATCH (a {name: 'A'}), (d {name: 'D'}), p = allShortestPaths((a)-[*]->(d)) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ABD' |
      | 'ACD' |

  Scenario: A WHERE on the relationships steers shortestPath
    When executing query:
      """
      MATCH p = shortestPath(({name: 'A'})-[*]->({name: 'D'})) WHERE all(r IN relationships(p) WHERE r.km < 3) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ABCD' |

  Scenario: A WHERE on the nodes steers shortestPath
    When executing query:
      """
      MATCH p = shortestPath(({name: 'A'})-[*]->({name: 'D'})) WHERE none(n IN nodes(p) WHERE n.name = 'B') RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ACD' |

  Scenario: A WHERE on the length steers shortestPath
    When executing query:
      """
      MATCH p = shortestPath(({name: 'A'})-[*]->({name: 'D'})) WHERE length(p) > 2 RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ABCD' |

  Scenario: A WHERE does not steer a breadth-first expansion
    When executing query:
      """
      MATCH p = ({name: 'A'})-[*BFS]->({name: 'D'}) WHERE length(p) > 2 RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |

  Scenario: shortestPath leads back to its start only by no relationships
    When executing query:
      """
      MATCH (a {name: 'A'})
      RETURN shortestPath((a)-[*]->(a)) AS ring, length(shortestPath((a)-[*0..]->(a))) AS empty
      """
    Then the result should be, in any order:
      | ring | empty |
      | null | 0     |

  Scenario: The functions as expressions
    When executing query:
      """
      MATCH (a {name: 'A'}), (d {name: 'D'})
      RETURN length(shortestPath((a)-[*]-(d))) AS hops, size(allShortestPaths((a)-[*]->(d))) AS ties
      """
    Then the result should be, in any order:
      | hops | ties |
      | 1    | 2    |

  Scenario: A bound and a lambda read earlier variables
    When executing query:
      """
      WITH 3 AS hops, 3 AS most
      MATCH p = ({name: 'A'})-[*WSHORTEST hops (e, n | e.km) total (e, n | e.km < most)]->({name: 'D'}) RETURN total
      """
    Then the result should be, in any order:
      | total |
      | 4     |

  Scenario: A lambda reads the end node
    When executing query:
      """
      MATCH p = ({name: 'A'})-[*BFS (e, n | n = d OR n.name = 'C')]->(d {name: 'D'}) RETURN reduce(s = '', n IN nodes(p) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ACD' |

  Scenario: shortestPath takes one relationship
    When executing query:
      """
      MATCH p = shortestPath((a)-->()-->(b)) RETURN p
      """
    Then a SyntaxError should be raised at compile time: InvalidShortestPath

  Scenario Outline: A selector picks among walks under REPEATABLE ELEMENTS
    Given an empty graph
    And having executed:
      """
      CREATE (a {name: 'a'})-[:T]->(b {name: 'b'})-[:T]->(a), (b)-[:T]->({name: 'c'})
      """
    When executing query:
      """
      MATCH REPEATABLE ELEMENTS p = <selector> ({name: 'a'})<edges>(z {name: '<end>'})
      WITH size(r) AS n, p ORDER BY n WHERE length(p) = n RETURN collect(n) AS lengths
      """
    Then the result should be, in any order:
      | lengths   |
      | <lengths> |

    Examples:
      | selector          | edges       | end | lengths      |
      | SHORTEST 1        | -[r]->{1,9} | c   | [2]          |
      | SHORTEST 3        | -[r]->{1,9} | c   | [2, 4, 6]    |
      | ANY SHORTEST      | -[r]->{3,9} | b   | [3]          |
      | ALL SHORTEST      | -[r]-{1,4}  | a   | [2, 2, 2, 2] |
      | SHORTEST 2 GROUPS | -[r]->{0,9} | a   | [0, 2]       |
