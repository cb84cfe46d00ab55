package delimited

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestReader(t *testing.T) {
	for _, c := range []struct {
		syntax Syntax
		text   string
		want   []string
	}{
		{Syntax{Separator: ','}, "a, \"b\nc\" \n,\"\"", []string{"1: a|b\nc|", "3: nil||", "3: EOF"}},
		{Syntax{Separator: ',', KeepSpace: true}, "a , \"b\n,\"\"\"\"\n", []string{`1: a | "b|`, `2: nil|"|`, "3: EOF"}},
		{Syntax{Separator: Blanks}, "a \t b\n", []string{"1: a|b|", "2: EOF"}},
		{Syntax{Separator: ' ', KeepSpace: true}, "a  b\n", []string{"1: a|nil|b|", "2: EOF"}},
		{Syntax{Separator: ';'}, "a\n\"b\n", []string{"1: a|", "2: " + errOpenQuote.Error()}},
	} {
		for _, size := range []int{1, 100} {
			r := NewReader(strings.NewReader(c.text), c.syntax)
			r.blocks.Size = size
			if got := readAll(r); !slices.Equal(got, c.want) {
				t.Errorf("%q in blocks of %d: got %q, want %q", c.text, size, got, c.want)
			}
		}
	}
}

func readAll(r *Reader) (records []string) {
	for {
		cells, line, err := r.Read()
		text := fmt.Sprint(line, ": ")
		if err != nil {
			return append(records, text+err.Error())
		}
		for _, cell := range cells {
			if text += string(cell); cell == nil {
				text += "nil"
			}
			text += "|"
		}
		records = append(records, text)
	}
}
