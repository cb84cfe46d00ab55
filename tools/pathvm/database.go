package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/storefile"
)

// database is the file of --db, held by the one process that may write to it.
type database struct {
	path string
	lock *flock.Flock

	mu    sync.Mutex // over the rest, and held to the end by whoever ends the process on a signal
	graph *pathvm.Graph
	saved uint64 // the revision that is in the file
}

// keepDatabase runs a command. If that may write to the file of --db, it holds the file's lock meanwhile, and
// then saves what was committed, however the command ended: one of the signals ends it too.
func (s *session) keepDatabase(flags *sessionFlags, command func() error, signals ...os.Signal) error {
	path, fills := flags.From.DB, len(flags.From.files)+len(flags.From.Init) > 0
	if path == "" || flags.How.ReadOnly && !fills {
		return command()
	}
	// The lock is a file of its own, since a save replaces the other.
	db := &database{path: path, lock: flock.New(storefile.Resolve(path)+".lock", flock.SetPermissions(0o666))}
	locked, err := db.lock.TryLock()
	if err != nil {
		return s.fail("", fmt.Errorf("cannot lock %s for writing (--read-only needs no lock): %w", path, err))
	}
	defer db.lock.Close()
	if !locked {
		if _, err := os.Stat(path); err != nil || fills {
			return s.fail("", fmt.Errorf("%s is in use by another process, and only one may write to it", path))
		}
		s.warn(path + " is in use by another process, so it is opened read-only, as it was last saved")
		flags.How.ReadOnly = true
		return command()
	}
	storefile.RemoveDrafts(path)
	s.db = db
	s.saveOnSignal(append(signals, syscall.SIGTERM, syscall.SIGHUP))
	err = command()
	_, stop := s.interruptible() // one Ctrl-C does not stop the save
	defer stop()
	db.mu.Lock()
	defer db.mu.Unlock()
	if saveErr := db.save(); saveErr != nil {
		s.unsaved = true
		s.complain("", saveErr)
		_ = s.printer.Fail("", asFailure(saveErr))
		return errReported
	}
	return err
}

func (s *session) saveOnSignal(signals []os.Signal) {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // a closed pipe is then an error, and does not kill
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, signals...)
	go func() {
		number, _ := (<-caught).(syscall.Signal)
		s.db.mu.Lock()
		s.cancelAll()
		if err := s.db.save(); err != nil {
			fmt.Fprintln(os.Stderr, "pathvm:", err)
			os.Exit(exitFailed)
		}
		os.Exit(exitSignalled + int(number))
	}()
}

// open reads the file at path. Only for the process that holds db, which may be nil, is a missing file an empty graph.
func (db *database) open(ctx context.Context, path string, options []pathvm.Option) (*pathvm.Graph, error) {
	graph, err := pathvm.OpenFile(ctx, path, options...)
	if db == nil {
		return graph, err
	}
	if errors.Is(err, fs.ErrNotExist) {
		graph, err = pathvm.New(options...), nil
	}
	db.mu.Lock()
	defer db.mu.Unlock()
	if db.graph = graph; err == nil {
		db.saved = graph.Revision()
	}
	return graph, err
}

// save goes round again for a statement that was committing when a signal came.
func (db *database) save() error {
	for db.graph != nil && db.graph.Revision() != db.saved {
		revision := db.graph.Revision()
		if err := db.graph.Save(context.Background(), db.path); err != nil {
			return err
		}
		db.saved = revision
	}
	return nil
}
