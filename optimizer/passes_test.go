package optimizer_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/diff"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
)

var update = flag.Bool("update", false, "rewrite the IR and the remarks in testdata")

// TestPasses runs testdata/PASS.txt for each pass. A case there is a comment, a line "fires QUERY" or
// "stays QUERY", and then what the pass does to the IR, and its remarks. Flag -update writes
// only that last part. Each query must also keep its answer, whichever passes run.
func TestPasses(t *testing.T) {
	for _, pass := range optimizer.Passes() {
		t.Run(pass.Name, func(t *testing.T) {
			t.Parallel()
			file := filepath.Join("testdata", pass.Name+".txt")
			want := string(must(os.ReadFile(file)))
			if !strings.Contains(want, "\nfires ") || !strings.Contains(want, "\nstays ") {
				t.Error("a pass needs a case where it fires, and one where it must not")
			}
			var cases []string
			comment := ""
			for line := range strings.Lines(want) {
				switch verdict, query, _ := strings.Cut(strings.TrimSpace(line), " "); {
				case line[0] == '#':
					comment += line
				case strings.HasPrefix(line, "fires "), strings.HasPrefix(line, "stays "):
					changes, remarks := effectOf(t, pass.Name, query)
					if (changes != "") != (verdict == "fires") {
						t.Errorf("not so: %s%s", line, changes)
					}
					cases, comment = append(cases, comment+line+changes+remarks), ""
					keepsAnswer(t, pass.Name, query)
					isIdempotent(t, query)
				}
			}
			got := strings.Join(cases, "\n")
			if *update {
				must(0, os.WriteFile(file, []byte(got), 0o644))
			} else if difference := cmp.Diff(want, got); difference != "" {
				t.Errorf("%s (-want +got):\n%s", file, difference)
			}
		})
	}
}

// effectOf returns what a pass changes and remarks, in its places among the others.
func effectOf(t *testing.T, pass, query string) (changes, remarks string) {
	p := lower(t, parse(t, query))
	before, o := p.String(), options()
	o.Trace = func(name string, p *ir.Program) {
		after := p.String()
		if name == pass && after != before {
			_, hunks, _ := strings.Cut(string(diff.Diff("", []byte(before), "", []byte(after))), "@@\n")
			changes += hunks
		}
		before = after
	}
	o.Remark = func(name string, at diag.Span, text string) {
		if name == pass {
			remarks += "remark: " + text + "\n"
			if !at.Known() {
				t.Errorf("%s: the remark %q has no position", query, text)
			}
		}
	}
	optimize(t, p, o)
	return changes, remarks
}

// keepsAnswer compares the query as written with the query after all passes, after the one alone, and after all but each.
func keepsAnswer(t *testing.T, pass, query string) {
	statement := parse(t, query)
	written := lower(t, statement)
	if written.Writes() || strings.Contains(query, "rand()") {
		return
	}
	want := answer(t, written)
	if len(want) == 0 {
		t.Errorf("%s: no rows, so a wrong plan could go unnoticed", query)
	}
	seen := map[string]bool{}
	check := func(passes string, skip func(string) bool) {
		p, o := lower(t, statement), options()
		o.Skip = skip
		optimizer.Optimize(p, o)
		if plan := p.String(); !seen[plan] {
			seen[plan] = true
			if err := ir.Verify(p); err != nil {
				t.Fatalf("%s\nwith %s: %v\n%s", query, passes, err, plan)
			}
			if got := answer(t, p); !slices.Equal(want, got) {
				t.Errorf("%s\nwith %s (-want +got):\n%s%s", query, passes, cmp.Diff(want, got), plan)
			}
		}
	}
	check("all passes", nil)
	check("only "+pass, func(name string) bool { return name != pass })
	for _, other := range optimizer.Passes() {
		check("all but "+other.Name, func(name string) bool { return name == other.Name })
	}
}

func isIdempotent(t *testing.T, query string) {
	p := lower(t, parse(t, query))
	optimize(t, p, options())
	once := p.String()
	if optimize(t, p, options()); p.String() != once {
		t.Errorf("%s\nchanges when it is optimized again:\n%s", query, diff.Diff("once", []byte(once), "twice", []byte(p.String())))
	}
}
