package optimizer

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestPassesRunAfterThoseThatTheyNeed(t *testing.T) {
	for _, p := range pipeline {
		for _, needed := range p.After {
			if at := slices.Index(pipeline, needed); at < 0 || !slices.Contains(pipeline[at+1:], p) {
				t.Errorf("%s never runs after %s", p.Name, needed.Name)
			}
		}
	}
}

func TestReleasedPassNamesStillWork(t *testing.T) {
	for _, name := range []string{
		"unnest", "inline", "constants", "arcs", "conditions", "split", "fuse", "disjoint", "path-parts", "distribute", "known-end",
		"hoist", "ends", "targets", "simple", "invariants", "quantifiers", "consecutive", "bounds", "totals", "open-end", "start",
		"lookup", "steps", "limits", "counts", "needs", "roll", "shortest-first", "order", "first-steps", "reach", "candidates",
		"uniqueness", "distinct", "kernels", "weights", "both-ends", "prune", "fold",
	} {
		without := Options{Skip: func(pass string) bool { return pass == name }}
		only := Options{Skip: func(pass string) bool { return pass != name }}
		for _, p := range pipeline {
			if named := p.Name == name || slices.Contains(p.Formerly, name); without.skips(p) != named || only.skips(p) == named {
				t.Errorf("the name %s is misread for %s", name, p.Name)
			}
		}
		if !HasPass(name) {
			t.Errorf("there is no pass %s", name)
		}
	}
}

func TestTheManualNamesEveryPass(t *testing.T) {
	manual, err := os.ReadFile("../docs/optimizer.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range pipeline {
		row := "| `" + p.Name + "`"
		if p.Formerly != nil {
			row += " (`" + strings.Join(p.Formerly, "`, `") + "`)"
		}
		if !strings.Contains(string(manual), row+" |") {
			t.Errorf("no row begins with %s", row)
		}
	}
}
