package store

import (
	"math"
	"strings"
	"sync"
	"sync/atomic"
)

// Symbol is an interned label, edge type or property name.
type Symbol uint32

const (
	// Any is the symbol of "". As a label or a type it matches everything.
	Any Symbol = 0
	// Unknown stands for a name that nothing in the graph has.
	Unknown Symbol = math.MaxUint32
)

// Symbols is a table of names that only grows. It is safe for concurrent use.
type Symbols struct {
	mu      sync.RWMutex
	symbols map[string]Symbol
	names   atomic.Pointer[[]string]
}

// NewSymbols returns a table that holds only Any.
func NewSymbols() *Symbols {
	s := &Symbols{symbols: map[string]Symbol{"": Any}}
	s.names.Store(&[]string{""})
	return s
}

// Lookup returns the symbol of name, or Unknown.
func (s *Symbols) Lookup(name string) Symbol {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if symbol, ok := s.symbols[name]; ok {
		return symbol
	}
	return Unknown
}

// Intern returns the symbol of name, making one if need be.
func (s *Symbols) Intern(name string) Symbol {
	if symbol := s.Lookup(name); symbol != Unknown {
		return symbol
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	symbol, ok := s.symbols[name]
	if !ok {
		name = strings.Clone(name) // it may be a slice of a whole script
		names := append(*s.names.Load(), name)
		symbol = Symbol(len(names) - 1)
		s.symbols[name] = symbol
		s.names.Store(&names)
	}
	return symbol
}

// Name returns the name of a symbol of this table.
func (s *Symbols) Name(symbol Symbol) string { return (*s.names.Load())[symbol] }
