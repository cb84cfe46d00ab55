package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const repository = "../.."

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	// A command goes on past the end of a line inside quotes, or after a backslash.
	shownCommand = regexp.MustCompile(`(?m)^\$ ((?:[^\n'"\\]|\\(?s:.)|'[^']*'|"(?:[^"\\]|\\(?s:.))*")*)\n`)
	timing       = regexp.MustCompile(` *\d+\.\d+ms|(_[mn]s"):[\d.]+`)
	padding      = regexp.MustCompile(`  +|---+`)
)

// TestDocs runs each command in a console block of the README and the docs with sh, from the
// root of the repository, and compares all that it prints with what is shown. A command that needs
// something from outside belongs in an sh block. To rewrite what is shown:
//
//	go test ./tools/pathvm -run Docs -update
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	readme, _ := filepath.Glob(filepath.Join(repository, "README.md"))
	for _, page := range append(readme, pages...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			checked := consoleBlock.ReplaceAllStringFunc(string(text), func(block string) string {
				return "```console\n" + checkBlock(t, consoleBlock.FindStringSubmatch(block)[1]) + "```"
			})
			if *update && checked != string(text) {
				if err := os.WriteFile(page, []byte(checked), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

// checkBlock returns the block with the output that its commands really give.
func checkBlock(t *testing.T, block string) string {
	commands := shownCommand.FindAllStringSubmatchIndex(block, -1)
	if len(commands) == 0 || commands[0][0] != 0 {
		t.Errorf("a console block must begin with a command:\n%s", block)
		return block
	}
	var checked strings.Builder
	for i, at := range commands {
		end := len(block)
		if i+1 < len(commands) {
			end = commands[i+1][0]
		}
		command, shown := block[at[2]:at[3]], block[at[1]:end]
		got := output(t, command)
		if diff := cmp.Diff(untimed(shown), untimed(got)); diff != "" {
			if shown = got; !*update {
				t.Errorf("$ %s\n(-shown +got):\n%s", command, diff)
			}
		}
		checked.WriteString("$ " + command + "\n" + shown)
	}
	return checked.String()
}

func output(t *testing.T, command string) string {
	command = strings.ReplaceAll(command, "go run ./tools/pathvm", "pathvm") // the same code, built already
	if strings.HasPrefix(command, "go ") && !strings.HasPrefix(command, "go run ") {
		t.Fatalf("%s belongs in an sh block", command)
	}
	sh := exec.CommandContext(t.Context(), "sh", "-c", command)
	sh.Dir = repository
	printed, err := sh.CombinedOutput()
	if err != nil && len(printed) == 0 {
		t.Errorf("$ %s\n%v", command, err)
	}
	return string(printed)
}

// untimed drops the times from output, and with them the padding that their width changes.
func untimed(output string) (lines []string) {
	if timing.MatchString(output) {
		output = padding.ReplaceAllStringFunc(timing.ReplaceAllString(output, "$1"), func(run string) string { return run[:1] })
	}
	return strings.Split(strings.TrimRight(output, "\n"), "\n")
}
