package common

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
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		textPredicate("startsWith", strings.HasPrefix),
		textPredicate("endsWith", strings.HasSuffix),
		textPredicate("contains", strings.Contains),
		fn.Typed("toLower", changeCase(strings.ToLower), kinds.String).Gives(kinds.String).With(fn.Safe),
		fn.Typed("toUpper", changeCase(strings.ToUpper), kinds.String).Gives(kinds.String).With(fn.Safe),
		fn.Typed("trim", trimWith(strings.TrimFunc), kinds.String, kinds.String).Optional(1).Gives(kinds.String).With(fn.Safe),
		fn.Typed("ltrim", trimWith(strings.TrimLeftFunc), kinds.String, kinds.String).Optional(1).Gives(kinds.String).With(fn.Safe),
		fn.Typed("rtrim", trimWith(strings.TrimRightFunc), kinds.String, kinds.String).Optional(1).Gives(kinds.String).With(fn.Safe),
		fn.Typed("left", leftPart, kinds.String, kinds.Int).Gives(kinds.String),
		fn.Typed("right", rightPart, kinds.String, kinds.Int).Gives(kinds.String),
		fn.Typed("substring", middlePart, kinds.String, kinds.Int, kinds.Int).Optional(1).Gives(kinds.String),
		fn.Typed("split", splitText, kinds.String, kinds.String|kinds.List).GivesListOf(kinds.String).OrNull(),
		fn.Typed("join", joinTexts, kinds.List, kinds.String).Gives(kinds.String),
		fn.Typed("replace", replaceText, kinds.String, kinds.String, kinds.String, kinds.Int).Optional(1).Gives(kinds.String),
		fn.Typed("padLeft", padWith(func(text, padding string) string { return padding + text }), kinds.String, kinds.Int, kinds.String).Gives(kinds.String),
		fn.Typed("padRight", padWith(func(text, padding string) string { return text + padding }), kinds.String, kinds.Int, kinds.String).Gives(kinds.String),
		fn.Typed("normalize", normalizeText, kinds.String, kinds.String).Optional(1).Gives(kinds.String),
		fn.Typed("IS NORMALIZED", isNormalized, kinds.String, kinds.String).As("isNormalized").Optional(1).Gives(kinds.Bool),
		fn.Typed("randomUUID", randomUUID).Gives(kinds.String).With(fn.Volatile|fn.Total),
	)
}

// textPredicate is null unless both operands are strings.
func textPredicate(name string, holds func(text, part string) bool) fn.Declaration {
	return fn.Declare(name, fn.Binary(func(env *fn.Env, text, part value.Value) (value.Value, error) {
		if text.Kind() != value.StringKind || part.Kind() != value.StringKind {
			return value.Null, nil
		}
		return value.Bool(holds(text.Str(), part.Str())), env.Visit(text)
	}), kinds.Any, kinds.Any).Gives(kinds.Bool | kinds.Null).With(fn.Strict | fn.Total)
}

