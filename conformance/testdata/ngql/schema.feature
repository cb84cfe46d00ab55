Feature: Spaces and the schema

  Background:
    Given an empty graph
    And load "railway" csv data to a new space

  Scenario: A space has integer or string ids
    Given having executed:
      """
      CREATE SPACE numbered(partition_num = 3, vid_type = INT64) COMMENT = "ids"; USE numbered;
      CREATE TAG item(id string, size int8, code fixed_string(3), made timestamp DEFAULT now()); CREATE EDGE next();
      INSERT VERTEX item(id, size, code) VALUES -1:("first", 2.6, "abcdef"); INSERT EDGE next() VALUES -1->hash("b"):()
      """
    When executing query:
      """
      GO FROM -1 OVER next YIELD $^.item.id AS name, id($^) AS v, $^.item.size AS size, $^.item.code AS code, $^.item.made > 0 AS made, id($$) == hash("b") AS b
      """
    Then the result should be, in any order:
      | name    | v  | size | code  | made | b    |
      | "first" | -1 | 3    | "abc" | true | true |
    When executing query:
      """
      GO FROM "a" OVER next YIELD 1
      """
    Then a SemanticError should be raised at runtime:
    When executing query:
      """
      INSERT VERTEX item(size) VALUES 2:(128)
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      SHOW TAGS
      """
    Then the result should be, in any order:
      | Name   |
      | "item" |
    When executing query:
      """
      USE railway; SHOW EDGES | YIELD count(*) AS n
      """
    Then the result should be, in any order:
      | n |
      | 2 |

  Scenario: Creating twice is an error, unless IF NOT EXISTS
    When executing query:
      """
      CREATE TAG depot(size int)
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      CREATE TAG IF NOT EXISTS depot(size int); DESCRIBE TAG station
      """
    Then the result should be, in order:
      | Field       | Type     | Null  | Default | Comment |
      | "name"      | "string" | "NO"  | EMPTY   | EMPTY   |
      | "platforms" | "int64"  | "YES" | 1       | EMPTY   |

  Scenario: ALTER brings the data into line
    Given having executed:
      """
      ALTER TAG depot ADD (platforms int DEFAULT 0), DROP (name); ALTER EDGE rail CHANGE (km double) ADD (open bool DEFAULT true)
      """
    When executing query:
      """
      GO FROM "cedar" OVER rail YIELD $$ AS v, edge AS e
      """
    Then the result should be, in any order:
      | v                                                                                | e                                                |
      | ("dale" :depot{capacity: 12, platforms: 0} :station{name: "Dale", platforms: 3}) | [:rail "cedar"->"dale" @0 {km: 6.0, open: true}] |
    When executing query:
      """
      ALTER TAG depot ADD (name string); FETCH PROP ON depot "dale", "yard" YIELD depot.name
      """
    Then the result should be, in any order:
      | depot.name |
      | NULL       |
      | NULL       |
    When executing query:
      """
      ALTER EDGE rail CHANGE (km string)
      """
    Then a ExecutionError should be raised at runtime:

  Scenario: DROP removes the data too
    Given having executed:
      """
      DROP TAG depot; DROP EDGE ferry; DROP EDGE IF EXISTS ferry; CREATE TAG depot(name string); CREATE EDGE ferry()
      """
    When executing query:
      """
      GO FROM "dale" OVER * REVERSELY YIELD DISTINCT $^ AS v, type(edge) AS type
      """
    Then the result should be, in any order:
      | v                                             | type   |
      | ("dale" :station{name: "Dale", platforms: 3}) | "rail" |

  Scenario: Indexes are recorded
    Given having executed:
      """
      CREATE TAG INDEX by_name ON station(name(10), platforms); CREATE EDGE INDEX all_rail ON rail(); REBUILD TAG INDEX by_name
      """
    When executing query:
      """
      SHOW TAG INDEXES
      """
    Then the result should be, in any order:
      | Index Name | By Tag    | Columns               |
      | "by_name"  | "station" | ["name", "platforms"] |
    When executing query:
      """
      DROP TAG station
      """
    Then a ExecutionError should be raised at runtime:
    When executing query:
      """
      DROP TAG INDEX by_name; DROP TAG station; SHOW TAGS
      """
    Then the result should be, in any order:
      | Name    |
      | "depot" |
