package gotree

import (
	"go/parser"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

type node struct {
	diag.Span
	Name     string
	Value    value.Value
	Children []*node
}

func TestSprint(t *testing.T) {
	shared := &node{Span: diag.Span{Start: 1, End: 2}, Name: "x"}
	got := Sprint(node{Value: value.Int(7), Children: []*node{shared, nil, shared}}, reflect.TypeFor[*node]())
	want := `gotree.node{
    Value:    value.Value{} /* 7 */,
    Children: []*gotree.node{
        &gotree.node{Name:"x"} /* #1 */,
        nil,
        &gotree.node{Name:"x"} /* #1 */,
    },
}
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestDeepTreesAreGo(t *testing.T) {
	for depth, whole := range map[int]bool{40: true, 5000: false} {
		tree := &node{Name: "leaf"}
		for range depth {
			tree = &node{Children: []*node{tree}}
		}
		text := Sprint(tree)
		if _, err := parser.ParseExpr(text); err != nil || strings.Contains(text, "leaf") != whole {
			t.Errorf("at depth %d: %v in\n%.500s", depth, err, text)
		}
	}
}
