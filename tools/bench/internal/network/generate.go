// Package network generates a social network, in the spirit of LDBC's, with skewed degrees:
//
//	(:Person {name, birthday})-[:KNOWS]->(:Person)    once for each pair of friends
//	(:Person)-[:LIVES_IN]->(:City {name})-[:PART_OF]->(:Country {name})
//	(:Person)-[:HAS_INTEREST]->(:Tag {name})-[:HAS_TYPE]->(:TagClass {name})-[:SUBCLASS_OF]->(:TagClass)
//	(:Person)-[:LIKES]->(:Message {day, length})-[:HAS_CREATOR]->(:Person)
//	(:Comment)-[:REPLY_OF]->(:Message)-[:HAS_TAG]->(:Tag)
//
// A Message is also a Post or a Comment. Every node has an id. A name is a label
// and a rank, such as "Tag-0", and the lower ranks have more edges.
package network

import (
	"math"
	"math/rand/v2"
	"strconv"
)

// Network is a generated graph, as a table for each label and each type of edge.
type Network struct {
	nodes []*nodeTable
	edges []*edgeTable
}

type nodeTable struct {
	name    string
	columns []string // after the id
	rows    [][]string
}

type edgeTable struct {
	name  string
	pairs [][2]int
	has   map[[2]int]bool
}

// add leaves out self-loops, and a second edge between two nodes in either direction.
func (t *edgeTable) add(source, target int) bool {
	key := [2]int{min(source, target), max(source, target)}
	if source == target || t.has[key] {
		return false
	}
	t.has[key], t.pairs = true, append(t.pairs, [2]int{source, target})
	return true
}

// Size returns the numbers of nodes and edges.
func (n *Network) Size() (nodes, edges int) {
	for _, t := range n.nodes {
		nodes += len(t.rows)
	}
	for _, t := range n.edges {
		edges += len(t.pairs)
	}
	return nodes, edges
}

// generator holds the ids of each kind of node, in order of rank.
type generator struct {
	Network
	rng                *rand.Rand
	nextID             int
	people, tags       []int
	friends, interests map[int][]int
}

// Generate gives the same network every time. At scale 1 it has 10,000 people and about a million edges.
func Generate(scale float64) *Network {
	g := &generator{rng: rand.New(rand.NewPCG(1, 0)), friends: map[int][]int{}, interests: map[int][]int{}}
	// Places and topics grow more slowly than people, so that a small network still has some of each.
	few := func(n int) int { return max(4, int(float64(n)*math.Sqrt(scale))) }
	g.addPeople(max(30, int(10_000*scale)))
	g.addFriends(g.addPlaces(few(40), few(600)))
	g.addTags(few(40), few(2000))
	g.addMessages()
	return &g.Network
}

// pick favours the first items. A skew of 1 favours none.
func (g *generator) pick(items []int, skew float64) int {
	return items[int(math.Pow(g.rng.Float64(), skew)*float64(len(items)))]
}

func (g *generator) newNodes(name string, columns ...string) *nodeTable {
	t := &nodeTable{name: name, columns: columns}
	g.nodes = append(g.nodes, t)
	return t
}

func (g *generator) newEdges(name string) *edgeTable {
	t := &edgeTable{name: name, has: map[[2]int]bool{}}
	g.edges = append(g.edges, t)
	return t
}

func (g *generator) addNode(t *nodeTable, values ...string) (id int) {
	id = g.nextID
	g.nextID++
	t.rows = append(t.rows, append([]string{strconv.Itoa(id)}, values...))
	return id
}

// addNamed adds nodes in a random order, so that an id says nothing about degree, and returns them by rank.
func (g *generator) addNamed(t *nodeTable, count int) []int {
	ids := make([]int, count)
	for _, rank := range g.rng.Perm(count) {
		ids[rank] = g.addNode(t, t.name+"-"+strconv.Itoa(rank))
	}
	return ids
}

// addPeople gives about three people each birthday.
func (g *generator) addPeople(count int) {
	t := g.newNodes("Person", "name", "birthday")
	g.people = g.addNamed(t, count)
	for i := range t.rows {
		t.rows[i] = append(t.rows[i], strconv.Itoa(g.rng.IntN(count/3)))
	}
}

