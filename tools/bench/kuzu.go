package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/pathvm/pathvm/tools/bench/internal/loops"
)

//go:embed kuzu.js
var kuzuScript string

type kuzuRequest struct {
	Module, Nodes, Edges string
	Threads, Rounds      int
	TimeoutMs            int64
	Jobs                 [][]string // the queries of each form
}

type kuzuReply struct {
	Load time.Duration
	Jobs []kuzuJob
}

type kuzuJob struct {
	Times   []time.Duration
	Answers []loops.Answer
	Error   string
}

// kuzuOutcome is the time of Kuzu's fastest right form, or why there was none.
type kuzuOutcome struct {
	took time.Duration
	err  error
}

// runKuzu runs the tasks in a Node.js process, and returns the time that loading took.
func (b *bench) runKuzu(ctx context.Context, tasks []*task) (time.Duration, error) {
	module, err := filepath.Abs(filepath.Join(b.kuzu, "node_modules", "kuzu"))
	if err != nil {
		return 0, err
	}
	request := kuzuRequest{
		Module: module, Nodes: b.folder.nodes(), Edges: b.folder.edges(),
		Threads: b.threads, Rounds: b.rounds, TimeoutMs: b.timeout.Milliseconds(),
	}
	var owners []*task
	for _, t := range tasks {
		for _, template := range t.kuzu {
			request.Jobs, owners = append(request.Jobs, t.queries(template)), append(owners, t)
		}
	}
	reply, err := askKuzu(ctx, request)
	if err != nil {
		return 0, fmt.Errorf("running Kuzu through Node.js: %w", err)
	}
	for i, job := range reply.Jobs {
		t := owners[i]
		if outcome := job.judge(t.want); t.peer.took == 0 || outcome.err == nil && outcome.took < t.peer.took {
			t.peer = outcome
		}
	}
	return reply.Load, nil
}

func askKuzu(ctx context.Context, request kuzuRequest) (reply kuzuReply, err error) {
	input, err := json.Marshal(request)
	if err != nil {
		return reply, err
	}
	node := exec.CommandContext(ctx, "node", "-e", kuzuScript)
	node.Stdin = bytes.NewReader(input)
	output, err := node.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return reply, fmt.Errorf("%w\n%s", err, exit.Stderr)
	} else if err != nil {
		return reply, err
	}
	err = json.Unmarshal(output, &reply)
	return reply, err
}

func (job kuzuJob) judge(want []loops.Answer) kuzuOutcome {
	if job.Error != "" {
		return kuzuOutcome{err: errors.New(job.Error)}
	}
	for i, got := range job.Answers {
		if err := check(got, want[i]); err != nil {
			return kuzuOutcome{err: err}
		}
	}
	return kuzuOutcome{took: median(job.Times)}
}
