package storefile

import (
	"math"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

func (e *encoder) graph(im *store.Image) {
	e.catalog(im.Catalog)
	writeList(e, im.Names, e.string)

	writeList(e, im.LabelSets, func(labels []store.Symbol) { writeList(e, labels, e.symbol) })
	writeArray(e, im.LabelSet)
	writeList(e, im.Keys, e.segment)

	writeArray(e, im.Sources)
	writeArray(e, im.Targets)
	writeArray(e, im.Types)

	for _, properties := range im.Properties {
		writeList(e, properties, e.series)
	}
	for _, gaps := range im.Gaps {
		writeList(e, gaps, e.gap)
	}
}

func (d *decoder) graph() *store.Image {
	im := &store.Image{Catalog: d.catalog(), Names: readList(d, d.string)}

	im.LabelSets = readList(d, func() []store.Symbol { return readList(d, d.symbol) })
	im.LabelSet = readArray[uint32](d)
	im.Keys = readList(d, d.segment)

	im.Sources = readArray[value.NodeID](d)
	im.Targets = readArray[value.NodeID](d)
	im.Types = readArray[store.Symbol](d)
	d.require(len(im.Targets) == len(im.Sources) && (len(im.Types) == 1 || len(im.Types) == len(im.Sources)), "the arrays of edges differ in length")

	for element := range im.Properties {
		im.Properties[element] = readList(d, d.series)
	}
	for element := range im.Gaps {
		im.Gaps[element] = readList(d, d.gap)
	}
	return im
}

func (e *encoder) gap(g store.Gap) {
	e.uint(uint64(g.First))
	e.uint(uint64(g.Offset))
}

func (d *decoder) gap() store.Gap {
	return store.Gap{First: uint32(d.upTo(math.MaxInt32)), Offset: int64(d.upTo(math.MaxInt64))}
}

func (e *encoder) symbol(s store.Symbol) { e.uint(uint64(s)) }

func (d *decoder) symbol() store.Symbol { return store.Symbol(d.upTo(math.MaxInt32)) }

func (e *encoder) series(s store.Series) {
	e.symbol(s.Name)
	writeList(e, s.Segments, e.segment)
}

func (d *decoder) series() store.Series {
	return store.Series{Name: d.symbol(), Segments: readList(d, d.segment)}
}

// The forms of a segment's cells.
const (
	intCells = iota
	floatCells
	stringCells
	valueCells
)

func (e *encoder) segment(s store.Segment) {
	e.uint(uint64(s.First))
	writeList(e, s.Missing, e.bool)
	switch {
	case len(s.Ints) > 0:
		e.count(intCells)
		writeArray(e, s.Ints)
	case len(s.Floats) > 0:
		e.count(floatCells)
		writeList(e, s.Floats, e.float)
	case len(s.Strings) > 0:
		e.count(stringCells)
		writeCells(e, s.Strings, s.Missing, e.string)
	default:
		e.count(valueCells)
		writeCells(e, s.Values, s.Missing, e.value)
	}
}

// writeCells writes a missing cell as a zero, since in memory it may repeat a large neighbour.
func writeCells[T any](e *encoder, cells []T, missing []bool, write func(T)) {
	e.count(len(cells))
	for i, cell := range cells {
		if missing != nil && missing[i] {
			cell = *new(T)
		}
		write(cell)
	}
}

func (d *decoder) segment() (s store.Segment) {
	s.First, s.Missing = uint32(d.upTo(math.MaxInt32)), readList(d, d.bool)
	switch d.upTo(valueCells) {
	case intCells:
		s.Ints = readArray[int64](d)
	case floatCells:
		s.Floats = readList(d, d.float)
	case stringCells:
		s.Strings = readList(d, d.string)
	default:
		s.Values = readList(d, d.value)
	}
	cells := len(s.Ints) + len(s.Floats) + len(s.Strings) + len(s.Values)
	d.require(s.Missing == nil || len(s.Missing) == cells, "a property's cells and marks differ in number")
	return s
}
