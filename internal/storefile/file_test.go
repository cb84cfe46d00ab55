package storefile_test

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/storefile"
)

var kills = flag.Int("kills", 200, "how many saves TestKilledSavesLeaveAWholeFile kills")

const saverVariable = "PATHVM_TEST_SAVER"

func TestMain(m *testing.M) {
	if path := os.Getenv(saverVariable); path != "" {
		panic(saveForEver(path))
	}
	m.Run()
}

// saveForEver gives all the nodes the next round's number, saves them, and prints that number.
func saveForEver(path string) error {
	ctx := context.Background()
	g, err := pathvm.OpenFile(ctx, path)
	for err == nil {
		if _, err = g.Exec(ctx, `MATCH (n) SET n.round = n.round + 1`, nil); err == nil {
			err = g.Save(ctx, path)
		}
		fmt.Println(rounds(g)[0])
	}
	return err
}

// rounds returns the least and the greatest round, and the length of all texts.
func rounds(g *pathvm.Graph) (figures [3]int) {
	result, err := g.Query(context.Background(), `MATCH (n) RETURN min(n.round), max(n.round), sum(size(n.text))`, nil)
	if err != nil {
		panic(err)
	}
	for row, err := range result.Rows() {
		if err := errors.Join(err, row.Scan(&figures[0], &figures[1], &figures[2])); err != nil {
			panic(err)
		}
	}
	return figures
}

func TestKilledSavesLeaveAWholeFile(t *testing.T) {
	folder := t.TempDir()
	path, g := filepath.Join(folder, "graph"), pathvm.New()
	_, err := g.Exec(t.Context(), `UNWIND range(1, 16) AS i CREATE ({round: 0, text: reduce(s = 'x', j IN range(1, 16) | s + s)})`, nil)
	must(t, errors.Join(err, g.Save(t.Context(), path)))
	midway := 0
	for range *kills {
		saver := exec.CommandContext(t.Context(), os.Args[0])
		saver.Env, saver.Stderr = append(os.Environ(), saverVariable+"="+path), os.Stderr
		pipe, err := saver.StdoutPipe()
		must(t, errors.Join(err, saver.Start()))
		reports, saved := bufio.NewReader(pipe), 0
		_, err = fmt.Fscanln(reports, &saved)
		must(t, err)
		time.Sleep(rand.N(10 * time.Millisecond))
		must(t, saver.Process.Kill())
		for err == nil {
			_, err = fmt.Fscanln(reports, &saved)
		}
		_ = saver.Wait() // it was killed

		g, err := pathvm.OpenFile(t.Context(), path)
		must(t, err)
		if got := rounds(g); got != [3]int{saved, saved, 1 << 20} && got != [3]int{saved + 1, saved + 1, 1 << 20} {
			t.Fatalf("after round %d was saved, the file has %v", saved, got)
		}
		midway += len(filesIn(t, folder)) - 1
		storefile.RemoveDrafts(path)
		same(t, []string{path}, filesIn(t, folder))
	}
	t.Logf("%d of %d kills left a draft", midway, *kills)
}

func filesIn(t *testing.T, folder string) []string {
	files, err := filepath.Glob(filepath.Join(folder, "*"))
	must(t, err)
	return files
}

func TestSavingBesideAWriter(t *testing.T) {
	path, g := filepath.Join(t.TempDir(), "graph"), pathvm.New()
	_, err := g.Exec(t.Context(), `UNWIND range(1, 200) AS i CREATE ({round: 0, text: 'x'})-[:E]->({round: 0})`, nil)
	must(t, err)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	go func() {
		for ctx.Err() == nil {
			_, _ = g.Exec(ctx, `MATCH (n) SET n.round = n.round + 1`, nil)
		}
	}()
	for range 10 {
		before := rounds(g)[0]
		must(t, g.Save(ctx, path))
		reopened, err := pathvm.OpenFile(ctx, path)
		must(t, err)
		if got := rounds(reopened); got[0] < before || got[0] != got[1] || got[2] != 200 {
			t.Fatalf("from round %d on, the file has %v", before, got)
		}
	}
}

func TestSaveKeepsLinksAndModes(t *testing.T) {
	folder, g := t.TempDir(), sample(t)
	path, link := filepath.Join(folder, "graph"), filepath.Join(folder, "link")
	if err := os.Symlink("graph", link); err != nil {
		t.Skip(err)
	}
	must(t, errors.Join(pathvm.New().Save(t.Context(), link), os.Chmod(path, 0o660), g.Save(t.Context(), link)))
	if info, err := os.Lstat(path); err != nil || info.Mode() != 0o660 {
		t.Errorf("got %v, %v", info, err)
	}
	reopened, err := pathvm.OpenFile(t.Context(), path)
	must(t, err)
	same(t, contents(t, g), contents(t, reopened))
}

func TestFailuresLeaveNothingBehind(t *testing.T) {
	folder, g := t.TempDir(), sample(t)
	path := filepath.Join(folder, "graph")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, missing := pathvm.OpenFile(t.Context(), path)
	_, stopped := pathvm.OpenFile(ended, "testdata/version1.pathvm")
	for i, c := range [][2]error{
		{missing, fs.ErrNotExist}, {missing, pathvm.ErrIO}, {stopped, pathvm.ErrLimit}, {g.Save(ended, path), context.Canceled},
		{g.Save(t.Context(), folder), pathvm.ErrIO}, {g.Save(t.Context(), filepath.Join(path, "below")), fs.ErrNotExist},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
	same(t, nil, filesIn(t, folder))
}
