package scenario

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/feature"
	"github.com/pathvm/pathvm/conformance/internal/nebula"
)

func (r *Runner) newGraph() *pathvm.Graph {
	return pathvm.New(append([]pathvm.Option{pathvm.WithDialect(r.Dialect)}, r.Options...)...)
}

func (s *state) emptyGraph(feature.Step, []string) error {
	s.graph, s.borrowed = s.newGraph(), ""
	return nil
}

// namedGraph borrows the one copy of the graph that all scenarios read.
func (s *state) namedGraph(_ feature.Step, name []string) error {
	script, err := s.findScript(name[0])
	if err != nil {
		return err
	}
	build, _ := s.named.LoadOrStore(script, sync.OnceValues(func() (*pathvm.Graph, error) { return s.build(s.ctx, script) }))
	shared, err := build.(func() (*pathvm.Graph, error))()
	if err != nil {
		return err
	}
	s.graph, s.borrowed = shared.Session(pathvm.ReadOnly()), script
	return nil
}

// own swaps a borrowed graph for a copy that the scenario may change.
func (s *state) own() (err error) {
	if s.borrowed != "" {
		s.graph, err = s.build(s.ctx, s.borrowed)
		s.borrowed = ""
	}
	return err
}

func (r *Runner) build(ctx context.Context, path string) (*pathvm.Graph, error) {
	script, err := readScript(path)
	if err != nil {
		return nil, err
	}
	graph := r.newGraph()
	for _, piece := range pathvm.Split(r.Dialect, script) {
		if _, err := graph.Exec(ctx, piece.Text, nil, pathvm.InScript(script, piece.Offset)); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return graph, nil
}

func readScript(path string) (string, error) {
	if filepath.Base(path) == nebula.Config {
		return nebula.Script(path)
	}
	text, err := os.ReadFile(path)
	return string(text), err
}

func (s *state) findScript(name string) (string, error) {
	folder := s.Graphs
	if folder == "" {
		folder = nearestGraphs(s.file)
	}
	file := name + "." + string(s.Dialect)
	// The folder comes first: beside nba/, NebulaGraph has an nba.ngql for its console.
	for _, path := range []string{filepath.Join(folder, name, nebula.Config), filepath.Join(folder, name, file), filepath.Join(folder, file)} {
		if _, err := os.Stat(path); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("there is no %s in %s", file, folder)
}

// nearestGraphs returns the nearest graphs folder above file, or else where one could be.
func nearestGraphs(file string) string {
	dir, err := filepath.Abs(file)
	for err == nil && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
		if info, err := os.Stat(filepath.Join(dir, "graphs")); err == nil && info.IsDir() {
			return filepath.Join(dir, "graphs")
		}
	}
	return filepath.Join(filepath.Dir(file), "graphs")
}

// createIndex carries out Memgraph's "with new index :Label(key)" and "with new point index …".
func (s *state) createIndex(_ feature.Step, groups []string) error {
	return s.prepare(feature.Step{Doc: "CREATE " + groups[0] + "INDEX ON " + groups[1]}, nil)
}

func (s *state) createSpace(step feature.Step, _ []string) error {
	options, err := pairs(step)
	if err != nil {
		return err
	}
	s.graph, s.borrowed = s.newGraph(), ""
	name := cmp.Or(options["name"], "scenario")
	create := fmt.Sprintf("CREATE SPACE %s(vid_type = %s); USE %[1]s", name, cmp.Or(options["vid_type"], "FIXED_STRING(30)"))
	return s.prepare(feature.Step{Doc: create}, nil)
}
