package load

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"regexp"

	"github.com/pathvm/pathvm/internal/load/edgelist"
	"github.com/pathvm/pathvm/internal/load/graphml"
	"github.com/pathvm/pathvm/internal/load/jsongraph"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
)

// ReadParquet is nil unless the program imports runtime/graph/parquet.
var ReadParquet func(ctx context.Context, data io.ReaderAt, size int64, warn textfile.Warn, hold func(bytes int64) error) (*record.Table, error)

var (
	jsonStart = regexp.MustCompile(`^((\[\s*)?\{\s*"|\[\s*(\[\s*["\d]|\]$))`)
	xmlStart  = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|(gexf|gxl|graph|rdf:RDF)[\s>])`)
	apocStart = regexp.MustCompile(`^"?_id(:id)?"?\W"?_labels(:label)?"?\W`)
)

// readerFor returns the reader for a file that starts with head, or nil for a delimited table.
func readerFor(head []byte, content Content) func(io.Reader, textfile.Warn) (record.Contents, error) {
	switch {
	case jsonStart.Match(head):
		return jsongraph.Read
	case xmlStart.Match(head):
		return graphml.Read
	case edgelist.IsDIMACS(head):
		return edgelist.ReadDIMACS
	case content != Nodes && edgelist.IsNetworkX(head):
		return edgelist.ReadNetworkX
	}
	return nil
}

// afterComments matches a pattern on the first line that is not a comment.
func afterComments(pattern string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:\s|(?:#|%|//).*\n|/\*(?s:.*?)\*/)*(?:` + pattern + `)`)
}

// foreignFormats would be misread as tables. The readers of JSON and XML know those of their own kind.
var foreignFormats = []struct {
	name  string
	start *regexp.Regexp
}{
	{"DOT", afterComments(`(?i:(strict\s+)?(di)?graph)(\s+[\pL\w.]+|\s*".*")?\s*\{`)},
	{"GML", afterComments(`((Creator|Version)\s.*\s+)*graph\s*\[`)},
	{"Pajek's format", afterComments(`(?i)\*(vertices|network)\s`)},
	{"Turtle", afterComments(`@(prefix|base)\s|(?i:prefix)\s+\w*:\s*<`)},
	{"N-Triples", afterComments(`(<\S+>|_:\S+)[ \t]+<\S+>[ \t]+\S.*\.[ \t]*(\n|$)`)},
	{"GDF", afterComments(`nodedef>`)},
	{"UCINET's DL", afterComments(`(?i)dl[\s,]+n\s*=`)},
	{"LEDA's format", afterComments(`LEDA\.GRAPH`)},
	{"Tulip's format", afterComments(`\(tlp\s`)},
	{"graph6", afterComments(`>>(graph|sparse|digraph)6<<`)},
	{"Mermaid", afterComments(`(flowchart|graph) (TD|TB|BT|LR|RL);?\n`)},
}

var (
	scriptStart   = afterComments(`:begin\n|(CREATE|MERGE) ?\(|CREATE (\w+ )?(CONSTRAINT|INDEX) `)
	commentedJSON = afterComments(`(\[\s*)?\{\s*"`)
)

// readFile reads a file as a table or as a document, whichever it is.
func (l *loader) readFile(file File) (*table, *document, error) {
	in := &input{loader: l, File: file}
	var err error
	if in.chosen, err = file.fields(); err != nil {
		return nil, nil, in.errorf(0, "%w", err)
	}
	var opened *os.File
	if file.Reader == nil {
		if opened, err = os.Open(file.Name); err != nil {
			return nil, nil, in.readError(err)
		}
		defer func() { _ = opened.Close() }() // it was only read
		file.Reader = opened
	}
	in.size = sizeOf(file)
	stored := bufio.NewReader(&meter{in, file.Reader})
	magic, err := stored.Peek(len(textfile.ParquetMagic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, nil, in.readError(err)
	case string(magic) == textfile.ParquetMagic:
		t, err := in.readParquet(stored, opened)
		return t, nil, err
	}
	return in.readText(bufio.NewReaderSize(heldReader{in, textfile.NewReader(stored, in.warn)}, headSize))
}

func (in *input) readText(text *bufio.Reader) (*table, *document, error) {
	head, err := text.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, in.readError(err)
	}
	start := bytes.TrimSpace(head)
	if read := readerFor(start, in.Content); read != nil {
		in.growth = documentGrowth
		contents, err := read(text, in.warn)
		switch {
		case err != nil:
			return nil, nil, in.readError(err)
		case contents.Graph != nil:
			return nil, newDocument(in, contents.Graph), nil
		}
		t, err := newTypedTable(in, contents.Table)
		return t, nil, err
	}
	if err := in.checkIsTable(start); err != nil {
		return nil, nil, err
	}
	if in.Content == Graph {
		in.Content = Nodes // its edges are read later
	}
	t, err := readTable(in, text, head)
	return t, nil, err
}

func (in *input) checkIsTable(start []byte) error {
	for _, format := range foreignFormats {
		if format.start.Match(start) {
			return in.errorf(1, "this is %s, which is not supported; convert it to GraphML or node-link JSON", format.name)
		}
	}
	switch {
	case scriptStart.Match(start):
		return in.errorf(1, "this is a Cypher script; run it instead, as with --init")
	case commentedJSON.Match(start):
		return in.errorf(1, "JSON cannot have comments; remove this one")
	case bytes.HasPrefix(start, []byte("```")):
		return in.errorf(1, "this line is a Markdown fence; remove it and the one at the end")
	case in.Content != Graph:
		return nil
	case len(start) == 0:
		return in.errorf(0, "the file is empty")
	case !apocStart.Match(start):
		return in.errorf(1, "this is neither JSON, GraphML nor DIMACS; load a table as nodes or as edges")
	case in.Reader != nil:
		return in.errorf(1, "a table of both nodes and edges is read twice, so give it once as each")
	}
	return nil
}

// readParquet reads a file in place if it can. Anything else is first copied to memory, since Parquet is read from its end.
func (in *input) readParquet(stream io.Reader, opened *os.File) (*table, error) {
	if ReadParquet == nil {
		return nil, in.errorf(0, "this is a Parquet file; to read it, the program must import github.com/pathvm/pathvm/runtime/graph/parquet")
	}
	data, size := io.ReaderAt(opened), in.size
	if opened == nil || size == 0 {
		all, err := io.ReadAll(heldReader{in, stream})
		if err != nil {
			return nil, in.readError(err)
		}
		data, size = bytes.NewReader(all), int64(len(all))
	}
	in.binary = true
	rows, err := ReadParquet(in.ctx, data, size, in.warn, in.hold)
	if err != nil {
		return nil, in.readError(err)
	}
	in.advance(size - in.consumed)
	return newTypedTable(in, rows)
}
