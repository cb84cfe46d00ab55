package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/optimizer"
)

// queryFlags say how statements are compiled and run.
type queryFlags struct {
	Dialect    pathvm.Dialect `short:"d" enum:"cypher,uql,ngql" default:"cypher" placeholder:"DIALECT" help:"cypher (the default), uql or ngql. A file's extension overrides it."`
	Param      []parameter    `sep:"none" placeholder:"NAME=JSON" help:"Set $$NAME. May repeat."`
	Threads    uint16         `placeholder:"N" help:"Use at most N cores (default: all)."`
	NoOptimize bool           `help:"Run no optimizer pass."`
	SkipPass   []passName     `placeholder:"NAME" help:"Switch passes off: ${passes}."`
	KeepGoing  bool           `help:"Go on after a statement fails."`
	ImportDir  string         `placeholder:"DIR" help:"Let LOAD CSV read the files in DIR, and no others."`
	ReadOnly   bool           `help:"Refuse statements that write, apart from those of --init."`
}

// limitFlags bound each statement.
type limitFlags struct {
	Timeout          time.Duration `placeholder:"30s" help:"Stop a statement after this long (default: never)."`
	MaxMemory        size          `default:"2GiB" help:"Stop a statement that needs more memory; 0 is no limit."`
	MaxSteps         int64         `placeholder:"N" help:"Stop a statement after N steps of work, the same on every run (default: never)."`
	MaxStatementSize size          `default:"16MiB" help:"Refuse a longer statement."`
	MaxNesting       int           `default:"500" help:"Refuse a statement that nests deeper."`
}

func (f *queryFlags) options() []pathvm.Option {
	options := []pathvm.Option{pathvm.Threads(int(f.Threads))}
	if f.NoOptimize {
		options = append(options, pathvm.NoOptimize())
	}
	if len(f.SkipPass) > 0 {
		names := make([]string, len(f.SkipPass))
		for i, name := range f.SkipPass {
			names[i] = string(name)
		}
		options = append(options, pathvm.SkipPasses(names...))
	}
	return options
}

func (f *limitFlags) Validate() error {
	if f.Timeout < 0 || f.MaxSteps < 0 {
		return errors.New("--timeout and --max-steps cannot be negative")
	}
	if f.MaxNesting < 1 || f.MaxStatementSize < 1 {
		return errors.New("--max-nesting and --max-statement-size must be positive")
	}
	return nil
}

func (f *limitFlags) options() []pathvm.Option {
	return []pathvm.Option{
		pathvm.Timeout(f.Timeout), pathvm.MaxMemory(int64(f.MaxMemory)), pathvm.MaxSteps(f.MaxSteps),
		pathvm.MaxStatementSize(int(min(f.MaxStatementSize, math.MaxInt))), pathvm.MaxNesting(f.MaxNesting),
	}
}

// size is a number of bytes.
type size int64

func (s *size) UnmarshalText(text []byte) error {
	n, err := humanize.ParseBytes(string(text))
	if err != nil || n > math.MaxInt64 {
		return fmt.Errorf("expected a size such as 512MiB, not %q", text)
	}
	*s = size(n)
	return nil
}

type passName string

func (p *passName) UnmarshalText(text []byte) error {
	if !optimizer.HasPass(string(text)) {
		return fmt.Errorf("there is no pass %q; the passes are %s", text, strings.Join(pathvm.Passes(), ", "))
	}
	*p = passName(text)
	return nil
}

type parameter struct {
	name  string
	value any
}

func (p *parameter) UnmarshalText(text []byte) error {
	name, value, ok := strings.Cut(string(text), "=")
	if p.name = strings.TrimPrefix(strings.TrimSpace(name), "$"); !ok || p.name == "" {
		return fmt.Errorf("expected NAME=JSON, not %q", text)
	}
	if !json.Valid([]byte(value)) {
		return fmt.Errorf(`the value of %s is not JSON; a string needs double quotes, as in '%[1]s="text"'`, p.name)
	}
	decoder := json.NewDecoder(strings.NewReader(value))
	decoder.UseNumber() // keeps integers apart from floats, and exact
	return decoder.Decode(&p.value)
}
