package cypher

import (
	"cmp"
	"math"
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"encoding/base64"

	"golang.org/x/text/unicode/norm"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// apoc.text, but for its regular expressions and formats. Positions and lengths count code points.
func init() {
	fn.Register(
		fn.Typed("apoc.text.join", joinStrings, kinds.List, kinds.String).Gives(kinds.String),
		fn.Typed("apoc.text.repeat", repeatText, kinds.String, kinds.Int).Gives(kinds.String).With(fn.Safe),
		fn.Typed("apoc.text.lpad", padTo(true), kinds.String, kinds.Int, kinds.String).Optional(1).Gives(kinds.String).With(fn.Safe),
		fn.Typed("apoc.text.rpad", padTo(false), kinds.String, kinds.Int, kinds.String).Optional(1).Gives(kinds.String).With(fn.Safe),
		fn.Typed("apoc.text.indexOf", firstPosition, kinds.String, kinds.String, kinds.Int, kinds.Int).Optional(2).Gives(kinds.Int).With(fn.Safe),
		fn.Typed("apoc.text.indexesOf", allPositions, kinds.String, kinds.String, kinds.Int, kinds.Int).Optional(2).GivesListOf(kinds.Int).With(fn.Safe),
		fn.Typed("apoc.text.charAt", codePointAt, kinds.String, kinds.Int).Gives(kinds.Int).OrNull().With(fn.Safe),
		fn.Typed("apoc.text.code", fn.Unary(character), kinds.Int).Gives(kinds.String).OrNull().With(fn.Safe),
		fn.Typed("apoc.text.slug", slug, kinds.String, kinds.String).Optional(1).Gives(kinds.String).With(fn.Safe),
		fn.Nullable("apoc.text.compareCleaned", sameWhenCleaned, kinds.String, kinds.String).Gives(kinds.Bool).With(fn.Safe),

		rewriting("apoc.text.clean", cleanText),
		rewriting("apoc.text.capitalize", capitalize),
		rewriting("apoc.text.decapitalize", decapitalize),
		rewriting("apoc.text.capitalizeAll", eachWord(capitalize)),
		rewriting("apoc.text.decapitalizeAll", eachWord(decapitalize)),
		rewriting("apoc.text.swapCase", swapCase),
		rewriting("apoc.text.camelCase", func(text string) string { return decapitalize(upperCamelCase(text)) }),
		rewriting("apoc.text.upperCamelCase", upperCamelCase),
		rewriting("apoc.text.snakeCase", func(text string) string { return strings.ToLower(strings.Join(camelWords(text), "-")) }),
		rewriting("apoc.text.toUpperCase", func(text string) string { return strings.ToUpper(strings.Join(camelWords(text), "_")) }),
		rewriting("apoc.text.urlencode", func(text string) string { return formEscapes.Replace(url.QueryEscape(text)) }),
		rewriting("apoc.text.base64Encode", func(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }),
		decoding("apoc.text.urldecode", url.QueryUnescape),
		decoding("apoc.text.base64Decode", func(text string) (string, error) {
			decoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
			return string(decoded), err
		}),

		byDistance("apoc.text.levenshteinDistance", func(edits, _, _ int) value.Value { return value.Int(int64(edits)) }).Gives(kinds.Int),
		byDistance("apoc.text.levenshteinSimilarity", similarity).Gives(kinds.Float),
		byDistance("apoc.text.fuzzyMatch", fuzzyMatch).Gives(kinds.Bool),
	)
}

// formEscapes turns Go's escaping of a query into Java's.
var formEscapes = strings.NewReplacer("%2A", "*", "~", "%7E")

// rewriting declares a function from a string to one that is at most a few times as long.
func rewriting(name string, f func(string) string) fn.Declaration {
	return decoding(name, func(text string) (string, error) { return f(text), nil }).With(fn.Safe)
}

// decoding is rewriting for a function that may find its text malformed.
func decoding(name string, f func(string) (string, error)) fn.Declaration {
	return fn.Typed(name, func(env *fn.Env, args []value.Value) (value.Value, error) {
		if err := env.Produce(4 * args[0].Size()); err != nil {
			return value.Null, err
		}
		text, err := f(args[0].Str())
		if err != nil {
			return value.Null, fn.BadArgument("%s: %v", name, err)
		}
		return value.String(strings.ToValidUTF8(text, "\uFFFD")), nil
	}, kinds.String).Gives(kinds.String)
}

// joinStrings writes a null as "null", as Java does.
func joinStrings(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := requireItems("apoc.text.join", args[0], kinds.Scalar|kinds.Null); err != nil {
		return value.Null, err
	}
	out, items := fn.NewTextWriter(env), args[0].List()
	out.Each(len(items), args[1].Str(), func(i int) { out.Write(common.ScalarText(items[i])) })
	return out.Result()
}

func repeated(env *fn.Env, text string, n int64) (string, error) {
	if n <= 0 || text == "" {
		return "", nil
	}
	if err := env.Afford(n, 2*int64(len(text))); err != nil {
		return "", err
	}
	return strings.Repeat(text, int(n)), env.Spend(int(n) * len(text) / fn.BytesPerStep)
}

func repeatText(env *fn.Env, args []value.Value) (value.Value, error) {
	text, err := repeated(env, args[0].Str(), args[1].Int())
	return value.String(text), err
}

// padTo brings a string to a width with the first character of another, or with spaces. It cuts nothing off.
func padTo(left bool) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		text, pad := args[0].Str(), fn.TextArgument(args, 2, " ")
		padding, err := repeated(env, pad[:common.SkipRunes(pad, 1)], max(0, args[1].Int())-int64(utf8.RuneCountInString(text)))
		if left {
			return value.String(padding + text), err
		}
		return value.String(text + padding), err
	}
}

