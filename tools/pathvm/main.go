// Pathvm runs and inspects graph queries in Cypher, UQL and nGQL. See docs/cli.md, or pathvm --help.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/pathvm/pathvm"
)

type commandLine struct {
	Run     runCommand       `cmd:"" help:"Run queries and print their results."`
	Dump    dumpCommand      `cmd:"" help:"Show what the compiler makes of a query."`
	Shell   shellCommand     `cmd:"" help:"Run queries at a prompt."`
	Conform conformCommand   `cmd:"" help:"Run Gherkin conformance suites."`
	Version kong.VersionFlag `help:"Print the version."`
}

const description = `Path queries in Cypher, UQL and nGQL, on graphs from files or SQL tables.

Examples:

  pathvm run --edges roads.csv -e "MATCH p = ({id: 1})-[*BFS]->({id: 9}) RETURN p"
  pathvm dump --passes -e "MATCH (a)-[r*..3]->(b) RETURN DISTINCT b"
  pathvm shell --nodes City=cities.csv --edges ROAD=roads.csv`

// The exit statuses. From 128 on they are those that a shell gives for signals.
const (
	exitOK          = 0
	exitFailed      = 1
	exitUsage       = 2
	exitSignalled   = 128 // plus the signal's number
	exitInterrupted = 130
	exitClosedPipe  = 141
)

// errReported ends a command whose failure has been explained already.
var errReported = errors.New("failed")

func main() {
	spareAddressSpace()
	os.Exit(execute(os.Args[1:]))
}

func execute(args []string) int {
	parser := kong.Must(&commandLine{},
		kong.Name("pathvm"),
		kong.Description(description),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.Vars{"version": "pathvm " + version(), "passes": strings.Join(pathvm.Passes(), ", ")},
	)
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	console := newConsole()
	command, err := parser.Parse(args)
	if err != nil {
		console.complain("", err)
		console.say(usageHint(err))
		return exitUsage
	}
	err = command.Run(console)
	if flushErr := console.flush(); flushErr != nil {
		err = flushErr
	}
	switch {
	case err == nil:
		return exitOK
	case console.unsaved:
	case errors.Is(err, syscall.EPIPE):
		return exitClosedPipe
	case console.interrupted.Load():
		return exitInterrupted
	case !errors.Is(err, errReported):
		console.complain("", err)
	}
	return exitFailed
}

func usageHint(err error) string {
	command := "pathvm"
	if wrong, ok := errors.AsType[*kong.ParseError](err); ok && wrong.Context.Selected() != nil {
		command += " " + wrong.Context.Selected().Name
	}
	return fmt.Sprintf("Try %q.", command+" --help")
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
