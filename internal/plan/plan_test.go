package plan

import (
	"strings"
	"testing"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/store"
)

func TestCache(t *testing.T) {
	cache, graph := NewCache(2), store.New().Snapshot()
	meter := func() *budget.Budget { return new(budget.Budget) }
	compile := func(text string, noOptimize bool) *Plan {
		script, err := cache.Parse(Source{Settings{Dialect: "cypher", MaxNesting: 10, NoOptimize: noOptimize}, text}, meter)
		if err != nil {
			t.Fatal(err)
		}
		pl, err := script.Statements[0].Plan(graph, nil, meter)
		if err != nil {
			t.Fatal(err)
		}
		return pl
	}
	one, two := compile("RETURN 1", false), compile("RETURN 2", false)
	if compile("RETURN 1", false) != one {
		t.Error("a repeated text was compiled again")
	}
	if compile("RETURN 1", true) == one {
		t.Error("a setting of the compiler is not part of the key")
	}
	if compile("RETURN 1", false) != one || compile("RETURN 2", false) == two {
		t.Error("the text that was used least recently is not the one that went")
	}
	long := "RETURN 1" + strings.Repeat(" ", longestCached)
	if first := compile(long, false); compile(long, false) == first {
		t.Error("a long text was kept")
	}
}
