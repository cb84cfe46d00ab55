package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/peterh/liner"
)

// errCancelled is Ctrl-C at the prompt.
var errCancelled = liner.ErrPromptAborted

// lineReader is the input of the shell.
type lineReader interface {
	readLine(prompt string) (string, error)
	remember(line string)
}

// plainReader reads a pipe or a file, with no prompts and no history.
type plainReader struct{ *bufio.Reader }

func newPlainReader(r io.Reader) plainReader { return plainReader{bufio.NewReader(r)} }

func (r plainReader) readLine(string) (string, error) {
	line, err := r.ReadString('\n')
	if errors.Is(err, io.EOF) && line != "" {
		err = nil
	}
	return strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n"), err
}

func (plainReader) remember(string) {}

// editor reads a terminal.
type editor struct {
	state   *liner.State
	history string // the file, or "" once it could not be written
	warn    func(string)
}

func newEditor(history string, complete liner.WordCompleter, warn func(string)) *editor {
	state := liner.NewLiner()
	state.SetCtrlCAborts(true)
	state.SetMultiLineMode(true)
	state.SetTabCompletionStyle(liner.TabPrints)
	state.SetWordCompleter(complete)
	if saved, err := os.ReadFile(history); err == nil {
		for line := range bytes.Lines(saved) {
			state.AppendHistory(string(bytes.TrimSpace(line)))
		}
	}
	return &editor{state, history, warn}
}

func (e *editor) readLine(prompt string) (string, error) {
	line, err := e.state.Prompt(prompt)
	if errors.Is(err, io.EOF) {
		fmt.Println()
	}
	return line, err
}

// remember appends to the file at once, so that shells side by side lose nothing.
func (e *editor) remember(line string) {
	if e.state.AppendHistory(line); e.history == "" {
		return
	}
	file, err := os.OpenFile(e.history, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err == nil {
		_, err = file.WriteString(line + "\n")
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		e.history = ""
		e.warn("the history is not saved: " + err.Error())
	}
}

func (e *editor) close() {
	if err := e.state.Close(); err != nil {
		e.warn(err.Error())
	}
}
