Feature: MATCH

  Background:
    Given a graph with space named "railway"

  Scenario: A property belongs to a tag
    When executing query:
      """
      MATCH (v:station{name: "Dale"}:depot{name: "Dale Works"})
      RETURN v.station.name, v.depot.name, v.depot, v.name, v.station.none, v.none.name
      """
    Then the result should be, in any order:
      | v.station.name | v.depot.name | v.depot                            | v.name | v.station.none | v.none.name |
      | "Dale"         | "Dale Works" | {capacity: 12, name: "Dale Works"} | NULL   | NULL           | NULL        |
    When executing query:
      """
      MATCH (v:depot{name: "Dale"}) RETURN v
      """
    Then the result should be, in any order:
      | v |
    When executing query:
      """
      MATCH (v) WHERE id(v) IN ["ash", "yard"] WITH {at: v} AS m RETURN m.at.station.platforms AS n, m.at.name AS name
      """
    Then the result should be, in any order:
      | n    | name |
      | 4    | NULL |
      | NULL | NULL |

  Scenario: The end of a dangling edge is no vertex
    When executing query:
      """
      MATCH (v) WHERE id(v) IN ["elm", "isle"] RETURN id(v) AS id
      """
    Then the result should be, in any order:
      | id    |
      | "elm" |
    When executing query:
      """
      MATCH (a)-[:ferry]->(b) WHERE id(a) == "elm" RETURN id(b) AS id
      """
    Then the result should be, in any order:
      | id     |
      | "dale" |

  Scenario: An edge occurs once in a pattern, and may occur in the next
    When executing query:
      """
      MATCH (a)-[:ferry]->(b)<-[:ferry]-(c) WHERE id(a) == "ash" RETURN count(*) AS n
      """
    Then the result should be, in any order:
      | n |
      | 0 |
    When executing query:
      """
      MATCH (a)-[:ferry]->(b), (b)<-[:ferry]-(c) WHERE id(a) == "ash" RETURN id(c) AS id
      """
    Then the result should be, in any order:
      | id    |
      | "ash" |

  Scenario: Edges of variable length
    When executing query:
      """
      MATCH (:station{name: "Birch"})-[e:rail|ferry*0..2]->(b) RETURN id(b) AS id, [x IN e | x.km] AS km
      """
    Then the result should be, in any order:
      | id      | km       |
      | "birch" | []       |
      | "cedar" | [5]      |
      | "dale"  | [20]     |
      | "dale"  | [5, 6]   |
      | "ash"   | [20, 30] |
      | "yard"  | [20, 1]  |
    When executing query:
      """
      MATCH (a)<-[e:rail*{km: 14}]-(b) RETURN id(a) AS a, rank(e[0]) AS r
      """
    Then the result should be, in any order:
      | a       | r |
      | "birch" | 1 |

  Scenario: RETURN * has the vertices and edges, then the paths
    When executing query:
      """
      MATCH p = (a)-[e:rail{km: 1}]->() WITH * RETURN *, 1 AS one
      """
    Then the result should be, in any order, with relax comparison:
      | a        | e                                 | p                            | one |
      | ("dale") | [:rail "dale"->"yard" @0 {km: 1}] | <("dale")-[:rail]->("yard")> | 1   |

  Scenario: A shortest path may be a cycle, is never empty, and is filtered afterwards
    When executing query:
      """
      MATCH p = allShortestPaths((a)-[:rail*0..5]->(b)) WHERE id(a) == "dale" AND id(b) == "dale" RETURN length(p) AS n
      """
    Then the result should be, in any order:
      | n |
      | 3 |
      | 3 |
    When executing query:
      """
      MATCH p = shortestPath((a)-[e:rail*]->(b)) WHERE id(a) == "birch" AND id(b) == "dale" AND all(x IN e WHERE x.km < 10) RETURN p
      """
    Then the result should be, in any order:
      | p |
    When executing query:
      """
      MATCH allShortestPaths((:station{name: "Ash"})-[e:rail]-(:station{name: "Birch"})) RETURN e.km AS km
      """
    Then the result should be, in any order:
      | km |
      | 10 |
      | 14 |

  Scenario: A pattern is the list of its paths, and a condition
    When executing query:
      """
      MATCH (v:station) WHERE NOT (v)-[:ferry]-() RETURN id(v) AS id, size((v)-[:rail]->()), exists((v)<--(:station{name: "Ash"})) AS fed
      """
    Then the result should be, in any order:
      | id      | size((v)-[:rail]->()) | fed   |
      | "birch" | 2                     | true  |
      | "cedar" | 1                     | false |
    When executing query:
      """
      MATCH (v:station{name: "Cedar"}) UNWIND (v)-->() AS p RETURN id(endNode(p)) AS id
      """
    Then the result should be, in any order:
      | id     |
      | "dale" |
    When executing query:
      """
      MATCH (v:station{name: "Ash"})-[e*2]->() WHERE [x IN e WHERE (v)-[x:ferry]->()] RETURN size(e) AS n
      """
    Then the result should be, in any order:
      | n |
      | 2 |

  Scenario: OPTIONAL MATCH, WITH and UNION
    When executing query:
      """
      MATCH (v:depot) OPTIONAL MATCH (v)-[e]->(:station) WITH v, count(e) AS n ORDER BY n LIMIT 5 WHERE n < 9
      RETURN id(v) AS id, n UNION RETURN "none" AS id, -1 AS n
      """
    Then the result should be, in any order:
      | id     | n  |
      | "dale" | 1  |
      | "yard" | 0  |
      | "none" | -1 |

  Scenario: What a pattern starts from must turn out to be a vertex
    When executing query:
      """
      MATCH (v:depot) UNWIND [[v], 1] AS x MATCH (x)-->(b) RETURN b
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      MATCH (v:depot) WITH [[v]][0][0] AS x MATCH (x)-->(b:depot) RETURN id(b) AS id
      """
    Then the result should be, in any order:
      | id     |
      | "yard" |