// rewriteText applies f to text a piece at a time, so that the budget can stop it. Each piece
// ends where boundary says that the text may be cut.
func rewriteText(env *fn.Env, text string, f func(string) string, boundary func(rest string) int) (value.Value, error) {
	const piece = 1 << 14
	if len(text) <= piece {
		return value.String(f(text)), env.Spend(len(text) / fn.BytesPerStep)
	}
	var result strings.Builder
	for text != "" {
		end := min(piece, len(text))
		end += boundary(text[end:])
		if err := env.Afford(int64(result.Len()+len(text)), 1); err != nil {
			return value.Null, err
		}
		result.WriteString(f(text[:end]))
		text = text[end:]
		if err := env.Spend(end / fn.BytesPerStep); err != nil {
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

func changeCase(change func(string) string) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		return rewriteText(env, args[0].Str(), change, nextRuneStart)
	}
}

func trimWith(trim func(string, func(rune) bool) string) fn.Body {
	return func(env *fn.Env, args []value.Value) (_ value.Value, err error) {
		trimmed := trim(args[0].Str(), func(r rune) bool {
			if len(args) == 1 {
				err = env.Spend(1)
				return err == nil && unicode.IsSpace(r)
			}
			err = env.Visit(args[1])
			return err == nil && strings.ContainsRune(args[1].Str(), r)
		})
		return value.String(trimmed), err
	}
}

// SkipRunes returns the offset in bytes of the character at index n, or the length of text.
func SkipRunes(text string, n int64) int {
	for offset := range text {
		if n--; n < 0 {
			return offset
		}
	}
	return len(text)
}

func substring(env *fn.Env, function string, text value.Value, start, length int64) (value.Value, error) {
	if start < 0 || length < 0 {
		return value.Null, fn.BadArgument("%s does not take a negative position or length", function)
	}
	rest := text.Str()[SkipRunes(text.Str(), start):]
	end := SkipRunes(rest, length)
	return value.String(rest[:end]), env.Spend((len(text.Str()) - len(rest) + end) / fn.BytesPerStep)
}

func leftPart(env *fn.Env, args []value.Value) (value.Value, error) {
	return substring(env, "left", args[0], 0, args[1].Int())
}

func rightPart(env *fn.Env, args []value.Value) (value.Value, error) {
	size := int64(utf8.RuneCountInString(args[0].Str()))
	return substring(env, "right", args[0], max(0, size-args[1].Int()), args[1].Int())
}

func middlePart(env *fn.Env, args []value.Value) (value.Value, error) {
	return substring(env, "substring", args[0], args[1].Int(), fn.IntArgument(args, 2, math.MaxInt64))
}

// splitText cuts at a delimiter, or at each of a list of them.
func splitText(env *fn.Env, args []value.Value) (value.Value, error) {
	parts := []value.Value{args[0]}
	for _, delimiter := range fn.AsItems(args[1]) {
		if delimiter.IsUnknown() {
			return value.Null, nil
		}
		if delimiter.Kind() != value.StringKind {
			return value.Null, fn.WrongKind("split", kinds.String, delimiter)
		}
		count := len(parts) + strings.Count(args[0].Str(), delimiter.Str())
		if err := env.Afford(int64(count), value.Bytes); err != nil {
			return value.Null, err
		}
		finer := make([]value.Value, 0, count)
		for _, part := range parts {
			for piece := range strings.SplitSeq(part.Str(), delimiter.Str()) {
				finer = append(finer, value.String(piece))
				if err := env.Spend(1 + len(piece)/fn.BytesPerStep); err != nil {
					return value.Null, err
				}
			}
		}
		parts = finer
	}
	return value.List(parts), nil
}

// joinTexts skips nulls.
func joinTexts(env *fn.Env, args []value.Value) (value.Value, error) {
	out := fn.NewTextWriter(env)
	separator := ""
	for _, item := range args[0].List() {
		switch {
		case out.Err != nil:
			return out.Result()
		case kinds.Scalar.Has(item.Kind()):
			out.Write(separator, ScalarText(item))
			separator = args[1].Str()
		case !item.IsUnknown():
			return value.Null, fn.WrongKind("join", kinds.Scalar, item)
		}
	}
	return out.Result()
}

func replaceText(env *fn.Env, args []value.Value) (value.Value, error) {
	text, old, replacement := args[0].Str(), args[1].Str(), args[2].Str()
	limit := fn.IntArgument(args, 3, math.MaxInt64)
	if limit < 0 {
		return value.Null, fn.BadArgument("replace does not take a negative limit")
	}
	count := min(limit, int64(strings.Count(text, old)))
	if err := env.Afford(count, int64(len(replacement))); err != nil {
		return value.Null, err
	}
	out := fn.NewTextWriter(env)
	for i := int64(0); i < count && out.Err == nil; i++ {
		at := strings.Index(text, old)
		if old == "" && i > 0 {
			at = SkipRunes(text, 1)
		}
		out.Write(text[:at], replacement)
		text = text[at+len(old):]
	}
	out.Write(text)
	return out.Result()
}

// padWith brings a string to a length, and cuts one that is longer.
func padWith(attach func(text, padding string) string) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		text, length, pad := args[0].Str(), args[1].Int(), args[2].Str()
		size, padSize := int64(utf8.RuneCountInString(text)), int64(utf8.RuneCountInString(pad))
		if length <= size || pad == "" {
			return substring(env, "padding", args[0], 0, length)
		}
		copies, rest := (length-size)/padSize, (length-size)%padSize
		if err := env.Afford(copies, 2*int64(len(pad))); err != nil {
			return value.Null, err
		}
		padding := strings.Repeat(pad, int(copies)) + pad[:SkipRunes(pad, rest)]
		return value.String(attach(text, padding)), env.Spend(len(padding) / fn.BytesPerStep)
	}
}

func normalizeText(env *fn.Env, args []value.Value) (value.Value, error) {
	form := norm.NFC
	if len(args) > 1 {
		i := slices.Index([]string{"NFC", "NFD", "NFKC", "NFKD"}, strings.ToUpper(args[1].Str()))
		if i < 0 {
			return value.Null, fn.BadArgument("unknown normal form %s: expected NFC, NFD, NFKC or NFKD", args[1])
		}
		form = []norm.Form{norm.NFC, norm.NFD, norm.NFKC, norm.NFKD}[i]
	}
	return rewriteText(env, args[0].Str(), form.String, func(rest string) int {
		start := nextRuneStart(rest)
		return start + max(0, form.FirstBoundaryInString(rest[start:]))
	})
}

func isNormalized(env *fn.Env, args []value.Value) (value.Value, error) {
	normal, err := normalizeText(env, args)
	return value.Bool(normal.Str() == args[0].Str()), err
}

func randomUUID(*fn.Env, []value.Value) (value.Value, error) {
	var b [16]byte
	_, _ = rand.Read(b[:])                      // documented never to fail
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80 // version 4, variant 1
	return value.String(fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])), nil
}
