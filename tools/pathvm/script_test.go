package main

import (
	"database/sql"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts and the docs")

// TestMain puts this test binary on the PATH as pathvm.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"pathvm": main}) }

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("NODES", "--nodes=Account="+filepath.Join(examples, "transfers", "nodes.csv"))
			env.Setenv("PARQUET", filepath.Join(examples, "..", "internal", "load", "parquet", "testdata"))
			env.Setenv("EDGES", "--edges=TRANSFER="+filepath.Join(examples, "transfers", "edges.csv"))
			return nil
		},
		Condition: func(name string) (bool, error) {
			info, ok := debug.ReadBuildInfo()
			return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-" + name, Value: "true"}), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "jsonlines": jsonLines, "repeat": repeat, "encode": encode, "sqlite": sqlite},
	})
}

// status N COMMAND... runs a command that must exit with status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// jsonlines N checks that standard output is N lines of valid JSON.
func jsonLines(ts *testscript.TestScript, _ bool, args []string) {
	lines := slices.Collect(strings.Lines(ts.ReadFile("stdout")))
	if strconv.Itoa(len(lines)) != args[0] {
		ts.Fatalf("%d lines, want %s", len(lines), args[0])
	}
	for _, line := range lines {
		if !json.Valid([]byte(line)) {
			ts.Fatalf("not JSON: %.200s", line)
		}
	}
}

// repeat FILE N TEXT [N TEXT]... writes each text N times.
func repeat(ts *testscript.TestScript, _ bool, args []string) {
	var text strings.Builder
	for pair := range slices.Chunk(args[1:], 2) {
		n, err := strconv.Atoi(pair[0])
		ts.Check(err)
		text.WriteString(strings.Repeat(pair[1], n))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text.String()), 0o600))
}

// sqlite DATABASE SCRIPT makes a database.
func sqlite(ts *testscript.TestScript, _ bool, args []string) {
	db, err := sql.Open("sqlite", ts.MkAbs(args[0]))
	ts.Check(err)
	_, err = db.Exec(ts.ReadFile(args[1]))
	ts.Check(errors.Join(err, db.Close()))
}
