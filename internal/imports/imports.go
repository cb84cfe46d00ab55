// Package imports opens the files that a statement names. They come from the one file system that
// the host has allowed, and from nowhere else.
package imports

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"strings"
)

type contextKey struct{}

// access is what a statement may read, and who hears of doubts about it.
type access struct {
	files fs.FS
	warn  func(message string)
}

func accessOf(ctx context.Context) access {
	a, _ := ctx.Value(contextKey{}).(access)
	return a
}

// Allow returns a context whose statements may read files. Nil takes back what an enclosing statement allowed.
func Allow(ctx context.Context, files fs.FS, warn func(message string)) context.Context {
	return context.WithValue(ctx, contextKey{}, access{files, warn})
}

// Warn reports that a line of a file that was opened under ctx is read in a way that may not be the one meant.
func Warn(ctx context.Context, location string, line int, message string) {
	accessOf(ctx).warn(fmt.Sprintf("%.200s:%d: %s", location, line, message))
}

var (
	errNoFolder = errors.New("no folder to import from: name one with --import-dir, or in Go with the option ImportFrom; " +
		"a file of nodes or edges also loads with --nodes or --edges")
	errOutside = errors.New("it lies outside the folder to import from")
)

// Open opens a location such as file:///a/b.csv or a/b.csv, both of which start at the root of the allowed files.
func Open(ctx context.Context, location string) (fs.File, error) {
	name, err := nameOf(location)
	if err != nil {
		return nil, err
	}
	files := accessOf(ctx).files
	if files == nil {
		return nil, errNoFolder
	}
	if name, err = followLinks(files, name); err != nil {
		return nil, err
	}
	// Opening a pipe or a device could wait for ever.
	if info, err := fs.Stat(files, name); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := files.Open(name)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err // without the path, which may tell where the folder is
	}
	return file, err
}

func nameOf(location string) (string, error) {
	name := location
	if scheme, _, _ := strings.Cut(location, ":"); strings.Contains(location, "://") || strings.EqualFold(scheme, "file") {
		parsed, err := url.Parse(location)
		switch {
		case err != nil:
			return "", errors.Unwrap(err)
		case parsed.Scheme != "file":
			return "", fmt.Errorf("only files can be read, not %s: expected file:///name.csv", parsed.Scheme)
		case parsed.Host != "" || parsed.RawQuery != "" || parsed.Fragment != "":
			return "", errors.New("a file's URL has no host, query or fragment: expected file:///name.csv")
		}
		name = parsed.Path + parsed.Opaque
	}
	if name = path.Clean(strings.TrimLeft(name, "/")); !fs.ValidPath(name) {
		return "", errOutside
	}
	return name, nil
}

// followLinks resolves the symbolic links in name, and refuses one that leads out, as os.DirFS would not.
func followLinks(files fs.FS, name string) (string, error) {
	const mostLinks = 40
	resolved, rest := ".", strings.Split(name, "/")
	for links := 0; len(rest) > 0; {
		next := path.Join(resolved, rest[0])
		if rest = rest[1:]; !fs.ValidPath(next) {
			return "", errOutside
		}
		target, err := fs.ReadLink(files, next)
		switch {
		case err != nil: // it is no link
			resolved = next
		case path.IsAbs(target) || filepath.IsAbs(target):
			return "", errOutside
		case links == mostLinks:
			return "", errors.New("it has too many symbolic links")
		default:
			links, rest = links+1, append(strings.Split(filepath.ToSlash(target), "/"), rest...)
		}
	}
	return resolved, nil
}

// Allowed reports whether a statement that runs under ctx may read any files.
func Allowed(ctx context.Context) bool { return accessOf(ctx).files != nil }
