// Package nebula reads a test space of NebulaGraph's repository: a config.yaml and the CSV files that it names.
package nebula

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/goccy/go-yaml"
)

// Config is the name of the file that describes a space.
const Config = "config.yaml"

type dataset struct {
	Space struct {
		Name    string
		VidType string `yaml:"vidType"`
	}
	Schema string
	Files  []file
}

type file struct {
	Path       string
	WithHeader bool `yaml:"withHeader"`
	Vertex     struct {
		Vid  column
		Tags []label
	}
	Edge *struct {
		Label label  `yaml:",inline"`
		Src   column `yaml:"srcVID"`
		Dst   column `yaml:"dstVID"`
		Rank  *column
	}
}

type label struct {
	Name  string
	Props []column
}

type column struct {
	Name, Type, Function string
	Index                int
}

// Script returns the nGQL that builds the space of a config file.
func Script(config string) (string, error) {
	text, err := os.ReadFile(config)
	if err != nil {
		return "", err
	}
	var d dataset
	if err := yaml.Unmarshal(text, &d); err != nil {
		return "", fmt.Errorf("%s: %w", config, err)
	}
	var script strings.Builder
	fmt.Fprintf(&script, "CREATE SPACE `%s`(vid_type = %s); USE `%[1]s`;\n%[3]s;\n", d.Space.Name, cmp.Or(d.Space.VidType, "FIXED_STRING(32)"), d.Schema)
	for _, f := range d.Files {
		path := filepath.Join(filepath.Dir(config), f.Path)
		if err := f.insert(&script, path); err != nil {
			return "", fmt.Errorf("%s: %w", path, err)
		}
	}
	return script.String(), nil
}

// insert writes a statement for each row of the file.
func (f file) insert(script *strings.Builder, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.LazyQuotes, reader.FieldsPerRecord = true, -1
	rows, err := reader.ReadAll()
	if err != nil {
		return err
	}
	if f.WithHeader && len(rows) > 0 {
		rows = rows[1:]
	}
	for _, row := range rows {
		for _, tag := range f.Vertex.Tags {
			tag.insert(script, "VERTEX", f.Vertex.Vid.expression(row), row)
		}
		if e := f.Edge; e != nil {
			key := e.Src.expression(row) + "->" + e.Dst.expression(row)
			if e.Rank != nil {
				key += "@" + e.Rank.expression(row)
			}
			e.Label.insert(script, "EDGE", key, row)
		}
	}
	return nil
}

func (l label) insert(script *strings.Builder, element, key string, row []string) {
	names, values := make([]string, len(l.Props)), make([]string, len(l.Props))
	for i, p := range l.Props {
		names[i], values[i] = "`"+p.Name+"`", p.expression(row)
	}
	fmt.Fprintf(script, "INSERT %s `%s`(%s) VALUES %s:(%s);\n", element, l.Name, strings.Join(names, ", "), key, strings.Join(values, ", "))
}

// expression returns the column's cell, which is written in nGQL already but for a string's quotes.
func (c column) expression(row []string) string {
	if c.Index < 0 || c.Index >= len(row) || strings.EqualFold(strings.Trim(row[c.Index], "_"), "null") {
		return "NULL"
	}
	text := row[c.Index]
	if c.Type == "string" {
		text = `"` + text + `"`
	}
	if c.Function != "" {
		text = c.Function + "(" + text + ")"
	}
	return text
}
