package storefile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/pages"
)

// decoder reads the body of a file. It keeps its first error, and gives zeros after it.
type decoder struct {
	r *bufio.Reader
	// unclaimed is the length of the body less all the counts so far. Each thing that is counted has a byte
	// of its own, so no count, however false, can ask for memory out of proportion to the file.
	unclaimed int64
	zones     map[string]*time.Location // nil for a name that is not known here
	err       error
}

func newDecoder(body io.Reader, length int64) *decoder {
	return &decoder{r: bufio.NewReaderSize(body, int(min(length, bufferBytes))), unclaimed: length, zones: map[string]*time.Location{}}
}

// require fails unless ok, and reports whether all is well.
func (d *decoder) require(ok bool, otherwise string) bool {
	if !ok && d.err == nil {
		d.err = damaged("%s", otherwise)
	}
	return d.err == nil
}

// peek returns the next n bytes, or fewer at the end. They are valid until the next call.
func (d *decoder) peek(n int) []byte {
	if d.err != nil {
		return nil
	}
	b, err := d.r.Peek(n)
	if err != nil && !errors.Is(err, io.EOF) {
		d.err = err
	}
	return b
}

// take consumes n bytes, which must fit the buffer. It returns nil if that fails.
func (d *decoder) take(n int) []byte {
	b := d.peek(n)
	if !d.require(len(b) == n, "it ends in the middle of its data") {
		return nil
	}
	_, _ = d.r.Discard(n) // they are in the buffer
	return b
}

func (d *decoder) atEnd() bool { return len(d.peek(1)) == 0 }

func (d *decoder) uint() uint64 {
	n, length := binary.Uvarint(d.peek(binary.MaxVarintLen64))
	if !d.require(length > 0, "a number is malformed") {
		return 0
	}
	_, _ = d.r.Discard(length)
	return n
}

func (d *decoder) int() int64 {
	zigzag := d.uint()
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

// upTo reads a number that cannot be greater than most.
func (d *decoder) upTo(most int64) int {
	if n := d.uint(); d.require(n <= uint64(min(most, math.MaxInt)), "a number is out of range") {
		return int(n)
	}
	return 0
}

func (d *decoder) count() int {
	n := d.upTo(d.unclaimed)
	d.unclaimed -= int64(n)
	return n
}

func (d *decoder) bool() bool { return d.upTo(1) == 1 }

func (d *decoder) float() float64 {
	if b := d.take(8); b != nil {
		return math.Float64frombits(binary.LittleEndian.Uint64(b))
	}
	return 0
}

func (d *decoder) string() string {
	var s strings.Builder
	n := d.count()
	for s.Grow(n); s.Len() < n && d.err == nil; {
		s.Write(d.take(min(n-s.Len(), d.r.Size())))
	}
	return s.String()
}

// readList reads what writeList wrote. An empty list is nil.
func readList[T any](d *decoder, read func() T) []T {
	n := d.count()
	if n == 0 {
		return nil
	}
	items := make([]T, n)
	for i := 0; i < n && d.err == nil; i++ {
		items[i] = read()
	}
	return items
}

// readArray reads what writeArray wrote. An empty array is nil.
func readArray[T integer](d *decoder) []T {
	n := d.count()
	if n == 0 {
		return nil
	}
	least, width := d.int(), d.upTo(8)
	if !d.require(width > 0, "an array has no width") {
		return nil
	}
	items, mask := pages.Make[T](n, n), ^uint64(0)>>(64-8*width)
	for part := range slices.Chunk(items, d.r.Size()/8) {
		b := d.take(len(part) * width)
		for i := 0; len(b) > 0; i, b = i+1, b[width:] {
			part[i] = T(least + int64(firstWord(b)&mask))
		}
	}
	return items
}

// firstWord returns the first eight bytes of b as a number, with zeros for any that it lacks.
func firstWord(b []byte) uint64 {
	if len(b) >= 8 {
		return binary.LittleEndian.Uint64(b)
	}
	var word [8]byte
	copy(word[:], b)
	return binary.LittleEndian.Uint64(word[:])
}