// addPlaces returns, for each person, everyone in the same country.
func (g *generator) addPlaces(countryCount, cityCount int) (compatriots map[int][]int) {
	countries := g.addNamed(g.newNodes("Country", "name"), countryCount)
	cities := g.addNamed(g.newNodes("City", "name"), max(cityCount, countryCount))
	partOf, livesIn := g.newEdges("PART_OF"), g.newEdges("LIVES_IN")
	countryOf, residents := map[int]int{}, map[int][]int{}
	for rank, city := range cities {
		if countryOf[city] = g.pick(countries, 2); rank < len(countries) {
			countryOf[city] = countries[rank]
		}
		partOf.add(city, countryOf[city])
	}
	for _, person := range g.people {
		city := g.pick(cities, 2)
		livesIn.add(person, city)
		countryOf[person] = countryOf[city]
		residents[countryOf[city]] = append(residents[countryOf[city]], person)
	}
	compatriots = map[int][]int{}
	for _, person := range g.people {
		compatriots[person] = residents[countryOf[person]]
	}
	return compatriots
}

// addFriends joins compatriots, friends of friends and strangers, so that triangles are common.
func (g *generator) addFriends(compatriots map[int][]int) {
	knows := g.newEdges("KNOWS")
	for range len(g.people) * min(18, len(g.people)/12) {
		a, b := g.pick(g.people, 1.7), g.pick(g.people, 1.7)
		switch kind := g.rng.IntN(10); {
		case kind < 5:
			b = g.pick(compatriots[a], 1.7)
		case kind < 8:
			b = g.friendOf(g.friendOf(a))
		}
		if knows.add(a, b) {
			g.friends[a], g.friends[b] = append(g.friends[a], b), append(g.friends[b], a)
		}
	}
}

// friendOf returns anyone at all for a person with no friends.
func (g *generator) friendOf(person int) int {
	if friends := g.friends[person]; len(friends) > 0 {
		return g.pick(friends, 1)
	}
	return g.pick(g.people, 1)
}

func (g *generator) addTags(classCount, tagCount int) {
	classes := g.addNamed(g.newNodes("TagClass", "name"), classCount)
	g.tags = g.addNamed(g.newNodes("Tag", "name"), tagCount)
	subclassOf, hasType, hasInterest := g.newEdges("SUBCLASS_OF"), g.newEdges("HAS_TYPE"), g.newEdges("HAS_INTEREST")
	for rank := 1; rank < len(classes); rank++ {
		subclassOf.add(classes[rank], classes[(rank-1)/3])
	}
	for _, tag := range g.tags {
		hasType.add(tag, g.pick(classes, 2))
	}
	for _, person := range g.people {
		for range 1 + g.rng.IntN(10) {
			if tag := g.pick(g.tags, 3); hasInterest.add(person, tag) {
				g.interests[person] = append(g.interests[person], tag)
			}
		}
	}
}

// addMessages adds posts, each with a tree of replies. Most replies and likes come from the author's friends.
func (g *generator) addMessages() {
	type message struct{ id, author, day, tag int }
	posts, comments := g.newNodes("Post", "day", "length", ":LABEL"), g.newNodes("Comment", "day", "length", ":LABEL")
	hasCreator, hasTag, replyOf, likes := g.newEdges("HAS_CREATOR"), g.newEdges("HAS_TAG"), g.newEdges("REPLY_OF"), g.newEdges("LIKES")
	reader := func(author int) int {
		if g.rng.IntN(10) < 7 {
			return g.friendOf(author)
		}
		return g.pick(g.people, 1.7)
	}
	write := func(t *nodeTable, author, day, tag, meanLikes int) message {
		id := g.addNode(t, strconv.Itoa(day), strconv.Itoa(1+g.heavyTailed(100)), "Message")
		hasCreator.add(id, author)
		hasTag.add(id, tag)
		for range g.rng.IntN(2) {
			hasTag.add(id, g.pick(g.tags, 3))
		}
		for range g.heavyTailed(meanLikes) {
			likes.add(reader(author), id)
		}
		return message{id, author, day, tag}
	}
	for range 4 * len(g.people) {
		author := g.pick(g.people, 1.7)
		thread := []message{write(posts, author, g.rng.IntN(1000), g.pick(g.interests[author], 1), 5)}
		for range g.heavyTailed(3) {
			parent := thread[g.rng.IntN(len(thread))]
			reply := write(comments, reader(parent.author), parent.day+g.rng.IntN(3), parent.tag, 2)
			replyOf.add(reply.id, parent.id)
			thread = append(thread, reply)
		}
	}
}

// heavyTailed draws a count that is mostly small and sometimes a hundred times its rough mean.
func (g *generator) heavyTailed(mean int) int {
	return int(float64(mean) * min(100, math.Pow(1-g.rng.Float64(), -0.5)-1))
}
