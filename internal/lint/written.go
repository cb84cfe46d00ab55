package lint

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// written holds the labels, types and properties that a statement writes. It may read them, although the catalog lacks them.
type written struct {
	any                   bool
	anyLabel, anyProperty bool // some are computed
	names                 map[string]bool
}

func (w *written) has(name string) bool { return w.names[name] }

// The arguments of each action that hold labels and properties; 0 for none.
var writtenArgs = map[ir.Action]struct{ labels, properties int }{
	ir.CreateNode: {1, 2}, ir.CreateEdge: {1, 3}, ir.AddLabels: {1, 0},
	ir.SetProperty: {0, 1}, ir.UpdateProperties: {0, 1}, ir.ReplaceProperties: {0, 1},
}

func (w *written) collect(b ir.Block) {
	for _, op := range b {
		switch op := op.(type) {
		case *ir.Define:
			w.any, w.anyLabel, w.anyProperty = true, true, true
		case *ir.Write:
			w.any = true
			args := writtenArgs[op.Action]
			w.anyLabel = w.anyLabel || args.labels > 0 && !w.add(op.Args[args.labels])
			w.anyProperty = w.anyProperty || args.properties > 0 && !w.add(op.Args[args.properties])
		default:
			ir.Blocks(op, func(inner *ir.Block) { w.collect(*inner) })
		}
	}
}

// add notes the names in a string, a list of strings or the keys of a map. It fails if they are computed.
func (w *written) add(e ir.Expr) bool {
	if w.names == nil {
		w.names = map[string]bool{}
	}
	switch e := e.(type) {
	case *ir.Map:
		for _, key := range e.Keys {
			w.names[key] = true
		}
		return true
	case *ir.Const:
		w.names[text(e)] = true
		for _, item := range e.Value.List() {
			w.names[item.Str()] = true
		}
		return e.Value.Kind() != value.MapKind
	}
	return false
}
