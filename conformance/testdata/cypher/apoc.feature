Feature: APOC path procedures

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Hub {name: 'a'}), (b:Stop {name: 'b'}), (c:Stop:Shut {name: 'c'}), (d:Hub {name: 'd'}), (e:Stop {name: 'e'}),
             (a)-[:RAIL]->(b)-[:RAIL]->(c)-[:RAIL]->(d)-[:RAIL]->(a),
             (b)-[:BUS]->(e)-[:BUS]->(b), (e)-[:BUS]->(d)
      """

  Scenario: Rows come level by level, from the empty path
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL>'}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in order:
      | route   |
      | 'a'     |
      | 'ab'    |
      | 'abc'   |
      | 'abcd'  |
      | 'abcda' |

  Scenario: Marks, colons and backticks may stand anywhere
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {relationshipFilter: ' :`RAIL`< | >BUS ', minLevel: 1, maxLevel: 2}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ad'  |
      | 'adc' |

  Scenario: An edge that fits two alternatives is taken once
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL|RAIL>|>', minLevel: 1, maxLevel: 1}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ab'  |
      | 'ad'  |

  Scenario: A terminator node
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'})
      CALL apoc.path.expandConfig(a, {relationshipFilter: '>', uniqueness: 'NODE_PATH', terminatorNodes: [d]}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'abcd' |
      | 'abed' |

  Scenario: Node lists take ids and element ids
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'}), (c:Shut)
      CALL apoc.path.expandConfig(id(a), {relationshipFilter: '>', endNodes: [id(d)], denylistNodes: elementId(c), maxLevel: 4}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'abed' |

  Scenario: A list that turns out empty is no filter
    When executing query:
      """
      MATCH (a {name: 'a'})
      WITH a, [] AS nobody
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL>', endNodes: nobody, allowlistNodes: nobody, maxLevel: 1}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'a'   |
      | 'ab'  |

  Scenario: The older name is read when the newer list is empty
    When executing query:
      """
      MATCH (a {name: 'a'}), (c:Shut)
      WITH a, c, [] AS nobody
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL>', denylistNodes: nobody, blacklistNodes: [c]}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'a'   |
      | 'ab'  |

  Scenario: A null in a list is no node
    When executing query:
      """
      MATCH (a {name: 'a'})
      OPTIONAL MATCH (x:Missing)
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL>', denylistNodes: [x], maxLevel: 1}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'a'   |
      | 'ab'  |

  Scenario: A label sequence with a lead-in
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {sequence: 'RAIL>, Stop, BUS>, >Stop, BUS>', beginSequenceAtStart: false}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'abe' |

  Scenario: A filtered start that is a terminator goes no further
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {labelFilter: '/Hub', filterStartNode: true}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'a'   |

  Scenario: The configuration may differ from row to row
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'})
      UNWIND [{relationshipFilter: '<', maxLevel: 1, minLevel: 1}, {relationshipFilter: 'RAIL>', endNodes: [d]}] AS config
      CALL apoc.path.expandConfig(a, config) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'ad'   |
      | 'abcd' |

  Scenario: The limit may differ from row to row
    When executing query:
      """
      MATCH (a {name: 'a'})
      UNWIND [0, 2, -1] AS most
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL>', maxLevel: 2, limit: most}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'a'   |
      | 'ab'  |
      | 'a'   |
      | 'ab'  |
      | 'abc' |

  Scenario: An optional call with a computed level
    When executing query:
      """
      MATCH (a {name: 'a'})
      UNWIND [1, 9] AS level
      CALL apoc.path.expandConfig(a, {relationshipFilter: 'RAIL>', minLevel: level, maxLevel: level, optional: true}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ab'  |
      | null  |

  Scenario: expand takes computed arguments
    When executing query:
      """
      MATCH (a {name: 'a'})
      WITH a, 'RAIL' + '>' AS types
      CALL apoc.path.expand(a, types, '-Shut', 1, -1) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ab'  |

  Scenario: Starts share one spanning tree
    When executing query:
      """
      MATCH (a {name: 'a'}), (d {name: 'd'})
      CALL apoc.path.spanningTree([a, d, a], {relationshipFilter: '>'}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'a'   |
      | 'd'   |
      | 'ab'  |
      | 'abc' |
      | 'abe' |

  Scenario: subgraphAll adds the edges that the filter left out
    When executing query:
      """
      MATCH (e {name: 'e'})
      CALL apoc.path.subgraphAll(e, {relationshipFilter: 'BUS>', labelFilter: 'Stop'}) YIELD nodes, relationships
      RETURN [n IN nodes | n.name] AS names, relationships
      """
    Then the result should be, in any order:
      | names      | relationships    |
      | ['e', 'b'] | [[:BUS], [:BUS]] |

  Scenario: A null start finds nothing
    When executing query:
      """
      CALL apoc.path.subgraphNodes(null, {}) YIELD node
      RETURN count(*) AS n
      """
    Then the result should be, in any order:
      | n |
      | 0 |

  Scenario: The path functions
    When executing query:
      """
      MATCH p = (:Hub {name: 'a'})-[:RAIL*3]->()
      WITH p, apoc.path.slice(p, 0, 1) AS head, apoc.path.slice(p, 1) AS rest
      RETURN apoc.path.combine(head, rest) = p AS whole, size(apoc.path.elements(rest)) AS parts,
             apoc.path.create(nodes(p)[0], [null] + relationships(p)) = p AS rebuilt
      """
    Then the result should be, in any order:
      | whole | parts | rebuilt |
      | true  | 5     | true    |

  Scenario: Numbers and flags may be written as text or floats
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {minLevel: '8', maxLevel: 9.0, optional: 'true'}) YIELD path
      RETURN path
      """
    Then the result should be, in any order:
      | path |
      | null |

  Scenario: A bad literal setting is refused before the query runs
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL apoc.path.expandConfig(a, {maxLevel: 'deep'}) YIELD path
      RETURN path
      """
    Then an ArgumentError should be raised at compile time: InvalidArgumentValue

  Scenario: A bad computed setting is refused when it is met
    When executing query:
      """
      MATCH (a {name: 'a'})
      UNWIND ['NODE_PATH', 'SOMETIMES'] AS mode
      CALL apoc.path.expandConfig(a, {uniqueness: mode}) YIELD path
      RETURN path
      """
    Then an ArgumentError should be raised at runtime: InvalidArgumentValue

  Scenario: An id that no node has is an error
    When executing query:
      """
      CALL apoc.path.expandConfig(99, {}) YIELD path
      RETURN path
      """
    Then an EntityNotFound should be raised at runtime: UnknownId