// positions finds up to most places where a string starts within another, from one position and before a second.
func positions(env *fn.Env, text, part string, from, before int64, most int) (found []value.Value, err error) {
	offset := common.SkipRunes(text, from)
	position := int64(utf8.RuneCountInString(text[:offset]))
	for err == nil && len(found) < most && offset <= len(text) {
		skipped := strings.Index(text[offset:], part)
		if skipped < 0 {
			break
		}
		if position += int64(utf8.RuneCountInString(text[offset : offset+skipped])); position >= before {
			break
		}
		err = cmp.Or(env.Keep(&found, value.Int(position)), env.Afford(int64(len(found)), value.Bytes), env.Spend(1+len(part)/fn.BytesPerStep))
		offset += skipped + max(1, common.SkipRunes(text[offset+skipped:], 1))
		position++
	}
	return found, cmp.Or(err, env.Spend(len(text)/fn.BytesPerStep))
}

// firstPosition looks for a whole match between two optional positions, and gives -1 if there is none.
func firstPosition(env *fn.Env, args []value.Value) (value.Value, error) {
	text := args[0].Str()
	if to := fn.IntArgument(args, 3, -1); to != -1 {
		text = text[:common.SkipRunes(text, to)]
	}
	found, err := positions(env, text, args[1].Str(), fn.IntArgument(args, 2, 0), math.MaxInt64, 1)
	return append(found, value.Int(-1))[0], err
}

func allPositions(env *fn.Env, args []value.Value) (value.Value, error) {
	before := fn.IntArgument(args, 3, -1)
	if before == -1 {
		before = int64(utf8.RuneCountInString(args[0].Str()))
	}
	found, err := positions(env, args[0].Str(), args[1].Str(), fn.IntArgument(args, 2, 0), before, math.MaxInt)
	return value.List(found), err
}

func codePointAt(env *fn.Env, args []value.Value) (value.Value, error) {
	r, width := utf8.DecodeRuneInString(args[0].Str()[common.SkipRunes(args[0].Str(), args[1].Int()):])
	if width == 0 || args[1].Int() < 0 {
		return value.Null, nil
	}
	return value.Int(int64(r)), env.Visit(args[0])
}

