package main

import (
	"errors"
	"fmt"

	"github.com/pathvm/pathvm"
)

// warnOf writes the warnings of the statement in hand to standard error, and returns them.
func (s *session) warnOf(warnings []pathvm.Warning) []pathvm.Warning {
	for _, w := range warnings {
		if s.source.file == "" {
			s.warn(w.String())
		} else {
			s.warn(s.source.file + ": " + w.String())
		}
	}
	return warnings
}

var dialectNames = map[pathvm.Dialect]string{pathvm.Cypher: "Cypher", pathvm.UQL: "UQL", pathvm.NGQL: "nGQL"}

// hintAtDialect adds to a syntax error how to switch to another dialect, if that can parse the text.
func (s *session) hintAtDialect(err error, text string) error {
	failure, ok := errors.AsType[*pathvm.Error](err)
	if !ok || failure.Kind != pathvm.ErrSyntax || failure.Hint != "" {
		return err
	}
	for _, other := range []pathvm.Dialect{pathvm.Cypher, pathvm.UQL, pathvm.NGQL} {
		if other == s.source.dialect {
			continue
		}
		if _, err := s.graph.Compile(text, pathvm.WithDialect(other)); err != nil && !errors.Is(err, pathvm.ErrSemantic) {
			continue
		}
		remedy := "use -d " + string(other)
		if _, named := dialectOfFile(s.source.file); named {
			remedy = fmt.Sprintf("end the file's name in .%s, since its extension overrides -d", other)
		} else if s.inShell {
			remedy = "use :dialect " + string(other)
		}
		failure.Hint = fmt.Sprintf("this was read as %s; if it is %s, %s", dialectNames[s.source.dialect], dialectNames[other], remedy)
		break
	}
	return err
}
