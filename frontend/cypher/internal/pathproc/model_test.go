package pathproc_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm"
)

// A model is a random graph and configuration, with APOC's rules written out as a plain recursion.
type model struct {
	labels        []string // of each node, one letter for each label
	edges         []edge
	relationships [][]string // steps of entries such as "R>"
	labelSteps    [][]string // steps of entries such as "/A"
	lists         map[string][]int
	uniqueness    string
	least, most   int
	leadIn        bool
	filterStart   bool
}

type edge struct {
	from, to int
	kind     string
}

func newModel(r *rand.Rand) *model {
	const nodes = 5
	pick := func(options ...string) string { return options[r.IntN(len(options))] }
	steps := func(entries ...string) [][]string {
		steps := make([][]string, 1+r.IntN(3)*r.IntN(2))
		for i := range steps {
			steps[i] = []string{pick(entries...), pick(entries...)}[r.IntN(2):]
		}
		return steps
	}
	m := &model{
		relationships: steps("R", "S", "R>", "<S", ">", "<"), labelSteps: steps("+*", "+*", "+A", "+B", "-A", "-A:B", ">A", ">B", "/A", "/B"),
		lists: map[string][]int{}, uniqueness: pick("NONE", "NODE_PATH", "RELATIONSHIP_PATH"),
		least: r.IntN(4) - 1, most: 2 + r.IntN(3), leadIn: r.IntN(3) == 0, filterStart: r.IntN(2) == 0,
	}
	for range nodes {
		m.labels = append(m.labels, pick("", "A", "B", "AB"))
	}
	for range 10 {
		m.edges = append(m.edges, edge{r.IntN(nodes), r.IntN(nodes), pick("R", "S")})
	}
	for i, name := range listNames {
		if r.IntN(3) == 0 {
			m.lists[name] = r.Perm(nodes)[:r.IntN([]int{nodes, 2, 3, 3}[i])]
		}
	}
	return m
}

var listNames = []string{"allowlistNodes", "denylistNodes", "endNodes", "terminatorNodes"}

// setup creates the graph, and leaves its nodes in n0, n1 and so on.
func (m *model) setup() string {
	var parts []string
	for i, labels := range m.labels {
		parts = append(parts, fmt.Sprintf("(n%d%s)", i, strings.NewReplacer("A", ":A", "B", ":B").Replace(labels)))
	}
	for i, e := range m.edges {
		parts = append(parts, fmt.Sprintf("(n%d)-[:%s {i: %d}]->(n%d)", e.from, e.kind, i, e.to))
	}
	return "CREATE " + strings.Join(parts, ", ")
}

func (m *model) config() string {
	filter := func(steps [][]string) string {
		texts := make([]string, len(steps))
		for i, step := range steps {
			texts[i] = strings.Join(step, "|")
		}
		return strings.Join(texts, ",")
	}
	text := fmt.Sprintf("{relationshipFilter: %q, labelFilter: %q, uniqueness: %q, minLevel: %d, maxLevel: %d, beginSequenceAtStart: %t, filterStartNode: %t",
		filter(m.relationships), filter(m.labelSteps), m.uniqueness, m.least, m.most, !m.leadIn, m.filterStart)
	for _, name := range listNames {
		var nodes []string
		for _, node := range m.lists[name] {
			nodes = append(nodes, fmt.Sprint("n", node))
		}
		text += fmt.Sprintf(", %s: [%s]", name, strings.Join(nodes, ", "))
	}
	return text + "}"
}

