package storefile

import (
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/pathvm/pathvm/internal/store"
)

var errNotAFile = errors.New("it is not a regular file")

// Open reads the file at path.
func Open(ctx context.Context, path string) (map[string]*store.Store, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // opening a pipe would wait
		return nil, errNotAFile
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return Read(ctx, file, info.Size())
}

// Save replaces the file at path. It writes a draft beside it, and renames that once it is on the disk,
// so whenever the process or the machine stops, the file is the old one or the new one.
func Save(ctx context.Context, path string, spaces map[string]*store.Snapshot) error {
	path = Resolve(path)
	mode := fs.FileMode(0o666)
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return errNotAFile
	default:
		mode = old.Mode().Perm()
	}
	draft, err := os.OpenFile(path+draftMark+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name()) // gone already, if all went well
	defer draft.Close()
	if old != nil {
		_ = draft.Chmod(mode) // undoes the umask, where the file system has modes at all
	}
	if err := Write(ctx, draft, spaces); err != nil {
		return err
	}
	if err := errors.Join(draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return err
	}
	return syncFolder(filepath.Dir(path))
}

// draftMark and a random text follow the name of the file in that of a draft.
const draftMark = ".saving-"

// RemoveDrafts removes what killed saves to path left behind. A save that is under way then fails.
func RemoveDrafts(path string) {
	path = Resolve(path)
	entries, _ := os.ReadDir(filepath.Dir(path)) // drafts only waste room, so no failure here matters
	for _, entry := range entries {
		if random, ok := strings.CutPrefix(entry.Name(), filepath.Base(path)+draftMark); ok && len(random) == len(rand.Text()) {
			_ = os.Remove(path + draftMark + random)
		}
	}
}

// Resolve follows symbolic links, even to a file that does not exist yet, so that a save replaces the file and not the link.
func Resolve(path string) string {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if folder, err := filepath.EvalSymlinks(folder); err == nil {
			path = filepath.Join(folder, name)
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Dir(path) + string(filepath.Separator) + target
		}
		path = target
	}
	return path
}

// syncFolder makes a rename durable. Windows has no such call.
func syncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Sync()
}
