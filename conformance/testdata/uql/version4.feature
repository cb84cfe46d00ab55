Feature: UQL as applications for version 4 write it

  Background:
    Given an empty graph
    And having executed:
      """
      create().node_schema("acct").edge_schema("pay").edge_schema("gift");
      create().node_property(@acct, "city").node_property(@acct, "age", int32).edge_property(@*, "day", int64);
      insert().into(@acct).nodes([{_id: "a", city: "X", age: 30}, {_id: "b", city: "Y", age: 20}, {_id: "c", city: "X", age: 40}, {_id: "d", city: "Z"}]);
      insert().into(@pay).edges([{_from: "a", _to: "b", day: 1}, {_from: "b", _to: "c", day: 2}]);
      insert().into(@gift).edges([{_from: "c", _to: "d", day: 3}, {_from: "d", _to: "a", day: 4}])
      """

  Scenario: order by after return reads an alias that was not returned
    When executing query:
      """
      find().nodes() as n return n._id order by n.age desc skip 1 limit 2
      """
    Then the result should be, in order:
      | n._id |
      | "a"   |
      | "b"   |

  Scenario: order by after return reads a column by its alias
    When executing query:
      """
      find().nodes({age > 0}) as n return n._id as n, 0 - n.age as young order by young * 2, n._id
      """
    Then the result should be, in order:
      | n   | young |
      | "c" | -40   |
      | "a" | -30   |
      | "b" | -20   |

  Scenario: order by after return reads aggregates, returned or not
    When executing query:
      """
      find().nodes() as n group by n.city as city return city, count(n) as n order by count(n) desc, max(n.age), city
      """
    Then the result should be, in order:
      | city | n |
      | "X"  | 2 |
      | "Y"  | 1 |
      | "Z"  | 1 |

  Scenario: order by and limit after return apply in their order
    When executing query:
      """
      uncollect [3, 1, 3, 2] as x return distinct table(x as y) as t limit 2 order by t.y
      """
    Then the result should be, in order:
      | y |
      | 1 |
      | 3 |

  Scenario: A schema may follow prev_e, and fails the step where it differs
    When executing query:
      """
      n({_id == "a"}).re({day > prev_e.@pay.day})[:4].n(as t) return t._id
      """
    Then the result should be, in any order:
      | t._id |
      | "b"   |
      | "c"   |
      | "d"   |

  Scenario: A schema may follow prev_n, this or an alias
    When executing query:
      """
      n({_id == "b"}).re({this.@pay.day == 2 && prev_n.@acct} as e).n({age > prev_n.@acct.age}) return e.@pay.day as pay, e.@gift.day as gift, e.@pay as paid
      """
    Then the result should be, in any order:
      | pay | gift | paid |
      | 2   | NULL | true |

  Scenario: A table leaves a call under its alias
    When executing query:
      """
      find().nodes({city == "X"}) as n
      call { with n n(n).e().n(as m) return table(count(m) as degree, max(m.age) as oldest) as t }
      where t.degree == 2
      return n._id, t.oldest
      """
    Then the result should be, in any order:
      | n._id | t.oldest |
      | "a"   | 20       |
      | "c"   | 20       |

  Scenario: A table that is returned by its alias gives its columns
    When executing query:
      """
      find().nodes({age > 25}) as n with table(n._id as id, n.age) as t order by t.id desc return t
      """
    Then the result should be, in order:
      | id  | n.age |
      | "c" | 40    |
      | "a" | 30    |

  Scenario: An element stands for its _uuid
    When executing query:
      """
      find().nodes({_id == "b"}) as b
      find().nodes({city == "X"}) as x with collect(x) as xs
      uncollect [b] as unknown
      find().edges({_from_uuid == b && _to_uuid in xs && unknown != _to_uuid}) as e
      n({_uuid == b}).re({_uuid == e}).n({_uuid != b} as t)
      return t._id
      """
    Then the result should be, in any order:
      | t._id |
      | "c"   |

  Scenario: An edge is inserted between nodes or their _uuid
    When executing query:
      """
      find().nodes({_id == "a"}) as a find().nodes({_id == "d"}) as d
      insert().into(@pay).edges([{_from_uuid: a, _to_uuid: d._uuid}, {_from: d, _to: "b"}]) as e
      return e._from, e._to
      """
    Then the result should be, in any order:
      | e._from | e._to |
      | "a"     | "d"   |
      | "d"     | "b"   |

  Scenario: dedup in with drops whole rows
    When executing query:
      """
      find().nodes() as n order by n._id with dedup(n.city) as city return city, n._id
      """
    Then the result should be, in order:
      | city | n._id |
      | "X"  | "a"   |
      | "Y"  | "b"   |
      | "Z"  | "d"   |

  Scenario: dedup in an aggregate or alone is distinct
    When executing query:
      """
      find().nodes() as n with count(dedup(n.city)) as cities uncollect [cities, cities] as x return dedup(x)
      """
    Then the result should be, in any order:
      | dedup(x) |
      | 3        |

  Scenario: stddev is that of the population
    When executing query:
      """
      uncollect [1, 3] as x return stddev(x) as d, substring("beeswax", 4, 3) as s, JSON_decode('{"k": [1]}').k as k
      """
    Then the result should be, in any order:
      | d   | s     | k   |
      | 1.0 | "wax" | [1] |
