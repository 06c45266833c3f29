package generate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/quadl/quadl/internal/store"
)

// lockFile waits for the lock at path. The system drops it if the process dies.
func lockFile(ctx context.Context, path string, waiting func()) (release func(), err error) {
	for told := false; ; {
		lock := flock.New(path, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
		locked, err := lock.TryLock()
		if err == nil && !locked {
			if !told {
				waiting()
				told = true
			}
			_, err = lock.TryLockContext(ctx, 50*time.Millisecond)
		}
		if err != nil {
			return nil, err
		}
		// A holder removes the file before it lets go, and a lock on a removed file is no lock.
		held, err := lock.Stat()
		if err != nil {
			lock.Close()
			return nil, err
		}
		if named, err := os.Stat(path); err == nil && os.SameFile(held, named) {
			return func() {
				os.Remove(path)
				lock.Close()
			}, nil
		}
		lock.Close()
	}
}

// followLinks gives the name that a rename must replace, which need not exist yet.
func followLinks(path string) (string, error) {
	for range 40 {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // a name that does not exist is no link
		}
		if path, err = os.Readlink(path); err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path
		}
	}
	return "", errors.New("too many symbolic links")
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// copyFile lets the kernel do the copying, which on some file systems only shares the blocks.
func copyFile(ctx context.Context, from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return writeFailure(err)
	}
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(target, source, 32<<20)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(ctx.Err(), writeFailure(errors.Join(err, target.Close())))
}

// replace renames from to to, so that even after a power cut to is the old file or all of the new.
func replace(from, to string) error {
	if err := flush(from); err != nil {
		return writeFailure(err)
	}
	if err := os.Rename(from, to); err != nil {
		return writeFailure(err)
	}
	_ = flush(filepath.Dir(to)) // not every file system can flush a folder
	return nil
}

func flush(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return file.Sync()
}

// removeDatabase removes a file with its journal, which SQLite would apply to the next of that name.
func removeDatabase(path string) {
	os.Remove(path)
	os.Remove(path + "-journal")
}

func writeFailure(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", store.ErrWrite, cause)
}
