package load

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/runtime/value"
)

// FuzzCSV checks that no file causes a panic, and that where it is cut into blocks changes nothing.
func FuzzCSV(f *testing.F) {
	for _, seed := range []string{
		"id,name,size\n1,\"a,\n\"\"b\"\"\",1.5\n2,c,\n",
		"Title\n\nSRC;DST;W\r\n1;2;1.234,5\r\n2;x;n/a\r\n",
		"# FromNodeId\tToNodeId\n0\t1\n# more\n1 2\n",
		"k:ID(A)|n:int[]|d:date|:LABEL\n1|1;2|2024-01-31|X;Y\n",
		":START_ID(A),:END_ID(B),:TYPE,t\n1,007,T,2024-01-31T10:00Z\n",
		"sep=;\n\xe9;b\n1;2\n",
		"\xff\xfei\x00d\x00\n\x001\x00",
		apocExport,
		graphML,
		nodeLink,
		`{"src":"a","dst":1,"w":[1.5]}`,
		"c roads\np sp 3 2\na 1 2 5\na 2 3 7\n",
		"1 2 {'weight': np.float64(3.0), 'via': ('a', None)}\n",
		"~id,~label,n:Int(set)[],d:Date\na,A,1;2,2024-01-31\na,B,3,2024-01-31T10:00\n",
	} {
		f.Add(seed, uint8(7), false)
		f.Add(seed, uint8(0), true)
	}
	f.Fuzz(func(t *testing.T, text string, blockSize uint8, asEdges bool) {
		file := nodes(text)
		if asEdges {
			file = edges(text)
		}
		if diff := cmp.Diff(outcome(t, len(text)+1, file), outcome(t, int(blockSize)+1, file)); diff != "" {
			t.Errorf("-whole +in blocks:\n%s", diff)
		}
	})
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t|")).Draw(r, "separator"), rapid.Bool().Draw(r, "CRLF")
		rows, want := [][]string{{"id", "note"}}, []string(nil)
		for i, note := range rapid.SliceOfN(rapid.StringMatching(`[",;|\t\n #é1]{0,6}x`), 1, -1).Draw(r, "notes") {
			rows = append(rows, []string{fmt.Sprint(i), note})
			want = append(want, fmt.Sprintf("%d id=%d note=%v", i, i, value.String(note)))
		}
		if err := w.WriteAll(rows); err != nil {
			r.Fatal(err)
		}
		if diff := cmp.Diff(want, outcome(t, rapid.IntRange(1, 50).Draw(r, "block"), nodes(text.String()))); diff != "" {
			r.Fatal(diff)
		}
	})
}
