package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/pathvm/pathvm/internal/textfile"
)

// readerOf returns standard input for -, and the text of several files for HEADER,PART,... as
// neo4j-admin takes them. For any other path it returns nil, since the loader opens that.
func (c *console) readerOf(path string) (r io.Reader, done func()) {
	if path == "-" {
		return os.Stdin, func() {}
	}
	if _, err := os.Stat(path); err == nil || !strings.Contains(path, ",") {
		return nil, func() {}
	}
	joined := &parts{console: c, paths: strings.Split(path, ",")}
	return joined, joined.close
}

// parts reads files in turn, each in its own encoding, and ends the last line of each.
type parts struct {
	*console
	paths   []string // from the current one on
	file    *os.File
	text    *bufio.Reader
	header  []byte // the first line of the first file
	midLine bool
}

func (p *parts) Read(buffer []byte) (int, error) {
	for len(p.paths) > 0 && len(buffer) > 0 {
		n, err := p.readCurrent(buffer)
		switch {
		case n > 0:
			p.midLine = buffer[n-1] != '\n'
			return n, nil
		case !errors.Is(err, io.EOF):
			return 0, fmt.Errorf("in %s: %v", p.paths[0], err) //nolint:errorlint // the loader would show a wrapped cause alone
		case p.midLine:
			p.midLine = false
			return copy(buffer, "\n"), nil
		}
		p.close()
		p.paths = p.paths[1:]
	}
	return 0, io.EOF
}

func (p *parts) readCurrent(buffer []byte) (int, error) {
	if p.file == nil {
		file, err := os.Open(p.paths[0])
		if err != nil {
			return 0, errors.Unwrap(err)
		}
		p.file, p.text = file, bufio.NewReader(textfile.NewReader(file, p.warnAbout(p.paths[0])))
		p.skipRepeatedHeader()
	}
	return p.text.Read(buffer)
}

// skipRepeatedHeader empties the first line of a part if it is that of the first file. One that starts with a digit is data.
func (p *parts) skipRepeatedHeader() {
	head, _ := p.text.Peek(p.text.Size()) // Read meets any error again
	line, _, _ := bytes.Cut(head, []byte("\n"))
	switch {
	case p.header == nil:
		p.header = append([]byte{}, line...)
	case bytes.Equal(line, p.header) && bytes.IndexAny(line, "#%-0123456789") != 0 && len(line) > 0:
		p.warnAbout(p.paths[0])(1, "this line repeats the header, and is skipped")
		_, _ = p.text.Discard(len(line)) // it is in the buffer
	}
}

func (p *parts) close() {
	if p.file != nil {
		_ = p.file.Close() // it was only read
		p.file = nil
	}
}
