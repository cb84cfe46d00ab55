package lower

import (
	"iter"

	"github.com/pathvm/pathvm/ir"
)

// Scope maps names to variables. The zero Scope is empty.
type Scope struct {
	Parent *Scope // consulted for names that are not bound here; may be nil
	names  []string
	vars   map[string]*ir.Var
}

// Bind gives name to v, in place of whatever had it.
func (s *Scope) Bind(name string, v *ir.Var) {
	if s.vars == nil {
		s.vars = map[string]*ir.Var{}
	}
	if s.vars[name] == nil {
		s.names = append(s.names, name)
	}
	s.vars[name] = v
}

// Lookup returns the variable called name, or nil.
func (s *Scope) Lookup(name string) *ir.Var {
	for ; s != nil; s = s.Parent {
		if v := s.vars[name]; v != nil {
			return v
		}
	}
	return nil
}

// Names yields each visible name once: innermost scope first, in order of binding.
func (s *Scope) Names() iter.Seq[string] {
	return func(yield func(string) bool) {
		seen := map[string]bool{}
		for at := s; at != nil; at = at.Parent {
			for _, name := range at.names {
				if !seen[name] && !yield(name) {
					return
				}
				seen[name] = true
			}
		}
	}
}
