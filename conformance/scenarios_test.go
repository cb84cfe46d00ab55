package conformance

import (
	"path/filepath"
	"testing"

	"github.com/pathvm/pathvm"
)

// TestScenarios runs this project's own scenarios, with the optimizer and without.
func TestScenarios(t *testing.T) {
	modes := map[string][]pathvm.Option{"optimized": nil, "unoptimized": {pathvm.NoOptimize()}}
	for _, dialect := range []pathvm.Dialect{pathvm.Cypher, pathvm.UQL, pathvm.NGQL} {
		for mode, options := range modes {
			t.Run(string(dialect)+"/"+mode, func(t *testing.T) {
				report, err := Run(t.Context(), Config{Dialect: dialect, Options: options}, filepath.Join("testdata", string(dialect)))
				if err != nil {
					t.Fatal(err)
				}
				if report.Failed() {
					t.Error("\n", report)
				}
			})
		}
	}
}
