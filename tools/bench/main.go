// Bench times pathvm beside plain Go loops, and beside Kuzu if asked, and checks
// every answer. It generates its own graphs. Run it with -help for its options.
package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/pprof"
	"strings"
	"syscall"
	"time"

	"github.com/pathvm/pathvm/tools/bench/internal/orders"
)

const help = `Usage: go run ./tools/bench [flags] [group or workload ...]
       go run ./tools/bench -order [flags] [query ...]

Runs each workload, or all of them, in every form that can ask it, and prints a
Markdown table for each group. A time is the median of the rounds over a workload's
cases. The exit status is 1 on a wrong answer, or none.

`

// bench is one run of the command.
type bench struct {
	seed            uint64
	scale           float64
	threads, rounds int
	timeout         time.Duration
	kuzu, profile   string
	scaling, order  bool
	plans           bool
	network         string
	workloads       []workload
	queries         []orders.Query

	folder        folder
	out, progress printer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	b := &bench{out: printer{stdout}, progress: printer{stderr}}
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
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		stderr.printf(help)
		for _, g := range groups {
			stderr.printf("%s: %s\n\n", g.name, strings.Join(g.names(), " "))
		}
		stderr.printf("-order: %s\n\n", strings.Join(queryNames(), " "))
		flags.PrintDefaults()
	}
	flags.Uint64Var(&b.seed, "seed", 1, "picks the start and end nodes, and the orders of -order")
	flags.Float64Var(&b.scale, "scale", 1, "multiplies the size of every graph; at 1 the largest has 10 million edges")
	flags.IntVar(&b.threads, "threads", runtime.GOMAXPROCS(0), "threads for pathvm and Kuzu; the loops have one")
	flags.IntVar(&b.rounds, "rounds", 3, "times that each workload is run")
	flags.DurationVar(&b.timeout, "timeout", time.Minute, "limit on one query, for pathvm and Kuzu")
	flags.StringVar(&b.kuzu, "kuzu", "", "also run Kuzu, from the `folder` given to: npm install --prefix FOLDER kuzu@0.11.3")
	flags.StringVar(&b.profile, "cpuprofile", "", "write a CPU profile to `file`; pprof's -tagfocus form=NAME picks a row of the report")
	flags.BoolVar(&b.scaling, "scaling", false, "in place of the workloads, show how loading, streaming and long paths scale")
	flags.BoolVar(&b.order, "order", false, "in place of the workloads, time queries on a social network with their clauses in many orders")
	flags.BoolVar(&b.plans, "plans", false, "with -order, show the text and plan of each query's best and worst order")
	flags.StringVar(&b.network, "write-network", "", "only write the network of -order to `path`: a saved graph if it ends in .db, or else a folder of CSV files")
	if err := flags.Parse(args); err != nil {
		return err
	}
	err := b.choose(flags.Args())
	if err != nil {
		stderr.printf("%v\n", err)
		flags.Usage()
	}
	return err
}

// choose checks the flags, and finds what the names stand for.
func (b *bench) choose(names []string) (err error) {
	switch {
	case b.scale <= 0 || b.threads < 1 || b.rounds < 1:
		err = errors.New("-scale, -threads and -rounds must be positive")
	case b.order && b.scaling:
		err = errors.New("-order and -scaling cannot go together")
	case b.order:
		b.queries, err = chooseQueries(names)
	case b.plans:
		err = errors.New("-plans needs -order")
	default:
		b.workloads, err = chooseWorkloads(names)
	}
	return err
}

func (b *bench) run(ctx context.Context) (err error) {
	dir, err := os.MkdirTemp("", "pathvm-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	b.folder = folder(dir)
	if b.network != "" {
		return b.writeNetwork(ctx)
	}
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
	switch {
	case b.scaling:
		return b.checkScaling(ctx)
	case b.order:
		return b.compareOrders(ctx)
	}
	return b.compare(ctx)
}
