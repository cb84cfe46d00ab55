package main

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// console is where a command writes: results to standard output, and the rest to standard error.
type console struct {
	out              *bufio.Writer
	flushed          time.Time
	outTerm, errTerm terminal
	interrupted      atomic.Bool
	unsaved          bool // saving failed, which matters more than why the command ended

	all       context.Context // of all the command's work
	cancelAll context.CancelFunc
}

// terminal says what a stream can show.
type terminal struct{ live, colour bool }

func terminalOf(f *os.File) terminal {
	live := term.IsTerminal(int(f.Fd()))
	return terminal{live, live && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}

// ANSI styles.
const (
	bold   = "1"
	red    = "31"
	green  = "32"
	yellow = "33"
)

func (t terminal) paint(style, text string) string {
	if !t.colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func newConsole() *console {
	c := &console{out: bufio.NewWriterSize(os.Stdout, 64<<10), outTerm: terminalOf(os.Stdout), errTerm: terminalOf(os.Stderr)}
	c.all, c.cancelAll = context.WithCancel(context.Background())
	return c
}

// print writes to standard output. The writer keeps an error for the last flush to report.
func (c *console) print(text string) { _, _ = c.out.WriteString(text) }

func (c *console) flush() error {
	c.flushed = time.Now()
	return c.out.Flush()
}

// pace flushes between statements, but not so often that quick ones each pay for a system call.
func (c *console) pace() error {
	if c.outTerm.live || time.Since(c.flushed) > 20*time.Millisecond {
		return c.flush()
	}
	return nil
}

// say writes a line to standard error, after the results that came before it.
func (c *console) say(line string) {
	_ = c.flush()
	fmt.Fprintln(os.Stderr, line)
}

func (c *console) complain(file string, err error) {
	if file == "" {
		file = "pathvm"
	}
	c.say(c.errTerm.paint(red, render.Safe(file)+":") + " " + render.Safe(err.Error()))
}

func (c *console) warn(message string) {
	c.say(c.errTerm.paint(yellow, "warning:") + " " + render.Safe(message))
}

// interruptible returns a context that Ctrl-C cancels. A second Ctrl-C ends the process.
func (c *console) interruptible() (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancel(c.all)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		defer signal.Stop(signals)
		select {
		case <-signals:
			c.interrupted.Store(true)
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, cancel
}

// progress is a bar that appears on a terminal once the work has taken a noticeable time.
type progress struct {
	title   string
	bytes   bool
	enabled bool
	start   time.Time
	bar     *progressbar.ProgressBar
}

func (c *console) progress(title string, bytes bool) *progress {
	return &progress{title: title, bytes: bytes, enabled: c.errTerm.live && os.Getenv("TERM") != "dumb", start: time.Now()}
}

func (p *progress) update(done, total int64) {
	if !p.enabled || time.Since(p.start) < 300*time.Millisecond {
		return
	}
	if total == 0 {
		total = -1 // a spinner
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.title),
			progressbar.OptionShowBytes(p.bytes), progressbar.OptionShowCount(), progressbar.OptionSetWidth(20),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = p.bar.Set64(done) // a bar that cannot be drawn must not stop the work
}

// clear wipes the bar off the line. A later update draws it again.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
