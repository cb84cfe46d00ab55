Feature: UQL aliases and statements on rows

  Background:
    Given the towns graph

  Scenario: A table that is not mentioned multiplies nothing
    When executing query:
      """
      find().nodes({@port}) as a find().nodes() as b return a._id
      """
    Then the result should be, in any order, with relax comparison:
      | a._id |
      | "P"   |

  Scenario: An empty table empties a product, and nothing else
    When executing query:
      """
      find().nodes({@port}) as a
      find().nodes({size > 99}) as b
      return count(a) as n
      union all
      find().nodes({@port}) as a
      find().nodes({size > 99}) as b with a, b
      return count(a) as n
      """
    Then the result should be, in any order, with relax comparison:
      | n |
      | 1 |
      | 0 |

  Scenario: Aggregated tables join
    When executing query:
      """
      find().nodes() as x with max(x.size) as top
      find().edges() as r with min(r.km) as low
      find().nodes({size == top || size == low}) as y
      return y._id
      """
    Then the result should be, in any order, with relax comparison:
      | y._id |
      | "C"   |
      | "Z"   |

  Scenario: A product keeps the order of its sorted table
    When executing query:
      """
      uncollect [1, 2] as i find().nodes({size > 4}) as x order by x.size desc return x._id, i > 0 as ok
      """
    Then the result should be, in order, with relax comparison:
      | x._id | ok   |
      | "C"   | true |
      | "C"   | true |
      | "A"   | true |
      | "A"   | true |

  Scenario: limit cuts only the table before it
    When executing query:
      """
      uncollect [1, 2] as i uncollect [10, 20, 30] as j limit 1 return i + j
      """
    Then the result should be, in any order, with relax comparison:
      | i + j |
      | 11    |
      | 12    |

  Scenario: Nulls sort last in both directions
    When executing query:
      """
      find().nodes({_id in ["E", "A", "B"]}) as x order by x.size desc return x._id
      """
    Then the result should be, in order, with relax comparison:
      | x._id |
      | "A"   |
      | "B"   |
      | "E"   |

  Scenario: What is not aggregated comes from one row
    When executing query:
      """
      uncollect [[null, 1], [2, 2]] as pair with pair[0] as a, pair[1] as b with count(pair) as n
      return coalesce(a, 1) == b as together, n
      """
    Then the result should be, in any order, with relax comparison:
      | together | n |
      | true     | 2 |

  Scenario: An alias outlives two aggregates and a product
    When executing query:
      """
      find().nodes({@port}) as x with count(x) as a with sum(a) as b uncollect [1, 2] as i
      find().nodes({_id == "A"}) as y group by y with y
      return x._id, a + b + i + y.size as n
      """
    Then the result should be, in any order, with relax comparison:
      | x._id | n |
      | "P"   | 8 |
      | "P"   | 9 |

  Scenario: A key can have an alias
    When executing query:
      """
      find().nodes({@town}) as x group by x.size as s with count(x) as n where n > 1 return s, n
      """
    Then the result should be, in any order, with relax comparison:
      | s | n |
      | 3 | 2 |

  Scenario: With no rows there is one group, and with keys there is none
    When executing query:
      """
      find().nodes({size > 99}) as x
      return x, count(x) as n, sum(x.size) as s, stddev_pop(x.size) as d
      union all
      find().nodes({size > 99}) as x group by x
      return x, 1 as n, 1 as s, 1 as d
      """
    Then the result should be, in any order, with relax comparison:
      | x    | n | s | d    |
      | NULL | 0 | 0 | NULL |

  Scenario: The distinct of with thins the whole table
    When executing query:
      """
      n({_id == "A"}).re(as r).n(as b) with distinct b return count(r)
      """
    Then the result should be, in any order, with relax comparison:
      | count(r) |
      | 2        |

  Scenario: A name declared again replaces the old one
    When executing query:
      """
      with 1 as x with x + 1 as x, x as y return x, y
      """
    Then the result should be, in any order, with relax comparison:
      | x | y |
      | 2 | 1 |

  Scenario: call sorts and cuts for each row
    When executing query:
      """
      find().nodes({_id in ["A", "C", "Z"]}) as x
      call { with x n(x).re(as r).n() order by r.km desc limit 1
      return r.km as longest }
      return x._id, longest
      """
    Then the result should be, in any order, with relax comparison:
      | x._id | longest |
      | "A"   | 9       |
      | "C"   | 5       |

  Scenario: call without with imports every alias
    When executing query:
      """
      uncollect [1, 2] as i uncollect [10] as j call { return i + j as k union return j as k } return k
      """
    Then the result should be, in any order, with relax comparison:
      | k  |
      | 11 |
      | 10 |
      | 12 |
      | 10 |

  Scenario: The last union removes the duplicates before it
    When executing query:
      """
      return 1 as x union all return 1 as x union return 2 as x union all return 2 as x
      """
    Then the result should be, in any order, with relax comparison:
      | x |
      | 1 |
      | 2 |
      | 2 |
