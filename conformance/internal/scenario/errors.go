package scenario

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/feature"
)

var nebulaClasses = map[pathvm.ErrorKind]string{
	pathvm.ErrSyntax: "SyntaxError", pathvm.ErrSemantic: "SemanticError", pathvm.ErrRuntime: "ExecutionError",
}

// raised returns the query's error, if it is one that a scenario can expect.
func (s *state) raised(want string) (*pathvm.Error, error) {
	if s.answer == nil {
		return nil, errNoQuery
	}
	if s.answer.err == nil {
		return nil, fmt.Errorf("want %s, got no error and %d rows", want, len(s.answer.rows))
	}
	var raised *pathvm.Error
	if !errors.As(s.answer.err, &raised) || s.ctx.Err() != nil {
		return nil, fmt.Errorf("want %s, got %w", want, s.answer.err)
	}
	s.answer.checked = true
	if s.Dialect == pathvm.Cypher {
		return raised, s.expectSideEffects(feature.Step{}, nil)
	}
	return raised, nil
}

func (s *state) expectAnyError(feature.Step, []string) error {
	_, err := s.raised("an error")
	return err
}

var parameterName = regexp.MustCompile(`\$\w+`)

// undefinedVariableClass returns NebulaGraph's class for a $name that is no parameter. Its parser
// knows the parameters and refuses a bare $name, but takes $name.column for a variable's.
func (s *state) undefinedVariableClass(raised *pathvm.Error) string {
	if name := parameterName.FindString(raised.Message); name != "" && strings.Contains(s.query, name+".") {
		return "SemanticError"
	}
	return "SyntaxError"
}

func (s *state) expectError(_ feature.Step, groups []string) error {
	wantClass, wantPhase := groups[0], groups[1]
	want := wantClass + " at " + wantPhase
	raised, err := s.raised(want)
	if err != nil {
		return err
	}
	class, phase := raised.Class, "runtime"
	if raised.AtCompile {
		phase = "compile time"
	}
	if s.Dialect == pathvm.NGQL { // whose suite says "at runtime" of every error
		class, phase = nebulaClasses[raised.Kind], wantPhase
		if raised.Class == "ParameterMissing" {
			class = s.undefinedVariableClass(raised)
		}
	}
	if class != wantClass || phase != wantPhase && wantPhase != "any time" {
		return fmt.Errorf("want %s, got %s at %s\n%w", want, class, phase, raised)
	}
	return nil
}
