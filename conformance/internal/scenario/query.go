package scenario

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/cell"
	"github.com/pathvm/pathvm/conformance/internal/feature"
)

// maxRows is far more than any scenario expects, and keeps a runaway query from filling memory.
const maxRows = 200_000

// answer is what a query gave, with each cell in its dialect's notation.
type answer struct {
	columns []string
	rows    [][]string
	err     error
	checked bool // a step expected err
}

func (s *state) ask(query string, options ...pathvm.Option) *answer {
	result, err := s.graph.Query(s.ctx, query, s.params, options...)
	if err != nil {
		return &answer{err: err}
	}
	a := &answer{columns: result.Columns()}
	for row, err := range result.Rows() {
		texts := make([]string, len(a.columns))
		for i := 0; i < len(texts) && err == nil; i++ {
			texts[i], err = row.Text(i)
		}
		if err != nil {
			return &answer{err: err}
		}
		if a.rows = append(a.rows, texts); len(a.rows) > maxRows {
			return &answer{err: fmt.Errorf("more than %d rows", maxRows)}
		}
	}
	return a
}

// begin makes the step's query the current one, and returns the text to run.
func (s *state) begin(step feature.Step) (string, error) {
	if err := s.uncheckedError(); err != nil {
		return "", err
	}
	if s.query = step.Doc; s.Dialect != pathvm.NGQL {
		return step.Doc, nil
	}
	lines := strings.Split(step.Doc, "\n") // NebulaGraph's runner sends one line
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return strings.Join(lines, " "), nil
}

// prepare runs a query that must succeed.
func (s *state) prepare(step feature.Step, _ []string) error {
	query, err := s.begin(step)
	if err = errors.Join(err, s.own()); err != nil {
		return err
	}
	return s.ask(query).err
}

func (s *state) execute(step feature.Step, _ []string) error {
	query, err := s.begin(step)
	if err != nil {
		return err
	}
	if s.watch {
		if s.before, err = s.snapshot(); err != nil {
			return err
		}
	}
	s.answer = s.ask(query)
	if s.answer.err == nil || s.borrowed == "" || s.ctx.Err() != nil {
		return nil
	}
	// The error may be only that a borrowed graph refuses writes.
	s.answer = nil
	if err := s.own(); err != nil {
		return err
	}
	return s.execute(step, nil)
}

func (s *state) uncheckedError() error {
	if s.answer != nil && s.answer.err != nil && !s.answer.checked {
		return fmt.Errorf("unexpected %w", s.answer.err)
	}
	return nil
}

// hash is nGQL's hash(text). If that cannot be had, it is an error, which agrees with no cell.
func (s *state) hash(text string) cell.Value {
	if s.hashes[text] == nil {
		a := s.ask("YIELD hash("+strconv.Quote(text)+")", pathvm.WithDialect(pathvm.NGQL))
		rows, err := s.parseRows(a.rows)
		if len(rows) != 1 {
			return errors.Join(errors.New("no hash"), a.err, err)
		}
		s.hashes[text] = rows[0][0]
	}
	return s.hashes[text]
}
