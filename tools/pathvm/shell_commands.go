package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// action is a command of the shell. Its argument is the rest of its line.
type action struct {
	name, argument, help string
	run                  func(sh *shell, ctx context.Context, argument string) error
}

func actions() []action {
	return []action{
		{":dialect", "cypher|uql|ngql", "switch the dialect", (*shell).switchDialect},
		{":format", "table|csv|json|dot", "switch the format of results", (*shell).switchFormat},
		{":schema", "", "list the labels and edge types, with their properties", (*shell).showSchema},
		{":dump", "[ast|ir|opt|bytecode|passes] QUERY", "show what the compiler makes of a query", (*shell).dumpQuery},
		{":profile", "on|off|QUERY", "profile every query, or one", (*shell).profileQuery},
		{":param", "NAME=JSON", "set $NAME", (*shell).setParameter},
		{":source", "FILE", "run a file of statements", (*shell).runFile},
		{":help", "", "show this list", (*shell).showHelp},
		{":quit", "", "leave; so does Ctrl-D", func(*shell, context.Context, string) error { return errQuit }},
	}
}

// aliases are what people try before they read the help.
var aliases = map[string]string{"help": ":help", "quit": ":quit", "exit": ":quit", ":exit": ":quit", ":q": ":quit"}

// errArgument makes the shell show how a command is used.
var errArgument = errors.New("wrong argument")

func commandText(line string) string { return strings.TrimRight(strings.TrimSpace(line), "; ") }

func isCommand(line string) bool {
	return strings.HasPrefix(commandText(line), ":") || aliases[commandText(line)] != ""
}

func (sh *shell) command(ctx context.Context, line string) error {
	name, argument, _ := strings.Cut(commandText(line), " ")
	if argument == "" && (strings.EqualFold(name, ":begin") || strings.EqualFold(name, ":commit")) {
		return nil // APOC's export writes them, and run skips them too
	}
	err := noSuchCommand(name)
	for _, a := range actions() {
		if a.name != name && a.name != aliases[name] {
			continue
		}
		if err = errArgument; (argument == "") == (a.argument == "") {
			err = a.run(sh, ctx, strings.TrimSpace(argument))
		}
		if errors.Is(err, errArgument) {
			err = errors.New(strings.TrimSpace("usage: " + a.name + " " + a.argument))
		}
	}
	if err == nil || errors.Is(err, errQuit) || errors.Is(err, errReported) {
		return err
	}
	sh.complain("", err)
	return errReported
}

func noSuchCommand(name string) error {
	var names []string
	for _, a := range actions() {
		names = append(names, a.name)
	}
	return fmt.Errorf("there is no command %s%s", name, cmp.Or(diag.DidYouMean(name, slices.Values(names)), "; :help lists them"))
}

func (sh *shell) switchDialect(_ context.Context, name string) error {
	dialect := pathvm.Dialect(strings.ToLower(name))
	if !slices.Contains([]pathvm.Dialect{pathvm.Cypher, pathvm.UQL, pathvm.NGQL}, dialect) {
		return errArgument
	}
	sh.dialect = dialect
	return nil
}

func (sh *shell) switchFormat(_ context.Context, name string) error {
	if !slices.Contains([]render.Format{render.Table, render.CSV, render.JSON, render.DOT}, render.Format(name)) {
		return errArgument
	}
	sh.setFormat(render.Format(name))
	return nil
}

func (sh *shell) showSchema(ctx context.Context, _ string) error {
	labels, err := sh.graph.Schema(ctx)
	if err != nil {
		return err
	}
	grid := render.NewGrid("label", "count", "properties")
	for _, label := range labels {
		name, properties := "(:"+label.Name+")", make([]string, len(label.Properties))
		if label.Edge {
			name = "[:" + label.Name + "]"
		}
		for i, p := range label.Properties {
			properties[i] = p.Name + " " + p.Type.String()
		}
		grid.Add(name, strconv.Itoa(label.Count), strings.Join(properties, ", "))
	}
	sh.print(string(grid.Append(nil)))
	return nil
}

func (sh *shell) dumpQuery(ctx context.Context, query string) error {
	v := view{Stage: optimizedStage}
	switch word, rest, _ := strings.Cut(query, " "); stage(word) {
	case syntaxStage, irStage, optimizedStage, bytecodeStage:
		v.Stage, query = stage(word), rest
	case "passes":
		v.Passes, query = true, rest
	}
	if query == "" {
		return errArgument
	}
	return sh.dump(ctx, sh.typed(query), v)
}

func (sh *shell) profileQuery(ctx context.Context, query string) error {
	before := sh.profile
	if sh.profile = query != "off"; query == "on" || query == "off" {
		return nil
	}
	defer func() { sh.profile = before }()
	return sh.run(ctx, sh.typed(query))
}

func (sh *shell) setParameter(ctx context.Context, text string) error {
	if name, expression, ok := strings.Cut(text, "=>"); ok && !strings.Contains(name, "=") {
		return sh.computeParameter(ctx, strings.Trim(name, "$` "), expression)
	}
	var p parameter
	if err := p.UnmarshalText([]byte(text)); err != nil {
		return err
	}
	sh.params[p.name] = p.value
	return nil
}

// computeParameter serves NAME => EXPRESSION, which is how Neo4j's shell sets one.
func (sh *shell) computeParameter(ctx context.Context, name, expression string) error {
	if name == "" {
		return errArgument
	}
	result, err := sh.graph.Query(ctx, "RETURN "+strings.TrimSpace(expression), sh.params, pathvm.WithDialect(pathvm.Cypher), pathvm.ReadOnly())
	if err != nil {
		return err
	}
	for row, err := range result.Rows() {
		var computed any
		if err == nil {
			err = row.Scan(&computed)
		}
		if err != nil {
			return err
		}
		sh.params[name] = computed
	}
	return nil
}

func (sh *shell) runFile(ctx context.Context, file string) error {
	sources, err := sh.readSources([]string{file}, sh.dialect)
	if err != nil {
		return err
	}
	return sh.run(ctx, sources)
}

func (sh *shell) showHelp(context.Context, string) error {
	for _, a := range actions() {
		sh.print(fmt.Sprintf("%-42s%s\n", a.name+" "+a.argument, a.help))
	}
	return nil
}
