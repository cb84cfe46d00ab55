package common

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare("matches", matchPattern(true), kinds.Any, kinds.Any).Gives(kinds.Bool|kinds.Null).With(fn.Strict),
		fn.Typed("findAll", findAll, kinds.String, kinds.String).GivesListOf(kinds.String),
		fn.Declare("search", matchPattern(false), kinds.Any, kinds.Any).Gives(kinds.Bool|kinds.Null).With(fn.Strict),
	)
}

const (
	maxPatternSize    = 1 << 15 // bytes or instructions; compiling cannot be interrupted
	maxCachedPatterns = 64
	quickMatch        = 1 << 20 // bytes times instructions that take a few milliseconds at worst
)

type patternKey struct {
	source string
	whole  bool
}

type compiledPattern struct {
	*regexp.Regexp
	size int // instructions
}

// patternCache is shared by all queries, and emptied when it is full.
var patternCache = struct {
	sync.RWMutex
	compiled map[patternKey]compiledPattern
}{compiled: map[patternKey]compiledPattern{}}

// matchPattern is null unless both operands are strings.
func matchPattern(whole bool) fn.Body {
	return fn.Binary(func(env *fn.Env, text, source value.Value) (value.Value, error) {
		if text.Kind() != value.StringKind || source.Kind() != value.StringKind {
			return value.Null, nil
		}
		pattern, err := cachedPattern(env, patternKey{source.Str(), whole})
		if err != nil {
			return value.Null, err
		}
		if work := len(text.Str()) * pattern.size; work <= quickMatch {
			return value.Bool(pattern.MatchString(text.Str())), env.Spend(work / fn.BytesPerStep)
		}
		reader := meteredReader{env: env, text: strings.NewReader(text.Str()), steps: 1 + pattern.size/fn.BytesPerStep}
		matched := pattern.MatchReader(&reader)
		return value.Bool(matched), reader.err
	})
}

func cachedPattern(env *fn.Env, key patternKey) (compiledPattern, error) {
	patternCache.RLock()
	pattern, known := patternCache.compiled[key]
	patternCache.RUnlock()
	if known {
		return pattern, nil
	}
	key.source = strings.Clone(key.source) // it may be a slice of something large
	pattern, err := compilePattern(key)
	if err != nil {
		return pattern, err
	}
	patternCache.Lock()
	if len(patternCache.compiled) == maxCachedPatterns {
		clear(patternCache.compiled)
	}
	patternCache.compiled[key] = pattern
	patternCache.Unlock()
	return pattern, env.Spend(pattern.size)
}

// unicodeCaseFlag is Java's request for what Go always does.
var unicodeCaseFlag = regexp.MustCompile(`^\(\?([ims]*)u([ims]*)\)`)

func compilePattern(key patternKey) (compiledPattern, error) {
	if len(key.source) > maxPatternSize {
		return compiledPattern{}, badPattern(&syntax.Error{Code: syntax.ErrLarge})
	}
	tree, err := syntax.Parse(unicodeCaseFlag.ReplaceAllString(key.source, "(?${1}${2})"), syntax.Perl)
	if err != nil {
		return compiledPattern{}, badPattern(err)
	}
	size := patternSize(tree)
	if size > maxPatternSize {
		return compiledPattern{}, badPattern(&syntax.Error{Code: syntax.ErrLarge})
	}
	source := tree.String()
	if key.whole {
		source = `\A(?:` + source + `)\z`
	}
	compiled, err := regexp.Compile(source)
	if err != nil {
		return compiledPattern{}, badPattern(err)
	}
	return compiledPattern{compiled, size}, nil
}

// patternSize estimates the instructions that a pattern compiles to.
func patternSize(tree *syntax.Regexp) int {
	size := 1
	if tree.Op == syntax.OpLiteral {
		size = len(tree.Rune)
	}
	for _, sub := range tree.Sub {
		size += patternSize(sub) * max(1, tree.Min, tree.Max)
	}
	return size
}

func badPattern(err error) error {
	var cause *syntax.Error
	switch {
	case !errors.As(err, &cause):
		return fn.BadArgument("invalid regular expression: %v", err)
	case cause.Code == syntax.ErrLarge:
		return fn.BadArgument("the regular expression is too large")
	default:
		return fn.BadArgument("invalid regular expression: %s: %.40s", cause.Code, cause.Expr)
	}
}

// A meteredReader ends its text early if the budget runs out.
type meteredReader struct {
	env   *fn.Env
	text  io.RuneReader
	steps int // for each character
	err   error
}

func (r *meteredReader) ReadRune() (rune, int, error) {
	if r.err == nil {
		r.err = r.env.Spend(r.steps)
	}
	if r.err != nil {
		return 0, 0, io.EOF
	}
	return r.text.ReadRune()
}

// findAll lists the matches of a pattern. The search cannot be interrupted, so its worst case is bounded first.
func findAll(env *fn.Env, args []value.Value) (value.Value, error) {
	text := args[0].Str()
	pattern, err := cachedPattern(env, patternKey{source: args[1].Str()})
	if err != nil {
		return value.Null, err
	}
	const longestText = 1 << 12
	if len(text) > longestText || len(text)*pattern.size > quickMatch {
		return value.Null, fn.BadArgument("extract takes a text of up to %d bytes, and less with a long pattern", longestText)
	}
	matches := pattern.FindAllString(text, -1)
	return fn.ListOf(matches, value.String), env.Spend(len(text) * pattern.size * (1 + len(matches)) / fn.BytesPerStep)
}

// Matches returns the offsets of each match of a pattern and of its groups. A search cannot be interrupted, so it
// is repeated for ever more matches, with a look at the budget in between.
func Matches(env *fn.Env, text, source string) (*regexp.Regexp, [][]int, error) {
	pattern, err := cachedPattern(env, patternKey{source: source})
	if err != nil {
		return nil, nil, err
	}
	work := len(text) * pattern.size
	if work > 32*quickMatch {
		return nil, nil, fn.BadArgument("a text of %d bytes is too long to search for all matches of this pattern", len(text))
	}
	for most := 16; ; most *= 4 {
		if err := cmp.Or(env.Afford(int64(most), int64(pattern.NumSubexp()+2)*2*value.Bytes), env.Spend(work/fn.BytesPerStep)); err != nil {
			return nil, nil, err
		}
		if matches := pattern.FindAllStringSubmatchIndex(text, most); len(matches) < most {
			return pattern.Regexp, matches, nil
		}
	}
}
