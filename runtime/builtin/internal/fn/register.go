package fn

import (
	"maps"
	"slices"
)

// The standard library, filled in by the init function of each file that declares a part of it.
var (
	functions  = map[string]*Function{}
	aggregates = map[string]*Aggregate{}
)

// Register adds functions to the standard library.
func Register(list ...Declaration) {
	for _, d := range list {
		checkNew(d.Name, d.Result)
		d.Traits = d.Traits.completed()
		functions[d.Name] = &d.Function
	}
}

// RegisterAggregates adds aggregates to the standard library.
func RegisterAggregates(list ...AggregateDeclaration) {
	for _, d := range list {
		checkNew(d.Name, d.Result)
		d.Traits = d.Traits.completed()
		aggregates[d.Name] = &d.Aggregate
	}
}

func checkNew(name string, result Result) {
	switch {
	case functions[name] != nil || aggregates[name] != nil:
		panic("builtin: " + name + " is declared twice")
	case result.Kinds == 0:
		panic("builtin: " + name + " does not declare its result")
	}
}

// FunctionNamed returns a standard function, or nil.
func FunctionNamed(name string) *Function { return functions[name] }

// AggregateNamed returns a standard aggregate, or nil.
func AggregateNamed(name string) *Aggregate { return aggregates[name] }

// FunctionNames returns the names of the standard functions, sorted.
func FunctionNames() []string { return slices.Sorted(maps.Keys(functions)) }

// AggregateNames returns the names of the standard aggregates, sorted.
func AggregateNames() []string { return slices.Sorted(maps.Keys(aggregates)) }
