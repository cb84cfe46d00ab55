package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// sessionFlags are those that run, dump and shell share.
type sessionFlags struct {
	From   graphFlags `embed:"" group:"Graph"`
	How    queryFlags `embed:"" group:"Queries"`
	Limits limitFlags `embed:"" group:"Limits, for each statement"`
}

// session runs statements on one graph.
type session struct {
	*console
	graph     *pathvm.Graph
	db        *database // nil unless this process may write to the file of --db
	params    pathvm.Params
	format    render.Format
	printer   *render.Printer
	profile   bool
	keepGoing bool
	inShell   bool

	source source // of the statement in hand
	offset int    // of that statement in it
}

func newSession(c *console, format render.Format) *session {
	s := &session{console: c, params: pathvm.Params{}}
	s.setFormat(format)
	return s
}

func (s *session) setFormat(format render.Format) {
	s.format, s.printer = format, render.NewPrinter(s.out, format)
}

// open loads the graph and runs the init scripts.
func (s *session) open(ctx context.Context, flags *sessionFlags) error {
	tuneCollector()
	for _, p := range flags.How.Param {
		s.params[p.name] = p.value
	}
	scripts, err := s.readSources(flags.From.Init, flags.How.Dialect)
	if err != nil {
		return s.fail("", err)
	}
	options := append(flags.How.options(), flags.Limits.options()...)
	if flags.How.ImportDir != "" {
		root, err := os.OpenRoot(flags.How.ImportDir) // open until the command ends
		if err != nil {
			return s.fail("", fmt.Errorf("--import-dir: %w", err))
		}
		options = append(options, pathvm.ImportFrom(root.FS()))
	}
	if s.graph, err = flags.From.open(ctx, s.console, s.db, options); err != nil {
		return s.fail("", err)
	}
	if err := s.initialize(ctx, scripts); err != nil {
		return err
	}
	if flags.How.ReadOnly {
		s.graph = s.graph.Session(pathvm.ReadOnly())
	}
	s.keepGoing = flags.How.KeepGoing
	return nil
}

// mostInitWarnings keeps a long script from repeating one slip for each of its statements.
const mostInitWarnings = 10

func (s *session) initialize(ctx context.Context, scripts []source) error {
	var done, total int64
	for _, script := range scripts {
		total += int64(len(script.text))
	}
	bar := s.progress("running --init", true)
	defer bar.clear()
	warned := 0
	return s.each(ctx, scripts, func(text string, options []pathvm.Option) error {
		result, err := s.graph.Query(ctx, text, s.params, options...)
		if err == nil {
			for _, err = range result.Rows() { // an error comes last
			}
			if warned < mostInitWarnings {
				warned += len(s.warnOf(result.Warnings()))
			}
		}
		done += int64(len(text))
		if bar.update(done, total); err != nil {
			bar.clear()
		}
		return err
	})
}

// each calls do for every statement, and reports those that fail.
func (s *session) each(ctx context.Context, sources []source, do func(text string, options []pathvm.Option) error) error {
	var outcome error
	for _, src := range sources {
		options := []pathvm.Option{pathvm.WithDialect(src.dialect), {}}
		if s.profile {
			options = append(options, pathvm.Profile())
		}
		for _, piece := range pathvm.Split(src.dialect, src.text) {
			s.source, s.offset = src, piece.Offset
			options[1] = pathvm.InScript(src.text, piece.Offset)
			err := do(piece.Text, options)
			if outputErr := s.pace(); outputErr != nil {
				return outputErr
			}
			if err == nil {
				continue
			}
			if errors.Is(err, pathvm.ErrLimit) {
				releaseMemory()
			}
			if outcome = s.fail(src.file, s.hintAtDialect(err, piece.Text)); !s.keepGoing || ctx.Err() != nil {
				return outcome
			}
		}
	}
	return outcome
}

// measure runs one statement, warns of what it should, and has read take its rows.
func (s *session) measure(ctx context.Context, text string, options []pathvm.Option, read func(*pathvm.Result) error) (*pathvm.Result, render.Stats, error) {
	start := time.Now()
	program, err := s.graph.CompileContext(ctx, text, options...)
	if err != nil {
		return nil, render.Stats{}, err
	}
	compiled := time.Now()
	result, err := program.Run(ctx, s.params)
	if err != nil {
		return nil, render.Stats{}, err
	}
	early := s.warnOf(result.Warnings())
	err = read(result)
	warnings := result.Warnings()
	s.warnOf(warnings[len(early):]) // about the files that it has read since
	return result, render.Stats{Compile: compiled.Sub(start), Run: time.Since(compiled), Warnings: warnings}, err
}

// execute runs one statement and prints its result.
func (s *session) execute(ctx context.Context, text string, options []pathvm.Option) (*pathvm.Result, error) {
	result, stats, err := s.measure(ctx, text, options, s.printer.Rows)
	if err != nil {
		return nil, err
	}
	if s.profile {
		stats.Profile = result.Profile()
	}
	if err := s.printer.End(stats); err != nil {
		return nil, err
	}
	if s.profile && (s.format != render.JSON || len(result.Columns()) == 0) {
		s.showProfile(stats.Profile, stats.Times())
	}
	return result, nil
}

// showProfile keeps the table out of any output that a program reads.
func (s *session) showProfile(profile []pathvm.Operator, caption string) {
	text := string(render.Profile(profile)) + caption
	if s.format == render.Table {
		s.print("\n" + text + "\n")
	} else {
		s.say(text)
	}
}

// fail reports a failure on both streams, and returns errReported unless that fails too.
func (s *session) fail(file string, cause error) error {
	failure := asFailure(cause)
	if err := s.printer.Fail(file, failure); err != nil {
		return err
	}
	if err := s.flush(); err != nil {
		return err
	}
	s.complain(file, failure)
	if profile := failure.Profile(); profile != nil && s.format != render.JSON {
		s.showProfile(profile, "the profile up to the limit")
	}
	return errReported
}

func asFailure(cause error) *pathvm.Error {
	if failure, ok := errors.AsType[*pathvm.Error](cause); ok {
		return failure
	}
	return &pathvm.Error{Kind: pathvm.ErrIO, Message: cause.Error()} // what is not from the library is from a file
}
