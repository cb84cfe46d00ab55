package main

import (
	"context"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// resultFlags say how results are shown.
type resultFlags struct {
	Format  render.Format `enum:"table,csv,json,dot,html" default:"table" placeholder:"FORMAT" help:"table (the default), csv, json, dot to draw the nodes and edges found, or for run, html: a page with the compilation and its profile."`
	Profile bool          `help:"Show the rows and time of each operator, and the edges that each expansion saw."`
}

type runCommand struct {
	Source  sourceFlags  `embed:""`
	Results resultFlags  `embed:""`
	Session sessionFlags `embed:""`
}

func (*runCommand) Help() string {
	return `Statements end at ";" and run in order on one graph.

Examples:

  pathvm run --edges roads.csv -e "MATCH p = ({id: 1})-[*BFS]->({id: 9}) RETURN p"
  pathvm run --edges roads.csv -d uql -e "khop().src({_id == '1'}).depth(2) as n return n"
  pathvm run --edges roads.csv --param from=1 --format json queries.cypher
  pathvm run --edges roads.csv --profile --format html slow.cypher > slow.html
  pathvm run --init space.ngql --format dot paths.ngql | dot -Tsvg > paths.svg`
}

func (r *runCommand) Run(c *console) error {
	s := newSession(c, r.Results.Format)
	sources, err := r.Source.read(c, r.Session.How.Dialect)
	if err != nil {
		return s.fail("", err)
	}
	ctx, stop := c.interruptible()
	defer stop()
	return s.keepDatabase(&r.Session, func() error { return r.run(ctx, s, sources) })
}

func (r *runCommand) run(ctx context.Context, s *session, sources []source) error {
	if err := s.open(ctx, &r.Session); err != nil {
		return err
	}
	if r.Results.Format == htmlFormat {
		return s.writePage(ctx, sources, true)
	}
	s.profile = r.Results.Profile
	return s.each(ctx, sources, func(text string, options []pathvm.Option) error {
		_, err := s.execute(ctx, text, options)
		return err
	})
}
