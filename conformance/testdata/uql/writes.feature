Feature: UQL statements that change the graph

  Background:
    Given an empty graph
    And having executed:
      """
      create().node_schema("town").node_schema("port").edge_schema("road")
      create().node_property(@*, "name").node_property(@town, "size", int32).edge_property(@road, "km", int32)
      insert().into(@town).nodes([{_id: "A", name: "Alder", size: 5}, {_id: "B", size: 3}, {_id: "D", size: 3}, {_id: "Z", size: 1}])
      insert().into(@port).nodes({_id: "P"})
      insert().into(@road).edges([{_from: "A", _to: "B", km: 1}, {_from: "A", _to: "D", km: 9}, {_from: "D", _to: "D"}])
      """

  Scenario: One request creates, inserts and reads
    When executing query:
      """
      create().node_schema("farm").node_property(@farm, "cows", uint32)
      insert().into(@farm).nodes([{cows: "4"}, {cows: 2.9}])
      find().nodes({@farm}) as f
      return sum(f.cows), count(distinct f._id) as ids
      """
    Then the result should be, in any order, with relax comparison:
      | sum(f.cows) | ids |
      | 6           | 2   |

  Scenario: Values take the types of their properties
    When executing query:
      """
      create().node_property(@port, "f", float).node_property(@port, "b", bool)
        .node_property(@port, "t", timestamp).node_property(@port, "s", "set(int32)")
        .node_property(@port, "d", "decimal(4,1)")
      update().nodes({@port}).set({f: 8.1, b: 2, t: 86400, s: [1, "1", 2], d: 1.25, name: 7}) as x
      return x.f == 8.1 as f, x.b, x.t, x.s, x.d, x.name
      """
    Then the result should be, in any order, with relax comparison:
      | f    | x.b  | x.t                   | x.s    | x.d | x.name |
      | true | true | "1970-01-02 00:00:00" | [1, 2] | 1.3 | "7"    |

  Scenario: A statement before a write does not see it
    When executing query:
      """
      find().nodes({@port}) as before
      insert().into(@port).nodes({_id: "Q"})
      find().nodes({@port}) as after
      return count(distinct before) as a, count(distinct after) as b
      """
    Then the result should be, in any order, with relax comparison:
      | a | b |
      | 1 | 2 |

  Scenario: An insert runs once for each row
    When executing query:
      """
      find().nodes({size == 3}) as x
      insert().into(@road).edges({_from: x._id, _to: "Z", km: x.size}) as r
      return r
      """
    Then the result should be, in any order, with relax comparison:
      | r                |
      | [:road "B"->"Z"] |
      | [:road "D"->"Z"] |

  Scenario: A limit after a write does not stop it
    When executing query:
      """
      uncollect ["Q", "R"] as id
      insert().into(@port).nodes({_id: id}) as x limit 1
      find().nodes({@port}) as y
      return count(y)
      """
    Then the result should be, in any order, with relax comparison:
      | count(y) |
      | 3        |

  Scenario: set reads the values from before the update
    When executing query:
      """
      update().nodes({_id == "A"}).set({size: length(name) * 2, name: toString(size)}) as x
      return x.size, x.name
      """
    Then the result should be, in any order, with relax comparison:
      | x.size | x.name |
      | 10     | "5"    |

  Scenario: Each run of an update sees the one before
    When executing query:
      """
      uncollect [10, 100] as more
      update().nodes({_id == "Z"}).set({size: size + more}) as x
      return distinct x.size
      """
    Then the result should be, in any order, with relax comparison:
      | x.size |
      | 111    |

  Scenario: An update passes over schemas that lack the property
    When executing query:
      """
      update().nodes().set({size: size + 1}) as x return count(x), sum(x.size)
      """
    Then the result should be, in any order, with relax comparison:
      | count(x) | sum(x.size) |
      | 5        | 16          |

  Scenario: A deleted element can be returned
    When executing query:
      """
      delete().edges({km == 9}) as r find().edges() as left return r{*}, count(left)
      """
    Then the result should be, in any order, with relax comparison:
      | r                        | count(left) |
      | [:road "A"->"D" {km: 9}] | 2           |

  Scenario: detach takes the edges too
    When executing query:
      """
      delete().nodes({_id == "D"}).detach() find().edges() as r return count(r)
      """
    Then the result should be, in any order, with relax comparison:
      | count(r) |
      | 1        |

  Scenario: A node with edges cannot be deleted
    When executing query:
      """
      delete().nodes({_id == "D"})
      """
    Then an error should be raised

  Scenario: An _id cannot repeat
    When executing query:
      """
      insert().into(@port).nodes({_id: "A"})
      """
    Then an error should be raised

  Scenario: An edge needs ends that exist
    When executing query:
      """
      insert().into(@road).edges({_from: "A", _to: "nowhere"})
      """
    Then an error should be raised

  Scenario: A value must fit its type
    When executing query:
      """
      insert().into(@town).nodes({size: 3000000000})
      """
    Then an error should be raised

  Scenario: A computed record is checked too
    When executing query:
      """
      with {colour: "red"} as record insert().into(@town).nodes(record)
      """
    Then an error should be raised

  Scenario: A value cannot go to a schema that lacks the property
    When executing query:
      """
      update().nodes().set({size: 1})
      """
    Then an error should be raised
