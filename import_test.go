package pathvm_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pathvm/pathvm"
)

func importing(files map[string]string) *pathvm.Graph {
	folder := fstest.MapFS{}
	for name, text := range files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return pathvm.New(pathvm.ImportFrom(folder))
}

func TestLoadCSV(t *testing.T) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, err := writer.Write([]byte("1;-\n2;\n"))
	must(t, err)
	must(t, writer.Close())
	g := importing(map[string]string{
		"in/my pay.csv": "\uFEFFsrc,dst,note\r\na,b,\"x,\r\n\"\"y\"\"\"\r\n\r\nb,c,\r\nc, a,\"\"\r\nd\r\n",
		"packed.gz":     packed.String(),
		"open.csv":      "a\n\"b\n",
	})
	const pay = `LOAD CSV WITH HEADERS FROM 'file:///in/my%20pay.csv' AS row `
	expect(t, g, pay+`RETURN linenumber(), row.src, row.dst, row.note`,
		`2 | 'a' | 'b' | 'x,\n"y"'`, `5 | 'b' | 'c' | null`, `6 | 'c' | ' a' | ''`, `7 | 'd' | null | null`)
	expect(t, g, `LOAD CSV FROM 'packed.gz' AS row FIELDTERMINATOR ';' RETURN row, file()`, `['1', '-'] | 'packed.gz'`, `['2', null] | 'packed.gz'`)
	expect(t, g, `LOAD CSV FROM '/packed.gz' NO HEADER DELIMITER ';' NULLIF '-' AS row RETURN row`, `['1', null]`, `['2', '']`)
	expect(t, g, `LOAD CSV FROM 'in/my pay.csv' WITH HEADER IGNORE BAD AS row RETURN count(*)`, "3")
	same(t, 3, exec(t, g, pay+`WITH row WHERE row.dst IS NOT NULL MERGE (a {id: row.src}) MERGE (b {id: trim(row.dst)}) CREATE (a)-[:PAY]->(b)`).NodesCreated)

	wantError(t, failure(t, g, `LOAD CSV FROM 'in/my pay.csv' WITH HEADER AS row RETURN row`, nil), pathvm.ErrIO, "line 7: the row has 1 cells")
	wantError(t, failure(t, g, `LOAD CSV FROM 'open.csv' AS row CREATE (:Half)`, nil), pathvm.ErrIO, "line 2: a quote that opens a cell is never closed")
	expect(t, g, `MATCH (n:Half) RETURN count(*)`, "0")
	wantError(t, failure(t, g, `LOAD CSV FROM 'absent.csv' AS row RETURN row`, nil), os.ErrNotExist, "absent.csv")
	wantError(t, failure(t, g, `LOAD CSV FROM 'open.csv' AS row FIELDTERMINATOR '::' RETURN row`, nil), pathvm.ErrRuntime, "one ASCII character")
}

func TestLoadCSVKeepsToItsLimits(t *testing.T) {
	g := importing(map[string]string{"long.csv": strings.Repeat("a", 4<<20)})
	wantError(t, failure(t, g, `LOAD CSV FROM 'long.csv' AS row RETURN 1`, nil, pathvm.MaxMemory(1<<20)), pathvm.ErrLimit, "memory limit")
}

func TestLoadCSVKeepsToItsFolder(t *testing.T) {
	outer := t.TempDir()
	folder, beside := filepath.Join(outer, "import"), filepath.Join(outer, "beside.csv")
	must(t, os.Mkdir(folder, 0o700))
	must(t, os.WriteFile(beside, []byte("outside\n"), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "own.csv"), []byte("inside\n"), 0o600))
	for link, target := range map[string]string{"near.csv": "own.csv", "up": "..", "far.csv": beside, "loop.csv": "loop.csv"} {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Skip(err)
		}
	}
	const query = `LOAD CSV FROM $from AS row RETURN row[0]`
	g := pathvm.New(pathvm.ImportFrom(os.DirFS(folder)))
	same(t, []any{"inside"}, first(t, g, query, pathvm.Params{"from": "file:///near.csv"}))
	for from, message := range map[string]string{
		"../beside.csv": "outside the folder", "file:///%2e%2e/beside.csv": "outside the folder", "up/beside.csv": "outside the folder",
		"far.csv": "outside the folder", "loop.csv": "too many symbolic links", beside: "no such file", ".": "not a regular file",
		"https:///own.csv": "only files can be read",
	} {
		wantError(t, failure(t, g, query, pathvm.Params{"from": from}), pathvm.ErrIO, message)
	}
	wantError(t, failure(t, g, query, pathvm.Params{"from": "own.csv"}, pathvm.ImportFrom(nil)), pathvm.ErrIO, "--import-dir")
}
