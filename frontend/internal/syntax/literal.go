package syntax

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/diag"
)

// EscapePolicy says what a backslash means before a character that is no escape.
type EscapePolicy uint8

// The policies, with what each makes of "\.".
const (
	KeepBackslash EscapePolicy = iota // \.
	DropBackslash                     // .
)

// Int parses an unsigned integer.
func (p *Parser) Int() *Int {
	if p.Peek(0).Type != IntToken {
		panic(p.Expected("an integer"))
	}
	return p.number("", p.Here()).(*Int)
}

// number parses the number at the cursor. Taking the sign with it lets the
// least integer be written.
func (p *Parser) number(sign string, start diag.Span) Expr {
	token := p.Next()
	span := p.Since(start)
	if token.Type == IntToken {
		return &Int{span, p.dialect.integer(sign, token.Value, span)}
	}
	f, err := strconv.ParseFloat(sign+strings.ReplaceAll(token.Value, "_", ""), 64)
	if err != nil {
		panic(Errorf(span, "%s is too large for a 64-bit float", abbreviate(token.Value)))
	}
	return &Float{span, f}
}

func (l *Lexicon) integer(sign, text string, span diag.Span) int64 {
	base, digits := 10, strings.ReplaceAll(text, "_", "")
	if len(digits) > 1 && digits[0] == '0' && (l.LeadingZeroOctal || !isDigit(digits[1])) {
		base = 0
	}
	n, err := strconv.ParseInt(sign+digits, base, 64)
	if errors.Is(err, strconv.ErrRange) {
		panic(Errorf(span, "%s is too large for a 64-bit integer", abbreviate(sign+text)))
	} else if err != nil {
		panic(invalidNumber(text, span))
	}
	return n
}

// Quoted parses a string.
func (p *Parser) Quoted() *String {
	if p.Peek(0).Type != StringToken {
		panic(p.Expected("a string"))
	}
	token := p.Next()
	return &String{spanOf(token), p.dialect.unescape(token.Value, spanOf(token))}
}

func (l *Lexicon) unescape(quoted string, span diag.Span) string {
	rest := quoted[1 : len(quoted)-1]
	if !strings.Contains(rest, `\`) {
		return rest
	}
	var out strings.Builder
	for {
		plain, escaped, found := strings.Cut(rest, `\`)
		out.WriteString(plain)
		if !found {
			return out.String()
		}
		length, ok := l.escape(&out, escaped)
		if !ok {
			at := span.End - len(escaped) - 2
			panic(Errorf(diag.Span{Start: at, End: at + 2}, `invalid escape: expected the hexadecimal digits of a character after \%c`, escaped[0]))
		}
		rest = escaped[length:]
	}
}

// escape decodes what follows a backslash, and returns how many bytes it used.
func (l *Lexicon) escape(out *strings.Builder, text string) (length int, ok bool) {
	c := text[0]
	if octal := len(text) - len(strings.TrimLeft(text, "01234567")); octal > 0 && strings.Contains(l.Escapes, "0") {
		length = min(octal, 3)
		code, _ := strconv.ParseUint(text[:length], 8, 16)
		out.WriteByte(byte(code))
		return length, true
	}
	if strings.IndexByte(l.AlsoUnicode, c) >= 0 && len(text) >= len("uXXXX") {
		if r, length := unicodeEscape("u" + text[1:len("uXXXX")]); utf8.ValidRune(r) {
			out.WriteRune(r)
			return length, true
		}
	}
	switch {
	case c == '\\' || c == '\'' || c == '"':
		out.WriteByte(c)
	case strings.IndexByte(l.Escapes, c) < 0:
		if l.UnknownEscape == KeepBackslash {
			out.WriteByte('\\')
		}
		out.WriteByte(c)
	case c == 'u' || c == 'U':
		r, length := unicodeEscape(text)
		if utf16.IsSurrogate(r) && strings.HasPrefix(text[length:], `\u`) {
			low, more := unicodeEscape(text[length+1:])
			r, length = utf16.DecodeRune(r, low), length+1+more
		}
		out.WriteRune(r)
		return length, utf8.ValidRune(r)
	default:
		out.WriteByte("\b\f\n\r\t"[strings.IndexByte("bfnrt", c)])
	}
	return 1, true
}

// unicodeEscape decodes uXXXX or UXXXXXXXX. It gives -1 for anything else.
func unicodeEscape(text string) (r rune, length int) {
	length = len("uXXXX")
	if text[0] == 'U' {
		length = len("UXXXXXXXX")
	}
	if len(text) < length {
		return -1, 0
	}
	code, err := strconv.ParseUint(text[1:length], 16, 31)
	if err != nil {
		return -1, 0
	}
	return rune(code), length
}

// unquoteName removes the backquotes of a name, if it has them.
func unquoteName(text string) string {
	if text[0] != '`' {
		return text
	}
	return strings.ReplaceAll(text[1:len(text)-1], "``", "`")
}
