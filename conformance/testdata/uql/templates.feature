Feature: UQL path templates

  Background:
    Given the towns graph

  Scenario: Parallel edges are separate paths
    When executing query:
      """
      n({_id == "A"}).re({km < 9}).n() as p return p{km}
      """
    Then the result should be, in any order, with relax comparison:
      | p                              |
      | <("A")-[:road {km: 1}]->("B")> |
      | <("A")-[:road {km: 4}]->("B")> |

  Scenario: Rising lengths close a ring
    When executing query:
      """
      n({_id == "A"} as a).re({km > prev_e.km})[:4].n(a) as p return pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | ids                  |
      | ["A", "B", "C", "A"] |

  Scenario: An absent prev_e passes the comparison, and negation still applies
    When executing query:
      """
      n({_id == "C"}).re({!(km > prev_e.km)}).n(as b) return b._id
      """
    Then the result should be, in any order, with relax comparison:
      | b._id |

  Scenario: A previous edge that lacks the property stops the path
    When executing query:
      """
      n({_id == "P"}).le({km > prev_e.km})[:2].n(as b) return b._id
      """
    Then the result should be, in any order, with relax comparison:
      | b._id |
      | "E"   |

  Scenario: A node filter reads the edge before it by its alias
    When executing query:
      """
      n(as a).re(as r).n({size == r.km + 2} as b) return a._id, b._id
      """
    Then the result should be, in any order, with relax comparison:
      | a._id | b._id |
      | "A"   | "B"   |
      | "C"   | "A"   |
      | "D"   | "D"   |

  Scenario: The end is the node whose _id an earlier alias gives
    When executing query:
      """
      uncollect ["C", "E", "nowhere"] as id n({_id == "A"}).re()[2].n({_id == id}) return id
      """
    Then the result should be, in any order, with relax comparison:
      | id  |
      | "C" |
      | "C" |
      | "E" |

  Scenario: A null alias at the end matches nothing
    When executing query:
      """
      optional find().nodes({_id == "nowhere"}) as x n({_id == "A"}).re().n(x) as p return count(p)
      """
    Then the result should be, in any order, with relax comparison:
      | count(p) |
      | 0        |

  Scenario: A shortest run does not use the edges before it
    When executing query:
      """
      n({_id == "E"}).e({@road}).n().e()[*:2].n({_id in ["E", "B"]}) as p return pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | ids                  |
      | ["E", "D", "C", "B"] |
      | ["E", "D", "A", "B"] |
      | ["E", "D", "A", "B"] |

  Scenario: The prev_e of a shortest run reaches into the prefix
    When executing query:
      """
      n({_id == "A"}).re({km < 9} as first).n().re({km > prev_e.km})[*:3].n({_id == "D"}) return first.km
      """
    Then the result should be, in any order, with relax comparison:
      | first.km |
      | 1        |

  Scenario: no_circle drops a shortest run that crosses the prefix
    When executing query:
      """
      n({_id == "B"}).re().n().re()[*:3].n(as z).no_circle() return distinct z._id
      """
    Then the result should be, in any order, with relax comparison:
      | z._id |
      | "A"   |
      | "D"   |
      | "E"   |
      | "P"   |

  Scenario: The limit of a shortest template is for each start
    When executing query:
      """
      n({_id in ["A", "B"]} as a).re().n().re()[*:3].n().limit(2) as p group by a return a._id, count(p)
      """
    Then the result should be, in any order, with relax comparison:
      | a._id | count(p) |
      | "A"   | 2        |
      | "B"   | 2        |

  Scenario: A lone node is a path, and a null alias is none
    When executing query:
      """
      uncollect ["Z", "Y"] as id optional find().nodes({_id == id}) as x n(x) as p return p
      """
    Then the result should be, in any order, with relax comparison:
      | p       |
      | <("Z")> |

  Scenario: An alias from a list is checked when the query runs
    When executing query:
      """
      uncollect ["A"] as x n(x).e().n() as p return p
      """
    Then an error should be raised
