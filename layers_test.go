package pathvm_test

import (
	osexec "os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/pathvm/pathvm"

var (
	foundation = []string{"runtime/value", "runtime/schema", "internal/kinds", "internal/diag", "internal/budget", "internal/pages"}
	library    = []string{"ir", "runtime/builtin"}
)

// mayImport says which of our packages each stage may import, beside the foundation. A name stands for a
// folder and all below it, and the longest that fits decides. The root and the tools may import anything.
var mayImport = map[string][]string{
	"runtime/value": {}, "runtime/schema": {}, "ir": {}, "internal/store": {"internal/store"},
	"runtime/builtin": {"runtime/builtin", "ir", "internal/store"},

	// LOAD CSV reads text as the loader does.
	"runtime/builtin/internal/cypher": {"runtime/builtin", "ir", "internal/store", "internal/imports", "internal/textfile", "internal/load/delimited"},

	"frontend":        append(library, "frontend/internal", "frontend$"),
	"frontend/cypher": append(library, "frontend/internal", "frontend$", "frontend/cypher"),
	"frontend/uql":    append(library, "frontend/internal", "frontend$", "frontend/uql"),
	"frontend/ngql":   append(library, "frontend/internal", "frontend$", "frontend/ngql"),

	"optimizer":                   append(library, "optimizer"),
	"optimizer/internal/irutil":   {"ir"},
	"optimizer/internal/analysis": append(library, "optimizer/internal/irutil"),
	"optimizer/internal/rewrite":  append(library, "optimizer/internal/irutil", "optimizer/internal/analysis", "optimizer/internal/pass"),

	"vm":                  append(library, "internal/store", "vm"),
	"vm/internal/isa":     append(library, "internal/store"),
	"vm/internal/codegen": append(library, "internal/store", "vm/internal/isa"),
	"vm/internal/interp":  append(library, "internal/store", "vm/internal/isa"),
}

// within takes a folder that ends in $ to stand for itself alone.
func within(pkg, folder string) bool {
	return pkg+"$" == folder || pkg == folder || strings.HasPrefix(pkg, folder+"/")
}

func goList(t *testing.T, args ...string) []string {
	out, err := osexec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestPackagesImportOnlyWhatTheirLayerMay(t *testing.T) {
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		imports := strings.Fields(line)
		pkg, rule := strings.TrimPrefix(imports[0], module+"/"), ""
		for folder := range mayImport {
			if within(pkg, folder) && len(folder) > len(rule) {
				rule = folder
			}
		}
		for _, imported := range imports[1:] {
			name, ours := strings.CutPrefix(imported, module)
			allows := func(folder string) bool { return within(strings.TrimPrefix(name, "/"), folder) }
			if ours && rule != "" && !slices.ContainsFunc(slices.Concat(foundation, mayImport[rule]), allows) {
				t.Errorf("%s may not import %s", pkg, imported)
			}
		}
	}
}

func TestHostsCompileFewLibraries(t *testing.T) {
	allowed := []string{module, "github.com/alecthomas/participle/v2", "golang.org/x/text", "github.com/kr/pretty", "github.com/kr/text", "github.com/rogpeppe/go-internal"}
	for _, used := range goList(t, "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", ".") {
		if used != "" && !slices.Contains(allowed, used) {
			t.Errorf("the root package depends on %s", used)
		}
	}
}
