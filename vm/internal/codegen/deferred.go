package codegen

import (
	"slices"
	"sync"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// shapeCache lowers and compiles an ir.Deferred for each shape, and remembers the latest programs.
type shapeCache struct {
	lower   func(shape []value.Value) (*ir.Program, error)
	options Options

	mu       sync.Mutex
	compiled []shaped
}

type shaped struct {
	shape   string
	program *isa.Program
}

const maxShapes = 64

func (c *shapeCache) program(shape []value.Value) (*isa.Program, error) {
	key := value.List(shape).String() // tells 1 from 1.0, which may lower differently
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.compiled, func(s shaped) bool { return s.shape == key }); i >= 0 {
		return c.compiled[i].program, nil
	}
	source, err := c.lower(shape)
	if err != nil {
		return nil, err
	}
	if c.options.Optimize != nil {
		c.options.Optimize(source)
	}
	program, err := Compile(source, Options{Library: c.options.Library, Optimize: c.options.Optimize})
	if err == nil {
		c.compiled = append(c.compiled[max(0, len(c.compiled)-maxShapes+1):], shaped{key, program})
	}
	return program, err
}
