package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// charset is what the bytes so far say about a file. Its first character
// outside ASCII decides, and the rest of the file must agree.
type charset uint8

const (
	asciiSoFar charset = iota
	utf8Text
	windows1252
	fromWide // UTF-8 made from UTF-16 or UTF-32
)

// Western text has an accent here and there. A longer run of high bytes is
// Cyrillic, Greek, Chinese or the like, in a code page that cannot be told.
const longestAccentRun = 3

var (
	errBinary   = errors.New("a zero byte: this is not a text file")
	errBadWide  = errors.New("a broken UTF-16 character; save the file again as UTF-8")
	errCodePage = errors.New("the encoding is not UTF-8, UTF-16 or Windows-1252, or is a mix of them; save the file as UTF-8")
)

// toUTF8 decodes a chunk, or says at which offset it cannot.
func (r *reader) toUTF8(chunk []byte) (text []byte, bad int, err error) {
	if i := bytes.IndexByte(chunk, 0); i >= 0 {
		return nil, i, errBinary
	}
	if r.charset == fromWide {
		if i := bytes.Index(chunk, []byte(string(utf8.RuneError))); i >= 0 {
			return nil, i, errBadWide
		}
		return chunk, 0, nil
	}
	if r.charset == asciiSoFar {
		i := asciiPrefix(chunk)
		if i == len(chunk) {
			return chunk, 0, nil
		}
		if r.charset = windows1252; startsMultibyte(chunk[i:]) {
			r.charset = utf8Text
		}
	}
	if r.charset == windows1252 {
		return r.fromWindows1252(chunk)
	}
	if utf8.Valid(chunk) {
		return chunk, 0, nil
	}
	for chunk[bad] < utf8.RuneSelf || startsMultibyte(chunk[bad:]) {
		_, size := utf8.DecodeRune(chunk[bad:])
		bad += size
	}
	return nil, bad, fmt.Errorf("byte 0x%02X is not UTF-8, though earlier text is; save all of the file as UTF-8", chunk[bad])
}

func (r *reader) fromWindows1252(chunk []byte) (text []byte, bad int, err error) {
	text, run := r.scratch[:0], 0
	for i, b := range chunk {
		if b < utf8.RuneSelf {
			text, run = append(text, b), 0
			continue
		}
		char := charmap.Windows1252.DecodeByte(b)
		if run++; run > longestAccentRun || char == utf8.RuneError || startsMultibyte(chunk[i:]) && !plausible1252(b) {
			return nil, i, errCodePage
		}
		text = utf8.AppendRune(text, char)
	}
	r.scratch = text
	return text, 0, nil
}

// warnOfGuess shows the first word with an accent, since no byte tells Windows-1252 from 1250 or 1254.
func (r *reader) warnOfGuess(text []byte) {
	const reach = 20 // bytes
	at := asciiPrefix(text)
	isBreak := func(c rune) bool { return c < utf8.RuneSelf && !unicode.IsLetter(c) }
	start := max(at-reach, bytes.LastIndexFunc(text[:at], isBreak)+1)
	word := wholeCharacters(text[start:min(len(text), at+reach)])
	if end := bytes.IndexFunc(word, isBreak); end >= 0 {
		word = word[:end]
	}
	r.warn(r.line+bytes.Count(text[:at], []byte("\n")),
		fmt.Sprintf("this is not UTF-8, and is read as Windows-1252; if %q looks wrong, save the file as UTF-8", word))
	r.warn = nil
}

// plausible1252 reports whether b is É or ß, which end words and so come before
// the closing quotes and no-break spaces that make them look like UTF-8.
func plausible1252(b byte) bool { return b == 0xC9 || b == 0xDF }

func startsMultibyte(text []byte) bool {
	_, size := utf8.DecodeRune(text)
	return size > 1
}

func asciiPrefix(text []byte) int {
	word := func(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }
	i := 0
	for ; i+32 <= len(text); i += 32 {
		if t := text[i : i+32]; (word(t)|word(t[8:])|word(t[16:])|word(t[24:]))&0x8080808080808080 != 0 {
			break
		}
	}
	for i < len(text) && text[i] < utf8.RuneSelf {
		i++
	}
	return i
}

// wholeCharacters drops a last character that may go on in the next chunk.
func wholeCharacters(chunk []byte) []byte {
	for i := len(chunk) - 1; i >= max(0, len(chunk)-utf8.UTFMax); i-- {
		if utf8.RuneStart(chunk[i]) {
			if !utf8.FullRune(chunk[i:]) {
				return chunk[:i]
			}
			break
		}
	}
	return chunk
}
