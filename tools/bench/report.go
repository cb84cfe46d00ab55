package main

import (
	"fmt"
	"io"
	"math"
	"strings"
	"time"
)

// printer writes for a person. If that fails there is nobody left to tell.
type printer struct{ io.Writer }

func (p printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

// report prints a table, a row at a time.
type report struct {
	out              printer
	withKuzu         bool
	overLoop, ofKuzu []float64
	failed           int
}

func newReport(out printer, withKuzu bool) *report {
	r := &report{out: out, withKuzu: withKuzu}
	r.line("", "compile ms", "run ms", "loop ms", "run/loop", "Kuzu ms", "Kuzu/pathvm")
	return r
}

// line prints a row, whose last two cells are about Kuzu.
func (r *report) line(name string, cells ...string) {
	if !r.withKuzu {
		cells = cells[:len(cells)-2]
	}
	text := fmt.Sprintf("%-24s", name)
	for _, cell := range cells {
		text += fmt.Sprintf("%13s", cell)
	}
	r.out.printf("%s\n", strings.TrimRight(text, " "))
}

func (r *report) addLoad(graph string, took, kuzu time.Duration) {
	r.line("load "+graph, "", milliseconds(took), "", "", milliseconds(kuzu), figure(ratio(kuzu, took)))
}

// add prints a form. The loops compile nothing, so they are set against the run
// alone; Kuzu's time includes its planning, so it is set against both.
func (r *report) add(name string, t *task, took timing, err error) {
	if err != nil {
		r.failed++
		r.out.printf("%-24sFAILED: %v\n", name, err)
		return
	}
	overLoop, ofKuzu := ratio(took.run, t.plain), ratio(t.peer.took, took.compile+took.run)
	r.overLoop, r.ofKuzu = append(r.overLoop, overLoop), append(r.ofKuzu, ofKuzu)
	r.line(name, milliseconds(took.compile), milliseconds(took.run), milliseconds(t.plain), figure(overLoop), milliseconds(t.peer.took), figure(ofKuzu))
	if t.peer.err != nil {
		r.out.printf("  Kuzu: %v\n", t.peer.err)
	}
}

func (r *report) finish() error {
	r.line("geometric mean", "", "", "", figure(geometricMean(r.overLoop)), "", figure(geometricMean(r.ofKuzu)))
	if r.failed > 0 {
		return fmt.Errorf("%d forms failed", r.failed)
	}
	return nil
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
