Feature: MAGE path procedures

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Hub {name: 'a'}), (b:Stop {name: 'b'}), (c:Stop:Shut {name: 'c'}), (d:Hub {name: 'd'}), (e:Stop {name: 'e'}),
             (a)-[:RAIL]->(b)-[:RAIL]->(c)-[:RAIL]->(d)-[:RAIL]->(a),
             (b)-[:BUS]->(e)-[:BUS]->(b), (e)-[:BUS]->(d)
      """

  Scenario: expand never gives the empty path
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.expand(a, ['RAIL>'], [], 0, 2) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ab'  |
      | 'abc' |

  Scenario: A negative upper bound finds nothing
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.expand(a, [], [], 0, -1) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |

  Scenario: Repeated starts count once
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.expand([a, id(a)], ['<'], [], 1, 1) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'ad'  |

  Scenario: A terminator stops its branch even below the lower bound
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.expand(a, ['RAIL>'], ['/Stop'], 2, 4) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |

  Scenario: A type between both marks needs an edge each way
    When executing query:
      """
      MATCH (e {name: 'e'})
      CALL path.expand(e, ['<BUS>'], [], 1, 1) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'eb'  |

  Scenario: Entries add up
    When executing query:
      """
      MATCH (n:Stop)
      CALL path.expand(n, ['<BUS>', '<BUS', '<RAIL>'], [], 1, 1) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'be'  |
      | 'be'  |
      | 'eb'  |
      | 'eb'  |

  Scenario: The filters may be computed
    When executing query:
      """
      MATCH (a {name: 'a'})
      WITH a, ['>'] AS types, ['-Shut'] + ['/Hub'] AS labels
      CALL path.expand(a, types, labels, 1, 9) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'abed' |

  Scenario: subgraph_nodes judges the start
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.subgraph_nodes(a, {labelFilter: ['Stop']}) YIELD nodes
      RETURN nodes.name AS name
      """
    Then the result should be, in any order:
      | name |

  Scenario: A start that is not judged is returned
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.subgraph_nodes(a, {labelFilter: ['>Shut'], filterStartNode: false}) YIELD nodes
      RETURN nodes.name AS name
      """
    Then the result should be, in any order:
      | name |
      | 'a'  |
      | 'c'  |

  Scenario: minHops leaves out the start
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.subgraph_nodes(a, {relationshipFilter: ['>'], minHops: 1, maxHops: 2}) YIELD nodes
      RETURN nodes.name AS name
      """
    Then the result should be, in any order:
      | name |
      | 'b'  |
      | 'c'  |
      | 'e'  |

  Scenario: subgraph_all gives one row
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.subgraph_all(a, {relationshipFilter: ['RAIL'], maxHops: 1}) YIELD nodes, rels
      RETURN size(nodes) AS n, rels
      """
    Then the result should be, in any order:
      | n | rels               |
      | 3 | [[:RAIL], [:RAIL]] |

  Scenario: create walks backwards only where an edge points that way
    When executing query:
      """
      MATCH (b {name: 'b'})<-[r]-()
      CALL path.create(b, {rel: [r]}) YIELD path
      RETURN reduce(s = '', n IN nodes(path) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route |
      | 'be'  |
      | 'b'   |

  Scenario: A setting of the wrong type is an error
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.subgraph_nodes(a, {labelFilter: 7}) YIELD nodes
      RETURN nodes
      """
    Then an ArgumentError should be raised at compile time: InvalidArgumentValue

  Scenario: slice refuses an offset outside the path
    When executing query:
      """
      MATCH p = (:Shut)-->()
      RETURN path.slice(p, 2)
      """
    Then an ArgumentError should be raised at runtime: InvalidArgumentValue

  Scenario: expand_config takes a sequence, and the other names of the bounds
    When executing query:
      """
      MATCH (a {name: 'a'})
      CALL path.expand_config(a, {sequence: 'Hub, RAIL>, Stop, >BUS, *, BUS>', maxLevel: 3, uniqueness: 'NODE_PATH'}) YIELD result
      RETURN reduce(s = '', n IN nodes(result) | s + n.name) AS route
      """
    Then the result should be, in any order:
      | route  |
      | 'a'    |
      | 'ab'   |
      | 'abe'  |
      | 'abed' |

  Scenario: A bound has one name at a time
    When executing query:
      """
      MATCH (a {name: 'a'}) CALL path.expand_config(a, {maxHops: 1, maxLevel: 2}) YIELD result RETURN result
      """
    Then an ArgumentError should be raised at compile time: *

  Scenario: A filter may be a string, and node lists spare the start
    When executing query:
      """
      MATCH (a {name: 'a'}), (b {name: 'b'}), (c {name: 'c'}), (e {name: 'e'})
      CALL path.subgraph_nodes(a, {relationshipFilter: 'RAIL>|BUS>', labelFilter: '-Shut', allowlistNodes: [b, c, e]}) YIELD nodes
      RETURN nodes.name AS name
      """
    Then the result should be, in any order:
      | name |
      | 'a'  |
      | 'b'  |
      | 'e'  |

  Scenario: subgraph_all returns only the end nodes
    When executing query:
      """
      MATCH (a {name: 'a'}), (e {name: 'e'}) CALL path.subgraph_all(a, {endNodes: [e]}) YIELD nodes RETURN [n IN nodes | n.name] AS names
      """
    Then the result should be, in any order:
      | names |
      | ['e'] |

  Scenario: A computed limit must be an integer, as a literal must
    Given parameters are:
      | limit | 2.0 |
    When executing query:
      """
      MATCH (a {name: 'a'}) CALL path.subgraph_nodes(a, {limit: $limit}) YIELD nodes RETURN nodes
      """
    Then an ArgumentError should be raised at runtime: *
