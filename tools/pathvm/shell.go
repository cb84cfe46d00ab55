package main

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

type shellCommand struct {
	Results resultFlags  `embed:""`
	History string       `type:"path" default:"~/.pathvm_history" env:"PATHVM_HISTORY" placeholder:"FILE" help:"Where the history is kept (default: ~/.pathvm_history)."`
	Session sessionFlags `embed:""`
}

func (*shellCommand) Help() string {
	return `A statement runs when a line ends it with ";". Tab completes, Ctrl-C stops a query, Ctrl-D leaves, and :help lists the commands.

Example:

  pathvm shell --nodes City=cities.csv --edges ROAD=roads.csv`
}

func (f *shellCommand) Validate() error {
	if f.Results.Format == htmlFormat {
		return errors.New("--format html is for run and dump")
	}
	return nil
}

// shell reads statements and commands, a line at a time.
type shell struct {
	*session
	dialect     pathvm.Dialect
	input       lineReader
	interactive bool
}

// errQuit is how a command ends the shell.
var errQuit = errors.New("quit")

func (f *shellCommand) Run(c *console) error {
	sh := &shell{session: newSession(c, f.Results.Format), dialect: f.Session.How.Dialect}
	sh.inShell = true
	var ending []os.Signal
	if sh.interactive = terminalOf(os.Stdin).live && c.outTerm.live; !sh.interactive {
		ending = append(ending, os.Interrupt) // it may come while the shell waits for input
	}
	return sh.keepDatabase(&f.Session, func() error { return f.run(sh) }, ending...)
}

func (f *shellCommand) run(sh *shell) error {
	ctx, stop := sh.interruptible()
	err := sh.open(ctx, &f.Session)
	if stop(); err != nil {
		return err
	}
	sh.profile = f.Results.Profile
	if !sh.interactive {
		sh.input = newPlainReader(os.Stdin)
		return sh.loop()
	}
	editor := newEditor(f.History, sh.complete, sh.warn)
	defer editor.close()
	sh.input = editor
	sh.say(`End a statement with ";". Type :help for the commands, or Ctrl-D to leave.`)
	return sh.loop()
}

// loop goes on after a failure. Only when its input is not typed does it end by failing too.
func (sh *shell) loop() error {
	var outcome error
	for {
		entry, err := sh.read()
		if err == nil {
			err = sh.evaluate(entry)
		}
		switch {
		case errors.Is(err, io.EOF), errors.Is(err, errQuit):
			return outcome
		case err != nil && !errors.Is(err, errReported), sh.interrupted.Swap(false) && !sh.interactive:
			return err
		case err != nil && !sh.interactive:
			outcome = err
		}
	}
}

// read returns a command, or the lines up to one that ends a statement.
func (sh *shell) read() (string, error) {
	prompt := string(sh.dialect) + "> "
	var lines []string
	for {
		if err := sh.flush(); err != nil {
			return "", err
		}
		line, err := sh.input.readLine(prompt)
		switch {
		case errors.Is(err, errCancelled):
			return "", nil
		case errors.Is(err, io.EOF) && len(lines) > 0:
			return strings.Join(lines, "\n"), nil
		case err != nil:
			return "", err
		}
		if len(lines) == 0 {
			if isCommand(line) {
				sh.input.remember(line)
				return line, nil
			}
			if len(pathvm.Split(sh.dialect, line)) == 0 {
				continue
			}
		}
		if lines = append(lines, line); strings.Contains(line, ";") && sh.ended(strings.Join(lines, "\n")) {
			sh.remember(lines)
			return strings.Join(lines, "\n"), nil
		}
		prompt = strings.Repeat(".", len(sh.dialect)) + "> "
	}
}

// ended reports whether text ends with a whole statement: whether more text would start a new one.
func (sh *shell) ended(text string) bool {
	pieces := pathvm.Split(sh.dialect, text+"\nx")
	return len(pieces) > 0 && pieces[len(pieces)-1].Offset >= len(text)
}

// remember puts a statement in the history as one line, unless a comment would then swallow its end.
func (sh *shell) remember(lines []string) {
	if joined := strings.Join(lines, " "); sh.ended(joined) {
		lines = []string{joined}
	}
	for _, line := range lines {
		sh.input.remember(line)
	}
}

func (sh *shell) evaluate(entry string) error {
	ctx, stop := sh.interruptible()
	defer stop()
	if sh.interactive {
		sh.setFormat(sh.format) // a new printer, since the prompt parts one result from the last
	}
	if isCommand(entry) {
		return sh.command(ctx, entry)
	}
	return sh.run(ctx, sh.typed(entry))
}

func (sh *shell) typed(text string) []source { return []source{{text: text, dialect: sh.dialect}} }

func (sh *shell) run(ctx context.Context, sources []source) error {
	return sh.each(ctx, sources, func(text string, options []pathvm.Option) error {
		start := time.Now()
		result, err := sh.execute(ctx, text, options)
		if err == nil && sh.interactive {
			sh.say(describeChanges(result.Changes()) + " in " + render.Milliseconds(time.Since(start)))
		}
		return err
	})
}

func describeChanges(c pathvm.Changes) string {
	var parts []string
	note := func(n int, one, many, verb string) {
		if n > 0 {
			parts = append(parts, render.Count(n, one, many)+" "+verb)
		}
	}
	note(c.NodesCreated, "node", "nodes", "created")
	note(c.NodesDeleted, "node", "nodes", "deleted")
	note(c.EdgesCreated, "edge", "edges", "created")
	note(c.EdgesDeleted, "edge", "edges", "deleted")
	note(c.PropertiesSet, "property", "properties", "set")
	note(c.PropertiesRemoved, "property", "properties", "removed")
	note(c.LabelsAdded, "label", "labels", "added")
	note(c.LabelsRemoved, "label", "labels", "removed")
	if len(parts) == 0 {
		return "done"
	}
	return strings.Join(parts, ", ")
}
