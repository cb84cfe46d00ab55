package main

import (
	"os"
	"regexp"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

type conformCommand struct {
	Dialect    pathvm.Dialect `short:"d" required:"" enum:"cypher,uql,ngql" placeholder:"DIALECT" help:"cypher, uql or ngql."`
	Graphs     string         `placeholder:"DIR" help:"The folder of named graphs (default: the nearest graphs/ above each file)."`
	Filter     *regexp.Regexp `name:"run" placeholder:"REGEXP" help:"Run only the scenarios whose name, feature or file:line matches."`
	NoOptimize bool           `help:"Run no optimizer pass."`
	Timeout    time.Duration  `default:"30s" help:"Fail a scenario that takes longer."`
	JUnit      string         `name:"junit" placeholder:"FILE" help:"Also write the outcomes as JUnit XML."`
	Path       []string       `arg:"" help:"Feature files, or folders of them."`
}

func (*conformCommand) Help() string {
	return `Examples:

  pathvm conform -d uql conformance/testdata/uql
  pathvm conform -d cypher --run '^Match4' --junit tck.xml openCypher/tck`
}

func (f *conformCommand) Run(c *console) error {
	tuneCollector()
	bar := c.progress("scenarios", false)
	config := conformance.Config{Dialect: f.Dialect, Graphs: f.Graphs, Filter: f.Filter, Timeout: f.Timeout, Progress: bar.update}
	if f.NoOptimize {
		config.Options = []pathvm.Option{pathvm.NoOptimize()}
	}
	ctx, stop := c.interruptible()
	defer stop()
	report, err := conformance.Run(ctx, config, f.Path...)
	if bar.clear(); err != nil {
		return err
	}
	c.print(render.Safe(report.String()))
	if f.JUnit != "" {
		xml, err := report.JUnit()
		if err != nil {
			return err
		}
		if err := os.WriteFile(f.JUnit, xml, 0o666); err != nil {
			return err
		}
	}
	if report.Failed() {
		return errReported
	}
	return nil
}
