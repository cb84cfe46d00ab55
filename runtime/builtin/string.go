package builtin

import (
	"crypto/rand"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		textPredicate("startsWith", strings.HasPrefix),
		textPredicate("endsWith", strings.HasSuffix),
		textPredicate("contains", strings.Contains),
		typed("toLower", changeCase(strings.ToLower), kinds.String).gives(kinds.String).with(Safe),
		typed("toUpper", changeCase(strings.ToUpper), kinds.String).gives(kinds.String).with(Safe),
		typed("trim", trimWith(strings.TrimFunc), kinds.String, kinds.String).optional(1).gives(kinds.String).with(Safe),
		typed("ltrim", trimWith(strings.TrimLeftFunc), kinds.String, kinds.String).optional(1).gives(kinds.String).with(Safe),
		typed("rtrim", trimWith(strings.TrimRightFunc), kinds.String, kinds.String).optional(1).gives(kinds.String).with(Safe),
		typed("left", leftPart, kinds.String, kinds.Int).gives(kinds.String),
		typed("right", rightPart, kinds.String, kinds.Int).gives(kinds.String),
		typed("substring", middlePart, kinds.String, kinds.Int, kinds.Int).optional(1).gives(kinds.String),
		typed("split", splitText, kinds.String, kinds.String|kinds.List).givesListOf(kinds.String).orNull(),
		typed("join", joinTexts, kinds.List, kinds.String).gives(kinds.String),
		typed("replace", replaceText, kinds.String, kinds.String, kinds.String, kinds.Int).optional(1).gives(kinds.String),
		typed("padLeft", padWith(func(text, padding string) string { return padding + text }), kinds.String, kinds.Int, kinds.String).gives(kinds.String),
		typed("padRight", padWith(func(text, padding string) string { return text + padding }), kinds.String, kinds.Int, kinds.String).gives(kinds.String),
		typed("normalize", normalizeText, kinds.String, kinds.String).optional(1).gives(kinds.String),
		typed("IS NORMALIZED", isNormalized, kinds.String, kinds.String).as("isNormalized").optional(1).gives(kinds.Bool),
		typed("byteLength", unary(func(v value.Value) value.Value { return value.Int(int64(len(v.Str()))) }), kinds.String).gives(kinds.Int).nonNegative().with(Safe),
		typed("randomUUID", randomUUID).gives(kinds.String).with(Volatile|Total),
	)
}

// textPredicate is null unless both operands are strings.
func textPredicate(name string, holds func(text, part string) bool) Function {
	return declare(name, binary(func(env *Env, text, part value.Value) (value.Value, error) {
		if text.Kind() != value.StringKind || part.Kind() != value.StringKind {
			return value.Null, nil
		}
		return value.Bool(holds(text.Str(), part.Str())), env.visit(text)
	}), kinds.Any, kinds.Any).gives(kinds.Bool | kinds.Null).with(Strict | Total)
}

// rewriteText applies f to text a piece at a time, so that the budget can stop it. Each piece
// ends where boundary says that the text may be cut.
func (env *Env) rewriteText(text string, f func(string) string, boundary func(rest string) int) (value.Value, error) {
	const piece = 1 << 14
	if len(text) <= piece {
		return value.String(f(text)), env.spend(len(text) / bytesPerStep)
	}
	var result strings.Builder
	for text != "" {
		end := min(piece, len(text))
		end += boundary(text[end:])
		if err := env.afford(int64(result.Len()+len(text)), 1); err != nil {
			return value.Null, err
		}
		result.WriteString(f(text[:end]))
		text = text[end:]
		if err := env.spend(end / bytesPerStep); err != nil {
			return value.Null, err
		}
	}
	return value.String(result.String()), nil
}

func nextRuneStart(text string) int {
	i := 0
	for i < len(text) && !utf8.RuneStart(text[i]) {
		i++
	}
	return i
}

func changeCase(change func(string) string) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		return env.rewriteText(args[0].Str(), change, nextRuneStart)
	}
}

func trimWith(trim func(string, func(rune) bool) string) call {
	return func(env *Env, args []value.Value) (_ value.Value, err error) {
		trimmed := trim(args[0].Str(), func(r rune) bool {
			if len(args) == 1 {
				err = env.spend(1)
				return err == nil && unicode.IsSpace(r)
			}
			err = env.visit(args[1])
			return err == nil && strings.ContainsRune(args[1].Str(), r)
		})
		return value.String(trimmed), err
	}
}

// skipRunes returns the offset in bytes of the character at index n, or the length of text.
func skipRunes(text string, n int64) int {
	for offset := range text {
		if n--; n < 0 {
			return offset
		}
	}
	return len(text)
}

func (env *Env) substring(function string, text value.Value, start, length int64) (value.Value, error) {
	if start < 0 || length < 0 {
		return value.Null, badArgument("%s does not take a negative position or length", function)
	}
	rest := text.Str()[skipRunes(text.Str(), start):]
	end := skipRunes(rest, length)
	return value.String(rest[:end]), env.spend((len(text.Str()) - len(rest) + end) / bytesPerStep)
}

