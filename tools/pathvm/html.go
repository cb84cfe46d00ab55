package main

import (
	"context"
	"errors"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/position"
	"github.com/pathvm/pathvm/tools/pathvm/internal/page"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// htmlFormat shows the compilation of every statement on one page.
const htmlFormat render.Format = "html"

// writePage compiles the statements, and if asked runs and profiles them. The page shows failures as well.
func (s *session) writePage(ctx context.Context, sources []source, run bool) error {
	var p page.Page
	outcome := s.each(ctx, sources, func(text string, options []pathvm.Option) error {
		warnings, err := p.Compile(ctx, s.graph, text, position.Script{Text: s.source.text, Offset: s.offset}, options)
		if run { // even after an error, since a statement may need what the one before it in the same piece makes
			err = s.runOnPage(ctx, p.Last(), text, options)
		} else {
			s.warnOf(warnings)
		}
		if failure, ok := errors.AsType[*pathvm.Error](s.hintAtDialect(err, text)); ok {
			p.Last().Fail(failure)
		}
		return err
	})
	if err := p.Write(s.out); err != nil {
		return err
	}
	return outcome
}

func (s *session) runOnPage(ctx context.Context, shown *page.Statement, text string, options []pathvm.Option) error {
	result, stats, err := s.measure(ctx, text, append(options, pathvm.Profile()), shown.Read)
	if shown.WarnOfFiles(stats.Warnings); err == nil {
		shown.Measure(result.Profile(), stats.Times())
	}
	return err
}
