package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/textfile"
)

// source is the text of some statements.
type source struct {
	file    string // "" if typed
	text    string
	dialect pathvm.Dialect
}

// sourceFlags name the statements of a command.
type sourceFlags struct {
	Query []string `short:"e" sep:"none" placeholder:"QUERY" help:"The text of a query. May repeat."`
	File  []string `arg:"" optional:"" help:"Files of statements, or - for standard input."`
}

func (f *sourceFlags) Validate() error {
	switch {
	case len(f.Query) == 0 && len(f.File) == 0:
		return errors.New("expected -e QUERY, a file, or - for standard input")
	case len(f.Query) > 0 && len(f.File) > 0:
		return fmt.Errorf("expected either -e or files, not both; quote the whole query, or give %q to --init", f.File[0])
	}
	return nil
}

func (f *sourceFlags) read(c *console, dialect pathvm.Dialect) ([]source, error) {
	sources, err := c.readSources(f.File, dialect)
	for _, query := range f.Query {
		sources = append(sources, source{text: query, dialect: dialect})
	}
	return sources, err
}

var extensions = map[string]pathvm.Dialect{".cypher": pathvm.Cypher, ".cql": pathvm.Cypher, ".uql": pathvm.UQL, ".ngql": pathvm.NGQL}

func dialectOfFile(file string) (dialect pathvm.Dialect, ok bool) {
	dialect, ok = extensions[filepath.Ext(strings.TrimSuffix(strings.ToLower(file), ".gz"))]
	return dialect, ok
}

func (c *console) readSources(files []string, dialect pathvm.Dialect) ([]source, error) {
	sources := make([]source, len(files))
	for i, file := range files {
		s := source{file: file, dialect: dialect}
		if own, ok := dialectOfFile(file); ok {
			s.dialect = own
		}
		data, err := readFile(file)
		if err != nil {
			return nil, err
		}
		if file == "-" {
			s.file = "<stdin>"
		}
		if s.text, err = textfile.Decode(data, c.warnAbout(s.file)); err != nil {
			return nil, fmt.Errorf("%s: %w", s.file, err)
		}
		sources[i] = s
	}
	return sources, nil
}

func (c *console) warnAbout(file string) textfile.Warn {
	return func(line int, message string) { c.warn(fmt.Sprintf("%s:%d: %s", file, line, message)) }
}

func readFile(file string) ([]byte, error) {
	if file == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(file)
}
