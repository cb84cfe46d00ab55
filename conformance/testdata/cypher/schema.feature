Feature: Indexes and constraints

  Background:
    Given an empty graph

  Scenario: A uniqueness constraint in Neo4j's spelling
    And having executed:
      """
      CREATE CONSTRAINT IF NOT EXISTS FOR (u:User) REQUIRE (u.mail) IS UNIQUE
      """
    When executing query:
      """
      CREATE (:User {mail: 'x'}), (:User {mail: 'x'})
      """
    Then a ConstraintVerificationFailed should be raised at runtime: NotUnique

  Scenario: A uniqueness constraint in Memgraph's spelling
    And having executed:
      """
      CREATE CONSTRAINT ON (u:User) ASSERT u.first, u.last IS UNIQUE
      """
    And having executed:
      """
      CREATE (:User {first: 'x', last: 'y'}), (:User {first: 'x', last: 'z'})
      """
    When executing query:
      """
      MATCH (u:User) SET u.last = 'y'
      """
    Then a ConstraintVerificationFailed should be raised at runtime: NotUnique

  Scenario: An existence constraint
    And having executed:
      """
      CREATE CONSTRAINT ON (u:User) ASSERT EXISTS (u.mail)
      """
    When executing query:
      """
      CREATE (:User)
      """
    Then a ConstraintVerificationFailed should be raised at runtime: Missing

  Scenario: A constraint that the data breaks already
    And having executed:
      """
      CREATE (:User {mail: 'x'}), (:User {mail: 'x'})
      """
    When executing query:
      """
      CREATE CONSTRAINT FOR (u:User) REQUIRE u.mail IS UNIQUE
      """
    Then a ConstraintVerificationFailed should be raised at runtime: NotUnique

  Scenario: A dropped constraint no longer holds
    And having executed:
      """
      CREATE CONSTRAINT mail FOR (u:User) REQUIRE u.mail IS UNIQUE
      """
    And having executed:
      """
      DROP CONSTRAINT mail
      """
    And having executed:
      """
      DROP CONSTRAINT mail IF EXISTS
      """
    When executing query:
      """
      CREATE (:User {mail: 'x'}), (u:User {mail: 'x'}) RETURN u.mail AS mail
      """
    Then the result should be, in any order:
      | mail |
      | 'x'  |

  Scenario: Indexes are listed
    And having executed:
      """
      CREATE INDEX since FOR ()-[r:KNOWS]-() ON (r.since)
      """
    And having executed:
      """
      CREATE INDEX ON :User(mail)
      """
    And having executed:
      """
      CREATE INDEX ON :User
      """
    And having executed:
      """
      DROP INDEX ON :User
      """
    When executing query:
      """
      SHOW INDEXES
      """
    Then the result should be, in any order:
      | name    | type    | entity | label   | properties |
      | 'since' | 'index' | 'edge' | 'KNOWS' | ['since']  |
      | null    | 'index' | 'node' | 'User'  | ['mail']   |

  Scenario: An index cannot be made twice
    And having executed:
      """
      CREATE INDEX FOR (u:User) ON (u.mail)
      """
    When executing query:
      """
      CREATE INDEX FOR (u:User) ON (u.mail)
      """
    Then a SemanticError should be raised at runtime: AlreadyExists

  Scenario: A script in the form of Memgraph's DUMP DATABASE
    And having executed:
      """
      CREATE INDEX ON :__mg_vertex__(__mg_id__);
      """
    And having executed:
      """
      CREATE (:__mg_vertex__:`User` {__mg_id__: 0, `born`: DATE("1990-04-01"), `tags`: ["a\"b"]});
      """
    And having executed:
      """
      CREATE (:__mg_vertex__ {__mg_id__: 1, `wait`: DURATION("P0DT0H2M0.000000S")});
      """
    And having executed:
      """
      MATCH (u:__mg_vertex__), (v:__mg_vertex__) WHERE u.__mg_id__ = 0 AND v.__mg_id__ = 1 CREATE (u)-[:`IS IN` {`w`: -1.5}]->(v);
      """
    And having executed:
      """
      DROP INDEX ON :__mg_vertex__(__mg_id__);
      """
    And having executed:
      """
      MATCH (u) REMOVE u:__mg_vertex__, u.__mg_id__;
      """
    When executing query:
      """
      MATCH (u)-[r]->(v) RETURN labels(u) AS labels, u.born.year AS year, type(r) AS type, keys(v) AS keys
      """
    Then the result should be, in any order:
      | labels   | year | type    | keys     |
      | ['User'] | 1990 | 'IS IN' | ['wait'] |

  Scenario: Indexes of every kind are recorded
    And having executed:
      """
      CREATE INDEX byMail FOR (u:User) ON (u.mail)
      """
    And having executed:
      """
      CREATE TEXT INDEX inMail FOR (u:User) ON (u.mail) OPTIONS {indexProvider: 'text-2.0'}
      """
    And having executed:
      """
      CREATE LOOKUP INDEX byLabel FOR (n) ON EACH labels(n)
      """
    And having executed:
      """
      CREATE GLOBAL EDGE INDEX ON :(since)
      """
    And having executed:
      """
      DROP INDEX other IF EXISTS
      """
    And having executed:
      """
      CALL db.awaitIndexes(300)
      """
    When executing query:
      """
      SHOW ALL INDEXES
      """
    Then the result should be, in any order:
      | name      | type    | entity | label  | properties |
      | 'byMail'  | 'index' | 'node' | 'User' | ['mail']   |
      | 'inMail'  | 'index' | 'node' | 'User' | ['mail']   |
      | 'byLabel' | 'index' | 'node' | null   | []         |
      | null      | 'index' | 'edge' | null   | ['since']  |
