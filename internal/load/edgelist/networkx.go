package edgelist

import (
	"fmt"
	"io"
	"regexp"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
)

// networkXEdge matches two ends and a dictionary. Ends may hold spaces where another character separates them.
var networkXEdge = regexp.MustCompile(`^(?:(\S+)[ \t]+(\S+)[ \t]+|([^,;|\t]+)[,;|\t]([^,;|\t]+)[,;|\t])(\{.*\})$`)

var firstLine = regexp.MustCompile(`^(?:#.*\n|\s)*(.*\{(?:'.*)?\})[ \t]*(?:\n|$)`)

// IsNetworkX reports whether a file that starts with head is for ReadNetworkX.
func IsNetworkX(head []byte) bool {
	first := firstLine.FindSubmatch(head)
	return first != nil && first[1][0] != '#' && networkXEdge.Match(first[1])
}

// ReadNetworkX reads what networkx.write_edgelist writes by default, such as: 1 2 {'weight': 3}
func ReadNetworkX(text io.Reader, _ textfile.Warn) (record.Contents, error) {
	g := &record.Graph{}
	return record.Contents{Graph: g}, eachLine(text, func(line int, text string) error {
		if text[0] == '#' {
			return nil
		}
		parts := networkXEdge.FindStringSubmatch(text)
		if parts == nil {
			return fmt.Errorf("expected two nodes and a dictionary, as in NetworkX's edge lists, but found %s", literal.Quote(text))
		}
		properties := literal.ReadMap(parts[5])
		if properties.IsNull() {
			return fmt.Errorf("%s is not a dictionary of strings, booleans, lists and finite numbers of 64 bits", literal.Quote(parts[5]))
		}
		g.AddEdge(line, parts[1]+parts[3], parts[2]+parts[4], "", properties.Entries())
		return nil
	})
}
