package load

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// textFile is a File that can be read more than once.
type textFile struct {
	content     Content
	label, text string
	choices     Choices
}

func nodes(text string) textFile { return textFile{content: Nodes, text: text} }
func edges(text string) textFile { return textFile{content: Edges, text: text} }
func graph(text string) textFile { return textFile{content: Graph, text: text} }

func (f textFile) as(label string) textFile {
	f.label = label
	return f
}

func (f textFile) with(choices Choices) textFile {
	f.choices = choices
	return f
}

func (f textFile) open() File {
	name := [...]string{"nodes", "edges", "graph"}[f.content]
	return File{Content: f.content, Label: f.label, Name: name, Reader: strings.NewReader(f.text), Choices: f.choices}
}

func begin(t testing.TB) *store.Tx {
	t.Helper()
	tx, err := store.New().Begin(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return tx
}

// outcome lists what a load gives: its warnings, and then its error or the graph.
func outcome(t testing.TB, blockSize int, files ...textFile) (lines []string) {
	t.Helper()
	warn := func(message string) { lines = append(lines, "warning: "+message) }
	l := newLoader(context.Background(), begin(t), Options{Threads: 3, Warn: warn})
	l.blockSize = blockSize
	var opened []File
	for _, f := range files {
		opened = append(opened, f.open())
	}
	if err := l.load(opened); err != nil {
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Kind != diag.IO {
			t.Errorf("%v is not an error of kind io", err)
		}
		return append(lines, "error: "+err.Error())
	}
	return append(lines, describe(l.tx)...)
}

func describe(g store.Reader) (lines []string) {
	properties := func(element schema.Element, id uint32) string {
		var cells []string
		for _, p := range g.Properties(element, id) {
			text := p.Value.String()
			if p.Value.Kind() >= value.DateKind {
				text = "<" + p.Value.ISO() + ">"
			}
			cells = append(cells, " "+g.Symbols().Name(p.Name)+"="+text)
		}
		slices.Sort(cells)
		return strings.Join(cells, "")
	}
	for node := range value.NodeID(g.NodeLimit()) {
		line := g.Key(node).String()
		for _, label := range g.Labels(node) {
			line += ":" + g.Symbols().Name(label)
		}
		lines = append(lines, line+properties(schema.Node, uint32(node)))
	}
	for edge := value.EdgeID(0); g.HasEdge(edge); edge++ {
		source, target := g.Ends(edge)
		lines = append(lines, fmt.Sprintf("%v-%s->%v%s", g.Key(source), g.Symbols().Name(g.Type(edge)), g.Key(target), properties(schema.Edge, uint32(edge))))
	}
	return lines
}

// expect loads files whole and in tiny blocks. A wanted line that ends in "..." is a prefix.
func expect(t *testing.T, want string, files ...textFile) {
	t.Helper()
	var wanted []string
	for line := range strings.Lines(strings.TrimSpace(want)) {
		wanted = append(wanted, strings.TrimSpace(line))
	}
	for _, blockSize := range []int{1 << 16, 1, 13} {
		got := outcome(t, blockSize, files...)
		for i := range min(len(got), len(wanted)) {
			if prefix, ok := strings.CutSuffix(wanted[i], "..."); ok && strings.HasPrefix(got[i], prefix) {
				got[i] = wanted[i]
			}
		}
		if diff := cmp.Diff(wanted, got); diff != "" {
			t.Errorf("%.200q in blocks of %d (-want +got):\n%s", files[len(files)-1].text, blockSize, diff)
			return
		}
	}
}

func TestEdgesCreateTheirEnds(t *testing.T) {
	expect(t, `
		5 id=5
		3 id=3
		"x" id="x"
		5-A->3
		3-A->3
		3-EDGE->"x" w=2`,
		edges("src,dst\n5,3\n3,3\n").as("A"), edges("from,to,w\n3,x,2\n"))
	expect(t, `
		warning: edges: the key "007" is not an integer, so the integers among the keys are read as text too
		"007" id="007"
		"7" id="7"
		"007"-EDGE->"7"`, edges("src,dst\n007,7\n"))
}

func TestKeyWrittenAsFloat(t *testing.T) {
	expect(t, `
		warning: edges: the key "7.0" is read as text...
		"7" id="7"
		"7.0" id="7.0"
		"7"-EDGE->"7.0"`, edges("src,dst\n7,7.0\n"))
	expect(t, `warning: nodes:2: the key "7.0" is read as text...`+"\n"+`"7.0" id="7.0"`, nodes("id\n7.0\n"))
}

func TestNodesAreReadFirst(t *testing.T) {
	expect(t, `
		"1":N id="1"
		"a":N id="a"
		"b":N id="b"
		"1"-EDGE->"1"`, edges("src,dst\n1,1\n"), nodes("id\n1\na\nb\n").as("N"))
}

func TestKeysAreChecked(t *testing.T) {
	expect(t, `error: nodes:6: duplicate key "1": line 2 has it too`, nodes("id,note\n1,\"a\nb\"\n\n2,\n1,\n"))
	expect(t, `error: nodes:3: duplicate key "1": an earlier file or the graph has it too; if each file has ids of its own...`, nodes("id\n1\n"), nodes("id\na\n1\nb\n"))
	expect(t, `error: nodes:3: the key, in column "id", is empty`, nodes("id,n\n1,2\n,3\n"))
	expect(t, `error: nodes:3: the key, in column "id", is empty`, nodes("id,n\na,2\n,3\n"))
	expect(t, `error: edges:4: the edge's target "9" is missing from the nodes`, nodes("id\n1\n"), edges("src,dst\n1,1\n\n1,9\n8,1\n"))
	expect(t, `error: edges:2: the edge's source "01" is missing from the nodes`, nodes("id\n1\n"), edges("src,dst\n01,1\n"))
	expect(t, "warning: nodes: there is a header but no rows...\n"+`error: edges:2: the edge's source "1" is missing from the nodes`, nodes("id\n"), edges("src,dst\n1,1\n"))
	expect(t, `error: edges:3: the edge has no target`, edges("src,dst\n0,0\n0,\n"))
}

func TestMissingFile(t *testing.T) {
	err := Files(context.Background(), begin(t), []File{{Name: "absent.csv"}}, Options{})
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "absent.csv: ") {
		t.Errorf("got %v", err)
	}
}

