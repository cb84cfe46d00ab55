package pathvm

import (
	"io/fs"
	"runtime"
	"time"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/plan"
	"github.com/pathvm/pathvm/internal/position"
	"github.com/pathvm/pathvm/internal/timeout"
)

// An Option sets a default when given to [New], [Open] or [Graph.Session], and overrides the
// default when given to any other call. The last one wins.
type Option struct {
	apply func(settings) settings // by value, so that settings stay off the heap
}

type settings struct {
	compilation plan.Settings
	maxSize     int
	limits      budget.Limits
	loadMemory  int64 // limits.Memory, if the host chose it
	threads     int
	importFrom  fs.FS
	readOnly    bool
	cacheSize   int
	script      position.Script
	progress    func(done, total int64)
	printTree   func(tree any) string
	warn        func(message string)
}

// deepestNesting keeps the recursive stages far from the end of the stack, which no recover survives.
const deepestNesting = 10_000

var defaults = settings{
	compilation: plan.Settings{Dialect: string(Cypher), MaxNesting: 500},
	maxSize:     16 << 20,
	limits:      budget.Limits{Memory: 2 << 30},
	threads:     runtime.GOMAXPROCS(0),
	cacheSize:   512,
}

func (s settings) with(options []Option) settings {
	for _, option := range options {
		if option.apply != nil {
			s = option.apply(s)
		}
	}
	return s
}

func (s *settings) startClock() timeout.Clock { return timeout.Start(s.limits.Timeout) }

func (s *settings) converter() convert.Converter {
	return convert.Converter{Types: valueTypes{}, MaxNesting: s.compilation.MaxNesting, MaxMemory: s.limits.Memory}
}

// WithDialect sets the language of the query. The default is Cypher.
func WithDialect(dialect Dialect) Option {
	return Option{func(s settings) settings { s.compilation.Dialect = string(dialect); return s }}
}

// ReadOnly refuses statements that write. No later option lifts it. It does not apply to
// [Graph.Add] and [Graph.Load], which no query can call.
func ReadOnly() Option {
	return Option{func(s settings) settings { s.readOnly = true; return s }}
}

// ImportFrom lets Cypher's LOAD CSV read these files, and no others: file:///a/b.csv is a/b.csv among them. A symbolic
// link that leads out is refused. For a folder that others can change meanwhile, pass the FS of an [os.Root].
// The default is nil, with which no statement reads any file.
func ImportFrom(files fs.FS) Option {
	return Option{func(s settings) settings { s.importFrom = files; return s }}
}

// MaxStatementSize limits the text of a query. The default is 16 MiB, and 0 is no limit.
func MaxStatementSize(bytes int) Option {
	return Option{func(s settings) settings { s.maxSize = bytes; return s }}
}

// MaxNesting limits how deeply expressions and parameters nest. The default is 500 levels, and
// the most is 10,000, which 0 also stands for.
func MaxNesting(levels int) Option {
	if levels <= 0 || levels > deepestNesting {
		levels = deepestNesting
	}
	return Option{func(s settings) settings { s.compilation.MaxNesting = levels; return s }}
}

// MaxMemory limits what one statement holds at a time. The default is 2 GiB, and 0 is no limit.
// It also limits what one [Graph.Load] adds, but there the default is no limit.
func MaxMemory(bytes int64) Option {
	return Option{func(s settings) settings { s.limits.Memory, s.loadMemory = bytes, bytes; return s }}
}

// MaxSteps limits the work of one statement, roughly in edges and rows looked at. Unlike a
// timeout it stops a query at the same point every time. The default is 0, for no limit.
func MaxSteps(steps int64) Option {
	return Option{func(s settings) settings { s.limits.Steps = steps; return s }}
}

// Timeout limits the time from a call to its last row, over all the statements of its text. The
// default is 0, which leaves it to the context.
func Timeout(limit time.Duration) Option {
	return Option{func(s settings) settings { s.limits.Timeout = limit; return s }}
}

// Threads sets how many goroutines a large search may use. The default, and 0, is one for each core.
func Threads(n int) Option {
	if n <= 0 {
		n = defaults.threads
	}
	return Option{func(s settings) settings { s.threads = n; return s }}
}

// CacheSize sets how many compiled texts [New] or [Open] keeps. The default is 512, and 0 keeps none.
func CacheSize(texts int) Option {
	return Option{func(s settings) settings { s.cacheSize = texts; return s }}
}

// NoOptimize switches the optimizer off.
func NoOptimize() Option {
	return Option{func(s settings) settings { s.compilation.NoOptimize = true; return s }}
}

// SkipPasses switches off the named passes of the optimizer, which [Passes] lists.
func SkipPasses(names ...string) Option {
	skipped := plan.NewPassSet(names...)
	return Option{func(s settings) settings { s.compilation.Skipped = skipped; return s }}
}

// Profile measures each operator, for [Result.Profile]. It slows the query.
func Profile() Option {
	return Option{func(s settings) settings { s.compilation.Profile = true; return s }}
}

// InScript says that the query is the [Piece] of script at offset, so that errors give their
// line and column in the script.
func InScript(script string, offset int) Option {
	return Option{func(s settings) settings { s.script = position.Script{Text: script, Offset: offset}; return s }}
}

// OnProgress has [Graph.Load] report the bytes it has read. The total is 0 if it is not known.
func OnProgress(report func(done, total int64)) Option {
	return Option{func(s settings) settings { s.progress = report; return s }}
}

// OnWarning has [Graph.Load] report what it read in a way that the file's author may not expect.
func OnWarning(report func(message string)) Option {
	return Option{func(s settings) settings { s.warn = report; return s }}
}
