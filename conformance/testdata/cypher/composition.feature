Feature: NEXT, batches, nested changes and what else scripts of other engines hold

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town {name: 'a'})-[:ROAD]->(b:Town {name: 'b'})-[:ROAD]->(c:Town {name: 'c', spec: {size: 3, tags: ['x', 'y']}}), (c)-[:ROAD]->(b)
      """

  Scenario: NEXT hands on the columns of a union
    When executing query:
      """
      MATCH (t {name: 'a'}) RETURN t UNION MATCH (t {name: 'c'}) RETURN t
      NEXT MATCH (t)-->(u) RETURN u.name AS name, count(*) AS ways
      NEXT RETURN name, ways + 1 AS more
      """
    Then the result should be, in any order:
      | name | more |
      | 'b'  | 3    |

  Scenario: Each part of a union after NEXT sees all the rows
    When executing query:
      """
      UNWIND [3, 1, 2] AS n RETURN n
      NEXT RETURN sum(n) AS n UNION ALL RETURN n ORDER BY n LIMIT 1
      """
    Then the result should be, in any order:
      | n |
      | 6 |
      | 1 |

  Scenario: The query after NEXT sees all the writes before it
    When executing query:
      """
      MATCH (t:Town) CREATE (:Sign)
      NEXT MATCH (s:Sign) RETURN count(*) AS signs
      """
    Then the result should be, in any order:
      | signs |
      | 3     |

  Scenario: NEXT works in a subquery
    When executing query:
      """
      MATCH (a {name: 'a'}) CALL (a) { MATCH (a)-->(b) RETURN b NEXT MATCH (b)-->(c) RETURN a.name + c.name AS ends } RETURN ends
      """
    Then the result should be, in any order:
      | ends |
      | 'ac' |

  Scenario: Batches run as one statement
    When executing query:
      """
      USING PERIODIC COMMIT 2 UNWIND range(1, 5) AS i
      CALL (i) { CREATE (:Sign {i: i}) } IN 2 CONCURRENT TRANSACTIONS OF 2 ROWS ON ERROR FAIL
      MATCH (s:Sign) RETURN count(DISTINCT s) AS signs
      """
    Then the result should be, in any order:
      | signs |
      | 5     |

  Scenario: The markers of an exported script are skipped
    When executing query:
      """
      :begin
      CREATE (:Sign {parts: [{n: 1}, {n: [2]}]});
      :commit
      :begin
      MATCH (s:Sign) RETURN s.parts[1].n AS n;
      :commit
      """
    Then the result should be, in any order:
      | n   |
      | [2] |

  Scenario: SET and REMOVE reach into a map
    When executing query:
      """
      MATCH (c {name: 'c'}) SET c.spec.tags[-1] = 'z', c.spec.depth.max = 2, c['extra'].on = true REMOVE c.spec.size, c.absent.key
      RETURN properties(c) AS c
      """
    Then the result should be, in any order:
      | c                                                                         |
      | {name: 'c', spec: {depth: {max: 2}, tags: ['x', 'z']}, extra: {on: true}} |

  Scenario: SET finds the element within a value
    When executing query:
      """
      MATCH p = ({name: 'b'})-->(c) WITH c, {path: nodes(p), none: null} AS m
      SET m.path[1].spec.size = 4, m.path[1].seen = true, m.none.seen = true
      RETURN c.spec.size AS size, c.seen AS seen
      """
    Then the result should be, in any order:
      | size | seen |
      | 4    | true |

  Scenario: SET fails within what is no map
    When executing query:
      """
      MATCH (c {name: 'c'}) SET c.name.first = 'x'
      """
    Then a TypeError should be raised at runtime: *

  Scenario: SET fails where no element holds the map
    When executing query:
      """
      WITH {a: {b: 1}} AS m SET m.a.b = 2
      """
    Then a TypeError should be raised at runtime: *

  Scenario: Reserved words are names where no keyword can stand
    When executing query:
      """
      MATCH (case:Town)-[in:ROAD]->(as)-[is]->(:Town {name: 'c'}) WHERE in IS NOT NULL AND is <> in
      RETURN case.name AS match, as.name AS then, CASE 1 WHEN > 0 THEN type(is) END AS type
      """
    Then the result should be, in any order:
      | match | then | type   |
      | 'a'   | 'b'  | 'ROAD' |
      | 'c'   | 'b'  | 'ROAD' |

  Scenario: The path of a comprehension hides an outer variable
    When executing query:
      """
      MATCH p = ({name: 'a'})-->()-->(c) RETURN [p = (c)-->() WHERE length(p) = 1 | length(p)] AS inner, length(p) AS outer
      """
    Then the result should be, in any order:
      | inner | outer |
      | [1]   | 2     |

  Scenario: A created path may stand in parentheses
    When executing query:
      """
      MATCH (a {name: 'a'}), (b {name: 'b'}) MERGE ((a)-[:ROAD]->(b)) CREATE p = ((b)-[:RAIL]->(a)) RETURN length(p) AS hops, COUNT { (a)--() } AS degree
      """
    Then the result should be, in any order:
      | hops | degree |
      | 1    | 2      |

  Scenario: A computed lower bound of a shortest path cannot be negative
    Given parameters are:
      | least | -1 |
    When executing query:
      """
      MATCH ({name: 'a'})-[*BFS $least..3]->(b) RETURN b
      """
    Then an ArgumentError should be raised at runtime: *

  Scenario: APOC's tests for repeated nodes agree
    When executing query:
      """
      MATCH p = ({name: 'a'})-[*]->()
      WHERE apoc.coll.duplicates(nodes(p)) = [] AND NOT apoc.coll.containsDuplicates(nodes(p)) AND apoc.coll.different(nodes(p))
      RETURN length(p) AS hops
      """
    Then the result should be, in any order:
      | hops |
      | 1    |
      | 2    |

  Scenario: A path that is null has no repeated nodes
    When executing query:
      """
      OPTIONAL MATCH p = (:Absent)-->() WITH p WHERE size(apoc.coll.duplicates(nodes(p))) = 0 RETURN p
      """
    Then the result should be, in any order:
      | p    |
      | null |
