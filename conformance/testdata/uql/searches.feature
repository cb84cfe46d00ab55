Feature: UQL searches other than templates

  Background:
    Given the towns graph

  Scenario: Edges are found from either end
    When executing query:
      """
      find().edges({_to == "D" && _from != "D"}) as r return r._from, r.km
      """
    Then the result should be, in any order, with relax comparison:
      | r._from | r.km |
      | "C"     | 5    |
      | "A"     | 9    |

  Scenario: A repeated _id is found once
    When executing query:
      """
      find().nodes({_id in ["A", "A", null, 7]}) as x return x._id
      """
    Then the result should be, in any order, with relax comparison:
      | x._id |
      | "A"   |

  Scenario: A node is found by its _uuid
    When executing query:
      """
      find().nodes({name == "Elm"}) as x find().nodes({_uuid == x._uuid}) as y return y.name
      """
    Then the result should be, in any order, with relax comparison:
      | y.name |
      | "Elm"  |

  Scenario: A number is short for a _uuid
    When executing query:
      """
      n([0, 1] as a).re().n(2) return a._id
      """
    Then the result should be, in any order, with relax comparison:
      | a._id |
      | "B"   |

  Scenario: A schema before a property is also a test
    When executing query:
      """
      find().edges({@road.km is null || @ferry.km is null}) as r return r.@
      """
    Then the result should be, in any order, with relax comparison:
      | r.@     |
      | "ferry" |

  Scenario: The schema compares by name
    When executing query:
      """
      find().nodes({@ == "port" || @town.size - 3 && size < 6}) as x return x._id
      """
    Then the result should be, in any order, with relax comparison:
      | x._id |
      | "P"   |
      | "A"   |
      | "Z"   |

  Scenario: An alias hides a property, but not from this
    When executing query:
      """
      with 8 as size find().nodes({this.size == size}) as x return x._id
      """
    Then the result should be, in any order, with relax comparison:
      | x._id |
      | "C"   |

  Scenario: ab may close a ring without other circles
    When executing query:
      """
      ab().src({_id == "A"}).dest({size >= 5} as d).depth(:4).direction(right).edge_filter({km != 4}).no_circle() as p
      return d._id, pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | d._id | ids                  |
      | "C"   | ["A", "B", "C"]      |
      | "A"   | ["A", "B", "C", "A"] |

  Scenario: The cheapest path must fit the depth
    When executing query:
      """
      ab().src({_id == "A"}).dest({_id == "D"}).depth(3).direction(right).shortest(@road.km) as p
      return pnodeIds(p) as near
      union all
      ab().src({_id == "A"}).dest({_id == "D"}).depth(2).direction(right).shortest(@road.km) as p
      return pnodeIds(p) as near
      """
    Then the result should be, in any order, with relax comparison:
      | near                 |
      | ["A", "B", "C", "D"] |
      | ["A", "D"]           |

  Scenario: A cheapest path uses no edge without the weight
    When executing query:
      """
      ab().src({_id == "D"}).dest(as d).depth(3).direction(right).shortest(km) return d._id
      """
    Then the result should be, in any order, with relax comparison:
      | d._id |
      | "E"   |

  Scenario: The limit of ab is for each pair
    When executing query:
      """
      ab().src({_id == "A"}).dest({size == 3} as d).depth(:3).limit(1) return d._id
      """
    Then the result should be, in any order, with relax comparison:
      | d._id |
      | "B"   |
      | "D"   |

  Scenario: autonet searches each pair once
    When executing query:
      """
      autonet().src({size == 3 || size == 8}).depth(1) as p return pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | ids        |
      | ["B", "C"] |
      | ["C", "D"] |

  Scenario: khop measures distance in the filtered graph
    When executing query:
      """
      khop().src({_id == "A"}).depth(3).direction(right).edge_filter({km < 9}) as x return x._id
      """
    Then the result should be, in any order, with relax comparison:
      | x._id |
      | "D"   |

  Scenario: A node that fails the filter of one layer may join the next
    When executing query:
      """
      khop().n({_id == "A"}).e().n({_id != "D"}).e().n() as x return x._id
      """
    Then the result should be, in any order, with relax comparison:
      | x._id |
      | "D"   |

  Scenario: A khop template joins the last layers of each length
    When executing query:
      """
      khop().n({_id == "A"}).re().nf({_id != "D"})[1:3].n({size == 3}) as x return x._id
      """
    Then the result should be, in any order, with relax comparison:
      | x._id |
      | "B"   |
      | "D"   |

  Scenario: spread keeps the edges within its last layer
    When executing query:
      """
      spread().src({_id == "E"}).depth(1) as p return p
      """
    Then the result should be, in any order, with relax comparison:
      | p                       |
      | <("D")-[:road]->("E")>  |
      | <("D")-[:road]->("D")>  |
      | <("E")-[:ferry]->("P")> |

  Scenario: spread leaves out an edge back to a nearer node
    When executing query:
      """
      spread().src({_id == "B"}).depth(2).direction(right) as p return pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | ids        |
      | ["B", "C"] |
      | ["C", "A"] |
      | ["C", "D"] |
      | ["A", "D"] |
      | ["D", "D"] |

  Scenario: A cheapest path goes on from its end only if the filter allows
    Given an empty graph
    And having executed:
      """
      create().edge_property(@default, "km", int32)
      insert().into(@default).nodes([{_id: "A"}, {_id: "B"}])
      insert().into(@default).edges([{_from: "A", _to: "B", km: 1}, {_from: "B", _to: "B", km: 0}])
      """
    When executing query:
      """
      ab().src({_id == "A"}).dest({_id == "B"}).depth(3).node_filter({_id != "B"}).shortest(@default.km) as p
      return length(p)
      """
    Then the result should be, in any order, with relax comparison:
      | length(p) |
      | 1         |

  Scenario: The limit of spread keeps the edges of the source before any other
    When executing query:
      """
      spread().src({_id == "D"}).depth(9).limit(4) as p return pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | ids        |
      | ["C", "D"] |
      | ["A", "D"] |
      | ["D", "D"] |
      | ["D", "E"] |
    When executing query:
      """
      spread().src({_id == "B"}).depth(2).direction(right).limit(3) as p return pnodeIds(p) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | ids        |
      | ["B", "C"] |
      | ["C", "A"] |
      | ["C", "D"] |
    When executing query:
      """
      spread().src({_id in ["B", "Z", "E"]}).depth(2).direction(right).limit(9) as p return count(p)
      """
    Then the result should be, in any order, with relax comparison:
      | count(p) |
      | 6        |
    When executing query:
      """
      spread().src({_id == "B"}).depth(2).limit(0) as p return count(p)
      """
    Then the result should be, in any order, with relax comparison:
      | count(p) |
      | 0        |