func character(code value.Value) value.Value {
	if r := rune(code.Int()); int64(r) == code.Int() && utf8.ValidRune(r) {
		return value.String(string(r))
	}
	return value.Null
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

// slug puts a delimiter in the place of each run of characters that are not those of a word.
func slug(env *fn.Env, args []value.Value) (value.Value, error) {
	out, inWord := fn.NewTextWriter(env), true
	for _, r := range strings.TrimSpace(args[0].Str()) {
		wasInWord := inWord
		if inWord = isAlphanumeric(r) || r == '_'; inWord {
			out.Write(string(r))
		} else if wasInWord {
			out.Write(fn.TextArgument(args, 1, "-"))
		}
	}
	return out.Result()
}

var umlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss")

// cleanText keeps the letters and digits, in lower case and without accents.
func cleanText(text string) string {
	return strings.Map(func(r rune) rune {
		if isAlphanumeric(r) {
			return r
		}
		return -1
	}, norm.NFD.String(umlauts.Replace(strings.ToLower(text))))
}

func sameWhenCleaned(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Produce(4 * (args[0].Size() + args[1].Size())); err != nil || args[0].IsNull() || args[1].IsNull() {
		return value.False, err
	}
	return value.Bool(cleanText(args[0].Str()) == cleanText(args[1].Str())), nil
}

func capitalize(text string) string {
	first := common.SkipRunes(text, 1)
	return strings.ToUpper(text[:first]) + text[first:]
}

func decapitalize(text string) string {
	first := common.SkipRunes(text, 1)
	return strings.ToLower(text[:first]) + text[first:]
}

func eachWord(change func(string) string) func(string) string {
	return func(text string) string {
		var out strings.Builder
		for word := range strings.SplitAfterSeq(text, " ") {
			out.WriteString(change(word))
		}
		return strings.TrimSpace(out.String())
	}
}

func swapCase(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLower(r) {
			return unicode.ToUpper(r)
		}
		return unicode.ToLower(r)
	}, text)
}

func upperCamelCase(text string) string {
	var out strings.Builder
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isAlphanumeric(r) }) {
		out.WriteString(capitalize(strings.ToLower(word)))
	}
	return out.String()
}

// camelWords cuts text between its words, and where a capital follows anything but another.
func camelWords(text string) (words []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isAlphanumeric(r) }) {
		start, afterLower := 0, false
		for i, r := range word {
			if unicode.IsUpper(r) && afterLower {
				words, start = append(words, word[start:i]), i
			}
			afterLower = !unicode.IsUpper(r)
		}
		words = append(words, word[start:])
	}
	return words
}

// byDistance declares a function of the Levenshtein distance between two strings, and of their lengths.
func byDistance(name string, result func(edits, first, second int) value.Value) fn.Declaration {
	return fn.Typed(name, func(env *fn.Env, args []value.Value) (value.Value, error) {
		if err := env.Afford(12, args[0].Size()+args[1].Size()); err != nil {
			return value.Null, err
		}
		a, b := []rune(args[0].Str()), []rune(args[1].Str())
		edits := make([]int, len(b)+1) // from the part of a that is done to each prefix of b
		for j := range edits {
			edits[j] = j
		}
		for _, x := range a {
			if err := env.Spend(1 + len(b)/4); err != nil {
				return value.Null, err
			}
			diagonal := edits[0]
			edits[0]++
			for j, y := range b {
				if x != y {
					diagonal++
				}
				diagonal, edits[j+1] = edits[j+1], min(diagonal, edits[j]+1, edits[j+1]+1)
			}
		}
		return result(edits[len(b)], len(a), len(b)), nil
	}, kinds.String, kinds.String).With(fn.Safe)
}

func similarity(edits, first, second int) value.Value {
	longer := max(first, second, 1)
	return value.Float(float64(longer-edits) / float64(longer))
}

// fuzzyMatch allows one edit from three characters on, and two from five.
func fuzzyMatch(edits, first, _ int) value.Value { return value.Bool(edits <= min(2, (first-1)/2)) }
