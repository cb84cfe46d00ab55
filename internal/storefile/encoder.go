package storefile

import (
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"slices"
)

// bufferBytes is how much is written or read at a time.
const bufferBytes = 256 << 10

// encoder writes the body of a file. It keeps its first error, and writes nothing after it.
type encoder struct {
	ctx      context.Context
	w        io.Writer
	buffer   []byte
	length   uint64
	checksum uint32
	err      error
}

func (e *encoder) flush() {
	if e.err == nil {
		e.err = e.ctx.Err()
	}
	if e.err == nil {
		e.length, e.checksum = e.length+uint64(len(e.buffer)), crc32.Update(e.checksum, castagnoli, e.buffer)
		_, e.err = e.w.Write(e.buffer)
	}
	e.buffer = e.buffer[:0]
}

// put takes the buffer back after something was appended to it.
func (e *encoder) put(longer []byte) {
	if e.buffer = longer; len(longer) >= bufferBytes {
		e.flush()
	}
}

func (e *encoder) uint(n uint64) { e.put(binary.AppendUvarint(e.buffer, n)) }

func (e *encoder) int(n int64) { e.put(binary.AppendVarint(e.buffer, n)) }

func (e *encoder) count(n int) { e.uint(uint64(n)) }

func (e *encoder) bool(b bool) {
	if b {
		e.uint(1)
	} else {
		e.uint(0)
	}
}

func (e *encoder) float(f float64) {
	e.put(binary.LittleEndian.AppendUint64(e.buffer, math.Float64bits(f)))
}

func (e *encoder) string(s string) {
	e.count(len(s))
	e.put(append(e.buffer, s...))
}

// writeList writes a count, and then each item.
func writeList[T any](e *encoder, items []T, write func(T)) {
	e.count(len(items))
	for _, item := range items {
		write(item)
	}
}

// integer is what an array can hold. An id is written as an int32, which makes "none" -1.
type integer interface{ ~uint32 | ~int64 }

func widen[T integer](n T) int64 {
	if ^T(0) > 0 {
		return int64(int32(n))
	}
	return int64(n)
}

// writeArray writes integers as their distances from the least, all in as few bytes as the greatest needs.
func writeArray[T integer](e *encoder, items []T) {
	if e.count(len(items)); len(items) == 0 {
		return
	}
	least, greatest := widen(items[0]), widen(items[0])
	for _, n := range items {
		least, greatest = min(least, widen(n)), max(greatest, widen(n))
	}
	width := max(1, (bits.Len64(uint64(greatest-least))+7)/8)
	e.int(least)
	e.count(width)
	for part := range slices.Chunk(items, bufferBytes/8) {
		b := e.buffer
		for _, n := range part {
			b = binary.LittleEndian.AppendUint64(b, uint64(widen(n)-least))[:len(b)+width]
		}
		e.put(b)
	}
}
