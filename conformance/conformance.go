// Package conformance runs Gherkin suites against pathvm: the openCypher TCK,
// NebulaGraph's tests, and the scenarios of this project in testdata.
package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/feature"
	"github.com/pathvm/pathvm/conformance/internal/scenario"
)

// Config says how to run scenarios.
type Config struct {
	Dialect pathvm.Dialect
	// Options apply to every query.
	Options []pathvm.Option
	// Graphs is the folder of named graphs. If empty, it is the nearest graphs/ above each file.
	Graphs string
	// Filter, if set, selects the scenarios whose name, feature or file:line it matches.
	Filter *regexp.Regexp
	// Timeout bounds each scenario. Zero means 30 seconds.
	Timeout time.Duration
	// Progress, if set, is called after each scenario, by one goroutine at a time.
	Progress func(done, total int64)
}

// Run runs the scenarios in the given files and folders, on all cores. A scenario that
// fails is in the report; the error is for a suite that could not be run.
func Run(ctx context.Context, config Config, paths ...string) (*Report, error) {
	scenarios, err := config.read(paths)
	if err != nil {
		return nil, err
	}
	runner := &scenario.Runner{Dialect: config.Dialect, Options: config.Options, Graphs: config.Graphs}
	report := &Report{make([]outcome, len(scenarios))}
	queue := make(chan int, len(scenarios))
	for i := range scenarios {
		queue <- i
	}
	close(queue)
	var (
		workers sync.WaitGroup
		mu      sync.Mutex
		done    int64
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := range queue {
				if ctx.Err() != nil {
					return
				}
				report.outcomes[i] = run(ctx, runner, scenarios[i], cmp.Or(config.Timeout, 30*time.Second))
				mu.Lock()
				if done++; config.Progress != nil {
					config.Progress(done, int64(len(scenarios)))
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return report, nil
}

func (c Config) read(paths []string) ([]feature.Scenario, error) {
	var scenarios []feature.Scenario
	for _, path := range paths {
		found, err := feature.Read(path)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s has no scenarios", path)
		}
		scenarios = append(scenarios, found...)
	}
	if c.Filter != nil {
		scenarios = slices.DeleteFunc(scenarios, func(s feature.Scenario) bool {
			return !slices.ContainsFunc([]string{s.Name, s.Feature, fmt.Sprintf("%s:%d", s.File, s.Line)}, c.Filter.MatchString)
		})
	}
	if len(scenarios) == 0 {
		return nil, errors.New("no scenario is selected")
	}
	return scenarios, nil
}

// grace is how long a scenario may take to notice its timeout before it is left behind.
const grace = 2 * time.Second

func run(ctx context.Context, runner *scenario.Runner, s feature.Scenario, timeout time.Duration) outcome {
	if s.Skip {
		return outcome{Scenario: s}
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	start, finished := time.Now(), make(chan scenario.Result, 1)
	go func() { finished <- runner.Run(ctx, s) }()
	select {
	case result := <-finished:
		return outcome{s, result.Failure, result.UncheckedPlans, time.Since(start)}
	case <-time.After(timeout + grace):
		return outcome{s, &scenario.Failure{Line: s.Line, Message: fmt.Sprint("did not stop at the timeout of ", timeout)}, 0, time.Since(start)}
	}
}
