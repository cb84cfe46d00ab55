package edgelist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// problem names the values that follow the node on a line of n or v, and the ends on a line of a or e.
type problem struct{ node, edge []string }

var problems = map[string]problem{
	"sp":        {edge: []string{"weight"}},
	"aux sp co": {node: []string{"x", "y"}},
	"max":       {node: []string{"terminal"}, edge: []string{"capacity"}},
	"min":       {node: []string{"supply"}, edge: []string{"low", "capacity", "cost"}},
	"asn":       {edge: []string{"cost"}},
	"edge":      {node: []string{"weight"}, edge: []string{"weight"}},
	"edges":     {node: []string{"weight"}, edge: []string{"weight"}},
	"col":       {node: []string{"weight"}, edge: []string{"weight"}},
}

var dimacsStart = regexp.MustCompile(`^(?:c.*\n|\s)*p[ \t]+(?:sp|aux[ \t][a-z \t]+|max|min|asn|edges?|col)[ \t]+\d`)

// IsDIMACS reports whether a file that starts with head is for ReadDIMACS.
func IsDIMACS(head []byte) bool { return dimacsStart.Match(head) }

// mostUnmentioned bounds the nodes that a file may count and never mention, since each takes memory.
const mostUnmentioned = 1 << 20

type dimacsReader struct {
	record.Graph
	problem
	problemLine          int
	nodeCount, edgeCount int
	described            map[int][]value.Entry
}

// ReadDIMACS reads the graphs of the DIMACS challenges: shortest paths and their coordinates, flows, and cliques.
func ReadDIMACS(text io.Reader, warn textfile.Warn) (record.Contents, error) {
	r := &dimacsReader{described: map[int][]value.Entry{}}
	if err := eachLine(text, r.readLine); err != nil {
		return record.Contents{}, err
	}
	if r.nodeCount-2*len(r.Ends)-len(r.described) > mostUnmentioned {
		return record.Contents{}, record.Errorf(r.problemLine, "this line counts %d nodes, far more than the file mentions; is it cut short?", r.nodeCount)
	}
	if r.edgeCount != len(r.Ends) {
		warn(r.problemLine, fmt.Sprintf("this line counts %d edges, but the file has %d", r.edgeCount, len(r.Ends)))
	}
	r.OnlyNumbered = len(r.described) == 0
	for node := 1; node <= r.nodeCount; node++ {
		_ = r.AddNode(r.problemLine, strconv.Itoa(node), nil, r.described[node]) // it has an id
	}
	return record.Contents{Graph: &r.Graph}, nil
}

func (r *dimacsReader) readLine(line int, text string) error {
	if text[0] == 'c' {
		return nil
	}
	switch words := strings.Fields(text); {
	case words[0] == "p" && r.problemLine == 0:
		r.problemLine = line
		return r.readProblem(words[1:])
	case (words[0] == "a" || words[0] == "e") && len(words) >= 3:
		if words[0] == "e" {
			r.Undirected = cmp.Or(r.Undirected, line)
		}
		source, sourceErr := r.nodeNumber(words[1])
		target, targetErr := r.nodeNumber(words[2])
		properties, err := nameValues(r.edge, words[3:])
		r.AddEdge(line, strconv.Itoa(source), strconv.Itoa(target), "", properties)
		return cmp.Or(sourceErr, targetErr, err)
	case (words[0] == "n" || words[0] == "v") && len(words) >= 2:
		node, nodeErr := r.nodeNumber(words[1])
		properties, err := nameValues(r.node, words[2:])
		r.described[node] = properties
		return cmp.Or(nodeErr, err)
	}
	return fmt.Errorf("expected a DIMACS comment, node or edge, but found %s", literal.Quote(text))
}

func (r *dimacsReader) readProblem(words []string) error {
	var name []string
	var counts []int
	for _, word := range words {
		if n, err := strconv.Atoi(word); err == nil && n >= 0 {
			counts = append(counts, n)
		} else {
			name = append(name, word)
		}
	}
	var known bool
	if r.problem, known = problems[strings.Join(name, " ")]; !known || len(counts) == 0 {
		return errors.New("expected the DIMACS problem sp, aux sp co, max, min, asn, edge or col, and its counts of nodes and edges")
	}
	counts = append(counts, 0) // coordinates have no edges
	r.nodeCount, r.edgeCount = counts[0], counts[1]
	return nil
}

func (r *dimacsReader) nodeNumber(word string) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 || n > r.nodeCount {
		return 0, fmt.Errorf("expected a node from 1 to %d, but found %s", r.nodeCount, literal.Quote(word))
	}
	return n, nil
}

func nameValues(names, words []string) ([]value.Entry, error) {
	if len(words) > len(names) {
		return nil, fmt.Errorf("%s is one value more than this DIMACS problem has", literal.Quote(words[len(names)]))
	}
	properties := make([]value.Entry, len(words))
	for i, word := range words {
		v := value.String(word)
		if names[i] != "terminal" { // which is s or t
			if v = literal.ReadNumber(word, '.'); v.IsNull() || strings.Contains(word, ",") {
				return nil, fmt.Errorf("expected a number for the %s, but found %s", names[i], literal.Quote(word))
			}
		}
		properties[i] = value.Entry{Key: names[i], Value: v}
	}
	return properties, nil
}
