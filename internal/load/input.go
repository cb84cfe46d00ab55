package load

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/textfile"
)

// input is a file being read, and the place that messages about it come from.
type input struct {
	*loader
	File
	chosen         []field // the Choices, as annotations
	binary         bool    // it has rows, but no lines
	size, consumed int64   // in bytes as stored; size is 0 if unknown
	growth         int64   // bytes of memory for each byte of text, if not 1
}

// meter counts the bytes of an input, and stops it when the load is cancelled.
type meter struct {
	in   *input
	file io.Reader
}

func (m *meter) Read(p []byte) (int, error) {
	in := m.in
	if err := in.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.file.Read(p)
	in.advance(int64(n))
	return n, err
}

func (in *input) advance(bytes int64) {
	in.consumed += bytes
	in.read += bytes
	if in.Progress != nil && bytes > 0 {
		in.Progress(in.read, in.total)
	}
}

// sizeOf returns the bytes in a file, or 0 if that is unknown.
func sizeOf(file File) int64 {
	var info fs.FileInfo
	switch r := file.Reader.(type) {
	case nil:
		info, _ = os.Stat(file.Name) // opening it reports the error
	case fs.File:
		info, _ = r.Stat()
	case interface{ Size() int64 }:
		return r.Size()
	}
	if info == nil || !info.Mode().IsRegular() {
		return 0
	}
	return info.Size()
}

func totalSize(files []File) (total int64) {
	for _, file := range files {
		size := sizeOf(file)
		if size == 0 {
			return 0
		}
		total += size
	}
	return total
}

// place names the file, and the line unless it is 0.
func (in *input) place(line int) string {
	name := cmp.Or(in.Name, "input")
	if line == 0 {
		return name
	}
	if in.binary {
		return name + ", " + in.position(line)
	}
	return fmt.Sprintf("%s:%d", name, line)
}

func (in *input) position(line int) string {
	if in.binary {
		return fmt.Sprint("row ", line)
	}
	return fmt.Sprint("line ", line)
}

func (in *input) errorf(line int, format string, args ...any) error {
	cause := fmt.Errorf(format, args...)
	return &diag.Error{Kind: diag.IO, Message: in.place(line) + ": " + cause.Error(), Cause: errors.Unwrap(cause)}
}

// warn is a textfile.Warn.
func (in *input) warn(line int, message string) { in.warnf(line, "%s", message) }

func (in *input) warnf(line int, format string, args ...any) {
	if in.Warn != nil {
		in.Warn(in.place(line) + ": " + fmt.Sprintf(format, args...))
	}
}

// readError reports a failure to get at what the file holds.
func (in *input) readError(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return in.errorf(0, "%w", path.Err)
	}
	if text, ok := errors.AsType[*textfile.Error](err); ok {
		return in.errorf(text.Line, "%w", text.Cause)
	}
	return in.errorf(0, "%w", err)
}

// quote returns the start of a cell or a name, safe to print.
func quote(text string) string { return literal.Quote(text) }
