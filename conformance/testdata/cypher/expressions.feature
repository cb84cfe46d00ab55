Feature: Expressions beyond openCypher

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town:Port {name: 'A'}), (b:Town {name: 'B'}), (c:Town {name: 'C'}), (d:Port {name: 'D'}), ({name: 'E'}),
             (a)-[:ROAD {km: 1}]->(b), (b)-[:ROAD {km: 2}]->(c), (c)-[:ROAD {km: 1}]->(d),
             (a)-[:ROAD {km: 5}]->(c), (b)-[:ROAD {km: 4}]->(d), (d)-[:RAIL {km: 9}]->(a)
      """

  Scenario: Label expressions in patterns
    When executing query:
      """
      MATCH (n:(Town|Port)&!(Town&Port))-[:!ROAD|ROAD]->(:%) RETURN DISTINCT n.name AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'B' |
      | 'C' |
      | 'D' |

  Scenario: Label expressions as tests
    When executing query:
      """
      MATCH (n) RETURN n.name AS n, n:Town|Port AS either, n:!% AS none
      """
    Then the result should be, in any order:
      | n   | either | none  |
      | 'A' | true   | false |
      | 'B' | true   | false |
      | 'C' | true   | false |
      | 'D' | true   | false |
      | 'E' | false  | true  |

  Scenario: A bar after a label may start the result of a comprehension
    When executing query:
      """
      MATCH (n {name: 'D'})
      RETURN [x IN [n] WHERE x:Port | x.name] AS a, [x IN [n] WHERE x:Town|Port|x.name] AS b, size([x IN [n] WHERE x:Town|Port]) AS c
      """
    Then the result should be, in any order:
      | a     | b     | c |
      | ['D'] | ['D'] | 1 |

  Scenario: Map projections
    When executing query:
      """
      MATCH (n {name: 'A'}) OPTIONAL MATCH (m:Missing) WITH n, m, 1 AS one
      RETURN n {.name, .age, one, two: 2} AS some, n {.*, name: 'Z'} AS all, m {.name} AS none
      """
    Then the result should be, in any order:
      | some                                   | all         | none |
      | {name: 'A', age: null, one: 1, two: 2} | {name: 'Z'} | null |

  Scenario: A map projection that aggregates groups by its subject
    When executing query:
      """
      MATCH (n:Port)-[r]->() RETURN n {.name, km: sum(r.km)} AS port
      """
    Then the result should be, in any order:
      | port               |
      | {name: 'A', km: 6} |
      | {name: 'D', km: 9} |

  Scenario: WHERE repeats an aggregate of its WITH
    When executing query:
      """
      MATCH (n)-->(m) WITH n, count(m) AS out WHERE count(m) > 1 RETURN n.name AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'A' |
      | 'B' |

  Scenario: The long form of trim
    When executing query:
      """
      WITH ' a ' AS both RETURN trim(LEADING 'x' FROM 'xax') AS a, trim(TRAILING FROM both) AS b, trim('x' FROM 'xax') AS c, trim(both) AS d
      """
    Then the result should be, in any order:
      | a    | b    | c   | d   |
      | 'ax' | ' a' | 'a' | 'a' |

  Scenario: Type predicates
    When executing query:
      """
      RETURN 1 IS :: INTEGER AS a, null IS :: STRING NOT NULL AS b, [1, 2.0] :: LIST<INTEGER | FLOAT> AS c, 'x' IS NOT :: LIST<ANY> AS d
      """
    Then the result should be, in any order:
      | a    | b     | c    | d    |
      | true | false | true | true |

  Scenario: Memgraph's list functions and Neo4j's named floats
    When executing query:
      """
      RETURN extract(x IN [1, 2] | x * 2) AS a, filter(x IN [1, 2] WHERE x > 1) AS b, -Infinity < 0 AS c, isNaN(NaN) AS d
      """
    Then the result should be, in any order:
      | a      | b   | c    | d    |
      | [2, 4] | [2] | true | true |

  Scenario: Keywords as variables
    When executing query:
      """
      WITH 1 AS end, 2 AS order, 3 AS count RETURN CASE WHEN end != order THEN count END AS limit
      """
    Then the result should be, in any order:
      | limit |
      | 3     |

  Scenario: A chain of comparisons
    When executing query:
      """
      RETURN 1 < 1 + 1 <= 2 AS a, 3 > 2 > 2 AS b, (1 < 2) = true AS c
      """
    Then the result should be, in any order:
      | a    | b     | c    |
      | true | false | true |

  Scenario: Parentheses before a minus are not always a pattern
    When executing query:
      """
      WITH 5 AS a RETURN (a) - -1 AS x, (a) - [2][0] AS y, (a)<-1 AS z
      """
    Then the result should be, in any order:
      | x | y | z     |
      | 6 | 3 | false |

  Scenario: Subqueries in expressions
    When executing query:
      """
      MATCH (n:Port)
      RETURN n.name AS n, COUNT { (n)-->() } AS out, COLLECT { MATCH (n)-->(m) RETURN m.name ORDER BY m.name DESC } AS next, exists((n)-[:RAIL]->()) AS rail
      """
    Then the result should be, in any order:
      | n   | out | next       | rail  |
      | 'A' | 2   | ['C', 'B'] | false |
      | 'D' | 1   | ['A']      | true  |

  Scenario: A pattern that starts from a node in its middle
    When executing query:
      """
      MATCH (c {name: 'C'}) MATCH p = (a)-->(c)-->(d) RETURN [n IN nodes(p) | n.name] AS route
      """
    Then the result should be, in any order:
      | route           |
      | ['A', 'C', 'D'] |
      | ['B', 'C', 'D'] |

  Scenario: Properties in a pattern read its later variables
    When executing query:
      """
      MATCH (a)-[{km: s.km + 1}]->()-[s]->() RETURN a.name AS a
      """
    Then the result should be, in any order:
      | a   |
      | 'B' |

  Scenario: A CASE with a subject takes lists of tests
    When executing query:
      """
      UNWIND [null, 'ab', 'x', -1, 2, 7, 20] AS v
      RETURN v, CASE v WHEN IS NULL THEN 'none' WHEN STARTS WITH 'a', =~ 'z.*' THEN 'word' WHEN IS NOT TYPED INTEGER THEN 'other'
        WHEN -1, 2 THEN CASE -v WHEN > 0 THEN 'minus' ELSE 'two' END WHEN <= 3 + 4 THEN 'few' ELSE 'many' END AS kind
      """
    Then the result should be, in any order:
      | v    | kind    |
      | null | 'none'  |
      | 'ab' | 'word'  |
      | 'x'  | 'other' |
      | -1   | 'minus' |
      | 2    | 'two'   |
      | 7    | 'few'   |
      | 20   | 'many'  |

  Scenario: The subject of a CASE may be an aggregate
    When executing query:
      """
      UNWIND [1, 2] AS v RETURN CASE count(*) WHEN 0, 1 THEN 'few' WHEN < sum(v) THEN 'some' END AS kind
      """
    Then the result should be, in any order:
      | kind   |
      | 'some' |

  Scenario: The other spellings of types
    When executing query:
      """
      RETURN 1 IS :: ANY<SIGNED INTEGER | FLOAT> AS a, [1, null] :: INTEGER NOT NULL LIST AS b, null IS :: NOTHING AS c,
             localtime() IS TYPED TIME WITHOUT TIME ZONE AS d, [x IN [1, 'a'] WHERE x IS :: INTEGER | x + 1] AS e
      """
    Then the result should be, in any order:
      | a    | b     | c     | d    | e   |
      | true | false | false | true | [2] |

  Scenario: A test for one normal form
    When executing query:
      """
      RETURN '\u00e9' IS NORMALIZED AS nfc, '\u00e9' IS NFD NORMALIZED AS nfd, '\u00e9' IS NOT NFKD NORMALIZED AS other
      """
    Then the result should be, in any order:
      | nfc  | nfd   | other |
      | true | false | true  |

  Scenario: Memgraph's fields of a duration
    When executing query:
      """
      UNWIND [duration('P1DT26H30M'), duration('P1DT-1H'), duration('-PT24H0.5S')] AS d
      RETURN d.day, d.hour, d.minute, d.millisecond
      """
    Then the result should be, in any order:
      | d.day | d.hour | d.minute | d.millisecond |
      | 2     | 2      | 150      | 9000000       |
      | 0     | 23     | 1380     | 82800000      |
      | -1    | 0      | 0        | -500          |

  Scenario: A time that becomes a string has its seconds
    When executing query:
      """
      RETURN time('07:05+01:00') + '' AS a, toString(localtime('07:05:00.250')) AS b, toString(datetime('2020-06-01T07:05[Europe/Oslo]')) AS c
      """
    Then the result should be, in any order:
      | a                | b             | c                                        |
      | '07:05:00+01:00' | '07:05:00.25' | '2020-06-01T07:05:00+02:00[Europe/Oslo]' |

  Scenario: Every form of trim
    When executing query:
      """
      WITH {from: 'x'} AS m, ' a ' AS from, ' b ' AS both
      RETURN trim(FROM ' a ') AS a, trim(m.from FROM 'xax') AS b, trim(TRAILING FROM both) AS c, trim(from) AS d, trim(both) AS e
      """
    Then the result should be, in any order:
      | a   | b   | c    | d   | e   |
      | 'a' | 'a' | ' b' | 'a' | 'b' |
