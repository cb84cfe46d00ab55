// Package edgelist reads the lists of edges that are not plain tables: DIMACS's and NetworkX's.
package edgelist

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/pathvm/pathvm/internal/load/record"
)

// eachLine visits the lines that are not blank. An error of visit is placed at its line.
func eachLine(text io.Reader, visit func(line int, text string) error) error {
	lines := bufio.NewReader(text)
	for line := 1; ; line++ {
		text, err := lines.ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if text = strings.TrimSpace(text); text != "" {
			if err := visit(line, text); err != nil {
				return record.Errorf(line, "%w", err)
			}
		}
		if err != nil {
			return nil
		}
	}
}