func leftPart(env *Env, args []value.Value) (value.Value, error) {
	return env.substring("left", args[0], 0, args[1].Int())
}

func rightPart(env *Env, args []value.Value) (value.Value, error) {
	size := int64(utf8.RuneCountInString(args[0].Str()))
	return env.substring("right", args[0], max(0, size-args[1].Int()), args[1].Int())
}

func middlePart(env *Env, args []value.Value) (value.Value, error) {
	return env.substring("substring", args[0], args[1].Int(), intArgument(args, 2, math.MaxInt64))
}

// intArgument returns an optional argument.
func intArgument(args []value.Value, i int, otherwise int64) int64 {
	if i < len(args) {
		return args[i].Int()
	}
	return otherwise
}

// splitText cuts at a delimiter, or at each of a list of them.
func splitText(env *Env, args []value.Value) (value.Value, error) {
	parts := []value.Value{args[0]}
	for _, delimiter := range asItems(args[1]) {
		if delimiter.IsUnknown() {
			return value.Null, nil
		}
		if delimiter.Kind() != value.StringKind {
			return value.Null, wrongKind("split", kinds.String, delimiter)
		}
		count := len(parts) + strings.Count(args[0].Str(), delimiter.Str())
		if err := env.afford(int64(count), value.Bytes); err != nil {
			return value.Null, err
		}
		finer := make([]value.Value, 0, count)
		for _, part := range parts {
			for piece := range strings.SplitSeq(part.Str(), delimiter.Str()) {
				finer = append(finer, value.String(piece))
				if err := env.spend(1 + len(piece)/bytesPerStep); err != nil {
					return value.Null, err
				}
			}
		}
		parts = finer
	}
	return value.List(parts), nil
}

// joinTexts skips nulls.
func joinTexts(env *Env, args []value.Value) (value.Value, error) {
	out := textWriter{env: env}
	separator := ""
	for _, item := range args[0].List() {
		switch {
		case out.err != nil:
			return out.result()
		case kinds.Scalar.Has(item.Kind()):
			out.write(separator, scalarText(item))
			separator = args[1].Str()
		case !item.IsUnknown():
			return value.Null, wrongKind("join", kinds.Scalar, item)
		}
	}
	return out.result()
}

func replaceText(env *Env, args []value.Value) (value.Value, error) {
	text, old, replacement := args[0].Str(), args[1].Str(), args[2].Str()
	limit := intArgument(args, 3, math.MaxInt64)
	if limit < 0 {
		return value.Null, badArgument("replace does not take a negative limit")
	}
	count := min(limit, int64(strings.Count(text, old)))
	if err := env.afford(count, int64(len(replacement))); err != nil {
		return value.Null, err
	}
	out := textWriter{env: env}
	for i := int64(0); i < count && out.err == nil; i++ {
		at := strings.Index(text, old)
		if old == "" && i > 0 {
			at = skipRunes(text, 1)
		}
		out.write(text[:at], replacement)
		text = text[at+len(old):]
	}
	out.write(text)
	return out.result()
}

// padWith brings a string to a length, and cuts one that is longer.
func padWith(attach func(text, padding string) string) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		text, length, pad := args[0].Str(), args[1].Int(), args[2].Str()
		size, padSize := int64(utf8.RuneCountInString(text)), int64(utf8.RuneCountInString(pad))
		if length <= size || pad == "" {
			return env.substring("padding", args[0], 0, length)
		}
		copies, rest := (length-size)/padSize, (length-size)%padSize
		if err := env.afford(copies, 2*int64(len(pad))); err != nil {
			return value.Null, err
		}
		padding := strings.Repeat(pad, int(copies)) + pad[:skipRunes(pad, rest)]
		return value.String(attach(text, padding)), env.spend(len(padding) / bytesPerStep)
	}
}

func normalizeText(env *Env, args []value.Value) (value.Value, error) {
	form := norm.NFC
	if len(args) > 1 {
		i := slices.Index([]string{"NFC", "NFD", "NFKC", "NFKD"}, strings.ToUpper(args[1].Str()))
		if i < 0 {
			return value.Null, badArgument("unknown normal form %s: expected NFC, NFD, NFKC or NFKD", args[1])
		}
		form = []norm.Form{norm.NFC, norm.NFD, norm.NFKC, norm.NFKD}[i]
	}
	return env.rewriteText(args[0].Str(), form.String, func(rest string) int {
		start := nextRuneStart(rest)
		return start + max(0, form.FirstBoundaryInString(rest[start:]))
	})
}

func isNormalized(env *Env, args []value.Value) (value.Value, error) {
	normal, err := normalizeText(env, args)
	return value.Bool(normal.Str() == args[0].Str()), err
}

func randomUUID(*Env, []value.Value) (value.Value, error) {
	var b [16]byte
	_, _ = rand.Read(b[:])                      // documented never to fail
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80 // version 4, variant 1
	return value.String(fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])), nil
}
