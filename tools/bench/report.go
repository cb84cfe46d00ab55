package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// printer writes for a person. If that fails there is nobody left to tell.
type printer struct{ io.Writer }

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

// row prints one line of a Markdown table.
func (p printer) row(cells ...string) { p.printf("| %s |\n", strings.Join(cells, " | ")) }

// table starts a Markdown table of names and figures.
func (p printer) table(title string, columns ...string) {
	p.printf("### %s\n\n", title)
	p.row(columns...)
	p.printf("|---%s|\n", strings.Repeat("|---:", len(columns)-1))
}

// notes ends a table with a list of remarks.
func (p printer) notes(notes []string) {
	p.printf("\n")
	for _, note := range notes {
		p.printf("- %s\n", strings.Join(strings.Fields(note), " "))
	}
	if len(notes) > 0 {
		p.printf("\n")
	}
}

func code(name string) string { return "`" + name + "`" }

func bold(text string) string { return "**" + text + "**" }

// report is a table for each group, and one for loading.
type report struct {
	out      printer
	withKuzu bool
	tasks    []*task
	loads    []loading
}

func (r report) print() error {
	failed := 0
	for _, g := range groups {
		tasks := slices.DeleteFunc(slices.Clone(r.tasks), func(t *task) bool { return !g.has(t.name) })
		if len(tasks) > 0 {
			failed += r.printGroup(g.name, tasks)
		}
	}
	r.out.table("loading", r.shown("Graph", "Nodes", "Edges", "Load ms", "Kuzu ms", "Kuzu / pathvm")...)
	for _, l := range r.loads {
		r.out.row(r.shown(code(l.graph), strconv.Itoa(l.nodes), strconv.Itoa(l.edges),
			milliseconds(l.ours), milliseconds(l.kuzu), figure(ratio(l.kuzu, l.ours)))...)
	}
	if failed > 0 {
		return fmt.Errorf("%d forms failed", failed)
	}
	return nil
}

// printGroup sets the loops, which compile nothing, against the run alone.
// Kuzu's time includes its planning, so it is set against compiling and running.
func (r report) printGroup(name string, tasks []*task) (failed int) {
	r.out.table(name, r.shown("Form", "Compile ms", "Run ms", "Loop ms", "Run / loop", "Kuzu ms", "Kuzu / pathvm")...)
	var overLoops, ofKuzus []float64
	var notes []string
	for _, t := range tasks {
		for i, took := range t.ours {
			form, run := code(t.name+"."+t.forms[i].name), milliseconds(took.run)
			if took.err != nil {
				failed++
				run, notes = "FAILED", append(notes, fmt.Sprintf("%s FAILED: %v", form, took.err))
			}
			overLoop, ofKuzu := ratio(took.run, t.plain), ratio(t.peer.took, took.compile+took.run)
			overLoops, ofKuzus = append(overLoops, overLoop), append(ofKuzus, ofKuzu)
			r.out.row(r.shown(form, milliseconds(took.compile), run, milliseconds(t.plain), figure(overLoop),
				milliseconds(t.peer.took), figure(ofKuzu))...)
		}
		if t.peer.err != nil {
			notes = append(notes, fmt.Sprintf("Kuzu did not answer %s: %v", code(t.name), t.peer.err))
		}
	}
	mean := "geometric mean"
	if failed > 0 {
		mean += " of the forms answered"
	}
	r.out.row(r.shown(mean, "", "", "", bold(figure(geometricMean(overLoops))), "", bold(figure(geometricMean(ofKuzus))))...)
	r.out.notes(notes)
	return failed
}

// shown drops the last two cells, which are about Kuzu, if it did not run.
func (r report) shown(cells ...string) []string {
	if r.withKuzu {
		return cells
	}
	return cells[:len(cells)-2]
}

// geometricMean leaves out the ratios that are unknown.
func geometricMean(ratios []float64) float64 {
	var logs, count float64
	for _, x := range ratios {
		if known(x) {
			logs, count = logs+math.Log(x), count+1
		}
	}
	return math.Exp(logs / count)
}

func known(x float64) bool { return x > 0 && !math.IsInf(x, 0) }

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

func milliseconds(d time.Duration) string { return figure(ratio(d, time.Millisecond)) }

func figure(x float64) string {
	switch {
	case !known(x):
		return "-"
	case x < 100:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.0f", x)
}
