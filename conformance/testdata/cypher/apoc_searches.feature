Feature: APOC's searches beyond apoc.path, and its trees

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town {name: 'a'}), (b:Town {name: 'b'}), (c:Town {name: 'c'}), (d:Town:Port {name: 'd'}), (e:Town {name: 'e'}),
             (a)-[:ROAD {km: 2}]->(b), (b)-[:ROAD {km: 3}]->(c), (a)-[:ROAD {km: 9}]->(c), (c)-[:ROAD {km: 4}]->(d),
             (c)-[:RAIL {km: 7}]->(a), (a)-[:FERRY]->(d)
      """

  Scenario: dijkstra gives the cheapest path, and its weight as a float
    When executing query:
      """
      MATCH (a {name: 'a'}), (t) CALL apoc.algo.dijkstra(a, t, 'ROAD>', 'km') YIELD path, weight
      RETURN t.name AS town, length(path) AS hops, weight
      """
    Then the result should be, in any order:
      | town | hops | weight |
      | 'a'  | 0    | 0.0    |
      | 'b'  | 1    | 2.0    |
      | 'c'  | 2    | 5.0    |
      | 'd'  | 3    | 9.0    |

  Scenario: dijkstra takes a default weight and a number of paths, as parameters too
    Given parameters are:
      | types | 'ROAD>\|FERRY' |
      | k     | 2              |
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'}) CALL apoc.algo.dijkstra(a, d, $types, 'km', 10.5, $k) YIELD weight RETURN weight
      """
    Then the result should be, in order:
      | weight |
      | 9.0    |
      | 10.5   |

  Scenario: dijkstra without a default refuses a missing weight
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'}) CALL apoc.algo.dijkstra(a, d, 'FERRY>', 'km') YIELD weight RETURN weight
      """
    Then an error should be raised

  Scenario: aStar and aStarConfig give the same cheapest path
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'}) WITH [a, d] AS ends
      CALL apoc.algo.aStar(ends[1], ends[0], '<ROAD', 'km', 'lat', 'lon') YIELD weight AS back
      CALL apoc.algo.aStarConfig(ends[0], ends[1], '>', {weight: 'km', default: 100}) YIELD weight
      RETURN back, weight
      """
    Then the result should be, in any order:
      | back | weight |
      | 9.0  | 9.0    |

  Scenario: allSimplePaths bounds the relationships
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'}) CALL apoc.algo.allSimplePaths(a, d, 'ROAD|RAIL', 2) YIELD path
      RETURN [r IN relationships(path) | r.km] AS km
      """
    Then the result should be, in any order:
      | km     |
      | [9, 4] |
      | [7, 4] |

  Scenario: cycles gives a shortest way back from each successor
    When executing query:
      """
      MATCH (a {name: 'a'}) CALL apoc.nodes.cycles([a]) YIELD path RETURN [n IN nodes(path) | n.name] AS ring
      """
    Then the result should be, in any order:
      | ring                 |
      | ['a', 'b', 'c', 'a'] |
      | ['a', 'c', 'a']      |

  Scenario: cycles keeps to its types and depth
    When executing query:
      """
      MATCH (a {name: 'a'})
      RETURN COUNT { CALL apoc.nodes.cycles([a], {maxDepth: 1}) YIELD path } AS near,
             COUNT { CALL apoc.nodes.cycles([a], {relTypes: ['ROAD']}) YIELD path } AS roads
      """
    Then the result should be, in any order:
      | near | roads |
      | 1    | 0     |

  Scenario: tohop and athop measure the shortest distance, and leave the start out
    When executing query:
      """
      MATCH (b {name: 'b'})
      CALL apoc.neighbors.tohop.count(b, '>', 9) YIELD value AS within
      CALL apoc.neighbors.athop.count(b, '>', 3) YIELD value AS atThree
      CALL apoc.neighbors.athop(b, '>', 2) YIELD node
      RETURN within, atThree, node.name AS atTwo
      """
    Then the result should be, in any order:
      | within | atThree | atTwo |
      | 3      | 0       | 'a'   |
      | 3      | 0       | 'd'   |

  Scenario: byhop has a list for every distance
    When executing query:
      """
      MATCH (b {name: 'b'})
      CALL apoc.neighbors.byhop.count(b, 'ROAD>', 3) YIELD value
      CALL apoc.neighbors.byhop(b, 'ROAD>', 3) YIELD nodes
      RETURN value, [n IN nodes | n.name] AS names
      """
    Then the result should be, in order:
      | value     | names |
      | [1, 1, 0] | ['c'] |
      | [1, 1, 0] | ['d'] |
      | [1, 1, 0] | []    |

  Scenario: Without a type there are no neighbours, and no count
    When executing query:
      """
      MATCH (b {name: 'b'}) CALL apoc.neighbors.tohop.count(b) YIELD value RETURN value
      """
    Then the result should be, in any order:
      | value |

  Scenario: toJsonTree follows the arrows, and toTree the paths
    When executing query:
      """
      MATCH p = ({name: 'd'})<-[:ROAD]-() WITH collect(p) AS paths
      CALL apoc.paths.toJsonTree(paths) YIELD value AS arrows
      CALL apoc.convert.toTree(paths, false, {nodes: {Port: ['-name']}}) YIELD value AS walked
      RETURN arrows.name AS root, arrows.road[0].`road.km` AS km, arrows.road[0]._type AS type, walked.name AS hidden, walked.ROAD[0].name AS child
      """
    Then the result should be, in any order:
      | root | km | type        | hidden | child |
      | 'c'  | 4  | 'Port:Town' | null   | 'c'   |

  Scenario: A tree of a cycle ends in a leaf
    When executing query:
      """
      MATCH p = (a {name: 'a'})-[*2]->(a) WITH collect(p) AS paths CALL apoc.paths.toJsonTree(paths) YIELD value
      RETURN value.road[0].rail[0].name AS again, value.road[0].rail[0].road AS beyond
      """
    Then the result should be, in any order:
      | again | beyond |
      | 'a'   | null   |

  Scenario: The procedures of apoc.coll give a row for each list
    When executing query:
      """
      CALL apoc.coll.partition([1, 2, 3], 2) YIELD value RETURN value
      """
    Then the result should be, in order:
      | value  |
      | [1, 2] |
      | [3]    |

  Scenario: maxItems keeps the ties
    When executing query:
      """
      MATCH (a)-[:ROAD]->() WITH a, count(*) AS roads WITH apoc.agg.minItems(a.name, roads) AS fewest, apoc.agg.maxItems(a.name, roads) AS most
      RETURN coll.sort(fewest.items) AS fewest, most
      """
    Then the result should be, in any order:
      | fewest     | most                     |
      | ['b', 'c'] | {items: ['a'], value: 2} |

  Scenario: A computed limit converts as a literal does
    Given parameters are:
      | limit | 2.0 |
    When executing query:
      """
      MATCH (a {name: 'a'})
      RETURN COUNT { CALL apoc.path.expandConfig(a, {limit: $limit}) YIELD path } AS computed,
             COUNT { CALL apoc.path.expandConfig(a, {limit: 2.0}) YIELD path } AS literal
      """
    Then the result should be, in any order:
      | computed | literal |
      | 2        | 2       |

  Scenario: A computed limit is checked as a literal is
    Given parameters are:
      | limit | 'many' |
    When executing query:
      """
      MATCH (a {name: 'a'}) CALL apoc.path.expandConfig(a, {limit: $limit}) YIELD path RETURN path
      """
    Then an ArgumentError should be raised at runtime: *

  Scenario: A bound that is an argument converts as a setting does
    When executing query:
      """
      MATCH (b {name: 'b'}) CALL apoc.path.expand(b, 'ROAD>', '', 1.0, floor(2.5)) YIELD path RETURN length(path) AS hops
      """
    Then the result should be, in any order:
      | hops |
      | 1    |
      | 2    |
