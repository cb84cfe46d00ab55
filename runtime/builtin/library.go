package builtin

import (
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
)

// Library is an immutable set of functions, aggregates and procedures.
// The nil Library is the standard one.
type Library struct {
	functions  map[string]*Function
	procedures map[string]*Procedure
}

// hostPrefix keeps a host's functions apart from the standard ones, present and future.
const hostPrefix = "host:"

// With returns a library that also has the host's functions and procedures.
func (l *Library) With(hosted []Function, procedures []Procedure) *Library {
	extended := &Library{map[string]*Function{}, map[string]*Procedure{}}
	if l != nil {
		maps.Copy(extended.functions, l.functions)
		maps.Copy(extended.procedures, l.procedures)
	}
	for _, f := range hosted {
		f.Name, f.Traits = hostPrefix+f.Name, f.Traits.completed()|Hosted
		if f.Result.Kinds == 0 {
			f.Result = Result{Kinds: kinds.Any, Items: kinds.Any}
		}
		maps.DeleteFunc(extended.functions, func(name string, _ *Function) bool { return strings.EqualFold(name, f.Name) })
		extended.functions[f.Name] = &f
	}
	for _, p := range procedures {
		extended.procedures[p.Name] = &p
	}
	return extended
}

// Function returns the function that an ir.Call names, or nil.
func (l *Library) Function(name string) *Function {
	if f := functions[name]; f != nil || l == nil {
		return f
	}
	return l.functions[name]
}

// HostFunction returns the function that the host registered under name, in any letter case, or nil.
// Its Name is what an ir.Call must say. A frontend looks here first.
func (l *Library) HostFunction(name string) *Function {
	if l == nil {
		return nil
	}
	for _, f := range l.functions {
		if strings.EqualFold(f.Name[len(hostPrefix):], name) {
			return f
		}
	}
	return nil
}

// HostFunctions returns the names that HostFunction knows, sorted.
func (l *Library) HostFunctions() []string {
	if l == nil {
		return nil
	}
	names := slices.Sorted(maps.Keys(l.functions))
	for i := range names {
		names[i] = names[i][len(hostPrefix):]
	}
	return names
}

// Aggregate returns the aggregate of that name, or nil.
func (*Library) Aggregate(name string) *Aggregate { return aggregates[name] }

// Procedure returns the procedure of that name, or nil.
func (l *Library) Procedure(name string) *Procedure {
	if name == loadCSV.Name {
		return loadCSV
	}
	if l == nil {
		return nil
	}
	return l.procedures[name]
}

// Procedures returns the names of the host's procedures, sorted.
func (l *Library) Procedures() []string {
	if l == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(l.procedures))
}