func (m *model) byLabels(node, depth int) (returned, continued bool) {
	endsOnly := strings.ContainsAny(fmt.Sprint(m.labelSteps), "/>")
	if depth == 0 && (!m.filterStart || m.leadIn) {
		return !endsOnly, true
	}
	turn := depth
	if m.leadIn {
		turn--
	}
	step := m.labelSteps[turn%len(m.labelSteps)]
	fits := func(operator byte) bool {
		return slices.ContainsFunc(step, func(entry string) bool {
			return entry[0] == operator && strings.Contains(m.labels[node], strings.NewReplacer(":", "", "*", "").Replace(entry[1:]))
		})
	}
	switch {
	case fits('-'):
		return false, false
	case fits('/'):
		return true, depth < m.least
	case fits('>'):
		return true, true
	case fits('+') || !strings.Contains(fmt.Sprint(step), "+"):
		return !endsOnly, true
	default:
		return false, false
	}
}

func (m *model) byLists(node, depth int) (returned, continued bool) {
	in := func(name string) bool { return slices.Contains(m.lists[name], node) }
	noEnds := len(m.lists["endNodes"])+len(m.lists["terminatorNodes"]) == 0
	switch {
	case depth == 0 && !m.filterStart:
		return noEnds, true
	case in("denylistNodes"):
		return false, false
	case in("terminatorNodes"):
		return true, depth < m.least
	case in("endNodes"):
		return true, true
	default:
		allowed := len(m.lists["allowlistNodes"]) == 0 || in("allowlistNodes")
		return allowed && noEnds, allowed
	}
}

// cross returns where an edge leads from a node at some depth, if the filter lets it.
func (m *model) cross(e edge, node, depth int) (int, bool) {
	steps := m.relationships
	if m.leadIn && depth > 0 && len(steps) > 1 {
		steps, depth = steps[1:], depth-1
	}
	for _, entry := range steps[depth%len(steps)] {
		switch {
		case !strings.Contains(e.kind, strings.Trim(entry, "<>")):
		case e.from == node && !strings.Contains(entry, "<"):
			return e.to, true
		case e.to == node && !strings.Contains(entry, ">"):
			return e.from, true
		}
	}
	return 0, false
}

func (m *model) walk(nodes, edges []int) (paths []string) {
	depth, node := len(edges), nodes[len(edges)]
	labelsReturn, labelsContinue := m.byLabels(node, depth)
	listsReturn, listsContinue := m.byLists(node, depth)
	if labelsReturn && listsReturn && depth >= m.least {
		paths = append(paths, fmt.Sprint(edges))
	}
	if !labelsContinue || !listsContinue || depth == m.most {
		return paths
	}
	for i, e := range m.edges {
		next, ok := m.cross(e, node, depth)
		repeats := depth > 0 && edges[depth-1] == i ||
			m.uniqueness == "NODE_PATH" && slices.Contains(nodes, next) || m.uniqueness == "RELATIONSHIP_PATH" && slices.Contains(edges, i)
		if ok && !repeats {
			paths = append(paths, m.walk(append(nodes, next), append(edges, i))...)
		}
	}
	return paths
}

func TestExpandConfigFollowsTheRules(t *testing.T) {
	for seed := range uint64(600) {
		m := newModel(rand.New(rand.NewPCG(seed, 0)))
		want := slices.Sorted(slices.Values(m.walk([]int{0}, nil)))
		for _, call := range []string{
			"WITH * CALL apoc.path.expandConfig(n0, %s)",
			"UNWIND [%s] AS config CALL apoc.path.expandConfig([n0], config)",
		} {
			query := m.setup() + " " + fmt.Sprintf(call, m.config()) + " YIELD path RETURN [r IN relationships(path) | r.i]"
			if diff := cmp.Diff(want, sortedCells(t, query)); diff != "" {
				t.Fatalf("%s\n(-want +got)\n%s", query, diff)
			}
		}
	}
}

func sortedCells(t *testing.T, query string) (cells []string) {
	t.Helper()
	result, err := pathvm.New().Query(t.Context(), query, nil)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	for row, err := range result.Rows() {
		var edges []int
		if err == nil {
			err = row.Scan(&edges)
		}
		if err != nil {
			t.Fatalf("%s: %v", query, err)
		}
		cells = append(cells, fmt.Sprint(edges))
	}
	slices.Sort(cells)
	return cells
}
