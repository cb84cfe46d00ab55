package orders

// Queries are in the spirit of the LSQB and LDBC benchmarks.
var Queries = []Query{{
	// Three friends in one country.
	Name: "three-friends",
	nodes: map[string]string{
		"country": ":Country", "a": ":Person", "b": ":Person", "c": ":Person", "cityA": ":City", "cityB": ":City", "cityC": ":City",
	},
	patterns: []string{
		"(country)",
		"(a)-[:LIVES_IN]->(cityA)-[:PART_OF]->(country)",
		"(b)-[:LIVES_IN]->(cityB)-[:PART_OF]->(country)",
		"(c)-[:LIVES_IN]->(cityC)-[:PART_OF]->(country)",
		"(a)-[:KNOWS]-(b)-[:KNOWS]-(c)-[:KNOWS]-(a)",
	},
	rest: "RETURN count(*) AS n",
}, {
	// A cycle over three types: replies to a friend's post.
	Name:  "friendly-replies",
	nodes: map[string]string{"a": ":Person", "b": ":Person", "comment": ":Comment", "post": ":Post"},
	patterns: []string{
		"(a)-[:KNOWS]-(b)",
		"(comment)-[:HAS_CREATOR]->(a)",
		"(comment)-[:REPLY_OF]->(post)",
		"(post)-[:HAS_CREATOR]->(b)",
	},
	rest: "RETURN count(*) AS n",
}, {
	// A star: each choice of a message's tag, author, fan and reply.
	Name:  "message-star",
	nodes: map[string]string{"message": ":Message", "tag": ":Tag", "author": ":Person", "fan": ":Person", "reply": ":Comment"},
	patterns: []string{
		"(message)-[:HAS_TAG]->(tag)",
		"(message)-[:HAS_CREATOR]->(author)",
		"(fan)-[:LIKES]->(message)",
		"(reply)-[:REPLY_OF]->(message)",
	},
	rest: "RETURN count(*) AS n",
}, {
	// A chain between two selective ends: replies on one class of topics to posts from one country.
	Name: "country-to-topic",
	nodes: map[string]string{
		"country": ":Country {name: 'Country-3'}", "city": ":City", "author": ":Person", "post": ":Post",
		"reply": ":Comment", "tag": ":Tag", "class": ":TagClass {name: 'TagClass-2'}",
	},
	patterns: []string{
		"(country)<-[:PART_OF]-(city)<-[:LIVES_IN]-(author)",
		"(author)<-[:HAS_CREATOR]-(post)",
		"(post)<-[:REPLY_OF]-(reply)",
		"(reply)-[:HAS_TAG]->(tag)",
		"(tag)-[:HAS_TYPE]->(class)",
	},
	rest: "RETURN count(*) AS n, count(DISTINCT author) AS authors",
}, {
	// A bounded search: the tags that go with a given one, in posts by people within two steps of a person.
	Name: "nearby-tags",
	nodes: map[string]string{
		"person": ":Person {name: 'Person-20'}", "friend": ":Person", "post": ":Post", "given": ":Tag {name: 'Tag-1'}", "other": ":Tag",
	},
	patterns: []string{
		"(person)-[:KNOWS*1..2]-(friend)",
		"(friend)<-[:HAS_CREATOR]-(post)",
		"(post)-[:HAS_TAG]->(given)",
		"(post)-[:HAS_TAG]->(other)",
	},
	conditions: []string{"friend <> person", "other <> given"},
	rest:       "RETURN other.name AS name, count(DISTINCT post) AS posts ORDER BY posts DESC, name LIMIT 10",
}, {
	// NOT: for the people of one city, friends of friends who share an interest and are still strangers.
	Name:  "introductions",
	nodes: map[string]string{"city": ":City {name: 'City-1'}", "a": ":Person", "b": ":Person", "c": ":Person", "tag": ":Tag"},
	patterns: []string{
		"(a)-[:LIVES_IN]->(city)",
		"(a)-[:KNOWS]-(b)",
		"(b)-[:KNOWS]-(c)",
		"(a)-[:HAS_INTEREST]->(tag)",
		"(c)-[:HAS_INTEREST]->(tag)",
	},
	conditions: []string{"a <> c", "NOT (a)-[:KNOWS]-(c)"},
	rest:       "RETURN count(*) AS n",
}, {
	// EXISTS and two trees: in threads under a class of topics or its subclasses, the replies of people who like the post.
	Name: "fans-in-threads",
	nodes: map[string]string{
		"top": ":TagClass {name: 'TagClass-1'}", "class": ":TagClass", "tag": ":Tag", "post": ":Post", "reply": ":Comment", "fan": ":Person",
	},
	patterns: []string{
		"(class)-[:SUBCLASS_OF*0..3]->(top)",
		"(post)-[:HAS_TAG]->(tag)-[:HAS_TYPE]->(class)",
		"(reply)-[:REPLY_OF*1..5]->(post)",
		"(reply)-[:HAS_CREATOR]->(fan)",
	},
	conditions: []string{"EXISTS { (fan)-[:LIKES]->(post) }"},
	rest:       "RETURN count(DISTINCT reply) AS replies",
}, {
	// OPTIONAL MATCH: recent posts from one country on their authors' interests, and the likes from friends, if any.
	Name: "optional-likes",
	nodes: map[string]string{
		"country": ":Country {name: 'Country-0'}", "city": ":City", "author": ":Person", "post": ":Post", "tag": ":Tag",
	},
	patterns: []string{
		"(author)-[:LIVES_IN]->(city)-[:PART_OF]->(country)",
		"(post)-[:HAS_CREATOR]->(author)",
		"(post)-[:HAS_TAG]->(tag)",
		"(author)-[:HAS_INTEREST]->(tag)",
	},
	conditions: []string{"post.day >= 500"},
	rest:       "OPTIONAL MATCH (post)<-[:LIKES]-(fan:Person)-[:KNOWS]-(author)\nRETURN count(*) AS n, count(fan) AS likes",
}, {
	// A join on equal values: people of two countries with the same birthday and a common interest.
	Name: "same-birthday",
	nodes: map[string]string{
		"here": ":Country {name: 'Country-0'}", "there": ":Country {name: 'Country-1'}",
		"a": ":Person", "b": ":Person", "cityA": ":City", "cityB": ":City", "tag": ":Tag",
	},
	patterns: []string{
		"(a)-[:LIVES_IN]->(cityA)-[:PART_OF]->(here)",
		"(a)-[:HAS_INTEREST]->(tag)",
		"(b)-[:HAS_INTEREST]->(tag)",
		"(b)-[:LIVES_IN]->(cityB)-[:PART_OF]->(there)",
	},
	conditions: []string{"a.birthday = b.birthday"},
	rest:       "RETURN count(*) AS n, sum(a.id) AS ids",
}, {
	// Grouping with a top ten: the countries whose long messages are most liked abroad.
	Name: "liked-abroad",
	nodes: map[string]string{
		"message": ":Message", "author": ":Person", "fan": ":Person", "cityA": ":City", "cityB": ":City", "home": ":Country", "abroad": ":Country",
	},
	patterns: []string{
		"(message)-[:HAS_CREATOR]->(author)",
		"(author)-[:LIVES_IN]->(cityA)-[:PART_OF]->(home)",
		"(fan)-[:LIKES]->(message)",
		"(fan)-[:LIVES_IN]->(cityB)-[:PART_OF]->(abroad)",
	},
	conditions: []string{"message.length > 50", "home <> abroad"},
	rest:       "RETURN home.name AS origin, abroad.name AS audience, count(*) AS likes ORDER BY likes DESC, origin, audience LIMIT 10",
}}
