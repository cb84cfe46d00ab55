package textfile

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
)

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func TestDecode(t *testing.T) {
	almostChunk := strings.Repeat("x", chunkSize-1)
	for name, c := range map[string]struct{ file, want string }{
		"empty":                   {"", ""},
		"UTF-8":                   {"café\n", "café\n"},
		"byte-order mark":         {"\xef\xbb\xbfcafé", "café"},
		"UTF-16 little-endian":    {"\xff\xfea\x00\xe9\x00\r\x00\n\x00", "aé\n"},
		"UTF-16 big-endian":       {"\xfe\xff\x00a\x00\xe9", "aé"},
		"UTF-16 with no mark":     {"a\x00b\x00\xe9\x00", "abé"},
		"UTF-32":                  {"\xff\xfe\x00\x00\xe9\x00\x00\x00", "é"},
		"Windows-1252":            {"caf\xe9 \x80 \x93Gru\xdf\x94", "café € “Gruß”"},
		"late Windows-1252":       {almostChunk + "xx\xe9", almostChunk + "xxé"},
		"line ends":               {"a\r\nb\rc\n\r\n\r\rd", "a\nb\nc\n\n\n\nd"},
		"CRLF across chunks":      {almostChunk + "\r\ny", almostChunk + "\ny"},
		"character across chunks": {almostChunk + "€", almostChunk + "€"},
		"gzip":                    {zipped("\xff\xfea\x00\r\x00"), "a\n"},
	} {
		if got, err := Decode([]byte(c.file), nil); err != nil || got != c.want {
			t.Errorf("%s: got %.40q, %v; want %.40q", name, got, err, c.want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct{ file, want string }{
		{"é\n\xe9", "line 2: byte 0xE9 is not UTF-8"},
		{"\xe9\r\n\r\né", "line 3: the encoding is not"},
		{"a\n\xcc\xee\xf1\xea\xe2\xe0", "line 2: the encoding is not"},
		{"abc\n\x00", "line 2: a zero byte"},
		{"\xff\xfea\x00b", "line 1: a broken UTF-16 character"},
		{"PK\x03\x04", "zip archive or a workbook"},
		{zipped("one\ntwo\nthree\n")[:25], "cut short"},
	} {
		if _, err := Decode([]byte(c.file), nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.file, err, c.want)
		}
	}
}
