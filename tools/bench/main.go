// Bench times pathvm beside plain Go loops, and beside Kuzu if asked, and checks
// every answer. It generates its own graphs. Run it with -help for its options.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"syscall"
	"time"
)

const help = `Usage: go run ./tools/bench [flags] [workload ...]

Runs each workload, or all of them, in every form that can ask it. A time is the
median of the rounds over a workload's cases. The exit status is 1 on a wrong answer.

Workloads: %s

`

// bench is one run of the command.
type bench struct {
	seed            uint64
	scale           float64
	threads, rounds int
	timeout         time.Duration
	kuzu, profile   string
	scaling         bool
	workloads       []workload

	folder folder
	out    printer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	b := &bench{out: printer{stdout}}
	if err := b.parse(args, printer{stderr}); errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return 2
	}
	if err := b.run(ctx); err != nil {
		printer{stderr}.printf("bench: %v\n", err)
		return 1
	}
	return 0
}

// parse reads the command line, and prints what is wrong with it.
func (b *bench) parse(args []string, stderr printer) error {
	var names []string
	for _, w := range workloads {
		names = append(names, w.name)
	}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		stderr.printf(help, strings.Join(names, " "))
		flags.PrintDefaults()
	}
	flags.Uint64Var(&b.seed, "seed", 1, "picks the start and end nodes")
	flags.Float64Var(&b.scale, "scale", 1, "multiplies the size of every graph; at 1 the largest has 10 million edges")
	flags.IntVar(&b.threads, "threads", runtime.GOMAXPROCS(0), "threads for pathvm and Kuzu; the loops have one")
	flags.IntVar(&b.rounds, "rounds", 3, "times that each workload is run")
	flags.DurationVar(&b.timeout, "timeout", time.Minute, "limit on one query")
	flags.StringVar(&b.kuzu, "kuzu", "", "also run Kuzu, from the `folder` given to: npm install --prefix FOLDER kuzu@0.11.3")
	flags.StringVar(&b.profile, "cpuprofile", "", "write a CPU profile to `file`; pprof's -tagfocus form=NAME picks a row of the report")
	flags.BoolVar(&b.scaling, "scaling", false, "in place of the workloads, show how loading, streaming and long paths scale")
	if err := flags.Parse(args); err != nil {
		return err
	}
	var err error
	if i := slices.IndexFunc(flags.Args(), func(name string) bool { return !slices.Contains(names, name) }); i >= 0 {
		err = fmt.Errorf("there is no workload %q", flags.Arg(i))
	} else if b.scale <= 0 || b.threads < 1 || b.rounds < 1 {
		err = errors.New("-scale, -threads and -rounds must be positive")
	}
	if err != nil {
		stderr.printf("%v\n", err)
		flags.Usage()
		return err
	}
	b.workloads = slices.DeleteFunc(slices.Clone(workloads), func(w workload) bool {
		return flags.NArg() > 0 && !slices.Contains(flags.Args(), w.name)
	})
	return nil
}

func (b *bench) run(ctx context.Context) (err error) {
	dir, err := os.MkdirTemp("", "pathvm-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	b.folder = folder(dir)
	if b.profile != "" {
		file, createErr := os.Create(b.profile)
		if createErr != nil {
			return createErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	b.out.printf("%s %s/%s, %d cores, threads %d, scale %v, seed %d\n\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.threads, b.scale, b.seed)
	if b.scaling {
		return b.checkScaling(ctx)
	}
	return b.compare(ctx)
}
