package fn

// What the init functions of the library's files have declared, by name. Nothing changes them afterwards.
var (
	Functions  = map[string]Declaration{}
	Aggregates = map[string]AggregateDeclaration{}
)

// Register adds functions to the standard library.
func Register(list ...Declaration) {
	for _, f := range list {
		checkNew(f.Name, f.Result)
		Functions[f.Name] = f
	}
}

// RegisterAggregates adds aggregates to the standard library.
func RegisterAggregates(list ...AggregateDeclaration) {
	for _, a := range list {
		checkNew(a.Name, a.Result)
		Aggregates[a.Name] = a
	}
}

func checkNew(name string, result Result) {
	switch {
	case Functions[name].Name != "" || Aggregates[name].Name != "":
		panic("builtin: " + name + " is declared twice")
	case result.Kinds == 0:
		panic("builtin: " + name + " does not declare its result")
	}
}
