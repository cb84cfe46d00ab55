Feature: UQL operators and functions

  Background:
    Given the towns graph

  Scenario: Division and remainder
    When executing query:
      """
      return 7 / 2 as a, 4 / 2 as b, -7 % 3 as c, 1 / 0 as d, 1 % 0 as e, (2 > 1) + 1 as f
      """
    Then the result should be, in any order, with relax comparison:
      | a   | b   | c  | d    | e    | f |
      | 3.5 | 2.0 | -1 | NULL | NULL | 2 |

  Scenario: Membership and null
    When executing query:
      """
      return null in [] as a, 1 in [2, null] as b, 1 nin [2] as c, true in [1] as d, null || true as e, null xor true as f
      """
    Then the result should be, in any order, with relax comparison:
      | a     | b    | c    | d    | e    | f    |
      | false | NULL | true | true | true | NULL |

  Scenario: Indexes count from the start, and slices include both ends
    When executing query:
      """
      with [1, 2, 3] as l return l[-1] as a, l[3] as b, l[1:1] as c, l[-5:9] as d, l[2:0] as e
      """
    Then the result should be, in any order, with relax comparison:
      | a    | b    | c   | d         | e  |
      | NULL | NULL | [2] | [1, 2, 3] | [] |

  Scenario: The ends of a range may come from a list
    When executing query:
      """
      with [1, 3] as ends uncollect [1, 2] as x return x, x <> ends as open, x <=> ends as closed
      """
    Then the result should be, in any order, with relax comparison:
      | x | open  | closed |
      | 1 | false | true   |
      | 2 | true  | true   |

  Scenario: Values as conditions
    When executing query:
      """
      uncollect [0, 2, "0x", "x", [1], null] as v where v return v
      """
    Then the result should be, in any order, with relax comparison:
      | v   |
      | 2   |
      | "x" |

  Scenario: A sum counts comparisons
    When executing query:
      """
      find().nodes({@town}) as x return sum(x.size > 3) as big
      """
    Then the result should be, in any order, with relax comparison:
      | big |
      | 2   |

  Scenario: Rounding
    When executing query:
      """
      return round(-2.5) as a, round(1250, -2) as b, ceil(1.2) as c, toInteger("-7.9kg") as d, toString(2.0) as e
      """
    Then the result should be, in any order, with relax comparison:
      | a    | b      | c | d  | e   |
      | -3.0 | 1300.0 | 2 | -7 | "2" |

  Scenario: The extremes of strings, and of strings among floats
    When executing query:
      """
      uncollect ["b", "a"] as s uncollect [1.5, "2.25x"] as m return min(s) as a, max(m) as b
      """
    Then the result should be, in any order, with relax comparison:
      | a   | b    |
      | "a" | 2.25 |

  Scenario: Trimming takes only spaces by default
    When executing query:
      """
      return length(btrim(" \ta ")) as n, "x.y" =~ "\." as dot
      """
    Then the result should be, in any order, with relax comparison:
      | n | dot  |
      | 2 | true |

  Scenario: Date arithmetic
    When executing query:
      """
      return dateAdd("2024-1-31", 1, "month") as a, dateDiff("2024-1-1", "2024-1-2 12:00:00", "day") as b, dateFormat("2023-1-1 13:05:09", "%U %W %V %u %j %I%p %Ez %%") as c
      """
    Then the result should be, in any order, with relax comparison:
      | a                     | b  | c                              |
      | "2024-02-29 00:00:00" | -1 | "01 00 52 7 001 01PM +00:00 %" |

  Scenario: Strings and dates meet datetimes
    When executing query:
      """
      find().edges({opened <> ["1999-4-1", "1999-4-2"] && opened > date("19990401") && opened in ["1999-4-1 8:30:0"]}) as r
      return r.opened
      """
    Then the result should be, in any order, with relax comparison:
      | r.opened              |
      | "1999-04-01 08:30:00" |

  Scenario: The clock stands still during a query
    When executing query:
      """
      return now() == local_timestamp as a, current_date == date() as b
      """
    Then the result should be, in any order, with relax comparison:
      | a    | b    |
      | true | true |

  Scenario: A string that is no date
    When executing query:
      """
      return year("soon")
      """
    Then an error should be raised

  Scenario: System properties of elements from a list
    When executing query:
      """
      n({_id == "E"}).re().n() as p
      return pnodes(p)[1]._id as id, pedges(p)[0]._from as source, {_id: 1}._id as own
      """
    Then the result should be, in any order, with relax comparison:
      | id  | source | own |
      | "P" | "E"    | 1   |

  Scenario: A computed string beside a datetime must be readable
    When executing query:
      """
      uncollect ["1999-1-1", "2000/1/1"] as day find().edges({opened > day}) as f return day
      """
    Then the result should be, in any order, with relax comparison:
      | day        |
      | "1999-1-1" |
    When executing query:
      """
      find().edges({opened > _from}) as f return f
      """
    Then an error should be raised
    When executing query:
      """
      find().edges({opened in ["soon"]}) as f return f
      """
    Then an error should be raised
    When executing query:
      """
      find().edges({@ferry}) as f with f.opened as t where t > "soon" return t
      """
    Then an error should be raised
    When executing query:
      """
      return now() > lower("SOON")
      """
    Then an error should be raised
    When executing query:
      """
      find().edges({@road && opened > _from}) as f return count(f)
      """
    Then the result should be, in any order, with relax comparison:
      | count(f) |
      | 0        |
