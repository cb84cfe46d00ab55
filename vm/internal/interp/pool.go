package interp

import (
	"runtime"
	"sync"
	"weak"
)

// pool keeps the machines of finished runs, whose bitsets and arrays are as large as the graph. A sync.Pool
// would hide one from a goroutine that has moved to another core, and faulting in a new one takes longer
// than most searches. So there is one stack for all cores, and a sync.Pool only keeps it alive while it is in use.
type pool struct {
	mu     sync.Mutex
	idle   weak.Pointer[[]*Machine]
	keeper sync.Pool
}

// Helpers need fewer arrays, so they do not take the machines that have them.
var machines, helpers pool

var maxIdle = 16 + 2*runtime.GOMAXPROCS(0)

func (p *pool) get() (m *Machine) {
	p.mu.Lock()
	defer p.mu.Unlock()
	idle := p.idle.Value()
	if idle == nil || len(*idle) == 0 {
		return &Machine{pool: p}
	}
	last := len(*idle) - 1
	m, (*idle)[last], *idle = (*idle)[last], nil, (*idle)[:last]
	return m
}

func (p *pool) put(m *Machine) {
	p.mu.Lock()
	defer p.mu.Unlock()
	idle := p.idle.Value()
	if idle == nil {
		idle = new([]*Machine)
		p.idle = weak.Make(idle)
	}
	if len(*idle) < maxIdle {
		*idle = append(*idle, m)
	}
	p.keeper.Get()
	p.keeper.Put(idle)
}
