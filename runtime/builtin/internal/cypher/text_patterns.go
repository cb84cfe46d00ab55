package cypher

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"regexp"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// The part of apoc.text that takes a regular expression or a format, as Java reads them.
func init() {
	fn.Register(
		fn.Typed("apoc.text.replace", replaceMatches, kinds.String, kinds.String, kinds.String).Gives(kinds.String),
		fn.Typed("apoc.text.split", splitAtMatches, kinds.String, kinds.String, kinds.Int).Optional(1).GivesListOf(kinds.String),
		fn.Nullable("apoc.text.regexGroups", groupsOfMatches, kinds.String, kinds.String).GivesListOf(kinds.List),
		fn.Typed("apoc.text.format", formatText, kinds.String, kinds.List).Gives(kinds.String),
	)
}

// groupReference is an escaped character in a replacement, or a group by number or by name.
var groupReference = regexp.MustCompile(`(?s)\\(.)|\$(\d)|\$\{(\w+)\}|\$`)

func replaceMatches(env *fn.Env, args []value.Value) (value.Value, error) {
	text, replacement := args[0].Str(), args[2].Str()
	pattern, matches, err := common.Matches(env, text, args[1].Str())
	if err != nil {
		return value.Null, err
	}
	// Go's templates write a dollar as $$, and need braces where a letter follows a group.
	template := groupReference.ReplaceAllStringFunc(replacement, func(reference string) string {
		parts := groupReference.FindStringSubmatch(reference)
		if number, bad := strconv.Atoi(parts[2]); parts[1] == "" && (bad != nil || number > pattern.NumSubexp()) && pattern.SubexpIndex(parts[3]) < 0 {
			err = fn.BadArgument(`the replacement has %.60s, which is no group: write a dollar sign as \$`, reference)
		}
		if parts[1] != "" {
			return strings.ReplaceAll(parts[1], "$", "$$")
		}
		return "${" + parts[2] + parts[3] + "}"
	})
	out, done, groups := fn.NewTextWriter(env), 0, int64(strings.Count(template, "${"))
	for _, match := range matches {
		if out.Err = cmp.Or(out.Err, err, env.Afford(groups, int64(match[1]-match[0]))); out.Err != nil {
			break
		}
		out.Write(text[done:match[0]], string(pattern.ExpandString(nil, template, text, match)))
		done = match[1]
	}
	out.Write(text[done:])
	return out.Result()
}

// splitAtMatches gives at most limit pieces, if that is positive. If it is 0, empty pieces at the end are dropped.
func splitAtMatches(env *fn.Env, args []value.Value) (value.Value, error) {
	text, limit := args[0].Str(), fn.IntArgument(args, 2, 0)
	_, matches, err := common.Matches(env, text, args[1].Str())
	var pieces []string
	done := 0
	for _, match := range matches {
		if match[1] > 0 && (limit <= 0 || int64(len(pieces)) < limit-1) {
			pieces, done = append(pieces, text[done:match[0]]), match[1]
		}
	}
	pieces = append(pieces, text[done:])
	for limit == 0 && text != "" && len(pieces) > 0 && pieces[len(pieces)-1] == "" {
		pieces = pieces[:len(pieces)-1]
	}
	return fn.ListOf(pieces, value.String), err
}

// groupsOfMatches lists each match and then its groups, with null for a group that took no part.
func groupsOfMatches(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].IsNull() || args[1].IsNull() {
		return value.List(nil), nil
	}
	_, matches, err := common.Matches(env, args[0].Str(), args[1].Str())
	return fn.ListOf(matches, func(match []int) value.Value {
		return fn.ListOf(slices.Collect(slices.Chunk(match, 2)), func(ends []int) value.Value {
			if ends[0] < 0 {
				return value.Null
			}
			return value.String(args[0].Str()[ends[0]:ends[1]])
		})
	}), err
}

// formatCode has the index of an argument, flags, a width, a precision and a verb.
var formatCode = regexp.MustCompile(`^%(?:(\d{1,4})\$)?([-+ 0,]*)(\d{0,4})(\.\d{1,3})?([sSbdxXfe%n])`)

func formatText(env *fn.Env, args []value.Value) (value.Value, error) {
	out, values, next := fn.NewTextWriter(env), args[1].List(), 0
	for rest := args[0].Str(); out.Err == nil; {
		at := strings.IndexByte(rest, '%')
		if at < 0 {
			out.Write(rest)
			break
		}
		code := formatCode.FindStringSubmatch(rest[at:])
		if code == nil {
			return value.Null, fn.BadArgument("apoc.text.format cannot read %.8q: expected one of %%s %%S %%b %%d %%x %%X %%f %%e %%n %%%%", rest[at:])
		}
		out.Write(rest[:at])
		rest = rest[at+len(code[0]):]
		if plain, found := map[string]string{"%": "%", "n": "\n"}[code[5]]; found {
			out.Write(plain)
			continue
		}
		index, err := strconv.Atoi(code[1])
		if err != nil {
			next++
			index = next
		}
		if index < 1 || index > len(values) {
			return value.Null, fn.BadArgument("apoc.text.format has no value for %s", code[0])
		}
		text, err := formatValue(values[index-1], code[2], code[3], code[4], code[5])
		if err != nil {
			return value.Null, err
		}
		out.Write(text)
	}
	return out.Result()
}

func formatValue(v value.Value, flags, width, precision, verb string) (string, error) {
	grouped := strings.Contains(flags, ",")
	flags = strings.ReplaceAll(flags, ",", "")
	var number any
	switch {
	case verb == "b":
		return fmt.Sprintf("%"+flags+width+"t", !v.IsNull() && !v.IsFalse()), nil
	case verb == "S":
		return strings.ToUpper(fmt.Sprintf("%"+flags+width+precision+"s", common.ScalarText(v))), nil
	case verb == "s" || v.IsNull():
		return fmt.Sprintf("%"+flags+width+precision+"s", common.ScalarText(v)), nil
	case verb == "f" && v.IsNumber():
		places, _ := strconv.Atoi(cmp.Or(precision, ".6")[1:])
		number = common.RoundDecimal(v.Float(), places, common.RoundingModes["HALF_UP"])
	case verb == "e" && v.IsNumber():
		number = v.Float()
	case v.Kind() == value.IntKind && precision == "":
		number = v.Int()
	default:
		return "", fn.BadArgument("apoc.text.format cannot print %s with %%%s%s", fn.WithArticle(v.Kind()), precision, verb)
	}
	if !grouped {
		return fmt.Sprintf("%"+flags+width+precision+verb, number), nil
	}
	return fmt.Sprintf("%"+flags+width+"s", withCommas(fmt.Sprintf("%"+flags+precision+verb, number))), nil
}

// withCommas separates the thousands of a printed number.
func withCommas(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	first := len(whole) - len(strings.TrimLeft(whole, "+- "))
	for at := len(whole) - 3; at > first; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}
