package pathproc

import (
	"strings"
	"testing"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// lower calls a procedure from the node a, with settings that are constants or expressions.
func lower(t *testing.T, name string, settings map[string]any) ir.Block {
	t.Helper()
	config := &ir.Map{}
	for key, setting := range settings {
		e, _ := setting.(ir.Expr)
		if text, ok := setting.(string); ok {
			e = &ir.Const{Value: value.String(text)}
		}
		config.Keys, config.Values = append(config.Keys, key), append(config.Values, e)
	}
	isVar := func(e ir.Expr) bool { _, ok := e.(*ir.Var); return ok }
	block, err := Lookup(name).Lower(diag.Span{}, []ir.Expr{&ir.Var{Name: "a"}, config}, []*ir.Var{{Name: "out"}}, isVar, nil)
	if err != nil {
		t.Fatal(err)
	}
	return block
}

func TestAPlainSubgraphHasNoConditions(t *testing.T) {
	p := lower(t, "apoc.path.subgraphNodes", map[string]any{"relationshipFilter": "E>", "minLevel": ir.Int(1)})[0].(*ir.Path)
	if g := p.Last(); g.Emit != nil || g.Continue != nil || g.Steps[0].Admit != nil || p.Unique != nodeGlobal || p.Order != ir.BreadthFirst {
		t.Errorf("got %s", ir.Format(p))
	}
}

func TestASoleTerminatorIsCompared(t *testing.T) {
	b := &ir.Var{Name: "b"}
	p := lower(t, "apoc.path.expandConfig", map[string]any{"terminatorNodes": &ir.List{Items: []ir.Expr{b}}})[0].(*ir.Path)
	for op, cond := range map[ir.Relation]ir.Expr{ir.Eq: p.Last().Emit, ir.Ne: p.Last().Continue} {
		if c, ok := cond.(*ir.Compare); !ok || c.Op != op || c.Right != ir.Expr(b) {
			t.Errorf("got %s", ir.Format(p))
		}
	}
}

func TestNodeListsStayOutOfTheShape(t *testing.T) {
	block := lower(t, "apoc.path.expandConfig", map[string]any{"labelFilter": &ir.Param{Name: "labels"}, "endNodes": &ir.Param{Name: "ends"}})
	deferred := block[len(block)-1].(*ir.Deferred)
	for _, e := range deferred.Shape[1:] {
		if _, ok := e.(*ir.IsNull); !ok {
			t.Errorf("the shape has %s", ir.Format(e))
		}
	}
	program, err := deferred.Lower([]value.Value{value.String("-Shut"), value.False, value.True})
	if err != nil {
		t.Fatal(err)
	}
	if err := ir.Verify(program); err != nil {
		t.Error(err)
	}
	if text := program.String(); !strings.Contains(text, "Shut") || strings.Contains(text, "nodeSet") {
		t.Errorf("want a label test and no node set, got\n%s", text)
	}
}