func manyEdges(count int) string {
	var b strings.Builder
	b.WriteString("src,dst,weight,time\n")
	for i := range count {
		fmt.Fprintf(&b, "%d,%d,%d,%d\n", i*7919%1000, i*104729%1000, i%100, 1_600_000_000+i)
	}
	return b.String()
}

func TestLargeFileWithLateText(t *testing.T) {
	const count = 150_000
	text := manyEdges(count) + "1,2,heavy,\n"
	var read, total int64
	var warnings []string
	options := Options{Progress: func(r, t int64) { read, total = r, t }, Warn: func(m string) { warnings = append(warnings, m) }}
	tx := begin(t)
	if err := Files(context.Background(), tx, []File{edges(text).open()}, options); err != nil {
		t.Fatal(err)
	}
	if size := int64(len(text)); read != size || total != size {
		t.Errorf("progress ended at %d of %d, want %d", read, total, size)
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], `edges:150002: "heavy" is not a number`) {
		t.Errorf("warnings: %q", warnings)
	}
	weight, time := tx.Symbols().Lookup("weight"), tx.Symbols().Lookup("time")
	for i := range int64(count + 1) {
		want := []value.Value{value.Int(i % 100), value.Int(1_600_000_000 + i)}
		if i == count {
			want = []value.Value{value.String("heavy"), value.Null}
		}
		if w, at := tx.Property(schema.Edge, uint32(i), weight), tx.Property(schema.Edge, uint32(i), time); !w.Equal(want[0]) || !at.Equal(want[1]) {
			t.Fatalf("edge %d has %v and %v, want %v", i, w, at, want)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	options := Options{Progress: func(read, total int64) {
		if read > total/2 {
			cancel()
		}
	}}
	if err := Files(ctx, begin(t), []File{edges(manyEdges(50_000)).open()}, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkEdges(b *testing.B) {
	text := manyEdges(1_000_000)
	ids := "id\n"
	for i := range 1000 {
		ids += fmt.Sprintln(i)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if err := Files(context.Background(), begin(b), []File{nodes(ids).open(), edges(text).open()}, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

// textKeys returns nodes with text keys, and edges that each lead from a node to the one of twice its number.
func textKeys(nodeCount, edgeCount int) (nodeText, edgeText string) {
	ids, ends := []byte("id\n"), []byte("src,dst\n")
	for i := range nodeCount {
		ids = fmt.Appendf(ids, "n%d\n", i)
	}
	for i := range edgeCount {
		source := i * 7919 % nodeCount
		ends = fmt.Appendf(ends, "n%d,n%d\n", source, 2*source%nodeCount)
	}
	return string(ids), string(ends)
}

// A large table of nodes is packed, while a small one is not.
func TestTextKeysInLargeAndSmallFiles(t *testing.T) {
	const count = 20_000
	ids, ends := textKeys(count, count)
	tx := begin(t)
	files := []File{nodes(ids).open(), nodes("id\nlast\n").open(), edges(ends + "last,n0\n").open()}
	if err := Files(t.Context(), tx, files, Options{}); err != nil {
		t.Fatal(err)
	}
	for edge := range value.EdgeID(count + 1) {
		want := value.NodeID(edge * 7919 % count)
		if edge == count {
			want = count
		}
		if source, target := tx.Ends(edge); source != want || target != 2*want%count {
			t.Fatalf("edge %d leads from %d to %d, want from %d to twice that", edge, source, target, want)
		}
	}
}

func BenchmarkTextKeys(b *testing.B) {
	ids, ends := textKeys(200_000, 1_000_000)
	for b.Loop() {
		if err := Files(b.Context(), begin(b), []File{nodes(ids).open(), edges(ends).open()}, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
