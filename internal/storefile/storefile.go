// Package storefile saves the spaces of a graph in one file, and reads them back.
// docs/storage.md describes the format.
//
// Each part of the format has its writer beside its reader: numbers and strings in encoder.go and
// decoder.go, and above them value.go, catalog.go and graph.go. This file has the header.
package storefile

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
)

// magic starts every file. Like PNG's, it is not text, and does not survive a change of line endings.
const magic = "\x89PVM\r\n\x1a\n"

const version = 1

// header has the same form in every version, so that a newer file can be told from a damaged one.
type header struct {
	Magic        [len(magic)]byte
	Version      uint32
	BodyLength   uint64
	BodyChecksum uint32
	Checksum     uint32 // of the fields above
}

const headerLength = 28

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// sealed returns the bytes of h, with the checksum that they should have.
func (h header) sealed() []byte {
	b, _ := binary.Append(nil, binary.LittleEndian, h) // every field has a fixed size
	b = b[:headerLength-crc32.Size]
	return binary.LittleEndian.AppendUint32(b, crc32.Checksum(b, castagnoli))
}

// Write writes the spaces, which are given by name.
func Write(ctx context.Context, w io.WriterAt, spaces map[string]*store.Snapshot) error {
	e := &encoder{ctx: ctx, w: io.NewOffsetWriter(w, headerLength)}
	e.count(len(spaces))
	for _, name := range slices.Sorted(maps.Keys(spaces)) {
		e.string(name)
		e.graph(spaces[name].Image())
	}
	if e.flush(); e.err != nil {
		return e.err
	}
	_, err := w.WriteAt(header{[len(magic)]byte([]byte(magic)), version, e.length, e.checksum, 0}.sealed(), 0)
	return err
}

// Read returns the spaces in a file of that size. It checks the whole file before it builds anything.
func Read(ctx context.Context, file io.ReaderAt, size int64) (map[string]*store.Store, error) {
	h, err := readHeader(file, size)
	if err != nil {
		return nil, err
	}
	body := func() io.Reader {
		return interruptible{ctx, io.NewSectionReader(file, headerLength, size-headerLength)}
	}
	sum := crc32.New(castagnoli)
	if _, err := io.Copy(sum, body()); err != nil {
		return nil, err
	}
	if sum.Sum32() != h.BodyChecksum {
		return nil, damaged("its checksum does not match")
	}
	return readBody(ctx, body(), size-headerLength)
}

func readHeader(file io.ReaderAt, size int64) (h header, err error) {
	b := make([]byte, min(size, headerLength))
	if _, err := io.ReadFull(io.NewSectionReader(file, 0, size), b); err != nil {
		return h, err
	}
	start := min(len(b), len(magic))
	_, short := binary.Decode(b, binary.LittleEndian, &h)
	switch length := uint64(size - headerLength); {
	case size == 0:
		return h, errors.New("the file is empty, so it is not a saved graph")
	case string(b[:start]) != magic[:start]:
		return h, errors.New("the file is not a saved graph, or was changed as if it were text")
	case short != nil:
		return h, fmt.Errorf("the file is cut short: it has only %d bytes", size)
	case !slices.Equal(b, h.sealed()) || h.Version == 0:
		return h, damaged("its header does not match its checksum")
	case h.Version > version:
		return h, fmt.Errorf("the file is of format version %d, and needs a newer pathvm: this one reads up to version %d", h.Version, version)
	case length < h.BodyLength:
		return h, fmt.Errorf("the file is cut short: it has %d of %d bytes", size, h.BodyLength+headerLength)
	case length > h.BodyLength:
		return h, damaged("it has %d bytes after its end", length-h.BodyLength)
	}
	return h, nil
}

func readBody(ctx context.Context, body io.Reader, length int64) (map[string]*store.Store, error) {
	d, spaces := newDecoder(body, length), map[string]*store.Store{}
	for range d.count() {
		name, image := d.string(), d.graph()
		if d.require(spaces[name] == nil, "a space occurs twice"); d.err != nil {
			break
		}
		var err error
		if spaces[name], err = store.Restore(ctx, image); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, damaged("%v", err)
		}
	}
	if d.require(d.atEnd(), "there is data after the last space"); d.err != nil {
		return nil, d.err
	}
	return spaces, nil
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the file is damaged: "+format, args...)
}

// interruptible is a reader that fails once a context has ended.
type interruptible struct {
	ctx  context.Context
	from io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.from.Read(p)
}
