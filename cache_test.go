package pathvm

import (
	"strings"
	"testing"
)

func TestCache(t *testing.T) {
	g := New(CacheSize(2))
	compile := func(text string, options ...Option) *script {
		p, err := g.Compile(text, options...)
		if err != nil {
			t.Fatal(err)
		}
		return p.script
	}
	one, two := compile("RETURN 1"), compile("RETURN 2")
	plan := one.statements[0].latest.Load()
	if compile("RETURN 1", MaxSteps(5)) != one || one.statements[0].latest.Load() != plan {
		t.Error("a repeated text was compiled again")
	}
	if compile("RETURN 1", NoOptimize()) == one {
		t.Error("an option of the compiler is not part of the key")
	}
	if compile("RETURN 1") != one || compile("RETURN 2") == two || len(g.data.cache.byKey) != 2 {
		t.Error("the text that was used least recently is not the one that went")
	}
	long := "RETURN 1" + strings.Repeat(" ", longestCached)
	if first := compile(long); compile(long) == first {
		t.Error("a long text was kept")
	}
}
