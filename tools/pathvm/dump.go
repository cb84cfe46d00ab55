package main

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/tools/pathvm/internal/gotree"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// stage is a form that a statement takes in the compiler.
type stage string

const (
	syntaxStage    stage = "ast"
	irStage        stage = "ir"
	optimizedStage stage = "opt"
	bytecodeStage  stage = "bytecode"
)

// of returns a stage as text, which is empty if the compiler stopped before it, and the IR's stages also as operators.
func (s stage) of(in pathvm.Inspection) (string, []pathvm.Operator) {
	switch s {
	case syntaxStage:
		return in.Syntax, nil
	case irStage:
		return in.IR, in.Outline
	case bytecodeStage:
		return in.Bytecode, nil
	default:
		return in.Optimized, in.OptimizedOutline
	}
}

// goFormat prints a tree as a Go value.
const goFormat render.Format = "go"

func goValue(tree any) string {
	return gotree.Sprint(tree, reflect.TypeFor[*ir.Var](), reflect.TypeFor[*ir.Cursor]())
}

// view says what to show of a compilation.
type view struct {
	Stage  stage         `enum:"ast,ir,opt,bytecode" default:"opt" placeholder:"STAGE" help:"ast, ir, opt (the optimized IR, the default) or bytecode."`
	Passes bool          `help:"First show what each pass changed, and why it left something alone."`
	Format render.Format `enum:"text,json,go,dot,html" default:"text" placeholder:"FORMAT" help:"text (the default), json, go (the tree or the IR as Go values), dot for the IR, or html for all stages on one page."`
}

func (v *view) Validate() error {
	if v.Format == render.DOT && (v.Passes || v.Stage != irStage && v.Stage != optimizedStage) {
		return errors.New("--format dot draws --stage ir or opt, without --passes")
	}
	if v.Format == goFormat && v.Stage == bytecodeStage {
		return errors.New("--format go prints --stage ast, ir or opt")
	}
	return nil
}

type dumpCommand struct {
	Source  sourceFlags  `embed:""`
	View    view         `embed:""`
	Session sessionFlags `embed:""`
}

func (*dumpCommand) Help() string {
	return `Nothing is run. The plan may depend on the graph's schema and size, so give the graph too.

Examples:

  pathvm dump -e "MATCH (a)-[r*..3]->(b) WHERE all(e IN r WHERE e.km < 9) RETURN b"
  pathvm dump --edges roads.csv --passes query.cypher
  pathvm dump --edges roads.csv --stage bytecode query.uql
  pathvm dump --edges roads.csv --format html query.cypher > query.html
  pathvm dump --format dot query.cypher | dot -Tsvg > plan.svg`
}

func (d *dumpCommand) Run(c *console) error {
	s := newSession(c, d.View.Format)
	sources, err := d.Source.read(c, d.Session.How.Dialect)
	if err != nil {
		return s.fail("", err)
	}
	ctx, stop := c.interruptible()
	defer stop()
	if err := s.open(ctx, &d.Session); err != nil {
		return err
	}
	if d.View.Format == htmlFormat {
		return s.writePage(ctx, sources, false)
	}
	return s.dump(ctx, sources, d.View)
}

func (s *session) dump(ctx context.Context, sources []source, v view) error {
	separator := ""
	return s.each(ctx, sources, func(text string, options []pathvm.Option) error {
		if v.Format == goFormat {
			options = append(slices.Clip(options), pathvm.InspectWith(goValue))
		}
		inspections, err := s.graph.InspectContext(ctx, text, options...)
		reached := len(inspections) > 0
		for _, in := range inspections {
			if listing, _ := v.Stage.of(in); listing == "" {
				reached = false
				continue
			}
			s.warnOf(in.Warnings)
			s.print(separator + v.show(in, s.outTerm))
			if v.Format != render.JSON {
				separator = "\n"
			}
		}
		if reached && v.Stage == syntaxStage && errors.Is(err, pathvm.ErrSemantic) {
			return nil // the tree needs no schema
		}
		return err
	})
}

func (v *view) show(in pathvm.Inspection, t terminal) string {
	listing, operators := v.Stage.of(in)
	var passes []pass
	if v.Passes {
		passes = tellingPasses(in.Passes)
	}
	switch v.Format {
	case render.DOT:
		return string(render.PlanDOT(operators))
	case render.JSON:
		return string(render.AppendJSON(nil, struct {
			Stage     stage             `json:"stage"`
			Text      string            `json:"text"`
			Operators []pathvm.Operator `json:"operators,omitempty"`
			Passes    []pass            `json:"passes,omitempty"`
			Warnings  []pathvm.Warning  `json:"warnings,omitempty"`
		}{v.Stage, listing, operators, passes, in.Warnings})) + "\n"
	}
	if v.Stage == optimizedStage && v.Format != goFormat && operators != nil {
		listing = render.Plan(operators, "")
	}
	var text strings.Builder
	for _, p := range passes {
		text.WriteString(p.show(t) + "\n")
	}
	if v.Passes {
		text.WriteString(t.paint(bold, "== "+string(v.Stage)) + "\n")
	}
	return text.String() + render.Safe(terminated(listing))
}

// pass is what one pass did.
type pass struct {
	Name    string   `json:"name"`
	Diff    string   `json:"diff,omitempty"`
	Remarks []string `json:"remarks,omitempty"`
}

// tellingPasses returns the passes that changed something or had something to say.
func tellingPasses(traces []pathvm.PassTrace) []pass {
	var passes []pass
	for _, trace := range traces {
		unified := string(diff.Diff("", []byte(terminated(trace.Before)), "", []byte(terminated(trace.After))))
		hunks := unified[max(0, strings.Index(unified, "@@")):] // the header names files
		if hunks != "" || len(trace.Remarks) > 0 {
			passes = append(passes, pass{trace.Name, hunks, trace.Remarks})
		}
	}
	return passes
}

func (p pass) show(t terminal) string {
	lines := []string{t.paint(bold, "== "+p.Name)}
	for line := range strings.Lines(render.Safe(p.Diff)) {
		line = strings.TrimSuffix(line, "\n")
		if style, changed := map[byte]string{'-': red, '+': green}[line[0]]; changed {
			line = t.paint(style, line)
		}
		lines = append(lines, line)
	}
	for _, remark := range p.Remarks {
		lines = append(lines, t.paint(yellow, "note:")+" "+render.Safe(remark))
	}
	return strings.Join(lines, "\n") + "\n"
}

func terminated(text string) string { return strings.TrimRight(text, "\n") + "\n" }
